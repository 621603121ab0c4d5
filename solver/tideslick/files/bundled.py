"""Where the meshes and cases that ship with the package are."""

from pathlib import Path
from typing import Literal


def bundled_folder(kind: Literal["meshes", "cases"]) -> Path:
    """The folder inside an installed wheel or, in a checkout, the one at its top."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "bundled" / kind
    return installed if installed.is_dir() else package.parents[1] / kind
