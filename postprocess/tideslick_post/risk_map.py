"""The waterway on a map, coloured by risk, and the same as GeoJSON and KML."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from matplotlib import patheffects
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from tideslick_post import style, wording
from tideslick_post.basemap import Basemap, basemap_handles, bounds_around, furnish, map_page, side_legend
from tideslick_post.gis import Feature, write_gis
from tideslick_post.plane import Floats
from tideslick_post.risk import CAUSES, MILLION, read_risk

MAP_FILES = ("risk_map.png", "risk.geojson", "risk.kml")
COLOURS = ("#ffe98a", "#fdb94d", "#f5762f", "#d42a20", "#7a0a28")  # from light to dark
NO_RISK = "#9aa5ad"
WORST_NAMED = 6
RIM = [patheffects.withStroke(linewidth=5.2, foreground=style.INK)]


def draw_risk_map(
    source: Path,
    target_folder: Path,
    title: str,
    scenario: str,
    lines: Mapping[str, Floats],
    basemap: Basemap,
) -> dict[str, str]:
    """Map one scenario. `lines` holds each place's points on the basemap's plane."""
    places = _by_place(read_risk(source), scenario)
    limits = _class_limits(places["density"].max())
    classes = np.searchsorted(limits, places["density"].fillna(0), side="right")
    places["colour"] = np.where(places["density"] > 0, np.array(COLOURS)[classes], NO_RISK)
    marked = places["kind"] != "section"
    places.loc[marked, "colour"] = [CAUSES[cause][1] for cause in places.loc[marked, "cause"]]
    points = np.vstack(list(lines.values()))
    with map_page(basemap, bounds_around(points, 0.05), f"Accident risk: {scenario}", title) as (figure, ax):
        for name, place in places.sort_values("density", na_position="last").iterrows():
            _draw_place(ax, lines[str(name)], place)
        on_lines = shapely.segmentize(
            [_shape(line) for line in lines.values()], np.ptp(points, axis=0).max() / 150 or 1
        )
        furniture = furnish(ax, basemap, keep_clear=shapely.get_coordinates(on_lines), places=False)
        for name, place in places[places["per_year"] > 0].nlargest(WORST_NAMED, "per_year").iterrows():
            label = f"{style.shorten(str(name), 20)}: {wording.number(float(f'{place.per_year:.2g}'))}/yr"
            furniture.label(_middle(lines[str(name)]), label, insist=True)
        furniture.places(basemap.places)
        heading = "" if marked.all() else "Accidents per million\ntransits, in each km"
        side_legend(ax, [*_handles(places, limits), *basemap_handles(ax, basemap)], heading)
        style.save(figure, target_folder / MAP_FILES[0])
    write_gis(
        _features(places, lines, scenario), basemap.plane, target_folder / "risk", title, basemap.credit
    )
    return {
        MAP_FILES[0]: f"Risk on the map in the scenario {scenario}. The places with most accidents are named."
    }


def _by_place(table: pd.DataFrame, scenario: str) -> pd.DataFrame:
    rows = table[table["scenario"] == scenario].groupby("place", sort=False)
    places = (
        rows[["kind", "cause", "from_m", "to_m", "flags"]]
        .first()
        .join(rows[["per_transit", "per_year"]].sum())
    )
    km = (places["to_m"] - places["from_m"]).where(places["kind"] == "section") / 1000
    return places.assign(density=places["per_transit"] * MILLION / km)


def _class_limits(highest: float) -> list[float]:
    """Round figures, 1, 2 or 5 times a power of ten, down from the highest value."""
    limits = [wording.round_below(0.8 * highest) if highest > 0 else 1.0]
    while len(limits) < len(COLOURS) - 1:
        limits.insert(0, wording.round_below(0.9 * limits[0]))
    return limits


def _shape(line: Floats) -> shapely.Geometry:
    return shapely.linestrings(line) if len(line) > 1 else shapely.points(line[0])


def _middle(line: Floats) -> Floats:
    middle = (
        shapely.line_interpolate_point(_shape(line), 0.5, normalized=True) if len(line) > 1 else _shape(line)
    )
    return shapely.get_coordinates(middle)[0]


def _draw_place(ax: Axes, line: Floats, place: pd.Series) -> None:
    if place["kind"] == "section":
        ax.plot(
            *line.T, color=place["colour"], linewidth=4.4, solid_capstyle="butt", path_effects=RIM, zorder=6
        )
    else:
        ax.add_line(_marker(place["cause"], line))


def _marker(cause: str, point: Floats) -> Line2D:
    label, colour, marker = CAUSES[cause]
    return Line2D(
        *point.T, label=label, color=colour, marker=marker, linestyle="", markersize=5.5, markeredgecolor="white",
        markeredgewidth=0.7, zorder=7,
    )  # fmt: skip


def _handles(places: pd.DataFrame, limits: list[float]) -> list[Artist]:
    words = [wording.number(limit) for limit in limits]
    labels = [
        f"Below {words[0]}",
        *map(" to ".join, zip(words, words[1:], strict=False)),
        f"{words[-1]} or more",
    ]
    classes = list(zip(labels, COLOURS, strict=True))[::-1] if places["density"].notna().any() else []
    if (places["density"] == 0).any():
        classes.append(("None on record", NO_RISK))
    handles: list[Artist] = [
        Line2D([], [], label=label, color=colour, linewidth=4.4, solid_capstyle="butt", path_effects=RIM)
        for label, colour in classes
    ]
    causes = dict.fromkeys(places.loc[places["kind"] != "section", "cause"])
    return handles + [_marker(cause, np.empty((0, 2))) for cause in causes]


def _features(places: pd.DataFrame, lines: Mapping[str, Floats], scenario: str) -> list[Feature]:
    return [
        Feature(
            _shape(lines[str(name)]),
            str(name),
            place["colour"],
            {"scenario": scenario, **place[["kind", "per_transit", "per_year", "flags"]].to_dict()},
        )
        for name, place in places.iterrows()
    ]
