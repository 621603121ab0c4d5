"""Under-keel clearance over the tide."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from tideslick.arrays import Floats
from tideslick.risk.safety.fairway import Ships, Tide


@dataclass(frozen=True, eq=False)
class Clearance:
    """Arrays have the shape (ships, sections, times)."""

    metres: Floats
    sailing: Floats
    """The share of time that each record stands for; zero while the ship waits for the tide."""

    @classmethod
    def over(cls, tide: Tide, ships: Ships, depth: Floats) -> "Clearance":
        """Depth + level − draught − squat."""
        metres = (depth - ships.draught - ships.squat)[..., None] + tide.levels
        return cls(metres, tide.weights * (tide.levels >= ships.least_level[..., None]))

    @property
    def least(self) -> Floats:
        return np.where(self.sailing > 0, self.metres, np.inf).min(axis=-1)

    def share_above(self, reserve: float) -> Floats:
        """The share of passages that keep the reserve; a nanometre allows for rounding in the sum."""
        return np.average(self.metres >= reserve - 1e-9, axis=-1, weights=self.sailing)

    def touching_chance(self, spread: float) -> Floats:
        """P(clearance ≤ 0) for a normal error. The probability is averaged over the tide, not the level."""
        return np.average(ndtr(-self.metres / spread), axis=-1, weights=self.sailing)
