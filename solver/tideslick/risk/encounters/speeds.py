"""Averages over the speeds of two ships, by Gauss quadrature.

E[1/V] diverges for a normal speed, so each distribution is cut at three standard deviations.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import erf

from tideslick.arrays import Floats
from tideslick.risk.encounters.traffic import Fleet

CUT = 3.0
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(20)


@dataclass(frozen=True, eq=False)
class SpeedPairs:
    """Quadrature points, with axes (own class, other class, own speed, other speed)."""

    own: Floats
    other: Floats
    weight: Floats

    def mean(self, values: Floats) -> Floats:
        """For each pair of classes. Speeds outside the region covered count as zero."""
        return (values * self.weight).sum(axis=(2, 3))


def mean_slowness(fleet: Fleet) -> Floats:
    """E[1/V] of each class."""
    speed, weight = _between(fleet.speed, fleet.speed_spread, 0.0, np.inf)
    return (weight / speed).sum(axis=-1)


def all_pairs(own: Fleet, other: Fleet) -> SpeedPairs:
    speed, weight = _between(own.speed, own.speed_spread, 0.0, np.inf)
    other_speed, other_weight = _between(other.speed, other.speed_spread, 0.0, np.inf)
    return SpeedPairs(
        speed[:, None, :, None],
        other_speed[None, :, None, :],
        weight[:, None, :, None] * other_weight[None, :, None, :],
    )


def faster_pairs(own: Fleet, other: Fleet, factor: float = 1.0) -> SpeedPairs:
    """The region factor × V > V′, for a positive factor, split where its edge bends the integrand."""
    mean, spread = own.speed[:, None], own.speed_spread[:, None]
    slowest, fastest = ((other.speed + cut * other.speed_spread) / factor for cut in (-CUT, CUT))
    parts = _between(mean, spread, slowest, fastest), _between(mean, spread, fastest, np.inf)
    speed, weight = (np.concatenate(halves, axis=-1) for halves in zip(*parts, strict=True))
    other_speed, other_weight = _between(
        other.speed[:, None], other.speed_spread[:, None], 0.0, factor * speed
    )
    return SpeedPairs(speed[..., None], other_speed, weight[..., None] * other_weight)


def _between(
    mean: Floats, spread: Floats, low: Floats | float, high: Floats | float
) -> tuple[Floats, Floats]:
    """Speeds in (low, high] and their probabilities, along a new last axis."""
    start, stop = _score(low, mean, spread)[..., None], _score(high, mean, spread)[..., None]
    score = (start + stop) / 2 + (stop - start) / 2 * _POINTS
    density = np.exp(-(score**2) / 2) / (np.sqrt(2 * np.pi) * erf(CUT / np.sqrt(2)))
    return mean[..., None] + spread[..., None] * score, density * _WEIGHTS * (stop - start) / 2


def _score(speed: Floats | float, mean: Floats, spread: Floats) -> Floats:
    """Standard deviations above the mean. A class of one speed lies wholly on one side."""
    score = (speed - mean) / np.where(spread > 0, spread, 1.0)
    return np.where(spread > 0, np.clip(score, -CUT, CUT), np.where(score >= 0, CUT, -CUT))
