"""`tideslick outflow`: from a ship file to its oil outflow, tables, pictures and report."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tideslick.case.load import case_name, load
from tideslick.case.ship import ShipCase
from tideslick.errors import caution
from tideslick.files.output import OutputFolder
from tideslick.files.table_writer import write_table
from tideslick.progress import Progress, silent
from tideslick.risk.outflow.assess import Outflow, assess, assess_as_example
from tideslick.runner.finish import FINAL_FILES, collect_warnings, finish
from tideslick.runner.outflow_notes import assumptions, doubts
from tideslick.runner.outflow_tables import TABLES, headline_numbers
from tideslick_post.outflow import PICTURES, draw_outflow


def check(case: str | Path, overrides: Sequence[str] = ()) -> ShipCase:
    """Raise InputError if `outflow` would. Only counting the damage cases shows a layout too irregular."""
    ship = _read(case, overrides)
    _assess(ship)
    return ship


def outflow_distributions(ship: str | Path, overrides: Sequence[str] = ()) -> Outflow:
    """The outflow of a bundled ship or a ship file, with nothing written.

    The result's `side` and `bottom` each have `volumes` (m³) and `probabilities`, given that the outer
    hull is breached; `cargo_density` is in kg/m³.
    """
    return _assess(_read(ship, overrides))


def outflow(
    ship: str | Path, out: str | Path, *, overrides: Sequence[str] = (), progress: Progress = silent
) -> dict[str, Any]:
    """Assess a ship, write the results into the folder `out`, and return the summary."""
    with collect_warnings() as cautions:
        case = _read(ship, overrides)
        title = case.title or case_name(ship)
        folder = OutputFolder(out, "outflow")
        folder.check([*TABLES, *PICTURES, *FINAL_FILES])
        progress("Outflow", 0.0)
        result = _assess(case)
        progress("Outflow", 0.5)
        folder.clear()
        with folder.staging() as stage:
            for name, columns in TABLES.items():
                write_table(stage / name, columns(result))
            pictures = draw_outflow(
                stage, stage, title, (case.ship.length, case.ship.breadth, case.ship.depth)
            )
        progress("Outflow", 1.0)
    return finish(
        folder,
        title,
        {"method": case.method, **headline_numbers(result)},
        inputs=case.model_dump(mode="json", by_alias=True),
        pictures=pictures,
        assumptions=assumptions(case),
        cautions=cautions,
    )


def _read(case: str | Path, overrides: Sequence[str]) -> ShipCase:
    ship = load(ShipCase, case, overrides)
    for doubt in doubts(ship):
        caution(doubt)
    return ship


def _assess(case: ShipCase) -> Outflow:
    return (assess_as_example if case.method == "study" else assess)(case.tanker())
