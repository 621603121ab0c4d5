"""Meshes of simple shapes, for closed-form cases."""

from collections.abc import Callable

import numpy as np

from tideslick.arrays import Floats
from tideslick.mesh.core import Mesh


def rectangle(
    length: float, width: float, nx: int, ny: int, depth: float | Callable[[Floats, Floats], Floats]
) -> Mesh:
    """`nx` by `ny` cells from the origin, with boundaries west, east, south and north.

    `depth` is a constant or a function of x and y. Diagonals alternate, so no direction is favoured.
    """
    x, y = (a.ravel() for a in np.meshgrid(np.linspace(0, length, nx + 1), np.linspace(0, width, ny + 1)))
    node = np.arange(x.size).reshape(ny + 1, nx + 1)
    cells = np.stack([node[:-1, :-1], node[:-1, 1:], node[1:, 1:], node[1:, :-1]], axis=-1)
    odd = np.add.outer(np.arange(ny), np.arange(nx)) % 2 == 1
    cells[odd] = np.roll(cells[odd], 1, axis=-1)
    return Mesh(
        x,
        y,
        triangles=cells[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3),
        depth=np.zeros(x.size) + (depth(x, y) if callable(depth) else depth),
        boundaries={"west": node[:, 0], "east": node[:, -1], "south": node[0], "north": node[-1]},
    )
