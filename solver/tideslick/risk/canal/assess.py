"""Calibrate the models once on the accident record, then apply them to any scenario."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from tideslick.arrays import Floats
from tideslick.errors import InputError
from tideslick.risk.canal import collisions, grounding
from tideslick.risk.canal.grounding import CrossFlow, Excursions
from tideslick.risk.canal.waterway import Waterway

CAUSES = ("grounding", "dredger", "junction", "rear_end", "two_way", "waiting_area")
LEAST_OVERSHOOT = 1e-12  # dividing the record by less would turn any change of margin into a huge figure


@dataclass(frozen=True)
class Record:
    """How the models are tied to what happened. The counts by place are in the waterway's own tables."""

    transits: float = np.nan
    grounding: Literal["by_section", "pooled"] | float = "by_section"
    """How to find PF from the record, or PF itself."""
    rear_end_collisions: float | None = None
    rear_end_factor: float | None = None


@dataclass(frozen=True, eq=False)
class Calibration:
    """The chance that a dangerous situation ends in an accident. It is the same in every scenario."""

    grounding: Floats | None
    rear_end: float | None
    waiting_area: Floats | None


@dataclass(frozen=True, eq=False)
class Assessment:
    way: Waterway
    places: dict[str, tuple[str, ...]]
    """For each cause assessed, the places that are the rows of its array."""
    per_transit: dict[str, Floats]
    """For each cause, accidents per transit of one ship, shape (places, ship classes)."""
    excursions: Excursions | None

    def fleet_mean(self, cause: str) -> Floats:
        """Accidents per transit of the waterway's mixed traffic, by place."""
        return self.per_transit[cause] @ self.way.fleet.share

    def per_year(self, cause: str) -> Floats:
        """Accidents a year, shape (places, ship classes)."""
        return self.per_transit[cause] * self.way.fleet.share * self.way.transits_per_year

    def totals(self) -> dict[str, float]:
        """Accidents per transit by cause, and their total."""
        by_cause = {cause: float(self.fleet_mean(cause).sum()) for cause in self.per_transit}
        return {**by_cause, "total": sum(by_cause.values())}


def calibrate(way: Waterway, record: Record) -> Calibration:
    """`way` is the waterway as it was while the record was kept."""
    failure = None if way.sections is None else _grounding_failure(way, record)
    factor = record.rear_end_factor
    if record.rear_end_collisions is not None:
        factor = _rear_end_factor(way, failure, record.rear_end_collisions / record.transits)
    return Calibration(failure, factor, _waiting_failure(way, record))


def assess(
    way: Waterway, calibration: Calibration, flows: Sequence[CrossFlow | None] | None = None
) -> Assessment:
    """Run every model that the waterway has data for."""
    found: dict[str, tuple[tuple[str, ...], Floats]] = {}
    excursions = None
    if (sections := way.sections) and calibration.grounding is not None:
        excursions = grounding.excursions(way, flows)
        aground = calibration.grounding * excursions.per_transit
        found["grounding"] = sections.names, aground
        if dredgers := way.dredgers:
            in_channel = collisions.dredger_in_channel(way, sections, dredgers)
            found["dredger"] = sections.names, in_channel + collisions.dredger_aground(dredgers, aground)
        if calibration.rear_end is not None:
            found["rear_end"] = (
                sections.names,
                calibration.rear_end * collisions.rear_end(way, sections, aground),
            )
    if way.junctions:
        found["junction"] = way.junctions.names, collisions.junction(way, way.junctions)
    if way.passes:
        found["two_way"] = way.passes.names, collisions.two_way(way, way.passes)
    if (areas := way.waiting_areas) and calibration.waiting_area is not None:
        found["waiting_area"] = areas.names, calibration.waiting_area * collisions.overshoot(way, areas)
    causes = [cause for cause in CAUSES if cause in found]
    return Assessment(way, {c: found[c][0] for c in causes}, {c: found[c][1] for c in causes}, excursions)


def _grounding_failure(way: Waterway, record: Record) -> Floats:
    assert way.sections is not None
    shape = len(way.sections.names), len(way.fleet.names)
    if not isinstance(record.grounding, str):
        return np.full(shape, record.grounding)
    find = grounding.failure_pooled if record.grounding == "pooled" else grounding.failure_by_section
    return np.broadcast_to(find(way, record.transits), shape)


def _rear_end_factor(way: Waterway, failure: Floats | None, observed: float) -> float:
    assert way.sections is not None and failure is not None
    aground = failure * grounding.excursions(way).per_transit
    modelled = float(collisions.rear_end(way, way.sections, aground).sum(axis=0) @ way.fleet.share)
    if modelled <= 0:
        raise InputError(
            "rear_end.collisions: in the model no ship both grounds and blocks the channel, so it cannot be "
            "calibrated; give rear_end.factor, or remove [rear_end]"
        )
    return observed / modelled


def _waiting_failure(way: Waterway, record: Record) -> Floats | None:
    """Pf = PG / Pr."""
    if (areas := way.waiting_areas) is None:
        return None
    overshoot = collisions.overshoot(way, areas)
    for name, least in zip(areas.names, overshoot.min(axis=1), strict=True):
        if least < LEAST_OVERSHOOT:
            raise InputError(
                f"waiting area {name!r}: its margin is so much longer than a ship's stopping distance that "
                "the model cannot be calibrated; check margin_m, or leave this area out"
            )
    return areas.collisions[:, None] / record.transits / overshoot
