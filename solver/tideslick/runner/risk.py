"""`tideslick risk`: from a waterway's tables and currents to result tables, pictures and report."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tideslick.case.load import case_name, load
from tideslick.case.risk import RiskCase
from tideslick.files.output import OutputFolder
from tideslick.files.table_writer import write_table
from tideslick.forcing.currents import Currents
from tideslick.forcing.read_currents import currents_span
from tideslick.mesh.frame import Frame
from tideslick.progress import Progress, silent
from tideslick.runner import encounters, safety
from tideslick.runner.finish import FINAL_FILES, collect_warnings, finish
from tideslick.runner.result import SpillResult
from tideslick.runner.risk_currents import CURRENT_FILES, read_case_currents, write_section_currents
from tideslick.runner.risk_job import RiskJob, prepare_risk
from tideslick.runner.risk_notes import assumptions, doubt_results
from tideslick.runner.risk_places import own_frame
from tideslick.runner.risk_results import TABLES, result_tables, summary_numbers
from tideslick_post.basemap import Basemap, make_basemap
from tideslick_post.plane import Plane
from tideslick_post.risk import CHARTS, draw_risk
from tideslick_post.risk_map import MAP_FILES, draw_risk_map

OWN_FILES = (*TABLES, *CHARTS, *MAP_FILES, *CURRENT_FILES)


def check(case: str | Path, overrides: Sequence[str] = ()) -> RiskCase:
    """Read a risk case and its tables, refusing what is wrong."""
    loaded = load(RiskCase, case, overrides)
    if loaded.waterway:
        prepare_risk(loaded, None)
    _prepare_others(loaded, None)
    return loaded


def risk(
    case: str | Path,
    out: str | Path,
    *,
    currents: str | Path | None = None,
    overrides: Sequence[str] = (),
    progress: Progress = silent,
) -> dict[str, Any]:
    """Assess a waterway, write the results into the folder `out`, and return the summary."""
    with collect_warnings() as cautions:
        loaded = load(RiskCase, case, overrides)
        title, inputs = loaded.title or case_name(case), loaded.model_dump(mode="json", by_alias=True)
        folder = OutputFolder(out, "risk")
        folder.check([*OWN_FILES, *encounters.FILES, *safety.FILES, *FINAL_FILES])
        progress("Risk", 0.0)
        field = None if currents is None else read_case_currents(Path(currents), loaded)
        job = prepare_risk(loaded, field) if loaded.waterway else None
        others = _prepare_others(loaded, field)
        progress("Risk", 0.3)
        folder.clear()
        main = _run_waterway(job, field, title, folder) if job else SpillResult({})
        if currents and field and job and job.flows:
            with folder.staging() as stage:
                write_section_currents(
                    job.flows, field.times, currents_span(Path(currents))[0], inputs, stage
                )
        progress("Risk", 0.7)
        parts = {name: run(folder) for name, run in others.items()}
        progress("Risk", 1.0)
    results = [main, *parts.values()]
    return finish(
        folder,
        title,
        main.numbers | {name: part.numbers for name, part in parts.items()},
        inputs=inputs | {"currents": currents and str(Path(currents).resolve())},
        pictures={name: caption for result in results for name, caption in result.pictures.items()},
        assumptions=[line for result in results for line in result.assumptions],
        cautions=cautions,
    )


def _prepare_others(
    case: RiskCase, currents: Currents | None
) -> dict[str, Callable[[OutputFolder], SpillResult]]:
    """The parts of a case that stand beside its [waterway], checked and ready to run."""
    parts: dict[str, Callable[[OutputFolder], SpillResult]] = {}
    if case.encounters:
        parts["encounters"] = partial(
            encounters.run_encounters, encounters.prepare_encounters(case.encounters, currents)
        )
    if case.safety:
        parts["safety"] = partial(safety.run_safety, safety.prepare_safety(case.safety, currents))
    return parts


def _run_waterway(job: RiskJob, currents: Currents | None, title: str, out: OutputFolder) -> SpillResult:
    results = {name: job.assess(name) for name in job.ways}
    doubt_results(results, job.flows, job.inputs.case)
    with out.staging() as stage:
        for name, columns in result_tables(job, results).items():
            write_table(stage / name, columns)
        pictures = draw_risk(stage, stage, title)
        if job.inputs.table.positions:
            places = list(job.places.values())
            frame = currents.mesh.frame if currents and job.flows else own_frame(places)
            lines = {place.name: place.on_plane(frame) for place in places}
            basemap = _basemap(job, frame, currents if job.flows else None)
            pictures |= draw_risk_map(stage, stage, title, job.headline, lines, basemap)
    notes = assumptions(job.inputs, job.headline, bool(job.flows))
    return SpillResult(summary_numbers(job, results), pictures, notes)


def _basemap(job: RiskJob, frame: Frame, currents: Currents | None) -> Basemap:
    """The case's own basemap, with the shore of the currents' mesh on it."""
    plane, credit = Plane(frame.plane_crs if frame.on_earth else None), job.inputs.table.credit
    if currents is None:
        return make_basemap(plane, np.empty((0, 2, 2)), (), job.basemap, credit)
    mesh = currents.mesh
    shore = mesh.points[mesh.edges[mesh.outline_edges]].astype(np.float64)
    is_open = np.isin(mesh.outline_edges, currents.open_edges)
    sentences = re.split(r"(?<=\.) ", f"{credit} {mesh.notes.get('credit', '')}".strip())
    credit = " ".join(dict.fromkeys(sentences))
    return make_basemap(plane, shore, is_open, job.basemap or mesh.notes.get("basemap", ""), credit)
