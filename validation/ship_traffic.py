"""Ships simulated one by one, and their meetings counted. No formula of the model is used."""

import numpy as np
import shapely

BATCHES = 40
LEAD_IN = 86400.0  # ships also sail before and after the period that is counted


def stream(fleet, flow: float, duration: float, random) -> dict[str, np.ndarray]:
    """Ships that arrive at random, in order of time."""
    count = random.poisson(flow * (duration + 2 * LEAD_IN))
    kind = random.choice(len(fleet.share), count, p=fleet.share)
    score = random.normal(size=count)
    while (wild := abs(score) > 3).any():
        score[wild] = random.normal(size=wild.sum())
    return {
        "time": np.sort(random.uniform(-LEAD_IN, duration + LEAD_IN, count)),
        "speed": fleet.speed[kind] + score * fleet.speed_spread[kind],
        "length": fleet.length[kind],
        "breadth": fleet.breadth[kind],
    }


def channel_rates(leg, duration: float, seed: int) -> dict[str, tuple[float, float]]:
    """Events a second, each with its standard error."""
    random = np.random.default_rng(seed)
    forward, back = ways = [stream(leg.fleet, flow, duration, random) for flow in leg.flows]
    for ships, side, spread in zip(ways, (1, -1), leg.lane_spreads, strict=True):
        ships["track"] = random.normal(side * leg.lane_separation / 2, spread, len(ships["time"]))
        ships["exit"] = ships["time"] + leg.length / ships["speed"]
    longest = max((ships["exit"] - ships["time"]).max() for ships in ways)

    a, b = _near_in_time(forward, back, longest)
    meet = (a["time"] < b["exit"]) & (b["time"] < a["exit"])
    times = {"head-on meetings": a["time"][meet], "head-on overlaps": a["time"][meet & _overlap(a, b)]}
    passings, overlaps = [], []
    for ships in ways:
        a, b = _near_in_time(ships, ships, longest)
        passes = (a["time"] > b["time"]) & (a["exit"] < b["exit"])
        passings.append(a["time"][passes])
        overlaps.append(a["time"][passes & _overlap(a, b)])
    times |= {"overtakings": np.hstack(passings), "overtaking overlaps": np.hstack(overlaps)}
    return {name: _rate(moments, duration) for name, moments in times.items()}


def crossing_rate(streams, duration: float, seed: int) -> tuple[float, float]:
    """Hulls that touch a second, and the standard error, between two (fleet, flow, heading in radians)."""
    random = np.random.default_rng(seed)
    ways = [stream(fleet, flow, duration, random) for fleet, flow, _ in streams]
    for ships in ways:
        ships["track"] = random.normal(0, 30, len(ships["time"]))
    a, b = _near_in_time(*ways, 400.0)
    first, second = (np.exp(1j * heading) for *_, heading in streams)
    # Seen from the first ship, the second sweeps a band: the hull of its outlines long before and after.
    outlines = [_corners(b, second, a["time"] + t) - a["speed"][:, None] * first * t for t in (-5000, 5000)]
    band = shapely.convex_hull(shapely.linestrings(_points(np.hstack(outlines))))
    touch = shapely.intersects(band, shapely.polygons(_points(_corners(a, first, a["time"]))))
    return _rate(a["time"][touch], duration)


def _corners(ships, heading, time):
    centre = ships["speed"] * (time - ships["time"]) + 1j * ships["track"]
    outline = np.outer(ships["length"], [1, 1, -1, -1]) + 1j * np.outer(ships["breadth"], [1, -1, -1, 1])
    return (centre[:, None] + outline / 2) * heading


def _points(positions):
    return np.stack([positions.real, positions.imag], axis=-1)


def _near_in_time(first, second, window):
    """Every pair of ships that arrive within `window` of each other."""
    start, stop = (np.searchsorted(second["time"], first["time"] + shift) for shift in (-window, window))
    counts = stop - start
    i = np.repeat(np.arange(len(counts)), counts)
    j = np.arange(counts.sum()) + np.repeat(start - (np.cumsum(counts) - counts), counts)
    return {key: values[i] for key, values in first.items()}, {
        key: values[j] for key, values in second.items()
    }


def _overlap(a, b):
    return abs(a["track"] - b["track"]) < (a["breadth"] + b["breadth"]) / 2


def _rate(moments, duration):
    """Batch means, because one ship takes part in many events."""
    rates = np.histogram(moments, BATCHES, (0, duration))[0] / (duration / BATCHES)
    return float(rates.mean()), float(rates.std(ddof=1) / np.sqrt(BATCHES))
