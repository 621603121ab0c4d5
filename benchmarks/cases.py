"""Whole commands, pictures and report included: python benchmarks/cases.py [CASE ...]

Run a case once beforehand, so that the kernels are compiled.
"""

import os
import subprocess
import sys
import tempfile
import time

from tideslick.case.load import case_kind


def measure(case: str) -> str:
    with tempfile.TemporaryDirectory() as out:
        began = time.perf_counter()
        command = [sys.executable, "-m", "tideslick", case_kind(case), case, "-o", out]
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
        if status:
            sys.exit(f"{case} failed")
        return f"| `{case}` | {time.perf_counter() - began:.1f} | {usage.ru_maxrss / 1e6:.2f} |"


if __name__ == "__main__":
    print("| Case | Time (s) | Peak memory (GB) |\n|---|---|---|")
    for name in sys.argv[1:] or ("suez-bay", "suez-study"):
        print(measure(name), flush=True)
