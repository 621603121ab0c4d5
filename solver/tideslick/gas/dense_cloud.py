"""A dense cloud at sea level in space and time, built on Britter and McQuaid's distances and shapes.

Vapour of one age fills an ellipse that drifts and spreads. Its concentration is the correlation's
at the ellipse's leading edge, so every field agrees with the distances.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tideslick.arrays import Floats
from tideslick.constants import GRAVITY
from tideslick.gas.atmosphere import Atmosphere
from tideslick.gas.britter_mcquaid import RATIOS, DenseSource
from tideslick.gas.footprint import ring
from tideslick.gas.pool import Pool
from tideslick.gas.substances import LiquefiedGas

DRIFT = 0.4  # the cloud's speed over the wind's at 10 m
FAR_DILUTION = 1e4  # beyond the last curve, concentration falls as 1/x² by this much
AGE_STEPS = np.linspace(0.0, 1.0, 240) ** 3  # shares of a span of ages, finest where the cloud is young
OUTLINE_POINTS = 80


@dataclass(frozen=True, eq=False)
class DenseCloud:
    """Volume fractions. x runs downwind from the pool's centre, and y across the wind."""

    pool: Pool
    gas: LiquefiedGas
    air: Atmosphere

    @cached_property
    def source(self) -> DenseSource:
        density = self.air.gas_density(self.gas.vapour.molar_mass, self.gas.boiling_point)
        return DenseSource(
            volume=float(self.pool.evaporated[-1]) / density,
            peak_rate=self.pool.peak_evaporation / density,
            buoyancy=GRAVITY * (density / self.air.density - 1),
            wind=self.air.wind,
        )

    def alpha(self, level: float) -> float:
        """Where on the correlation's axis the distance to `level` is read."""
        curve = int(np.abs(np.log(RATIOS / self._cold_ratio(level))).argmin())
        return self.source.alpha(self.source.governing_rate(curve))

    def reach(self, level: float) -> float:
        """The farthest distance at which `level` occurs."""
        log_distance, log_ratio = self._decay
        return float(np.exp(np.interp(-np.log(self._cold_ratio(level)), -log_ratio, log_distance)))

    def reach_in(self, wind: float, level: float) -> float:
        """The same, had the wind another speed."""
        return replace(self, air=replace(self.air, wind=wind)).reach(level)

    def clearing_time(self, level: float) -> float:
        """When the last vapour to leave the pool has thinned to `level`."""
        return self.pool.duration + self._age_at(self.reach(level))

    def extent(self, level: float) -> tuple[float, float]:
        """Distances upwind and across the wind that hold everything above `level`."""
        centre, along, across = self._ellipse(self._age_at(self.reach(level)) * AGE_STEPS)
        return float((along - centre).max()), min(float(across.max()), self.reach(level))

    def outline(self, level: float) -> Floats:
        """The ring, shape (points, 2), round all that reaches `level` at some time."""
        reach, upwind = self.reach(level), self.extent(level)[0]
        x = -upwind + (reach + upwind) * (1 - np.cos(np.linspace(0.0, np.pi, OUTLINE_POINTS))) / 2
        widest = self._half_width(x, np.minimum(self._ages_covering(x), self._age_at(reach))).max(axis=0)
        return ring(x, np.minimum(widest, np.sqrt(np.maximum(reach**2 - x**2, 0.0))))

    def peak(self, x: Floats, y: Floats) -> Floats:
        """The greatest concentration at any time, shape (y, x)."""
        arrival, _ = self._passage(x, y)
        return np.where(np.isfinite(arrival), self._at_age(x, y, np.nan_to_num(arrival)), 0.0)

    def concentration(self, x: Floats, y: Floats, times: Floats) -> Floats:
        """Shape (times, y, x): that of the youngest vapour over each point."""
        arrival, departure = self._passage(x, y)
        now = times[:, None, None]
        youngest = np.fmax(arrival, now - self.pool.duration)
        covered = (youngest <= np.minimum(departure, now)) & (now > 0)
        return np.where(covered, self._at_age(x, y, youngest), 0.0)

    def _cold_ratio(self, level: float) -> float:
        """The share of cold vapour that warms to the volume fraction c: c / (c + (1 − c) Ta / T₀)."""
        return level / (level + (1 - level) * self.air.temperature / self.gas.boiling_point)

    @cached_property
    def _decay(self) -> tuple[Floats, Floats]:
        """Logarithms of distance and of the cold ratio there, from pure vapour at the pool's edge."""
        edge = self.pool.max_radius
        distances = np.maximum(self.source.distances(), edge * (1 + 0.01 / RATIOS**0.5))
        return (
            np.log([edge, *distances, distances[-1] * np.sqrt(FAR_DILUTION)]),
            np.log([1.0, *RATIOS, RATIOS[-1] / FAR_DILUTION]),
        )

    def _at_age(self, x: Floats, y: Floats, age: Floats) -> Floats:
        ages, fronts = self._fronts
        distance = np.maximum(np.interp(age, ages, fronts), np.hypot(x, y[:, None]))
        ratio = np.exp(np.interp(np.log(distance), *self._decay))
        return ratio / (ratio + (1 - ratio) * self.gas.boiling_point / self.air.temperature)

    def _ellipse(self, age: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The centre, and the half-axes along and across the wind, of vapour of this age."""
        source, edge, age = self.source, self.pool.max_radius, np.asarray(age)
        centre = DRIFT * source.wind * np.maximum(age - self._wait, 0.0)
        volume = np.minimum(source.peak_rate * age, source.volume)
        slumped = np.sqrt(edge**2 + 1.2 * np.sqrt(source.buoyancy * volume) * age)  # R² = R₀² + 1.2 √(g₀V) t
        buoyancy_length = source.buoyancy_length
        upwind_spread = edge + 2 * buoyancy_length
        plume_half_width = self._half_width_at_source + 2.5 * np.cbrt(buoyancy_length * centre**2)
        return centre, np.minimum(slumped, upwind_spread), np.minimum(slumped, plume_half_width)

    @property
    def _half_width_at_source(self) -> float:
        return 2 * self.pool.max_radius + 8 * self.source.buoyancy_length

    @cached_property
    def _wait(self) -> float:
        """Vapour drifts once it has slumped to the plume's width; that of a brief pool hardly waits."""
        source = self.source
        growth = (self._half_width_at_source**2 - self.pool.max_radius**2) / (1.2 * np.sqrt(source.buoyancy))
        slumping = max(np.cbrt(growth**2 / source.peak_rate), growth / np.sqrt(source.volume))
        return float(min(slumping, self.pool.duration**2 / slumping))

    def _half_width(self, x: Floats, age: Floats) -> Floats:
        centre, along, across = self._ellipse(age)
        return across * np.sqrt(np.maximum(1 - ((x - centre) / along) ** 2, 0.0))

    @cached_property
    def _fronts(self) -> tuple[Floats, Floats]:
        """Ages, and how far downwind vapour of each has come."""
        oldest = np.exp(self._decay[0][-1]) / (DRIFT * self.air.wind)
        ages = np.append(0.0, np.geomspace(1e-9 * oldest, oldest, 2000))
        centre, along, _ = self._ellipse(ages)
        return ages, centre + along

    def _age_at(self, distance: float) -> float:
        ages, fronts = self._fronts
        return float(np.interp(distance, fronts, ages))

    def _passage(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The least and greatest age of vapour that covers each point, shape (y, x); NaN if none does."""
        ages = self._ages_covering(x)
        half_width = self._half_width(x, ages)
        widest_yet = np.maximum.accumulate(half_width, axis=0)
        widest_to_come = np.maximum.accumulate(half_width[::-1], axis=0)
        arrival, departure = np.empty((2, len(y), len(x)))
        for column, age in enumerate(ages.T):
            arrival[:, column] = _first_reaching(np.abs(y), widest_yet[:, column], age)
            departure[:, column] = _first_reaching(np.abs(y), widest_to_come[:, column], age[::-1])
        return arrival, departure

    def _ages_covering(self, x: Floats) -> Floats:
        """For each x, ages from the one that first reaches it on the axis to the one that last leaves it."""
        ages, fronts = self._fronts
        centre, along, _ = self._ellipse(ages)
        back = centre - along
        by_back = np.interp(-x, np.maximum.accumulate(-back), ages)
        first = np.where(x >= 0, np.interp(x, fronts, ages), np.where(x >= back[0], 0.0, by_back))
        last = np.interp(x, np.minimum.accumulate(back[::-1])[::-1], ages)
        return np.where(x > back.min(), first + (last - first) * AGE_STEPS[:, None], 0.0)


def _first_reaching(offset: Floats, widest: Floats, ages: Floats) -> Floats:
    """The age at which a half-width that never falls first reaches each offset; NaN if it never does."""
    if widest[-1] <= 0:
        return np.full(len(offset), np.nan)
    after = np.clip(np.searchsorted(widest, offset), 1, len(ages) - 1)
    rise = np.maximum(widest[after] - widest[after - 1], 1e-300)
    share = np.clip(offset - widest[after - 1], 0.0, rise) / rise
    return np.where(offset <= widest[-1], ages[after - 1] + share * (ages[after] - ages[after - 1]), np.nan)
