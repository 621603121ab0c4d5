"""The size field on a triangulation of its own, which is how Gmsh takes it."""

import numpy as np
import shapely
from scipy.spatial import Delaunay

from tideslick.arrays import Floats
from tideslick.mesh.build.sizing import SizeField
from tideslick.mesh.limits import refuse_huge

TRIANGLE_AREA = np.sqrt(3) / 4  # of an equilateral triangle, over its side squared
CELL_IN_SIZES = 1.5
QUARTERS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]) / 4
CELLS_FOR_ESTIMATE = 20_000


def background(water: shapely.Polygon, field: SizeField) -> tuple[Floats, Floats]:
    """Triangles that cover the water, shape (n, 3, 2), and the size at their corners.

    Their nodes are the centres of a quadtree whose cells are little larger than the size there.
    """
    low, high = np.reshape(water.bounds, (2, 2))
    centres, cell = (low + high)[None] / 2, float((high - low).max())
    points = [centres + 8 * cell * QUARTERS]
    sizes = [field(points[0])]
    triangles_in_leaves = 0.0
    shapely.prepare(water)
    while len(centres):
        size = field(centres)
        split = (cell > CELL_IN_SIZES * size) & shapely.dwithin(water, shapely.points(centres), cell)
        triangles = shapely.intersects_xy(water, centres) * cell**2 / (TRIANGLE_AREA * size**2)
        if len(centres) > CELLS_FOR_ESTIMATE:
            refuse_huge("size", float(f"{triangles_in_leaves + triangles.sum():.2g}"))
        triangles_in_leaves += triangles[~split].sum()
        points.append(centres[~split])
        sizes.append(size[~split])
        centres, cell = (centres[split, None] + cell * QUARTERS).reshape(-1, 2), cell / 2
    nodes = np.vstack(points)
    corners = Delaunay(nodes - low).simplices
    return nodes[corners], np.concatenate(sizes)[corners]
