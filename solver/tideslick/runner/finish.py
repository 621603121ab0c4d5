"""The last step of every command: summary.json and report.html."""

import json
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from tideslick.errors import TideslickWarning
from tideslick.files.output import OutputFolder
from tideslick.version import __version__
from tideslick_post.report import write_report

SUMMARY_FORMAT = 1
FINAL_FILES = ("summary.json", "report.html")


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Yield a list that gains each tideslick warning raised in the block. They are still shown."""
    seen: list[str] = []
    with warnings.catch_warnings():
        show = warnings.showwarning

        def record(message: Warning | str, category: type[Warning], *rest: Any, **options: Any) -> None:
            if issubclass(category, TideslickWarning):
                if str(message) in seen:
                    return
                seen.append(str(message))
            show(message, category, *rest, **options)

        warnings.simplefilter("always", TideslickWarning)
        warnings.showwarning = record
        yield seen


def finish(
    out: OutputFolder,
    title: str,
    results: Mapping[str, Any],
    *,
    inputs: Mapping[str, Any],
    pictures: Mapping[str, str],
    assumptions: Sequence[str],
    cautions: Sequence[str],
) -> dict[str, Any]:
    """Write the report, then the summary, whose presence marks a finished run.

    `pictures` maps each file, relative to the output folder, to its caption.
    """
    summary = {
        "format": SUMMARY_FORMAT,
        "version": __version__,
        "command": out.command,
        "title": title,
        **results,
        "warnings": list(cautions),
        "assumptions": list(dict.fromkeys(assumptions)),
        "pictures": dict(pictures),
        "inputs": inputs,
    }
    text = json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False, default=_plain)
    with out.write("summary.json") as summary_path:
        summary_path.write_text(text + "\n", encoding="utf-8")
        with out.write("report.html") as report_path:
            write_report(summary_path, out.path, report_path)
    return dict(json.loads(text))


def _plain(value: Any) -> Any:
    """NumPy values as numbers and lists; paths and dates as text."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
