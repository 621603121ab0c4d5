"""How long jobs report progress without printing."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with a task's label and the fraction of it that is done."""


def silent(label: str, fraction: float) -> None:
    """Report nothing."""
