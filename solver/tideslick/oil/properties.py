"""What the models need to know about an oil."""

import math
from dataclasses import dataclass

from tideslick.constants import ZERO_CELSIUS

ANDRADE_SLOPE = 5000.0  # K; for an oil whose viscosity is known at one temperature only
STEEPEST_SLOPE = 20_000.0  # K; a steeper one is wax setting, and does not go on


@dataclass(frozen=True)
class Oil:
    """A fresh oil. Temperatures are in °C."""

    name: str
    density: float
    """kg/m³ at 15 °C. Every volume and thickness is of water-free oil at this density."""
    viscosities: tuple[tuple[float, float], ...]
    """Pairs of temperature and kinematic viscosity in m²/s."""
    cuts: tuple[tuple[float, float], ...]
    """Pairs of boiling point and the fraction distilled by then, both rising."""
    cuts_by_volume: bool = False
    max_water_content: float = 0.0
    emulsion_onset: float = 0.0
    """The fraction that must evaporate before the oil takes up water."""
    credit: str = ""

    def viscosity(self, temperature: float) -> float:
        """Andrade's law, ln ν = a + b / T, through the nearest measurement and the next at least 5 K off."""
        (near, measured), *others = sorted(self.viscosities, key=lambda pair: abs(pair[0] - temperature))

        def coldness(celsius: float) -> float:
            return 1 / (celsius + ZERO_CELSIUS) - 1 / (near + ZERO_CELSIUS)

        slopes = (math.log(other / measured) / coldness(far) for far, other in others if abs(far - near) >= 5)
        return measured * math.exp(
            min(max(next(slopes, ANDRADE_SLOPE), 0.0), STEEPEST_SLOPE) * coldness(temperature)
        )
