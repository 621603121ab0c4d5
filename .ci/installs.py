"""Runs the bundled cases from a built wheel and from a local git URL: python .ci/installs.py [CASE ...]

Each install gets a new environment without the extras. The installed files are made read-only, and
where the system allows it the cases run with no network.
"""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from tideslick.case.load import case_kind

ROOT = Path(__file__).resolve().parents[1]
OFFLINE = ["unshare", "--user", "--net"]  # a new user namespace also takes away root's right to write


def run_cases(source: str, folder: Path, cases: list[str]) -> None:
    venv.create(folder / "env", with_pip=True)
    subprocess.run([folder / "env/bin/pip", "install", "--quiet", source], check=True)
    subprocess.run(["chmod", "-R", "a-w", folder / "env"], check=True)
    offline = OFFLINE if subprocess.run(" ".join([*OFFLINE, "true"]), shell=True).returncode == 0 else []
    for case in cases:
        print(f"{source}: {case}{'' if offline else ' (the network was not cut)'}", flush=True)
        command = [*offline, folder / "env/bin/tideslick", case_kind(case), case]
        subprocess.run(command, check=True, cwd=folder, env={"HOME": str(folder), "PATH": "/usr/bin:/bin"})


if __name__ == "__main__":
    names = sys.argv[1:] or sorted(path.parent.name for path in ROOT.glob("cases/*/case.toml"))
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(
            [sys.executable, "-m", "build", "--outdir", scratch, ROOT], check=True, capture_output=True
        )
        run_cases(str(next(Path(scratch).glob("*.whl"))), Path(scratch, "wheel"), names)
        run_cases(f"git+{ROOT.as_uri()}", Path(scratch, "git"), names)
