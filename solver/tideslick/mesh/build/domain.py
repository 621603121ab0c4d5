"""The outline to be meshed: one body of water, with each side a wall or part of a named boundary."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from tideslick.arrays import Floats, Ints
from tideslick.errors import InputError, caution
from tideslick.mesh.build.shore import polygons_of

WALL = -1
ON_CUT = 1e-3  # m


@dataclass(frozen=True)
class Ring:
    """A closed line with the water on its left. Side i runs from point i to the next."""

    points: Floats
    labels: Ints
    """For each side, WALL or the index of its boundary."""

    @property
    def ends(self) -> Floats:
        return np.roll(self.points, -1, axis=0)


def choose_water(water: shapely.Geometry, inside: shapely.Point | None) -> shapely.Polygon:
    """The body of water round a point, or else the largest."""
    bodies = sorted(polygons_of(water), key=lambda body: -body.area)
    if not bodies:
        raise InputError(
            "no water is left to mesh; check clip, and that size.narrowest is less than the water's width"
        )
    if inside is not None:
        chosen = [body for body in bodies if body.contains(inside)]
        if not chosen:
            raise InputError(
                "inside: this point is not in the water to be meshed; move it away from the shore"
            )
        return chosen[0]
    lost = sum(body.area for body in bodies[1:])
    if lost > 0.01 * bodies[0].area:
        caution(
            f"{lost / 1e6:.3g} km² of water is cut off, or joined by less than size.narrowest, and "
            "was left out; lower size.narrowest to keep it, or choose the water with `inside`"
        )
    return bodies[0]


def label_rings(
    water: shapely.Polygon, cuts: shapely.Geometry, regions: Mapping[str, shapely.Geometry]
) -> tuple[list[Ring], list[str]]:
    """The outer ring and then the islands, and the boundaries' names.

    A region names the `cuts` in it, which are where a clip crosses water; with none, the sides in it.
    Cuts that no region names become open1, open2…
    """
    water = shapely.orient_polygons(water)
    on_cut = cuts.buffer(ON_CUT)
    rings = [_split_by(np.array(ring.coords), regions, water) for ring in (water.exterior, *water.interiors)]
    starts, ends = (np.vstack([np.roll(points, shift, axis=0) for points in rings]) for shift in (0, -1))
    sides = shapely.linestrings(np.stack([starts, ends], axis=1))
    is_cut = shapely.covers(on_cut, sides)
    labels, names = np.full(len(sides), WALL), list(regions)
    for label, (name, region) in enumerate(regions.items()):
        within = shapely.covers(region.buffer(ON_CUT), sides)
        within &= is_cut if (within & is_cut).any() else True
        if not within.any():
            raise InputError(
                f"boundary {name!r}: no edge of the water lies in its region; move or widen the region"
            )
        if (labels[within] != WALL).any():
            other = names[labels[within].max()]
            raise InputError(f"boundary {name!r}: its region overlaps that of {other!r}; part them")
        labels[within] = label
    _name_the_rest(np.flatnonzero(is_cut & (labels == WALL)), len(rings[0]), labels, names)
    parts = np.split(labels, np.cumsum([len(points) for points in rings[:-1]]))
    return [Ring(points, part) for points, part in zip(rings, parts, strict=True)], names


def _split_by(closed: Floats, regions: Mapping[str, shapely.Geometry], water: shapely.Polygon) -> Floats:
    """A ring's points, plus those at which it enters a region too small to hold a whole side."""
    line = shapely.LineString(closed)
    along = np.r_[0, np.cumsum(np.linalg.norm(np.diff(closed, axis=0), axis=1))]
    places = along[:-1]
    for region in regions.values():
        if shapely.intersects_xy(region.buffer(ON_CUT), shapely.get_coordinates(water)).sum() < 2:
            crossings = shapely.points(shapely.get_coordinates(line.intersection(region)))
            places = np.union1d(places, shapely.line_locate_point(line, crossings))
    places = places[np.diff(places, append=along[-1]) > ON_CUT]
    return np.column_stack([np.interp(places, along, closed[:, k]) for k in range(2)])


def _name_the_rest(unnamed: Ints, outer_sides: int, labels: Ints, names: list[str]) -> None:
    runs = [run for run in np.split(unnamed, np.flatnonzero(np.diff(unnamed) > 1) + 1) if len(run)]
    if len(runs) > 1 and runs[0][0] == 0 and runs[-1][-1] == outer_sides - 1:
        runs = [np.r_[runs[-1], runs[0]], *runs[1:-1]]
    for run in runs:
        labels[run] = len(names)
        names.append(next(f"open{n}" for n in range(1, len(names) + 2) if f"open{n}" not in names))
