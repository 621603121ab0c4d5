"""The few numbers that a report shows large."""

from collections.abc import Mapping
from html import escape
from typing import Any

from tideslick_post.report.quantities import label, reading

# Paths into the results, in the order shown, with a label where the key's own would not stand alone.
HEADLINES = {
    "p0": "",
    "mean_m3": "",
    "extreme_m3": "",
    "index_e": "",
    "per_transit.total": "Accidents per transit",
    "per_year.total": "Accidents a year",
    "shore.probability": "Chance that oil reaches a shore",
    "shore.earliest_arrival_s": "Earliest arrival ashore",
    "mass_released_kg": "",
    "mass_afloat_kg": "",
    "mass_stranded_kg": "",
    "mass_evaporated_kg": "",
    "greatest_slick_area_m2": "",
    "first_stranding_s": "",
    "oiled_shore_m": "",
    "mass_left_domain_kg": "",
    "currents.max_speed_m_s": "Fastest current",
    "currents.max_level_m": "Highest water level",
    "released_kg": "",
    "pool_max_radius_m": "",
    "lfl_distance_m": "",
    "half_lfl_distance_m": "",
    "flux_5kw_distance_m": "",
}


def headlines(results: Mapping[str, Any]) -> str:
    """Cards for whichever of the headline numbers the results have."""
    cards = []
    for path, name in HEADLINES.items():
        value: Any = results
        for key in path.split("."):
            value = value.get(key, {}) if isinstance(value, dict) else {}
        if value is None or isinstance(value, int | float):
            cards.append(
                f"<div><dt>{escape(name or label(key))}</dt><dd>{escape(reading(key, value))}</dd></div>"
            )
    return f'<dl class="cards">{"".join(cards)}</dl>' if cards else ""
