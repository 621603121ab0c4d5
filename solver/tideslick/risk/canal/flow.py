"""Resolve a current field along and across a section's centre line."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Bools, Floats
from tideslick.forcing.currents import Currents
from tideslick.mesh.locate import locate
from tideslick.risk.canal.grounding import CrossFlow

SPACING = 100.0  # m between sample points
FEWEST_POINTS, MOST_POINTS = 10, 400
SECTORS = 16
SPEED_EDGES = np.array([0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0, 1.5, 2.0, np.inf])


@dataclass(frozen=True, eq=False)
class SectionFlow:
    """The current at evenly spaced points of one section. Arrays by time hold the wet points only."""

    wet: Bools
    """Which points are inside the mesh and under water at some time."""
    spacing: float
    weights: Floats
    velocity: Floats
    """east + i north, shape (times, wet points)."""
    along: Floats
    cross: Floats
    """Towards the right bank."""

    def across(self, elsewhere: float) -> CrossFlow:
        """The cross current at every point, with the steady value `elsewhere` where the field has none."""
        speed = np.full((len(self.weights), len(self.wet)), elsewhere)
        speed[:, self.wet] = self.cross
        return CrossFlow(speed, self.weights, self.spacing)

    def rose(self) -> Floats:
        """The share of time and length by direction of flow (north first, clockwise) and class of speed."""
        bearing = np.arctan2(self.velocity.real, self.velocity.imag)
        sector = np.round(bearing / (2 * np.pi) * SECTORS).astype(int) % SECTORS
        speed_class = np.digitize(np.abs(self.velocity), SPEED_EDGES) - 1
        shares = np.zeros((SECTORS, len(SPEED_EDGES) - 1))
        np.add.at(shares, (sector, speed_class), self.weights[:, None] / self.wet.sum())
        return shares


def time_weights(times: Floats) -> Floats:
    """The share of the period that each record stands for, by the trapezium rule."""
    if len(times) == 1:
        return np.ones(1)
    edges = np.concatenate([times[:1], (times[1:] + times[:-1]) / 2, times[-1:]])
    return np.diff(edges) / (times[-1] - times[0])


def sample_line(line: Floats) -> tuple[Floats, Floats, float]:
    """Evenly spaced points (n, 2), the unit heading at each as x + iy, and their spacing."""
    corners = line[:, 0] + 1j * line[:, 1]
    steps = np.diff(corners)
    ends = np.cumsum(np.abs(steps))
    count = int(np.clip(np.ceil(ends[-1] / SPACING), FEWEST_POINTS, MOST_POINTS))
    distance = (np.arange(count) + 0.5) * ends[-1] / count
    leg = np.searchsorted(ends, distance)
    heading = steps[leg] / np.abs(steps[leg])
    points = corners[leg + 1] - heading * (ends[leg] - distance)
    return np.column_stack([points.real, points.imag]), heading, float(ends[-1] / count)


def section_flow(currents: Currents, line: Floats) -> SectionFlow | None:
    """Sample the field on a line given on the mesh's plane; None if no point of it is in the water."""
    points, heading, spacing = sample_line(line)
    triangle, weights = locate(currents.mesh, points)
    nodes = currents.mesh.triangles[triangle]
    wet = triangle >= 0
    if currents.level is not None:
        wet &= np.isfinite(currents.level[:, nodes]).any(axis=(0, 2))
    if not wet.any():
        return None
    nodes, weights = nodes[wet], weights[wet]
    east, north = (
        np.einsum("tpk,pk->tp", part[:, nodes], weights) for part in (currents.east, currents.north)
    )
    velocity = east + 1j * north
    true_east = currents.mesh.frame.east(points[wet, 0], points[wet, 1])
    # Dividing by the heading turns the velocity into (along) + i (to the left).
    turned = velocity * np.exp(1j * true_east) / heading[wet]
    return SectionFlow(wet, spacing, time_weights(currents.times), velocity, turned.real, -turned.imag)
