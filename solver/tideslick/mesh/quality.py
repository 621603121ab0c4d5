"""Measures of how good a mesh is."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tideslick.arrays import Floats
from tideslick.mesh.core import Mesh

LEAST_ANGLE = 25.0  # degrees; a triangle with a sharper corner is poor


def least_angles(corners: Floats) -> Floats:
    """The least angle in degrees of each triangle, shape (…, 3, 2). Negative if it is clockwise."""
    z = corners[..., 0] + 1j * corners[..., 1]
    turn = (np.roll(z, 1, axis=-1) - z) * np.conj(np.roll(z, -1, axis=-1) - z)
    return np.degrees(np.angle(turn).min(axis=-1))


def edge_lengths(mesh: Mesh) -> Floats:
    """Metres, in the order of `mesh.edges`."""
    return np.linalg.norm(mesh.points[mesh.edges[:, 1]] - mesh.points[mesh.edges[:, 0]], axis=1)


def count_waters(mesh: Mesh) -> int:
    """The number of separate bodies of water."""
    left, right = mesh.edge_triangles[mesh.edge_triangles[:, 1] >= 0].T
    links = coo_array((np.ones(len(left)), (left, right)), shape=(len(mesh.triangles),) * 2)
    return int(connected_components(links, directed=False)[0])
