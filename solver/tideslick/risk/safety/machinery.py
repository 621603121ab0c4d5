"""Technical reliability: the chance that a breakdown causes an accident."""

from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats


@dataclass(frozen=True)
class Unit:
    failure_rate: float
    """λ, per second."""
    harmful: float
    """The chance that the weather turns its failure into an accident."""


@dataclass(frozen=True)
class Machinery:
    engine: Unit
    generator: Unit
    steering: Unit
    radar: Unit
    harmful_rudder: float
    """The chance that a failed rudder sticks at a dangerous angle."""
    harmful_tug: float

    @property
    def tug(self) -> Unit:
        """A tug fails as a ship does: λ₄ = λ₁ + λ₂ + λ₃."""
        rate = self.engine.failure_rate + self.generator.failure_rate + self.steering.failure_rate
        return Unit(rate, self.harmful_tug)


def breakdown_chance(machinery: Machinery, seconds: Floats, tugs: Floats) -> Floats:
    """1 − P_t = λ₁t p₁ + (λ₂t)² p₂ + λ₃t p₃ p_z + (λ₄t)² p₄ + (λ₅t)² p₅, for λt ≪ 1.

    A square marks a unit with a spare. A lone tug has none, and no tug cannot fail.
    """

    def term(unit: Unit, count: Floats | int) -> Floats:
        return (unit.failure_rate * seconds) ** count * unit.harmful

    return (
        term(machinery.engine, 1)
        + term(machinery.generator, 2)
        + term(machinery.steering, 1) * machinery.harmful_rudder
        + np.where(tugs > 0, term(machinery.tug, np.minimum(tugs, 2)), 0.0)
        + term(machinery.radar, 2)
    )
