"""Strings of nodes along the outline of a mesh, and naming them."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from tideslick.arrays import Ints
from tideslick.errors import InputError
from tideslick.mesh.core import Mesh
from tideslick.mesh.frame import wrap_longitude


def chains(edges: Ints) -> list[Ints]:
    """Join directed edges end to end. A closed ring ends with its first node."""
    onward = defaultdict(list)
    for start, end in edges.tolist():
        onward[start].append(end)
    heads = np.setdiff1d(edges[:, 0], edges[:, 1]).tolist()
    found = []
    for head in heads + list(onward):
        while onward[head]:
            chain = [head]
            while onward[chain[-1]]:
                chain.append(onward[chain[-1]].pop())
            found.append(np.array(chain))
    return found


def nodes_along(edges: Ints) -> Ints:
    """The nodes of directed edges, each once, in order along them."""
    return np.array(list(dict.fromkeys(n for chain in chains(edges) for n in chain.tolist())), dtype=np.int64)


def outline_between(mesh: Mesh, nodes: Ints) -> Ints:
    """The outline edges with both ends among `nodes`, as pairs of nodes with the water on the left."""
    outline = mesh.edges[mesh.outline_edges]
    return outline[np.isin(outline, nodes).all(axis=1)]


def name_boundary(mesh: Mesh, name: str, region: shapely.Polygon) -> Mesh:
    """Name the outline edges that lie in a region, given in the mesh's own coordinates."""
    if name in mesh.boundaries:
        raise InputError(f"mesh.boundary: the mesh already has a boundary {name!r}; choose another name")
    x = wrap_longitude(mesh.x, region.centroid.x) if mesh.frame.in_degrees else mesh.x
    rounding = 1e-9 * region.length  # a side of the region may run exactly along the outline
    edges = outline_between(mesh, np.flatnonzero(shapely.intersects_xy(region.buffer(rounding), x, mesh.y)))
    if not len(edges):
        raise InputError(
            f"mesh.boundary {name!r}: no edge of the mesh's outline lies in this region; the mesh spans "
            f"x {mesh.x.min():.8g} to {mesh.x.max():.8g} and y {mesh.y.min():.8g} to {mesh.y.max():.8g}"
        )
    return replace(mesh, boundaries={**mesh.boundaries, name: nodes_along(edges)})
