"""Navigational reliability, and the width that a ship needs."""

import numpy as np
from scipy.special import ndtr, ndtri

from tideslick.arrays import Floats
from tideslick.risk.safety.fairway import Lanes


def swept_lanes(length: Floats, breadth: Floats, drift: Floats, offset: Floats, spread: Floats) -> Lanes:
    """Lanes of a rigid hull at a drift angle, whose centre is normal about `offset` to starboard."""
    half_swept = (breadth * np.cos(drift) + length * np.sin(drift)) / 2
    mean = np.array([half_swept - offset, half_swept + offset])
    return Lanes(mean, np.broadcast_to(spread, mean.shape))


def straying_chance(lanes: Lanes, width: Floats) -> Floats:
    """1 − P_n, with P_n = Φ((d − x̄)/σ) on each side. A ship touches one bank or the other, so they add."""
    return np.minimum(ndtr((lanes.mean - width / 2) / lanes.spread).sum(axis=0), 1.0)


def safe_half_widths(lanes: Lanes, confidence: float) -> Floats:
    """The distance from the axis, to port and to starboard, that a ship stays within so often."""
    return lanes.mean + ndtri(confidence) * lanes.spread
