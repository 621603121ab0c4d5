"""Cross-sections of a mesh, measured by cutting its triangles."""

from typing import NamedTuple

import numpy as np
import shapely

from tideslick.mesh.locate import locate


class Section(NamedTuple):
    width: float
    area: float
    elements: float
    """The width over the mean height of the triangles that are cut: the number of rows of them."""


def section_through(mesh, point, reach):
    """The shortest cut from bank to bank through a point on the plane."""
    steps = np.linspace(-reach, reach, 801)
    turns = np.exp(1j * np.radians(np.arange(0, 180, 2)))
    z = complex(*point) + turns[:, None] * steps
    triangle, weights = locate(mesh, np.stack([z.real, z.imag], axis=-1))
    triangle, weights = triangle.reshape(z.shape), weights.reshape(*z.shape, 3)
    banks_passed = np.cumsum(triangle < 0, axis=1)
    wet = (triangle >= 0) & (banks_passed == banks_passed[:, [len(steps) // 2]])
    best = wet.sum(axis=1).argmin()
    cut, step = triangle[best, wet[best]], steps[1] - steps[0]
    depth = (weights[best, wet[best]] * mesh.depth[mesh.triangles[cut]]).sum(axis=1)
    heights = np.sqrt(np.sqrt(3) * mesh.areas[cut])
    return Section(len(cut) * step, depth.sum() * step, (step / heights).sum())


def water_of(mesh):
    """The mesh as one polygon on its plane."""
    return shapely.build_area(shapely.multilinestrings(mesh.points[mesh.edges[mesh.outline_edges]]))
