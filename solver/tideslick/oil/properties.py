"""What the models need to know about an oil."""

from dataclasses import dataclass

import numpy as np

from tideslick.constants import ZERO_CELSIUS

ANDRADE_SLOPE = 5000.0  # K; for an oil whose viscosity is known at one temperature only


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
        """Andrade's law, ln ν = a + b / T, fitted to the measurements."""
        celsius, measured = np.array(self.viscosities, dtype=float).T
        inverse, logs = 1 / (celsius + ZERO_CELSIUS), np.log(measured)
        slope = ANDRADE_SLOPE
        if np.ptp(celsius) >= 5:
            slope = max(np.polyfit(inverse, logs, 1)[0], 0.0)
        return float(np.exp(logs.mean() + slope * (1 / (temperature + ZERO_CELSIUS) - inverse.mean())))
