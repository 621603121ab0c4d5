"""The [safety] part of `tideslick risk`: one fairway, its berths and its cheapest safe size."""

from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from tideslick.case.rows import read_rows, refuse_repeats, refuse_unknown
from tideslick.case.safety import DesignTable, Safety
from tideslick.case.safety_rows import SectionRow
from tideslick.errors import InputError, caution
from tideslick.files.output import OutputFolder
from tideslick.files.table_writer import write_table
from tideslick.forcing.currents import Currents
from tideslick.risk.safety.assess import CAUSES, assess
from tideslick.risk.safety.design import Design, Dredging, cheapest, frontier
from tideslick.risk.safety.fairway import Fairway
from tideslick.runner.result import SpillResult
from tideslick.runner.safety_input import column, read_fairway
from tideslick.runner.safety_tables import Record, berth_records, criteria, passage_columns, section_records
from tideslick.runner.safety_tide import section_tide
from tideslick_post.safety import PICTURES, draw_safety

FOLDER = "safety"
TABLES = ("passages.csv", "sections.csv", "berths.csv", "design.csv")
FILES = tuple(f"{FOLDER}/{name}" for name in (*TABLES, *PICTURES))

LANE_KEYS = ("width_m", "track_sd_m", "track_offset_m", "drift_deg")


@dataclass(frozen=True)
class SafetyJob:
    table: Safety
    fairway: Fairway
    dredging: Dredging | None
    level_source: str


def prepare_safety(table: Safety, currents: Currents | None) -> SafetyJob:
    """Read and check everything, and sample the water level."""
    rows = read_rows(table.sections, SectionRow)
    refuse_repeats((where, row.name) for where, row in rows.items())
    _check_structures(table, rows)
    _doubt_repeated_sections(list(rows.values()))
    tide, level_source = section_tide(table, rows, currents)
    fairway = read_fairway(table, rows, tide)
    if table.machinery is None:
        caution("safety: there is no [safety.machinery] table, so accidents from breakdowns are left out")
    dredging = _dredging(table, table.design, fairway, rows) if table.design else None
    return SafetyJob(table, fairway, dredging, level_source)


def run_safety(job: SafetyJob, out: OutputFolder) -> SpillResult:
    """Write the tables and pictures into the subfolder `safety`."""
    table, fairway = job.table, job.fairway
    accidents = assess(fairway)
    passages = passage_columns(table, fairway, accidents)
    sections, berths = section_records(table, fairway, accidents, passages), berth_records(table)
    by_cause = dict(zip(CAUSES, accidents.per_year.sum(axis=(1, 2)).tolist(), strict=True))
    numbers: Record = {
        "accidents_per_year": {**by_cause, "total": sum(by_cause.values())},
        "risk_per_year": float(accidents.risk.sum()),
        "criteria": criteria(table, accidents),
        "sections": sections,
        "berths": berths,
    }
    with out.staging(FOLDER) as stage:
        write_table(stage / "passages.csv", {name: values.ravel() for name, values in passages.items()})
        _write_records(stage / "sections.csv", sections)
        _write_records(stage / "berths.csv", berths)
        if job.dredging:
            numbers["design"] = _design(table, job.dredging, stage / "design.csv")
        pictures = draw_safety(stage, stage, numbers["criteria"])
    captions = {f"{FOLDER}/{name}": caption for name, caption in pictures.items()}
    return SpillResult(numbers, captions, _assumptions(job))


def _check_structures(table: Safety, rows: dict[str, SectionRow]) -> None:
    names = [structure.name for structure in table.structure]
    refuse_repeats(("safety.berth", berth.name) for berth in table.berth)
    for berth in table.berth:
        refuse_unknown(f"safety.berth.{berth.name}.structure", berth.structure, names)
    for where, row in rows.items():
        if row.wall is not None:
            refuse_unknown(f"{where}, wall", row.wall, names)
    used = {berth.structure for berth in table.berth} | {row.wall for row in rows.values()}
    for name in (name for name in names if name not in used):
        raise InputError(f"safety.structure.{name}: no berth or wall names it; use it or remove it")


