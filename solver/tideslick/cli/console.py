"""Everything that the command line prints: results, warnings, errors and progress bars."""

import logging
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from tideslick.progress import Progress, silent

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str = "") -> None:
    """Print a result as plain text, with nothing in it that a terminal would act on."""
    print(_CONTROL_CHARACTERS.sub(" ", text), flush=True)


def say_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows in aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def complain(label: str, message: object) -> None:
    """Print an error or a warning as one unwrapped line on stderr."""
    text = _CONTROL_CHARACTERS.sub(" ", " ".join(str(message).splitlines()))
    print(f"{label}: {text}", file=sys.stderr, flush=True)


class Notes(logging.Handler):
    """Prints what the library logs."""

    def emit(self, record: logging.LogRecord) -> None:
        complain("note", record.getMessage())


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """Yield a function that shows a bar for each label, or nothing where stderr is not a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (
        rich.SpinnerColumn(finished_text=" "),
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(),
        rich.TaskProgressColumn(),
        rich.TimeRemainingColumn(elapsed_when_finished=True),
    )
    tasks: dict[str, rich.TaskID] = {}
    with rich.Progress(*columns, console=Console(stderr=True, soft_wrap=True), redirect_stdout=False) as bars:

        def show(label: str, fraction: float) -> None:
            if label not in tasks:
                tasks[label] = bars.add_task(_CONTROL_CHARACTERS.sub(" ", label), total=1.0)
            bars.update(tasks[label], completed=fraction)

        yield show
