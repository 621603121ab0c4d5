"""The energy that a fender or wall can take, against the energy with which ships berth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc, gammaincinv


def absorbed_energy(deflection: Sequence[float], force: Sequence[float]) -> float:
    """∫ Q dy, under straight lines between the points of a force–deflection curve."""
    return float(np.trapezoid(force, deflection))


@dataclass(frozen=True)
class BerthingEnergy:
    """The energy of first contact is gamma distributed."""

    shape: float
    scale: float

    def quantile(self, confidence: float) -> float:
        return self.scale * float(gammaincinv(self.shape, confidence))

    def exceedance(self, energy: float) -> float:
        return float(gammaincc(self.shape, energy / self.scale))
