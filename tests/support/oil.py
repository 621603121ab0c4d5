"""A harbour for the slick tests."""

import numpy as np

from tideslick.mesh.core import Mesh
from tideslick.mesh.shapes import rectangle


def walled_basin(wall_top: float = 2000.0, origin: complex = 0j) -> Mesh:
    """2 km square, with a breakwater 2 m thick at x = 1,000 m from the south shore up to `wall_top`."""
    grid = rectangle(2000, 2000, 21, 20, 10.0)
    x = np.interp(grid.x * 21 / 2000, [0, 10, 11, 21], [0, 999, 1001, 2000])
    centre_x, centre_y = x[grid.triangles].mean(axis=1), grid.y[grid.triangles].mean(axis=1)
    water = (np.abs(centre_x - 1000) > 1) | (centre_y > wall_top)
    return Mesh(x + origin.real, grid.y + origin.imag, grid.triangles[water], grid.depth, grid.boundaries)
