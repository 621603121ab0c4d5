"""Oil outflow by drawing random damages. It shares no code with the model that it checks."""

import numpy as np

# Corners of each density, as (fraction, density), worked out from the resolution's formulas.
SIDE = {
    "position": [(0, 1), (1, 1)],
    "length": [(0, 11.95), (0.1, 3.5), (0.2, 0.35), (0.3, 0.35)],
    "penetration": [(0, 24.96), (0.05, 5), (0.1, 0.56), (0.3, 0.56)],
    "height": [(0, 3.83), (0.3, 0.5), (1, 0.5)],
    "elevation": [(0, 0), (0.25, 0.25), (0.5, 1.5), (1, 1.5)],
}
BOTTOM = {
    "position": [(0, 0.2), (0.5, 0.6), (1, 2.6)],
    "length": [(0, 4.5), (0.3, 0.5), (0.8, 0.5)],
    "penetration": [(0, 14.5), (0.1, 1.1), (0.3, 1.1)],
    "width": [(0, 4), (0.3, 0.4), (0.9, 0.4), (1, 1.6)],
    "offset": [(0, 1), (1, 1)],
}


def _tank(name, kind, x, y, z):
    return {"name": name, "kind": kind, "x": x, "y": y, "z": z}


# Lopsided on purpose: staggered bulkheads, a stepped double bottom, one tank on the shell, one on a deck.
UNEVEN_SHIP = {
    "ship": {"length": 180, "breadth": 32, "depth": 17, "draught": 11, "deadweight": 52000},
    "tank": [
        _tank("A", "cargo", [30, 75], [-14, 3], [2, 17]),
        _tank("B", "cargo", [30, 62], [3, 13], [2, 17]),
        _tank("C", "cargo", [62, 110], [3, 16], [2, 17]),
        _tank("D", "cargo", [75, 110], [-14, 3], [2, 17]),
        _tank("E", "cargo", [110, 140], [-12.5, 14], [3.1, 17]),
        _tank("F", "cargo", [140, 168], [-16, 10], [0, 4.5]),
        _tank("G", "cargo", [140, 172], [-13, 13], [4.5, 17]),
        _tank("bottom 1", "ballast", [30, 90], [-16, -2], [0, 2]),
        _tank("bottom 2", "ballast", [30, 110], [-2, 16], [0, 2]),
        _tank("bottom 3", "ballast", [110, 140], [-16, 16], [0, 3.1]),
        _tank("wing", "ballast", [30, 110], [-16, -14], [2, 17]),
    ],
}


def random_outflows(tables: dict, count: int, seed: int) -> dict[str, np.ndarray]:
    """The outflow in m³ of `count` collisions, and of `count` strandings at each tide.

    For ships whose compartments are single boxes, and whose ballast under cargo floods to its top.
    """
    random = np.random.default_rng(seed)
    hull, tanks = tables["ship"], tables["tank"]
    length, breadth, depth = hull["length"], hull["breadth"], hull["depth"]
    side = {name: _draw(corners, count, random) for name, corners in SIDE.items()}
    bottom = {name: _draw(corners, count, random) for name, corners in BOTTOM.items()}

    shell = random.choice([-0.5, 0.5], count)
    side_hits = _hits(
        tanks,
        x=(length * side["position"], length * side["length"]),
        y=(breadth * shell, 2 * breadth * side["penetration"]),
        z=(depth * side["elevation"], depth * side["height"]),
    )
    bottom_hits = _hits(
        tanks,
        x=(length * bottom["position"], length * bottom["length"]),
        y=(breadth * (bottom["offset"] - 0.5), breadth * bottom["width"]),
        z=(0.0, 2 * depth * bottom["penetration"]),
    )
    cargo = [tank for tank in tanks if tank["kind"] == "cargo"]
    return {
        "side": sum(0.98 * _volume(tank) * side_hits[tank["name"]] for tank in cargo),
        "no tide": _stranding(hull, tanks, bottom_hits, 0.0),
        "low tide": _stranding(hull, tanks, bottom_hits, 2.5),
    }


def _draw(corners, count, random):
    grid = np.linspace(0, corners[-1][0], 20001)
    density = np.interp((grid[1:] + grid[:-1]) / 2, *zip(*corners, strict=True))
    return np.interp(random.random(count), np.append(0, np.cumsum(density)) / density.sum(), grid)


def _hits(tanks, **damage):
    """`damage` is the centre and the size of each damage along each axis."""
    return {
        tank["name"]: np.all(
            [abs(at - np.mean(tank[k])) < (size + np.ptp(tank[k])) / 2 for k, (at, size) in damage.items()],
            axis=0,
        )
        for tank in tanks
    }


def _volume(tank):
    return 0.99 * np.prod([np.ptp(tank[axis]) for axis in "xyz"])


def _stranding(hull, tanks, hits, fall):
    cargo = [tank for tank in tanks if tank["kind"] == "cargo"]
    density = 1000 * hull["deadweight"] / sum(0.98 * _volume(tank) for tank in cargo)
    lost = {}
    for tank in cargo:
        pressure = 1025 * 9.81 * (hull["draught"] - fall - tank["z"][0]) - 5000
        kept = max(pressure / (density * 9.81), 0) / np.ptp(tank["z"])
        lost[tank["name"]] = _volume(tank) * max(0.98 - kept, 0.01 if tank["z"][0] == 0 else 0)
    held, sheltered = 0.0, {tank["name"]: False for tank in cargo}
    for space in (tank for tank in tanks if tank["kind"] == "ballast"):
        above = [tank["name"] for tank in cargo if _is_over(tank, space)]
        held += _volume(space) / 2 * (hits[space["name"]] & np.any([hits[name] for name in above], axis=0))
        for name in above:
            sheltered[name] = sheltered[name] | hits[space["name"]]
    direct = sum(lost[name] * hits[name] * np.logical_not(sheltered[name]) for name in lost)
    return direct + np.maximum(sum(lost[name] * hits[name] * sheltered[name] for name in lost) - held, 0)


def _is_over(tank, space):
    in_plan = all(tank[axis][0] < space[axis][1] and space[axis][0] < tank[axis][1] for axis in "xy")
    return in_plan and tank["z"][0] >= space["z"][1]
