"""Where a damage starts and ends along one axis of the hull, and how likely that is."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Bools, Floats
from tideslick.risk.outflow.densities import Density

# Two Gauss points integrate a cubic exactly.
GAUSS_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


@dataclass(frozen=True, eq=False)
class Spans:
    """Exclusive and exhaustive alternatives; positions are fractions of the hull."""

    start: Floats
    end: Floats
    probability: Floats

    def reach(self, ranges: Floats) -> Bools:
        """Whether each span touches each range, shape (spans, ranges)."""
        return (self.start[:, None] <= ranges[:, 1]) & (self.end[:, None] >= ranges[:, 0])

    def from_either_side(self) -> "Spans":
        """These spans and their mirror images, equally likely."""
        return Spans(
            np.concatenate([self.start, 1 - self.end]),
            np.concatenate([self.end, 1 - self.start]),
            np.tile(self.probability / 2, 2),
        )


UNLIMITED = Spans(np.zeros(1), np.ones(1), np.ones(1))


def exact_spans(bulkheads: Floats, centre: Density, extent: Density) -> Spans:
    """One span for each pair of cells between bulkheads in which a damage can start and end.

    With F the distribution of the centre, and y the extent, starting in [a, b] and ending in [c, d] has
    P = E_y[max(0, F(min(b + y/2, d − y/2)) − F(max(a + y/2, c − y/2)))].
    """
    edges = _edges(bulkheads)
    middle = (edges[:-1] + edges[1:]) / 2
    edges[[0, -1]] = -1.0, 2.0  # the end cells take in whatever overhangs the hull
    first, last = np.triu_indices(len(middle))
    a, b, c, d = (edges[index, None] for index in (first, first + 1, last, last + 1))

    kinks = [c - a, d - b, c - b, d - a, np.tile(extent.knots, (len(first), 1))]
    kinks += [2 * np.abs(edge - np.array(centre.knots)) for edge in (a, b, c, d)]
    breaks = np.sort(np.clip(np.hstack(kinks), 0.0, extent.knots[-1]), axis=1)
    widths = np.diff(breaks, axis=1)

    probability = np.zeros(len(first))
    for point in GAUSS_POINTS:
        y = breaks[:, :-1] + point * widths
        share = centre.cdf(np.minimum(b + y / 2, d - y / 2)) - centre.cdf(np.maximum(a + y / 2, c - y / 2))
        probability += (np.maximum(share, 0.0) * extent.pdf(y) * widths / 2).sum(axis=1)
    return Spans(middle[first], middle[last], probability)


def exact_penetrations(bulkheads: Floats, penetration: Density) -> Spans:
    """One span from the shell, at 0, into each cell between bulkheads."""
    return _penetrations(_edges(bulkheads), penetration)


def stepped_spans(centre: Density, extent: Density, step: float) -> Spans:
    """Equal steps of both variables, each placed at its midpoint, as in the worked example."""
    centres, extents = stepped_penetrations(centre, step), stepped_penetrations(extent, step)
    middle, half = centres.end[:, None], extents.end / 2
    probability = np.outer(centres.probability, extents.probability)
    return Spans((middle - half).ravel(), (middle + half).ravel(), probability.ravel())


def stepped_penetrations(penetration: Density, step: float) -> Spans:
    deepest = penetration.knots[-1]
    return _penetrations(np.linspace(0.0, deepest, round(deepest / step) + 1), penetration)


def _penetrations(edges: Floats, penetration: Density) -> Spans:
    return Spans(np.zeros(len(edges) - 1), (edges[:-1] + edges[1:]) / 2, np.diff(penetration.cdf(edges)))


def _edges(bulkheads: Floats) -> Floats:
    # Rounding merges a bulkhead with its own mirror image, which may differ in the last bit.
    return np.unique(np.round(np.append(bulkheads, [0.0, 1.0]), 12))