def _doubt_repeated_sections(rows: list[SectionRow]) -> None:
    for one, following in pairwise(rows):
        alike = all(getattr(one, key) == getattr(following, key) for key in LANE_KEYS)
        if alike and one.manoeuvre is None and following.manoeuvre is None:
            caution(
                f"safety: the sections {one.name!r} and {following.name!r} are alike, yet each counts as a "
                "fresh chance to stray and to touch the bed; if they are one manoeuvre, give both the same "
                "name in a column manoeuvre"
            )


def _dredging(table: Safety, design: DesignTable, fairway: Fairway, rows: dict[str, SectionRow]) -> Dredging:
    natural_depth = column(rows.values(), "natural_depth_m")
    if np.isnan(natural_depth).all():
        raise InputError(f"{table.sections}: [safety.design] has nothing to dredge; give natural_depth_m")
    if design.width[0] <= fairway.ships.breadth.max():
        raise InputError(
            f"safety.design.width: a ship of {fairway.ships.breadth.max():g} m breadth does not fit in "
            f"{design.width[0]:g} m; raise the least width"
        )
    return Dredging(
        fairway,
        natural_depth,
        design.dredging_cost,
        design.upkeep_cost,
        widths=(design.width[0], design.width[1]),
        depths=(design.depth[0], design.depth[1]),
        risk_limit=design.risk_limit,
    )


def _design(table: Safety, job: Dredging, path: Path) -> Record:
    scan = frontier(job)
    if not scan:
        least = job.bank_risk(job.widths[1]) + job.bottom_risk(job.depths[1])
        caution(
            f"safety: no width and depth in range meet the risk limit of {job.risk_limit:g} a year; the "
            f"greatest leave {least:.3g}. Widen the ranges, or lower the risk from breakdowns and undredged "
            "sections"
        )
        return {"feasible": False, "least_risk_per_year": least}
    best = cheapest(job, scan)
    designs = sorted({*scan, best}, key=lambda design: design.depth)
    _write_records(path, [{**_sized(design), "cheapest": design == best} for design in designs])
    width, depth = job.section_widths(best.width), job.section_depths(best.depth)
    fairway = replace(job.fairway, sections=replace(job.fairway.sections, width=width, depth=depth))
    accidents = assess(fairway)
    sections = section_records(table, fairway, accidents, passage_columns(table, fairway, accidents))
    return {
        "feasible": True,
        **_sized(best),
        "risk_per_year": float(accidents.risk.sum()),
        "criteria": criteria(table, accidents),
        **{key: all(section[key] for section in sections) for key in ("wide_enough", "deep_enough")},
    }


def _sized(design: Design) -> Record:
    return {"width_m": design.width, "depth_m": design.depth, "cost": design.cost}


def _write_records(path: Path, records: list[Record]) -> None:
    if records:
        write_table(path, {key: [record[key] for record in records] for key in records[0]})


def _assumptions(job: SafetyJob) -> list[str]:
    table = job.table
    energy = "as printed, a third of what the report's steps give" if job.fairway.as_printed else "corrected"
    notes = [
        "The fairway is one-way, and each section, or each named manoeuvre, is one independent chance to "
        "stray or to touch the bed, whatever its length. "
        "Tracks are normal, with the spread given; they do not respond to the current or to the width.",
        f"The water level {job.level_source}. The clearance has a normal error of {table.clearance_sd:g} m.",
        "Unless the lanes table gives it, impact energy is that of the ship's displacement at the impact "
        "speed, plus 10 % of added mass. A ship that touches the bed does so at her passage speed.",
        f"Permissible grounding energy is friction work alone ({energy}). Pull, friction and hull strength "
        "are the report's mean estimates unless the tables give them.",
        "Berthing is judged apart from the yearly criteria. Propeller wash and waves are not assessed.",
    ]
    if job.dredging:
        notes.append(
            "The cheapest design meets the risk limit alone. Its cost is the whole cut from the natural bed "
            "and its upkeep, with one width and depth for all the dredged sections."
        )
    return [f"Safety: {note[0].lower()}{note[1:]}" for note in notes]
