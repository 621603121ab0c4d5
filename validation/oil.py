"""The slick against the study's table, closed forms and OpenOil."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from tideslick.oil.open_water import open_water_slick
from validation import oil_cases as cases

TEXT = """\
## Oil

### Spreading in calm water

The study's four spills, against its Table 11. The formula's error is the worst from 3 h to 31 h, as are
those of the radius measured from `thickness` in `slick.nc` in three ways.

{calm}

### Closed forms

The thin-film law has similarity solutions where a drawn circle fails. The steady source's constant, 0.715,
is Huppert's (recalled, unverified); its front is taken at the outermost parcel, which lags the true one.

{closed}

### Weathering beside OpenOil

Arabian Light, 5,000 t, wind 8 m/s, water 25 °C, in per cent of the mass released. OpenOil 1.14.13 is a model,
not a measurement. Both hold the film at 10 mm, except in the rows for the computed thickness.

{weathering}

- **Evaporation.** Both use Raoult's law and one transfer coefficient, with the cuts drawn differently. In
  OpenOil it stalls because most of the oil has dispersed. The pan test is a fit to a laboratory
  measurement, (2.4 + 0.045 T) ln t, on a thinner layer.
- **Dispersion.** Both use Delvigne and Sweeney's flux, which is per square metre of slick, here as in
  NOAA's PyGNOME. OpenOil applies
  it as a fraction of the mass a second, as if every slick were about 1 mm thick. It also divides the
  kinematic viscosity by the density once more, so the emulsion hardly resists the waves, and it uses the
  significant wave height where the formula has the rms height. Here the thick, stiffening slick disperses
  little, which leaves more oil to reach the shore. Neither has been checked against a spill at sea.
- **Water content.** The two use the same law of uptake.
"""


def report(outside: Path | None, pictures: Path) -> str:
    return TEXT.format(calm=_calm(), closed=_closed_forms(), weathering=_weathering(outside))


def formula_scores(size: str) -> tuple[float, float]:
    """The worst error of the radius from 3 h on, and the minute at which evaporation ends."""
    times = np.arange(0, 31 * cases.HOUR + 1, 3.0)
    slick = open_water_slick(cases.CRUDE, cases.SIZES[size], times, study=True)
    printed = cases.TABLE_11[size].loc[3:]
    radius = np.interp(printed.index * cases.HOUR, times, slick.radius)
    ends = times[np.argmax(slick.evaporated >= (1 - 1e-4) * slick.evaporated[-1])]
    return float(np.abs(radius / printed - 1).max()), ends / 60


def _calm() -> str:
    rows = []
    for size, mass in cases.SIZES.items():
        error, minutes = formula_scores(size)
        measured = cases.radius_errors(cases.calm_slick(size), size).values()
        ends = f"{minutes:.1f} ({cases.PRINTED_EVAPORATION_MIN[size]})"
        rows.append([f"{mass / 1000:,.0f} t", *(f"{100 * e:.1f} %" for e in (error, *measured)), ends])
    heads = [
        "Spill",
        "Formula",
        "Wetted area",
        "Outermost cell",
        "Second moment",
        "Evaporation ends, min (printed)",
    ]
    return _table(heads, rows)


def _closed_forms() -> str:
    errors = {
        "Length of 10,000 t in a canal 300 m wide, at 6 h": cases.canal_length_ratio() - 1,
        "The same for 300,000 t": cases.canal_length_ratio(3e8) - 1,
        "Radius of 5,000 t spilled at a straight bank, at 6 h": cases.bank_radius_ratio() - 1,
        "Radius of 10,000 t released over 6 h": cases.steady_source_ratio() - 1,
        "Return after a 6 h solid-body rotation, over the radius": cases.rotation_error(6 * cases.HOUR),
    }
    return _table(["Case", "Error"], [[name, f"{100 * error:+.2g} %"] for name, error in errors.items()])


def _weathering(outside: Path | None) -> str:
    fixed, free = cases.weathering(0.01), cases.weathering(None)
    rows = {
        "Evaporated": fixed.evaporated,
        "Evaporated, OpenOil": cases.PEER_EVAPORATED.values(),
        "Evaporated, computed thickness": free.evaporated,
        "Evaporated, pan test": (2.4 + 0.045 * 25) * np.log(60 * fixed.index),
        "Dispersed": fixed.dispersed,
        "Dispersed, computed thickness": free.dispersed,
    }
    water = {"Water in the emulsion": fixed.water}
    if outside is not None:
        peer = pd.read_csv(outside / "oil" / "peer_openoil_weathering.csv")
        peer = peer.query("adios_id == 'AD02002' and case == 'surface_10mm'")
        rows["Dispersed, OpenOil"] = 100 * peer.dispersed_mass_fraction
        water["Water in the emulsion, OpenOil"] = 100 * peer.water_content_fraction
    lines = [[name, *(f"{value:.1f}" for value in values)] for name, values in (rows | water).items()]
    return _table(["Hours", *map(str, fixed.index)], lines)


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, ["---"] * len(heads), *rows))
