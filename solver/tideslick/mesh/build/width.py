"""The width of channels, from the largest circles that fit between their banks."""

import numpy as np
from scipy.spatial import KDTree

from tideslick.arrays import Floats
from tideslick.mesh.build.domain import WALL, Ring

# A circle that touches two banks at points less opposite than this sits in a corner, not in a channel.
LEAST_SEPARATION = np.radians(140)
MOST_SHRINKS = 30


def shore_samples(rings: list[Ring], spacing: float) -> tuple[Floats, Floats]:
    """Points along the walls, and the unit normal into the water at each."""
    start = np.vstack([ring.points[ring.labels == WALL] for ring in rings])
    side = np.vstack([ring.ends[ring.labels == WALL] for ring in rings]) - start
    length = np.linalg.norm(side, axis=1)
    counts = np.ceil(length / spacing).astype(int)
    owner = np.repeat(np.arange(len(start)), counts)
    fraction = (np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner] + 0.5) / counts[owner]
    normals = side[:, ::-1] * (-1, 1) / length[:, None]
    return start[owner] + fraction[:, None] * side[owner], normals[owner]


def channel_widths(shore: Floats, normals: Floats, widest: float) -> tuple[Floats, Floats]:
    """Points across each channel narrower than `widest`, and its width at each.

    A circle tangent to the shore shrinks until no other shore point lies inside it.
    """
    tree = KDTree(shore)
    radius = np.full(len(shore), widest / 2)
    touch = shore.copy()
    active = np.arange(len(shore))
    for _ in range(MOST_SHRINKS):
        distance, nearest = tree.query(shore[active] + radius[active, None] * normals[active])
        too_big = distance < 0.999 * radius[active]
        active = active[too_big]
        touch[active] = shore[nearest[too_big]]
        chord = touch[active] - shore[active]
        radius[active] = (chord**2).sum(axis=1) / (2 * (chord * normals[active]).sum(axis=1))
    facing = np.linalg.norm(touch - shore, axis=1) > 2 * radius * np.sin(LEAST_SEPARATION / 2)
    fractions = np.linspace(0, 1, 5)[:, None, None]
    across = shore[facing] + fractions * (touch - shore)[facing]
    return across.reshape(-1, 2), np.tile(2 * radius[facing], len(fractions))
