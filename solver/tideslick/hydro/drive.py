"""Turns boundary signals and wind into the rows of numbers that the time loop reads."""

import numpy as np

from tideslick.arrays import Floats, Ints
from tideslick.constants import AIR_DENSITY, WATER_DENSITY
from tideslick.hydro.boundaries import Boundaries
from tideslick.hydro.elements import Numbering
from tideslick.hydro.problem import FlowProblem, OpenBoundary

MOST_DRAG = 0.0025  # assumed: measured drag stops growing in storm winds


def wind_drag(speed: Floats) -> Floats:
    """Wu, "Wind-stress coefficients over sea surface from breeze to hurricane"."""
    return np.minimum((0.8 + 0.065 * speed) * 1e-3, MOST_DRAG)


def ramp(times: Floats, spin_up: float) -> Floats:
    """From 0 to 1 in the first half of the spin-up, so smoothly that it sets off no seiche."""
    if spin_up == 0:
        return np.ones(len(times))
    share = np.clip(2 * (times + spin_up) / spin_up, 0, 1)
    return share - np.sin(2 * np.pi * share) / (2 * np.pi)


class Drive:
    """The forcing of one problem, in the solver's numbering."""

    def __init__(self, problem: FlowProblem, numbering: Numbering) -> None:
        self._problem = problem
        mesh = problem.mesh
        self._ends = mesh.edges[numbering.edge]
        self._held, self._radiating, self._rivers = (
            [boundary for boundary in problem.boundaries if boundary.kind == kind]
            for kind in ("level", "radiating", "discharge")
        )
        node_rank, edge_rank = np.argsort(numbering.node), np.argsort(numbering.edge)
        river_edges = [mesh.boundary_edges(boundary.name) for boundary in self._rivers]
        all_river_edges = _joined(river_edges)
        self.layout = Boundaries(
            held_nodes=node_rank[self._nodes(self._held)],
            radiating_nodes=node_rank[self._nodes(self._radiating)],
            radiating_width=np.concatenate([np.zeros(0), *map(self._node_widths, self._radiating)]),
            river_start=np.cumsum([0, *map(len, river_edges)]),
            river_edges=edge_rank[all_river_edges],
            river_width=self._lengths(all_river_edges),
            supplied_nodes=np.unique(node_rank[self._nodes(self._radiating + self._rivers)]),
        )

    def boundary_values(self, times: Floats) -> Floats:
        """One row for each time, in the order that `Boundaries` gives."""
        mesh, share = self._problem.mesh, ramp(times, self._problem.spin_up)[:, None]
        resting = np.broadcast_to(self._problem.initial_level, mesh.x.shape)
        columns = [np.zeros((len(times), 0))]
        for boundary in self._held + self._radiating:
            columns.append(
                (1 - share) * resting[mesh.boundaries[boundary.name]] + share * boundary.signal.at(times)
            )
        for boundary in self._radiating:
            speed = 0.0 if boundary.inflow is None else boundary.inflow.at(times)
            columns.append(share * speed * np.ones(len(mesh.boundaries[boundary.name])))
        columns += [share * boundary.signal.at(times) for boundary in self._rivers]
        return np.ascontiguousarray(np.hstack(columns))

    def stress(self, times: Floats) -> Floats:
        """Wind stress over water density, east and north: one pair in each row, or one for each edge."""
        problem = self._problem
        if problem.wind is None:
            return np.zeros((len(times), 2))
        steady = len(problem.wind.times) == 1
        wind = np.array([np.column_stack(problem.wind.at(time)) for time in (times[:1] if steady else times)])
        speed = np.linalg.norm(wind, axis=2, keepdims=True)
        drag = wind_drag(speed) if problem.wind_drag is None else problem.wind_drag
        stress = (
            AIR_DENSITY / WATER_DENSITY * drag * speed * wind * ramp(times, problem.spin_up)[:, None, None]
        )
        if stress.shape[1] > 1:
            stress = 0.5 * (stress[:, self._ends[:, 0]] + stress[:, self._ends[:, 1]])
        return np.ascontiguousarray(stress).reshape(len(times), -1)

    def _nodes(self, boundaries: list[OpenBoundary]) -> Ints:
        return _joined([self._problem.mesh.boundaries[boundary.name] for boundary in boundaries])

    def _lengths(self, edges: Ints) -> Floats:
        ends = self._problem.mesh.points[self._problem.mesh.edges[edges]]
        return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)

    def _node_widths(self, boundary: OpenBoundary) -> Floats:
        mesh = self._problem.mesh
        edges, nodes = mesh.boundary_edges(boundary.name), mesh.boundaries[boundary.name]
        widths = np.bincount(mesh.edges[edges].ravel(), np.repeat(self._lengths(edges) / 2, 2), len(mesh.x))
        return widths[nodes] / np.bincount(nodes)[nodes]  # a closed ring lists its first node twice


def _joined(parts: list[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, np.int64), *parts]).astype(np.int64)
