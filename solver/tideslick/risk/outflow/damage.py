"""Damage cases: each set of compartments that one damage can breach, with its probability."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Bools, Floats, Ints
from tideslick.errors import InputError
from tideslick.risk.outflow import densities as f
from tideslick.risk.outflow.spans import (
    UNLIMITED,
    Spans,
    exact_penetrations,
    exact_spans,
    stepped_penetrations,
    stepped_spans,
)
from tideslick.risk.outflow.tanker import ACROSS, ALONG, UP, Tanker

EXAMPLE_STEP = 0.1
EXAMPLE_PENETRATION_STEP = 0.05
NEGLIGIBLE = 1e-15  # rounding error in the probability of a span that cannot occur
PAIRS_AT_ONCE = 1_000_000
MOST_PAIRS = 40_000_000  # beyond these two, the time and the memory run away
MOST_CASES = 250_000


@dataclass(frozen=True, eq=False)
class DamageCases:
    breached: Bools
    """Shape (cases, compartments)."""
    probability: Floats


def side_damage(ship: Tanker) -> DamageCases:
    """A collision, on either side with equal chance."""
    across = ship.fractions(ACROSS)
    return _cases(
        ship,
        exact_spans(ship.fractions(ALONG), f.SIDE_POSITION, f.SIDE_LENGTH),
        exact_penetrations(np.append(across, 1 - across), f.SIDE_PENETRATION).from_either_side(),
        exact_spans(ship.fractions(UP), f.SIDE_ELEVATION, f.SIDE_HEIGHT),
    )


def bottom_damage(ship: Tanker) -> DamageCases:
    """A stranding."""
    return _cases(
        ship,
        exact_spans(ship.fractions(ALONG), f.BOTTOM_POSITION, f.BOTTOM_LENGTH),
        exact_spans(ship.fractions(ACROSS), f.BOTTOM_OFFSET, f.BOTTOM_WIDTH),
        exact_penetrations(ship.fractions(UP), f.BOTTOM_PENETRATION),
    )


def example_side_damage(ship: Tanker) -> DamageCases:
    """The worked example's 10 × 3 × 6 steps, unlimited in height."""
    along = stepped_spans(f.SIDE_POSITION, f.SIDE_LENGTH, EXAMPLE_STEP)
    inwards = stepped_penetrations(f.SIDE_PENETRATION, EXAMPLE_PENETRATION_STEP)
    return _cases(ship, along, inwards.from_either_side(), UNLIMITED)


def example_bottom_damage(ship: Tanker) -> DamageCases:
    """The worked example's 10 × 8 × 6 steps, unlimited in width."""
    along = stepped_spans(f.BOTTOM_POSITION, f.BOTTOM_LENGTH, EXAMPLE_STEP)
    upwards = stepped_penetrations(f.BOTTOM_PENETRATION, EXAMPLE_PENETRATION_STEP)
    return _cases(ship, along, UNLIMITED, upwards)


# Sets of boxes, eight boxes to a byte, and the probability of each set.
_Sets = tuple[Ints, Floats]


def _cases(ship: Tanker, *spans: Spans) -> DamageCases:
    """A box is breached if the damage reaches it along all three axes, which are independent."""
    by_axis = []
    for axis, span in enumerate(spans):
        possible = span.probability > NEGLIGIBLE
        by_axis.append(_merge(_pack(span.reach(ship.fractions(axis))[possible]), span.probability[possible]))
    few, more, most = sorted(by_axis, key=lambda sets: len(sets[1]))
    boxes, probability = _intersect(_intersect(few, more), most)
    _refuse_above(len(probability), MOST_CASES)
    breached = _unpack(boxes, len(ship.boxes)) @ ship.members
    compartments, probability = _merge(_pack(breached), probability)
    return DamageCases(_unpack(compartments, len(ship.names)), probability)


def _intersect(first: _Sets, second: _Sets) -> _Sets:
    """Every pair's common members, a block at a time so that memory stays small."""
    (sets, chances), (others, other_chances) = first, second
    _refuse_above(len(sets) * len(others), MOST_PAIRS)
    rows = max(1, PAIRS_AT_ONCE // len(others))
    blocks = [
        _merge(
            (sets[start : start + rows, None] & others).reshape(-1, sets.shape[1]),
            np.outer(chances[start : start + rows], other_chances).ravel(),
        )
        for start in range(0, len(sets), rows)
    ]
    return _merge(np.vstack([block[0] for block in blocks]), np.hstack([block[1] for block in blocks]))


def _refuse_above(count: int, most: int) -> None:
    if count > most:
        raise InputError(
            "tank: so many tanks with bulkheads out of line give too many damage cases to count; "
            "line the bulkheads up, or leave out the spaces that lie under no cargo"
        )


def _merge(sets: Ints, probability: Floats) -> _Sets:
    """Add up the probabilities of equal sets."""
    keys = np.ascontiguousarray(sets).view(f"V{sets.shape[1]}").ravel()
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    return sets[first], np.bincount(group, probability).astype(float)


def _pack(members: Bools) -> Ints:
    return np.packbits(members, axis=1)


def _unpack(sets: Ints, count: int) -> Bools:
    return np.unpackbits(np.asarray(sets, dtype=np.uint8), axis=1, count=count).astype(bool)
