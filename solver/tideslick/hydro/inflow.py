"""The momentum that water brings in through an open boundary.

If it simply kept the boundary's own velocity, any jet would feed itself with energy from nowhere. If it
came from rest, every steady stream would lose a velocity head. It takes the boundary's velocity,
smoothed along the boundary: streams pass, jets die.
"""

from typing import NamedTuple

import numpy as np

from tideslick.arrays import Floats, Ints
from tideslick.compiled import sweep
from tideslick.hydro.elements import Numbering
from tideslick.hydro.problem import FlowProblem
from tideslick.hydro.state import State, Work

KNOTS = 3  # along each boundary; the smoothed velocity is linear between them


class Inflow(NamedTuple):
    """The open edges, each between two knots."""

    slot: Ints
    """For every edge of the mesh, its place in the arrays below, or -1."""
    edges: Ints
    width: Floats
    knot: Ints
    share: Floats
    """How far the edge lies from its knot towards the next."""
    sums: Floats
    velocity: Floats


def build_inflow(problem: FlowProblem, numbering: Numbering) -> Inflow:
    mesh = problem.mesh
    edges: list[Ints] = [np.zeros(0, np.int64)]
    widths, places = [np.zeros(0)], [np.zeros(0)]
    for number, boundary in enumerate(b for b in problem.boundaries if b.kind != "discharge"):
        nodes, own = mesh.boundaries[boundary.name], mesh.boundary_edges(boundary.name)
        rank = np.zeros(len(mesh.x))
        rank[nodes] = np.arange(len(nodes))
        own = own[np.argsort(rank[mesh.edges[own]].max(axis=1), kind="stable")]
        width = np.linalg.norm(np.diff(mesh.points[mesh.edges[own]], axis=1)[:, 0], axis=1)
        edges.append(own)
        widths.append(width)
        places.append(KNOTS * number + (KNOTS - 1) * (np.cumsum(width) - width / 2) / width.sum())
    renumbered, place = np.argsort(numbering.edge)[np.concatenate(edges)], np.concatenate(places)
    slot = np.full(len(mesh.edges), -1, np.int32)
    slot[renumbered] = np.arange(len(renumbered))
    sums = np.zeros((KNOTS * len(edges), 3))
    return Inflow(
        slot,
        renumbered,
        np.concatenate(widths),
        place.astype(np.int64),
        place % 1,
        sums,
        np.zeros((len(place), 2)),
    )


@sweep
def smooth_inflow(inflow: Inflow, state: State, work: Work) -> None:
    """Fill `inflow.velocity`, weighting each edge by its wet cross-section."""
    sums = inflow.sums
    for knot in range(len(sums)):
        sums[knot, 0], sums[knot, 1], sums[knot, 2] = 0.0, 0.0, 1e-300
    for k in range(len(inflow.edges)):
        e = inflow.edges[k]
        for onward in range(2):
            knot = inflow.knot[k] + onward
            weight = (
                inflow.width[k] * work.edge_depth[e] * (inflow.share[k] if onward else 1 - inflow.share[k])
            )
            sums[knot, 0] += weight * state.velocity[0, e]
            sums[knot, 1] += weight * state.velocity[1, e]
            sums[knot, 2] += weight
    for k in range(len(inflow.edges)):
        knot, share = inflow.knot[k], inflow.share[k]
        for axis in range(2):
            before, after = sums[knot, axis] / sums[knot, 2], sums[knot + 1, axis] / sums[knot + 1, 2]
            inflow.velocity[k, axis] = before + share * (after - before)
