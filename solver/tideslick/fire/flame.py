"""The solid flame: a cylinder that stands on the pool and leans with the wind."""

from dataclasses import dataclass
from math import acos, cos, exp, sqrt

from tideslick.constants import GRAVITY
from tideslick.fire.fuels import Fuel

SMOKE_GROWTH = 0.12  # 1/m
MOST_RADIATED = 0.4  # share of the heat released; it bounds the emissive power of small fires


@dataclass(frozen=True)
class Flame:
    diameter: float
    length: float
    tilt: float
    """Radians from upright, towards +x."""
    emissive_power: float
    """W/m²."""

    @property
    def height(self) -> float:
        return self.length * cos(self.tilt)


def pool_flame(diameter: float, fuel: Fuel, wind: float, air_density: float, vapour_density: float) -> Flame:
    """`wind` is the speed at 1.6 m, and `vapour_density` the fuel's at its boiling point."""
    length = flame_length(diameter, fuel.burning_rate, air_density)
    tilt = flame_tilt(diameter, fuel.burning_rate, wind, vapour_density)
    return Flame(diameter, length, tilt, emissive_power(diameter, length, fuel))


def flame_length(diameter: float, burning_rate: float, air_density: float) -> float:
    """Thomas: L / D = 42 (m″ / (ρa √(g D)))^0.61."""
    return 42 * diameter * (burning_rate / (air_density * sqrt(GRAVITY * diameter))) ** 0.61


def flame_tilt(diameter: float, burning_rate: float, wind: float, vapour_density: float) -> float:
    """American Gas Association: cos θ = 1 / √u*, where u* = u / (g m″ D / ρv)^⅓ exceeds 1."""
    scaled_wind = wind / (GRAVITY * burning_rate * diameter / vapour_density) ** (1 / 3)
    return acos(1 / sqrt(max(scaled_wind, 1.0)))


def emissive_power(diameter: float, length: float, fuel: Fuel) -> float:
    """Mudan and Croce: E = E_clear exp(−s D) + E_smoky (1 − exp(−s D)), within the heat that there is."""
    clear = exp(-SMOKE_GROWTH * diameter)
    most = MOST_RADIATED * fuel.burning_rate * fuel.heat_of_combustion / (1 + 4 * length / diameter)
    return min(clear * fuel.clear_power + (1 - clear) * fuel.smoky_power, most)
