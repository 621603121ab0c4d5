"""Evaporation, natural dispersion and emulsification of the parcels afloat."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tideslick.arrays import Floats
from tideslick.compiled import inline, kernel, lean_kernel
from tideslick.constants import GRAVITY, WATER_DENSITY
from tideslick.oil import motora
from tideslick.oil.evaporation import LEAST_EXPOSURE, TABLE_STEP, evaporation_curve, mass_transfer
from tideslick.oil.parcels import AFLOAT
from tideslick.oil.properties import Oil
from tideslick.oil.waters import Records

THINNEST_FILM = 1e-4  # m; oil that is thinner on average lies in patches about this thick
WATER_UPTAKE = 2.024e-6  # s/m²
BREAKING_WIND = 5.0  # m/s
DROPLET_SUM = 3.9e-8  # ∫ d^0.7 dd over the droplets that stay down, those under 70 µm


class Ageing(NamedTuple):
    """One oil at one temperature. The tables follow `EvaporationCurve.exposure`."""

    evaporated: Floats
    density: Floats
    fresh_density: float
    fresh_viscosity: float
    thickening: float
    """Viscosity grows as exp(this × the fraction evaporated)."""
    emulsion_onset: float
    max_water_ratio: float


@lru_cache(maxsize=32)
def ageing(oil: Oil, temperature: float) -> Ageing:
    curve, viscosity = evaporation_curve(oil, temperature), oil.viscosity(temperature)
    return Ageing(
        curve.evaporated,
        curve.density,
        float(oil.density),
        viscosity,
        min(max(1500 * math.sqrt(viscosity), 1.0), 10.0),
        float(oil.emulsion_onset),
        oil.max_water_content / (1 - oil.max_water_content),
    )


@kernel
def emulsion_viscosity(fresh: float, thickening: float, evaporated: float, water: float) -> float:
    """ν = ν₀ exp(c F) exp(2.5 Y / (1 − 0.65 Y)), after Mackay and Mooney. Y is the water content."""
    return fresh * math.exp(thickening * evaporated + 2.5 * water / (1 - 0.65 * water))


@kernel
def wave_action(wind_speed: float) -> float:
    """E^0.57 × the share of the sea that breaks each second, for waves fully grown in this wind."""
    if wind_speed <= BREAKING_WIND:
        return 0.0
    rms_height = 0.0246 * wind_speed**2 / math.sqrt(2)
    period = 2 * math.pi * 1.17 * wind_speed / (0.877 * GRAVITY)
    dissipation = 0.0034 * WATER_DENSITY * GRAVITY * rms_height**2
    return dissipation**0.57 * 0.032 * (wind_speed - BREAKING_WIND) / period


@inline
def _entrainment(viscosity: float, action: float) -> float:
    """Delvigne and Sweeney's Q = C(ν) E^0.57 F ∫ d^0.7 dd, in kg/(m² s)."""
    return 2400 * math.exp(-73.682 * math.sqrt(viscosity)) * action * DROPLET_SUM


@inline
def _look_up(table: Floats, exposure: float) -> float:
    position = min(math.log(1 + exposure / LEAST_EXPOSURE) / TABLE_STEP, len(table) - 1.001)
    below = int(position)
    return table[below] + (position - below) * (table[below + 1] - table[below])


@lean_kernel
def weather(parcels: Records, oil: Ageing, film: float, start: float, end: float) -> tuple[float, float]:
    """Age the parcels; return the kg evaporated and dispersed. A `film` above 0 replaces their thickness."""
    to_air = to_water = 0.0
    wind, transfer, action, table = -1.0, 0.0, 0.0, oil.evaporated
    for i in range(len(parcels)):
        parcel = parcels[i]
        if parcel.state != AFLOAT or parcel.mass == 0:
            continue
        if parcel.wind_speed != wind:
            wind = parcel.wind_speed
            transfer, action = mass_transfer(wind), wave_action(wind)
        step = end - max(start, parcel.born)
        area = 1 / (oil.fresh_density * (film or max(parcel.thickness, THINNEST_FILM)))  # m² a kg

        before = parcel.water_ratio
        if parcel.evaporated >= oil.emulsion_onset:  # d(water / oil)/dt = k U²
            parcel.water_ratio = min(before + WATER_UPTAKE * wind * wind * step, oil.max_water_ratio)
        water = 1 - 1 / (1 + (before + parcel.water_ratio) / 2)

        left = 1 - parcel.evaporated
        parcel.exposure += transfer * area * left * step
        parcel.evaporated = max(min(_look_up(table, parcel.exposure), 1 - 1e-12), parcel.evaporated)
        lost = parcel.mass * (1 - (1 - parcel.evaporated) / left)
        parcel.mass -= lost
        to_air += lost

        if action > 0:
            viscosity = emulsion_viscosity(oil.fresh_viscosity, oil.thickening, parcel.evaporated, water)
            decay = _entrainment(viscosity, action) * (1 - water) * area * step  # droplets are part water
            lost = parcel.mass * (1 - 1 / (1 + decay * (1 + decay / 2)))  # 1 − exp(−decay), to third order
            parcel.mass -= lost
            to_water += lost
    return to_air, to_water


def evaporate_as_study(parcels: Records, area_per_kg: float, start: float, end: float) -> float:
    """Take q kg/(m² s) from each parcel's share of Motora's circle, up to 5.5 %; return the kg."""
    active = np.flatnonzero((parcels["state"] == AFLOAT) & (parcels["evaporated"] < motora.VOLATILE_FRACTION))
    before, step = parcels["evaporated"][active], end - np.maximum(start, parcels["born"][active])
    gain = motora.study_evaporation(parcels["wind_speed"][active]) * area_per_kg * step
    after = np.minimum(before + gain, motora.VOLATILE_FRACTION)
    lost = parcels["mass"][active] * (after - before) / (1 - before)
    parcels["evaporated"][active] = after
    parcels["mass"][active] -= lost
    return float(lost.sum())


def mean_emulsion(parcels: Records, oil: Ageing) -> tuple[float, float, float]:
    """Water content, density and kinematic viscosity of the mean parcel afloat, by mass; NaN if none is."""
    mass = parcels["mass"] * (parcels["state"] == AFLOAT)
    if not mass.sum() > 0:
        return math.nan, math.nan, math.nan
    water = float(np.average(parcels["water_ratio"] / (1 + parcels["water_ratio"]), weights=mass))
    evaporated = float(np.average(parcels["evaporated"], weights=mass))
    density = water * WATER_DENSITY + (1 - water) * float(np.interp(evaporated, oil.evaporated, oil.density))
    return water, density, emulsion_viscosity(oil.fresh_viscosity, oil.thickening, evaporated, water)
