"""The [encounters] part of `tideslick risk`: collisions along legs, at crossings and at bends."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from tideslick.case.encounters import Encounters
from tideslick.case.rows import refuse_unknown
from tideslick.errors import InputError, caution
from tideslick.files.output import OutputFolder
from tideslick.files.table_writer import write_table
from tideslick.forcing.currents import Currents
from tideslick.risk.encounters.channel import SITUATIONS, meetings
from tideslick.risk.encounters.crossing import bend_candidates, crossing_candidates
from tideslick.risk.encounters.give_way import GiveWayFailure, give_way_failure
from tideslick.risk.encounters.traffic import YEAR, Leg
from tideslick.runner.encounters_input import read_legs
from tideslick.runner.result import SpillResult
from tideslick_post.encounters import PICTURE, draw_encounters

FOLDER = "encounters"
FILES = tuple(f"{FOLDER}/{name}" for name in ("collisions.csv", "legs.csv", PICTURE))
KINDS = ("head_on", "overtaking", "crossing", "bend")
NOTABLE_RATIO = 10  # between the two estimates

Record = dict[str, Any]


@dataclass(frozen=True)
class EncountersJob:
    table: Encounters
    legs: dict[str, Leg]


def prepare_encounters(table: Encounters, currents: Currents | None) -> EncountersJob:
    """Read and check everything. Speeds are over the ground, so the currents play no part."""
    legs = read_legs(table)
    for k, crossing in enumerate(table.crossing):
        for name in crossing.legs:
            refuse_unknown(f"encounters.crossing.{k}.legs", name, legs)
        if crossing.legs[0] == crossing.legs[1]:
            raise InputError(f"encounters.crossing.{k}.legs: a leg cannot cross itself; name two legs")
    for k, bend in enumerate(table.bend):
        refuse_unknown(f"encounters.bend.{k}.leg", bend.leg, legs)
        if not all(legs[bend.leg].flows):
            raise InputError(
                f"encounters.bend.{k}: {bend.leg!r} is one-way, and only opposing ships collide at a bend; "
                "remove the bend"
            )
    return EncountersJob(table, legs)


def run_encounters(job: EncountersJob, out: OutputFolder) -> SpillResult:
    """Write the tables and the picture into the subfolder `encounters`."""
    failure = cache(give_way_failure)
    collisions, legs = [], []
    for leg in job.legs.values():
        paper, upper = failure(leg.fleet), failure(leg.fleet, -math.inf)
        collisions += _along_leg(job.table, leg, paper)
        legs.append(_per_transit(leg, paper, upper))
    collisions += _at_junctions(job)
    with out.staging(FOLDER) as stage:
        for name, records in (("collisions.csv", collisions), ("legs.csv", legs)):
            write_table(stage / name, {key: [record[key] for record in records] for key in records[0]})
        pictures = draw_encounters(stage, stage)
    numbers = {
        "collisions_per_year": _totals(collisions, "collisions_per_year", KINDS),
        "kuroda_collisions_per_year": _totals(collisions, "kuroda_collisions_per_year", KINDS[:2]),
        "candidates_per_year": _totals(collisions, "candidates_per_year", KINDS),
        "legs": legs,
    }
    _warn_if_far_apart(job.legs, collisions)
    captions = {f"{FOLDER}/{name}": caption for name, caption in pictures.items()}
    return SpillResult(numbers, captions, _assumptions(job.table))


def _record(
    table: Encounters, place: str, kind: str, candidates: float, kuroda: float | None = None
) -> Record:
    """From rates a second."""
    return {
        "place": place,
        "kind": kind,
        "candidates_per_year": YEAR * candidates,
        "collisions_per_year": YEAR * candidates * getattr(table.causation, kind),
        "kuroda_collisions_per_year": None if kuroda is None else YEAR * kuroda,
    }


def _along_leg(table: Encounters, leg: Leg, failure: GiveWayFailure) -> list[Record]:
    met = meetings(leg)
    rates = zip(KINDS[:2], met.rate(met.overlap), met.rate(met.collision_chance(failure)), strict=True)
    return [_record(table, leg.name, kind, float(blind), float(kuroda)) for kind, blind, kuroda in rates]


def _at_junctions(job: EncountersJob) -> list[Record]:
    records = []
    for crossing in job.table.crossing:
        first, second = (job.legs[name] for name in crossing.legs)
        rate = crossing_candidates(first, second, math.radians(crossing.angle))
        records.append(_record(job.table, f"{first.name} × {second.name}", "crossing", rate))
    for bend in job.table.bend:
        rate = bend_candidates(job.legs[bend.leg], math.radians(bend.angle))
        records.append(_record(job.table, f"{bend.leg}, {bend.angle:g}° bend", "bend", rate))
    return records


def _per_transit(leg: Leg, paper: GiveWayFailure, upper: GiveWayFailure) -> Record:
    met = meetings(leg)
    counts = (met.flow * met.ships_met).sum(axis=(0, 2, 3)) / sum(leg.flows)
    return {
        "leg": leg.name,
        "transits_per_year": YEAR * sum(leg.flows),
        "lane_separation_m": leg.lane_separation,
        "lane_sd_m": max(leg.lane_spreads),
        **{f"{name}_per_transit": float(count) for name, count in zip(SITUATIONS, counts, strict=True)},
        "kuroda_risk_per_transit": met.risk_per_transit(paper),
        "kuroda_upper_risk_per_transit": met.risk_per_transit(upper),
    }


def _totals(records: list[Record], column: str, kinds: tuple[str, ...]) -> dict[str, float]:
    totals = {
        kind: math.fsum(record[column] for record in records if record["kind"] == kind) for kind in kinds
    }
    return {**totals, "total": sum(totals.values())}


def _warn_if_far_apart(legs: Iterable[str], records: list[Record]) -> None:
    def far_apart(leg: str) -> bool:
        own = [record for record in records if record["place"] == leg]
        figures = [_totals(own, f"{by}collisions_per_year", KINDS[:2])["total"] for by in ("", "kuroda_")]
        return max(figures) > NOTABLE_RATIO * min(figures)

    if doubtful := ", ".join(map(repr, filter(far_apart, legs))):
        caution(
            f"encounters: Kuroda's give-way model and the causation factors differ more than tenfold in "
            f"{doubtful}; neither is calibrated here, so check them against local accident records"
        )


def _assumptions(table: Encounters) -> list[str]:
    factors = ", ".join(f"{kind.replace('_', '-')} {getattr(table.causation, kind):g}" for kind in KINDS)
    size = "gross tonnage, as printed" if table.method == "study" else "length; the paper prints tonnage"
    return [
        "Encounters: ships arrive at random, at all hours alike, and hold their speed over the ground and "
        "their track. Currents, convoys and traffic control play no part.",
        "Encounters: tracks are normal across a leg. Unless the legs table gives them, their separation and "
        "spread follow Inoue's fit to Japanese waters.",
        f"Encounters: collisions are candidates times a causation factor ({factors}). A bend counts as a "
        "crossing of its two opposing streams.",
        "Encounters: Kuroda's figures are a second estimate of the head-on and overtaking collisions, not an "
        f"addition, and good to an order of magnitude at best. His overtaking regression is taken in {size}.",
    ]
