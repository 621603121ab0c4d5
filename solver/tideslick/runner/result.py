"""What one model hands back to the runner about one spill."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class SpillResult:
    numbers: dict[str, Any]
    """Goes under `spills.<name>` in summary.json; units in the key."""
    pictures: dict[str, str] = field(default_factory=dict)
    """Caption by file, relative to the output folder."""
    assumptions: list[str] = field(default_factory=list)
