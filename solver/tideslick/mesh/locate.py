"""Find the triangle under a point, through a tree of bounding boxes."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from tideslick.arrays import Floats, Ints
from tideslick.compiled import kernel
from tideslick.mesh.core import Mesh

LEAF = 4  # triangles in each leaf of the tree
ON_EDGE = 1e-9  # a weight this far below zero is rounding, and the point counts as inside

_trees: WeakKeyDictionary[Mesh, tuple[Ints, Floats]] = WeakKeyDictionary()


def locate(mesh: Mesh, points: ArrayLike, *, other_than: Ints | None = None) -> tuple[Ints, Floats]:
    """The triangle under each point on the plane, and the weights of its three corners.

    Outside the mesh the triangle is -1 and the weights are zero. `other_than` gives, for each point,
    a triangle to pass over.
    """
    points = np.array(points, dtype=float, order="C").reshape(-1, 2)
    if mesh not in _trees:
        _trees[mesh] = _box_tree(mesh)
    order, boxes = _trees[mesh]
    skipped = np.full(len(points), -1) if other_than is None else other_than.astype(np.int64)
    triangles = np.ascontiguousarray(mesh.triangles, dtype=np.int64)
    return _search(points, skipped, mesh.points, triangles, order, boxes)


def _box_tree(mesh: Mesh) -> tuple[Ints, Floats]:
    """Triangles in Z-order, and a heap of boxes: box i holds boxes 2i and 2i + 1."""
    a, b, c = (mesh.points[mesh.triangles[:, k]] for k in range(3))
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    order = np.argsort(_z_order(low + high))
    margin = ON_EDGE * (high - low)
    leaves = 1 << int(np.ceil(np.log2(max(len(order) / LEAF, 1))))
    # With the upper corner negated, joining boxes is a minimum.
    level = np.full((leaves * LEAF, 4), 1e300)
    level[: len(order)] = np.hstack([low - margin, -high - margin])[order]
    levels = [level.reshape(leaves, LEAF, 4).min(axis=1)]
    while len(levels[-1]) > 1:
        levels.append(np.minimum(levels[-1][::2], levels[-1][1::2]))
    return order, np.vstack([levels[-1], *reversed(levels)])


def _z_order(points: Floats) -> Ints:
    """A key that keeps near points near: the bits of x and y, interleaved."""
    offset = points - points.min(axis=0)
    bits = (offset / (offset.max() or 1) * 2**30).astype(np.int64)
    for shift, mask in (
        (16, 0x0000FFFF0000FFFF),
        (8, 0x00FF00FF00FF00FF),
        (4, 0x0F0F0F0F0F0F0F0F),
        (2, 0x3333333333333333),
        (1, 0x5555555555555555),
    ):
        bits = (bits | (bits << shift)) & mask
    return bits[:, 0] | (bits[:, 1] << 1)


@kernel
def _search(
    points: Floats, skipped: Ints, nodes: Floats, triangles: Ints, order: Ints, boxes: Floats
) -> tuple[Ints, Floats]:
    found = np.full(len(points), -1, dtype=np.int64)
    weights = np.zeros((len(points), 3))
    leaves = len(boxes) // 2
    stack = np.empty(64, dtype=np.int64)
    for p in range(len(points)):
        x, y = points[p, 0], points[p, 1]
        stack[0], top = 1, 1
        while top > 0 and found[p] < 0:
            top -= 1
            i = stack[top]
            if not (boxes[i, 0] <= x <= -boxes[i, 2] and boxes[i, 1] <= y <= -boxes[i, 3]):
                continue
            if i < leaves:
                stack[top], stack[top + 1] = 2 * i, 2 * i + 1
                top += 2
                continue
            for slot in range((i - leaves) * LEAF, min((i - leaves + 1) * LEAF, len(order))):
                t = order[slot]
                ax, ay = nodes[triangles[t, 0], 0] - x, nodes[triangles[t, 0], 1] - y
                bx, by = nodes[triangles[t, 1], 0] - x, nodes[triangles[t, 1], 1] - y
                cx, cy = nodes[triangles[t, 2], 0] - x, nodes[triangles[t, 2], 1] - y
                a, b, c = bx * cy - by * cx, cx * ay - cy * ax, ax * by - ay * bx
                whole = a + b + c
                if t != skipped[p] and min(a, b, c) >= -ON_EDGE * whole and whole > 0:
                    found[p] = t
                    weights[p, 0], weights[p, 1], weights[p, 2] = a / whole, b / whole, c / whole
    return found, weights
