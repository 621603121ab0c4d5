"""Grounding: how often a ship's wandering track crosses the line at which she must turn to miss the bank."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from tideslick.arrays import Floats
from tideslick.risk.canal.waterway import Fleet, Sections, Waterway

KICK_PER_BREADTH = 0.9
STUDY_CROSS_CURRENT = 0.038  # m/s, the strongest in the study's inputs; beyond it the model is extrapolated


@dataclass(frozen=True, eq=False)
class CrossFlow:
    """The current towards the right bank of one section, at evenly spaced points."""

    speed: Floats
    """Shape (times, points)."""
    weights: Floats
    """The share of the period that each time stands for."""
    spacing: float


@dataclass(frozen=True, eq=False)
class Excursions:
    """Each has shape (sections, ship classes)."""

    per_transit: Floats
    """The study's PR."""
    saturated: Floats
    """The share of time and length in which one bank leaves no safe zone, so that PR has stopped growing."""
    least_room: Floats
    """The narrowest half of the safe zone, the study's Yd."""


def turn_distance(deadweight: Floats) -> Floats:
    """V T = (15 log₁₀ DWT − 47) DWT^⅓. It is not positive below 1,360 t."""
    return (15 * np.log10(deadweight) - 47) * np.cbrt(deadweight)


def width_at_keel(sections: Sections, fleet: Fleet) -> Floats:
    """W − 2 Ys, with Ys = slope · max(0, draught − edge depth); shape (sections, ship classes)."""
    below_edge = np.maximum(0.0, fleet.draught - sections.edge_depth[:, None])
    return sections.width[:, None] - 2 * sections.bank_slope[:, None] * below_edge


def bend_sweep(length: Floats, breadth: Floats, radius: float) -> Floats:
    """How far the stern swings out of a bend: √((¾L)² + (R + B/2)²) − R."""
    return np.hypot(0.75 * length, radius + breadth / 2) - radius


def safe_zone(way: Waterway, sections: Sections, index: int, current: Floats) -> tuple[Floats, Floats]:
    """Yd to the left and to the right of the centre line. `current` has ship classes on its last axis."""
    fleet, bank = way.fleet, sections.bend_bank[index]
    delay = fleet.turn_distance / sections.speed[index]
    # YL = T (c Vw + Vc)
    drift = delay * (sections.wind_coefficient[index] * sections.cross_wind[index] + current)
    room = width_at_keel(sections, fleet)[index] / 2 - KICK_PER_BREADTH * fleet.breadth
    left, right = room + drift, room - drift
    if bank == 0:
        return left, right
    bend = bend_sweep(fleet.length, fleet.breadth, sections.bend_radius[index])
    if way.study:
        bend = bend + drift  # so drift counts twice on a right bank, and cancels on a left one
    return (left, right - bend) if bank > 0 else (left - bend, right)


def excursions(way: Waterway, flows: Sequence[CrossFlow | None] | None = None) -> Excursions:
    """PR = l √m₂ / (2π σ) · Σ exp(−Yd² / 2σ²), averaged over each section's points and times.

    A section with no flow takes the steady cross current of its table.
    """
    sections, constants = way.sections, way.coefficients
    assert sections is not None
    spread = constants.track_spread + constants.track_spread_per_width * sections.width
    rate = (
        sections.traffic_share * sections.length * np.sqrt(2) / constants.track_length / (2 * np.pi * spread)
    )
    rows = []
    for index, steady in enumerate(sections.cross_current):
        flow = (flows[index] if flows else None) or CrossFlow(np.full((1, 1), steady), np.ones(1), np.inf)
        left, right = safe_zone(way, sections, index, _current_felt(flow, way.fleet))
        beyond = _crossing(left, spread[index]) + _crossing(right, spread[index])
        least = np.minimum(left, right)
        rows.append(
            (
                rate[index] * (flow.weights @ beyond.mean(axis=1)),
                flow.weights @ (least <= 0).mean(axis=1),
                least.min(axis=(0, 1)),
            )
        )
    return Excursions(*(np.array(column) for column in zip(*rows, strict=True)))


def failure_by_section(record: Waterway, transits: float) -> Floats:
    """PF = PG / PR, which gives every ship class in every section the recorded rate of that section."""
    assert record.sections is not None
    return record.sections.groundings[:, None] / transits / excursions(record).per_transit


def failure_pooled(record: Waterway, transits: float) -> Floats:
    """One PF for all sections and ships, which gives the fleet the recorded rate of the whole waterway."""
    assert record.sections is not None
    return (
        record.sections.groundings.sum()
        / transits
        / (excursions(record).per_transit.sum(axis=0) @ record.fleet.share)
    )


def _crossing(room: Floats, spread: float) -> Floats:
    return np.exp(-0.5 * (np.maximum(room, 0.0) / spread) ** 2)


def _current_felt(flow: CrossFlow, fleet: Fleet) -> Floats:
    """Drift is ∫ Vc dt over the delay T, in which the ship runs V T: so average over that distance."""
    widths = 2 * np.floor(fleet.turn_distance / flow.spacing / 2).astype(int) + 1
    widths = np.minimum(widths, 2 * flow.speed.shape[1] + 1)
    return np.stack(
        [uniform_filter1d(flow.speed, width, axis=1, mode="reflect") for width in widths], axis=-1
    )
