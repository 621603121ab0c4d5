"""An output folder in which files appear whole, and only over files that tideslick wrote."""

import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from tideslick.errors import InputError

LEDGER = ".tideslick-files.json"
STAGING_PREFIX = ".unfinished-"


def _fingerprint(path: Path) -> str:
    """Size and a hash of the first megabyte: survives copying, and notices an edit."""
    with path.open("rb") as file:
        return f"{path.stat().st_size}:{hashlib.sha256(file.read(1 << 20)).hexdigest()[:16]}"


class OutputFolder:
    """Writes the files of one command, keeping a ledger of what it wrote."""

    def __init__(self, path: Path | str, command: str) -> None:
        self.path = Path(path)
        self.command = command
        blocker = next((p for p in (self.path, *self.path.parents) if p.exists()), None)
        if blocker is not None and not blocker.is_dir():
            raise InputError(f"{blocker}: this is a file, not a folder; choose another output folder with -o")

    def check(self, patterns: Iterable[str]) -> None:
        """Refuse, before any computing, if a user's own file matches a glob of names to be written."""
        ledger = self._ledger()
        for pattern in patterns:
            for path in self.path.glob(pattern):
                self._refuse_foreign(path, ledger)

    def written(self) -> list[str]:
        """The names of this command's files."""
        return [name for name, entry in self._ledger().items() if entry["command"] == self.command]

    def clear(self, keep: Iterable[Path] = ()) -> None:
        """Remove what this command wrote here before, so that no stale file passes for a new one."""
        kept = {path.resolve() for path in keep}
        ledger = self._ledger()
        for name, entry in list(ledger.items()):
            path = self.path / name
            if entry["command"] == self.command and path.resolve() not in kept:
                if self._is_ours(path, ledger):
                    path.unlink()
                del ledger[name]
        for leftover in self.path.glob(STAGING_PREFIX + "*"):
            shutil.rmtree(leftover, ignore_errors=True)
        self._save(ledger)

    @contextmanager
    def staging(self, subfolder: str = "") -> Iterator[Path]:
        """Yield an empty folder; if the block succeeds, its files move into `subfolder`."""
        self._create()
        stage = Path(tempfile.mkdtemp(prefix=STAGING_PREFIX, dir=self.path))
        try:
            yield stage
            for path in sorted(p for p in stage.rglob("*") if p.is_file()):
                self.publish(path, (Path(subfolder) / path.relative_to(stage)).as_posix())
        finally:
            shutil.rmtree(stage, ignore_errors=True)

    @contextmanager
    def write(self, name: str) -> Iterator[Path]:
        """Yield a path to write to; if the block succeeds, that file becomes `name`."""
        with self.staging() as stage:
            draft = stage / "draft.part"
            yield draft
            self.publish(draft, name)

    def publish(self, draft: Path, name: str) -> None:
        """Move a finished file into place."""
        target = self.path / name
        if not target.resolve().is_relative_to(self.path.resolve()):
            raise InputError(f"{name}: this name leads outside the output folder {self.path}; rename it")
        ledger = self._ledger()
        self._refuse_foreign(target, ledger)
        target.parent.mkdir(parents=True, exist_ok=True)
        # The old file goes first, so a kill at any point leaves no file that the ledger disowns.
        target.unlink(missing_ok=True)
        ledger[name] = {"command": self.command, "fingerprint": _fingerprint(draft)}
        self._save(ledger)
        draft.replace(target)

    def _create(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=self.path).close()
        except OSError as error:
            raise InputError(
                f"{self.path}: cannot write here ({error.strerror}); choose another output folder with -o"
            ) from error

    def _is_ours(self, path: Path, ledger: dict[str, dict[str, str]]) -> bool:
        entry = ledger.get(path.relative_to(self.path).as_posix())
        inside = path.resolve().is_relative_to(self.path.resolve())
        return entry is not None and inside and path.is_file() and entry["fingerprint"] == _fingerprint(path)

    def _refuse_foreign(self, path: Path, ledger: dict[str, dict[str, str]]) -> None:
        if path.exists() and not self._is_ours(path, ledger):
            raise InputError(
                f"{path}: tideslick did not write this file, or it was edited since, and will not replace "
                "it; move it or choose another output folder with -o"
            )

    def _ledger(self) -> dict[str, dict[str, str]]:
        try:
            return dict(json.loads((self.path / LEDGER).read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            return {}  # without a ledger every file counts as the user's, which is the safe side

    def _save(self, ledger: dict[str, dict[str, str]]) -> None:
        self._create()
        draft = self.path / (LEDGER + ".part")
        draft.write_text(json.dumps(ledger, indent=1), encoding="utf-8")
        draft.replace(self.path / LEDGER)
