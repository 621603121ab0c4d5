"""A sparse L D Lᵀ factorisation that can be renewed and applied inside the compiled time loop.

SciPy's SuperLU supplies the elimination order, but cannot be called from a kernel.
The matrix has one off-diagonal entry for each mesh edge.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spilu

from tideslick.arrays import Floats, Ints
from tideslick.compiled import kernel, sweep


class Factor(NamedTuple):
    """The pattern of the matrix by rows and of L by columns, and the numbers in L and 1/D."""

    row_start: Ints
    row_column: Ints
    row_edge: Ints
    parent: Ints
    start: Ints
    row: Ints
    lower: Floats
    inverse_pivot: Floats
    exact: Floats
    """L in double precision, while it is being made."""
    work: Floats
    seen: Ints
    stack: Ints
    end: Ints


def elimination_order(edges: Ints, count: int) -> Ints:
    """The nodes in an order that keeps L sparse, and neighbours close in memory."""
    graph = sparse.coo_array((np.ones(len(edges)), tuple(edges.T.astype(np.int32))), shape=(count, count))
    graph = (graph + graph.T).tocsc()
    # Minimum degree breaks ties by number, and is far slower on a scattered numbering.
    banded = sparse.csgraph.reverse_cuthill_mckee(graph, symmetric_mode=True)
    graph = graph[banded][:, banded]
    dominant = (sparse.diags_array(100.0 * graph.sum(axis=0) + 1) - graph).tocsc()
    place = spilu(
        dominant, drop_tol=1.0, fill_factor=1, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True}
    ).perm_c
    rank = place[np.argsort(banded)]
    row_start, row_column, _ = _rows(rank[edges], count)
    parent, _ = _elimination_tree(row_start, row_column)
    children = sparse.coo_array(
        (np.ones(count), (np.where(parent < 0, count, parent), np.arange(count))),
        shape=(count + 1, count + 1),
    )
    top_down = sparse.csgraph.depth_first_order(children.tocsr(), count, return_predecessors=False)
    return np.argsort(rank)[top_down[:0:-1]]


def allocate(edges: Ints, count: int) -> Factor:
    """An empty factor for nodes that are already in elimination order."""
    row_start, row_column, row_edge = _rows(edges, count)
    parent, lengths = _elimination_tree(row_start, row_column)
    start = np.concatenate([[0], np.cumsum(lengths)]).astype(np.uint32)
    size = int(start[-1])
    # Single precision is enough for a preconditioner, and halves the memory that each solve reads.
    lower, row = np.zeros(size, np.float32), np.zeros(size, np.uint32)
    scratch = np.zeros(size), np.zeros(count), np.zeros(count, int), np.zeros(count, int), start[:-1].copy()
    return Factor(row_start, row_column, row_edge, parent, start, row, lower, np.zeros(count), *scratch)


def _rows(edges: Ints, count: int) -> tuple[Ints, Ints, Ints]:
    low, high = edges.min(axis=1).astype(np.int64), edges.max(axis=1).astype(np.int64)
    order = np.lexsort((low, high))
    return np.searchsorted(high[order], np.arange(count + 1)), low[order], order


@kernel
def _elimination_tree(row_start: Ints, row_column: Ints) -> tuple[Ints, Ints]:
    """Each column's parent, and its length below the diagonal."""
    count = len(row_start) - 1
    parent, seen, lengths = np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count, np.int64)
    for i in range(count):
        parent[i], seen[i], lengths[i] = -1, i, 0
        for entry in range(row_start[i], row_start[i + 1]):
            j = row_column[entry]
            while seen[j] != i:
                if parent[j] < 0:
                    parent[j] = i
                seen[j] = i
                lengths[j] += 1
                j = parent[j]
    return parent, lengths


@sweep
def factorise(factor: Factor, diagonal: Floats, coupling: Floats) -> None:
    """Factorise, row by row, the matrix with this diagonal and −coupling on each edge."""
    (
        row_start,
        row_column,
        row_edge,
        parent,
        start,
        row,
        lower,
        inverse_pivot,
        exact,
        work,
        seen,
        stack,
        end,
    ) = factor
    count = len(diagonal)
    for i in range(count):
        seen[i], end[i], work[i], top = i, start[i], 0.0, count
        for entry in range(row_start[i], row_start[i + 1]):
            j, length = row_column[entry], 0
            work[j] = -coupling[row_edge[entry]]
            while seen[j] != i:
                seen[j], stack[length] = i, j
                j, length = parent[j], length + 1
            for k in range(length):
                stack[top - 1 - k] = stack[length - 1 - k]
            top -= length
        pivot = diagonal[i]
        for k in range(top, count):
            j = stack[k]
            value, work[j] = work[j], 0.0
            for p in range(start[j], end[j]):
                work[row[p]] -= exact[p] * value
            multiplier = value * inverse_pivot[j]
            pivot -= multiplier * value
            row[end[j]], exact[end[j]], lower[end[j]] = i, multiplier, multiplier
            end[j] += 1
        inverse_pivot[i] = 1.0 / pivot


@sweep
def substitute(factor: Factor, values: Floats) -> None:
    """Replace a right-hand side by the solution."""
    start, row, lower, inverse_pivot = factor.start, factor.row, factor.lower, factor.inverse_pivot
    for j in range(len(values)):
        value = values[j]
        for p in range(start[j], start[j + 1]):
            values[row[p]] -= lower[p] * value
    for j in range(len(values) - 1, -1, -1):
        value, entry = values[j] * inverse_pivot[j], np.uint64(start[j + 1])
        while entry > start[j]:  # backwards, so that the value just solved is the last one waited for
            entry -= np.uint64(1)
            value -= lower[entry] * values[row[entry]]
        values[j] = value
