"""How fast liquid reaches the sea: at once, at a steady rate, or from a holed tank."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tideslick.arrays import Floats
from tideslick.constants import GRAVITY

DRAIN_STEPS = 1000


@dataclass(frozen=True, eq=False)
class Release:
    """The volume spilled by each time, linear in between. Its rate never rises."""

    times: Floats
    volumes: Floats

    @classmethod
    def steady(cls, volume: float, duration: float) -> "Release":
        """A constant rate; a duration of zero is an instant release."""
        if duration == 0:
            return cls(np.zeros(1), np.array([volume]))
        return cls(np.array([0.0, duration]), np.array([0.0, volume]))

    @property
    def volume(self) -> float:
        return float(self.volumes[-1])

    @property
    def duration(self) -> float:
        return float(self.times[-1])

    @property
    def peak_rate(self) -> float:
        return float(self.volumes[1] / self.times[1]) if self.duration else np.inf

    def spilled(self, time: Floats | float) -> Floats:
        return np.asarray(np.interp(time, self.times, self.volumes))

    def rate(self, time: Floats) -> Floats:
        rates = np.append(np.diff(self.volumes) / np.diff(self.times), 0.0)
        return rates[np.searchsorted(self.times, time, side="right") - 1]


def drain_upright_tank(plan_area: float, head: float, hole_area: float) -> Release:
    """`head` is the liquid's height above the hole; `hole_area` includes the discharge coefficient."""
    return _drain(lambda height: np.full_like(height, plan_area), head, hole_area)


def drain_sphere(diameter: float, hole_above_bottom: float, head: float, hole_area: float) -> Release:
    def surface_area(height: Floats) -> Floats:
        depth = hole_above_bottom + height
        return np.pi * depth * (diameter - depth)

    return _drain(surface_area, head, hole_area)


def _drain(surface_area: Callable[[Floats], Floats], head: float, hole_area: float) -> Release:
    """Torricelli: A(h) dh/dt = −a √(2 g h), stepped evenly in √h, where it is regular."""
    root = np.linspace(np.sqrt(head), 0.0, DRAIN_STEPS + 1)
    middle = (root[:-1] + root[1:]) / 2
    volumes = surface_area(middle**2) * -np.diff(root**2)
    steps = volumes / (hole_area * np.sqrt(2 * GRAVITY) * middle)
    return Release(np.append(0.0, np.cumsum(steps)), np.append(0.0, np.cumsum(volumes)))
