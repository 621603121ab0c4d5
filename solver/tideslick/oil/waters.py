"""The mesh, its currents and its booms, laid out for the parcel kernels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from tideslick.arrays import Floats, Ints
from tideslick.forcing.currents import Currents
from tideslick.mesh.core import Mesh

Records = NDArray[np.void]
SHORE_SAMPLES = 8  # points along each edge, by which the nearest edge is found
GLANCE = np.radians(3.0)  # a current this nearly parallel to a straight bank follows it
STEEPEST_AT_CAPE, STEEPEST_IN_COVE = np.radians([80.0, 40.0])  # under 45°, so a square corner strands oil

TRIANGLE = np.dtype(
    [
        ("x", "f8"),  # of corner 0
        ("y", "f8"),
        ("slopes", "f8", 4),  # of the weights of corners 1 and 2, along x and y
        ("nodes", "i4", 3),
        ("across", "i4", 3),  # the triangle across each side, or −1 − the index of an outline edge
        ("size", "f8"),
        ("clearance", "f8"),  # no shore is nearer to any point of the triangle
        ("banks", "i4", 3),  # the shore edge nearest to each corner's part of it; −1 if there is no shore
    ],
    align=True,
)
EDGE = np.dtype(
    [
        *((name, "f8") for name in ("x0", "y0", "x1", "y1", "length")),
        ("glancing", "f8"),  # the sine of the steepest angle at which a current only follows the bank
        ("is_open", "?"),
    ],
    align=True,
)
BOOM = np.dtype([(name, "f8") for name in ("x0", "y0", "x1", "y1", "current_limit", "time")])


@dataclass(frozen=True, eq=False)
class Waters:
    """Everything about a site that no spill changes. It is plain arrays, so it pickles and can be shared."""

    mesh: Mesh
    triangles: Records
    shore: Records
    """Every outline edge, in the order of `mesh.outline_edges`, with the water on its left."""
    turn: NDArray[np.complex128]
    """At each node, what turns `east + 1j * north` onto the plane's axes."""
    times: Floats
    velocity: NDArray[np.float32]
    """On the plane's axes, shape (times, nodes, 2)."""
    wet: NDArray[np.bool_]
    """Shape (times, nodes), or (0, 0) if nothing dries."""

    @classmethod
    def of(cls, currents: Currents) -> "Waters":
        mesh = currents.mesh
        shore = _shore(mesh, currents.open_edges)
        turn = np.exp(1j * mesh.frame.east(*mesh.points.T))
        dry = np.zeros((0, 0), dtype=bool) if currents.level is None else np.isnan(currents.level)
        wet = np.ascontiguousarray(~dry) if dry.any() else np.zeros((0, 0), dtype=bool)
        velocity = np.empty((len(currents.times), len(mesh.x), 2), dtype=np.float32)
        for record, east, north in zip(velocity, currents.east, currents.north, strict=True):
            turned = (east + 1j * north) * turn
            record[:, 0], record[:, 1] = turned.real, turned.imag
        times = np.array(currents.times, dtype=float)
        return cls(mesh, _triangles(mesh, shore), shore, turn, times, velocity, wet)

    def dry_nodes(self, time: float) -> NDArray[np.bool_]:
        """Which nodes are dry in the record nearest to `time`; empty if nothing dries."""
        if not self.wet.size:
            return np.zeros(0, dtype=bool)
        return ~self.wet[np.abs(self.times - time).argmin()]


def boom_segments(lines: Sequence[tuple[Floats, float, float]] = ()) -> Records:
    """From each boom's corners on the plane, its current limit in m/s and the time it is in place."""
    rows = [
        (*corners[k], *corners[k + 1], limit, time)
        for corners, limit, time in lines
        for k in range(len(corners) - 1)
    ]
    return np.array(rows, dtype=BOOM)


def _shore(mesh: Mesh, open_edges: Ints) -> Records:
    start, end = mesh.points[mesh.edges[mesh.outline_edges].T]
    shore = np.zeros(len(start), dtype=EDGE)
    shore["x0"], shore["y0"] = start.T
    shore["x1"], shore["y1"] = end.T
    shore["length"] = np.hypot(*(end - start).T)
    shore["is_open"] = np.isin(mesh.outline_edges, open_edges)
    shore["glancing"] = np.sin(_glancing_angles(mesh))
    return shore


def _glancing_angles(mesh: Mesh) -> Floats:
    """A node's current lies between its two edges, so it meets each at up to the bank's turn there."""
    start, end = mesh.edges[mesh.outline_edges].T
    heading = (mesh.points[end] - mesh.points[start]) @ np.array([1, 1j])
    arriving, leaving = np.ones((2, len(mesh.x)), dtype=complex)
    arriving[end], leaving[start] = heading, heading
    turn = np.angle(leaving / arriving)  # the water is on the left, so a left turn is a cove
    slack = np.minimum(np.abs(turn) + GLANCE, np.where(turn > 0, STEEPEST_IN_COVE, STEEPEST_AT_CAPE))
    return np.maximum(slack[start], slack[end])


def _triangles(mesh: Mesh, shore: Records) -> Records:
    corners = mesh.points[mesh.triangles]
    (bx, by), (cx, cy) = (corners[:, 1] - corners[:, 0]).T, (corners[:, 2] - corners[:, 0]).T
    triangles = np.zeros(len(corners), dtype=TRIANGLE)
    triangles["x"], triangles["y"] = corners[:, 0].T
    triangles["slopes"] = np.column_stack([cy, -cx, -by, bx]) / (2 * mesh.areas[:, None])
    triangles["nodes"] = mesh.triangles
    outline_index = np.searchsorted(mesh.outline_edges, mesh.triangle_edges)
    triangles["across"] = np.where(mesh.neighbours >= 0, mesh.neighbours, -1 - outline_index)
    triangles["size"] = np.sqrt(2 * mesh.areas)
    triangles["banks"], triangles["clearance"] = _nearest_banks(corners, shore)
    return triangles


def _nearest_banks(corners: Floats, shore: Records) -> tuple[Ints, Floats]:
    banks = np.flatnonzero(~shore["is_open"])
    if not len(banks):
        return np.array(-1), np.array(1e30)
    along = (np.arange(SHORE_SAMPLES) + 0.5) / SHORE_SAMPLES
    x, y = (np.outer(shore[a + "0"][banks], 1 - along) + np.outer(shore[a + "1"][banks], along) for a in "xy")
    probes = (corners + corners.mean(axis=1, keepdims=True)) / 2
    distance, sample = KDTree(np.column_stack([x.ravel(), y.ravel()])).query(probes)
    reach = np.linalg.norm(corners - probes, axis=2).max(axis=1)
    nearest = banks[sample // SHORE_SAMPLES]
    slack = shore["length"][nearest].max(axis=1) / SHORE_SAMPLES
    return nearest, distance.min(axis=1) - 2 * reach - slack
