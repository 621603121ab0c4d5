"""Write the inputs for Tern Haven. All of them are invented: there is only open sea at these coordinates."""

import json
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import shapely

HERE = Path(__file__).parent
START = datetime(2026, 3, 1)


def degrees(points):
    """From kilometres east and north of 2.3° E, 54.8° N."""
    return (np.asarray(points) / (64.3, 111.3) + (2.3, 54.8)).round(5)


def water():
    """A bay behind two headlands, an island, and a harbour at the end of a channel."""
    x = np.linspace(-7, 7, 141)
    coast = -2.2 * np.exp(-((x / 2.4) ** 2)) + 0.12 * np.sin(1.9 * x) + 0.05 * np.sin(4.3 * x + 1)
    sea = shapely.Polygon([*zip(x, coast, strict=True), (7, 5), (-7, 5)])
    channel = shapely.LineString([(0, -1.9), (0.05, -2.7), (0.45, -3.2)]).buffer(0.13)
    basin = shapely.Polygon([(0.3, -3.0), (1.4, -3.0), (1.4, -3.6), (0.3, -3.6)])
    pier = shapely.box(0.85, -3.7, 0.92, -3.3)
    island = shapely.Point(2.1, 0.6).buffer(0.3) | shapely.Point(2.45, 0.75).buffer(0.22)
    return ((sea | channel | basin) - pier - island).simplify(0.004)


def write_soundings(area):
    """A bed that shelves to 17 m, and a fairway dredged to 8 m."""
    x, y = np.meshgrid(np.arange(-6, 6, 0.2), np.arange(-3.5, 4.5, 0.2))
    points = np.column_stack([x.ravel(), y.ravel()]) + np.random.default_rng(1).uniform(
        -0.04, 0.04, (x.size, 2)
    )
    points = points[shapely.contains_xy(area, points)]
    open_sea = area | shapely.box(-20, 1.5, 20, 20)
    offshore = shapely.distance(open_sea.boundary & shapely.box(-6.9, -9, 6.9, 1.4), shapely.points(points))
    fairway = shapely.LineString([(0, 1), (0, -2.7), (0.5, -3.3), (1.4, -3.3)])
    dredged = 8 - 25 * (shapely.distance(fairway, shapely.points(points)) - 0.3).clip(0)
    depth = np.maximum(2.5 + 15 * np.tanh(offshore / 2.5), dredged)
    rows = [f"{lon},{lat},{d:.1f}" for (lon, lat), d in zip(degrees(points), depth, strict=True)]
    write("soundings.csv", "Invented soundings, below mean sea level", "lon,lat,depth (m)", rows)


def write_records():
    """Two days of levels above chart datum, and of a north-westerly that veers and freshens."""
    hours = np.arange(0, 49, 1 / 3)
    level = 1.6 + 0.9 * np.cos(2 * np.pi * (hours - 3) / 12.42) + 0.25 * np.cos(2 * np.pi * (hours - 4) / 12)
    rows = [f"{stamp(hour)},{metres:.3f}" for hour, metres in zip(hours, level, strict=True)]
    write(
        "gauge.csv", "Invented levels, above a chart datum 1.6 m below mean sea level", "time,level (m)", rows
    )
    rows = [
        f"{stamp(hour)},{11 + 4 * np.sin((hour - 24) / 9):.1f},{(300 + 1.2 * hour) % 360:.0f}"
        for hour in range(49)
    ]
    write("wind.csv", "Invented wind at 10 m", "time,speed (knots),from", rows)


def stamp(hours):
    return f"{START + timedelta(minutes=round(60 * hours)):%Y-%m-%dT%H:%MZ}"


def write(name, comment, header, rows):
    (HERE / name).write_text("\n".join([f"# {comment}", header, *rows]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    polygon = shapely.orient_polygons(shapely.transform(water(), degrees))
    feature = {
        "type": "Feature",
        "properties": {"name": "Tern Haven (invented)"},
        "geometry": polygon.__geo_interface__,
    }
    (HERE / "water.geojson").write_text(json.dumps(feature) + "\n", encoding="utf-8")
    write_soundings(water())
    write_records()
