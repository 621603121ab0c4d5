"""A summary key, which ends in its unit, as a label; and its value, as text with that unit."""

import re
from collections.abc import Callable
from typing import Any

from tideslick_post import wording


def _in(unit: str) -> Callable[[float], str]:
    return lambda value: f"{wording.number(value)}{unit}"


def _area(square_metres: float) -> str:
    return _in(" km²")(square_metres / 1e6) if square_metres >= 1e5 else _in(" m²")(square_metres)


UNITS: dict[str, Callable[[float], str]] = {
    "m": wording.length,
    "km": _in(" km"),
    "mm": _in(" mm"),
    "m2": _area,
    "km2": _in(" km²"),
    "m3": _in(" m³"),
    "kg": wording.mass,
    "t": _in(" t"),
    "s": wording.duration,
    "h": _in(" h"),
    "years": _in(" years"),
    "deg": _in("°"),
    "percent": _in(" %"),
    "pa": _in(" Pa"),
    **{
        key: _in(f" {unit}")
        for unit, (over, under) in {
            "m/s": ("m", "s"), "m²/s": ("m2", "s"), "m³/s": ("m3", "s"), "kg/s": ("kg", "s"),
            "kg/m³": ("kg", "m3"), "kg/m": ("kg", "m"), "W/m²": ("w", "m2"), "kW/m²": ("kw", "m2"),
            "t a year": ("t", "year"), "kg a year": ("kg", "year"), "m³ a year": ("m3", "year"),
        }.items()
        for key in (f"{over}_{under}", f"{over}_per_{under}")
    },
}  # fmt: skip
LABELS = {
    "p0": "Chance of no outflow, P₀",
    "om": "Mean outflow parameter, Oₘ",
    "oe": "Extreme outflow parameter, Oₑ",
    "index_e": "Pollution prevention index, E",
    "mean_m3": "Mean outflow",
    "extreme_m3": "Extreme outflow",
    "mass_released_kg": "Released",
    "mass_afloat_kg": "Afloat at the end",
    "mass_evaporated_kg": "Evaporated",
    "mass_dispersed_kg": "Dispersed",
    "mass_stranded_kg": "Stranded",
    "mass_left_domain_kg": "Left the model",
    "slick_area_m2": "Slick area at the end",
    "max_thickness_m": "Thickest oil at the end",
    "first_stranding_s": "Time to reach the shore",
    "first_leaving_s": "Time to leave the model",
    "pool_max_radius_m": "Greatest pool radius",
    "lfl_distance_m": "Reach of the flammable cloud (LFL)",
    "half_lfl_distance_m": "Reach of half the LFL",
}
WORDS = {
    "lfl": "LFL", "lng": "LNG", "lpg": "LPG", "crs": "CRS", "rms": "RMS", "imo": "IMO", "utc": "(UTC)",
    "max": "greatest", "min": "least",
}  # fmt: skip
MISSING = "–"


def unit_of(key: str) -> str:
    """The longest unit that the key ends in, or nothing."""
    return max((unit for unit in UNITS if key.endswith(f"_{unit}")), key=len, default="")


def label(key: str) -> str:
    """Such as "Oiled shore". A key that is no snake_case name is a user's own, and is kept."""
    if key in LABELS or not re.fullmatch(r"[a-z0-9_]+", key):
        return LABELS.get(key, key)
    stem = key.removesuffix(f"_{unit_of(key)}") if unit_of(key) else key
    stem = re.sub(r"flux_(\d+)(?:_(\d+))?kw_distance", _flux_label, stem)
    text = " ".join(WORDS.get(word, word) for word in stem.split("_"))
    return text[:1].upper() + text[1:]


def _flux_label(match: re.Match[str]) -> str:
    return f"reach of {'.'.join(filter(None, match.groups()))} kW/m² of heat"


def reading(key: str, value: Any) -> str:
    """A value, or a list of values, rounded and in a handy unit."""
    if isinstance(value, list):
        return ", ".join(reading(key, item) for item in value) or "none"
    if value is None:
        return "not in this run" if key.startswith("first_") else MISSING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        plain = str if key == "seed" else wording.number
        return UNITS.get(unit_of(key), plain)(value)
    return str(value)


def as_given(_key: str, value: Any) -> str:
    """An input, unrounded."""
    if isinstance(value, list):
        return f"[{', '.join(as_given(_key, item) for item in value)}]"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.12g}"
    return MISSING if value is None else str(value)
