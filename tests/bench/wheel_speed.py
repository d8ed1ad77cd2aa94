"""The wheel, with ducc0's FFT, against the default build.

usage: tests/bench/run wheel
"""

import statistics
import subprocess
import sys
from pathlib import Path

from commands import BIN, run_parts, timed


def large():
    """The median ratio of three pairs of runs at t = 1000."""
    wheel = max((BIN.parents[1] / "dist").glob("tdesign-*.whl"), key=lambda f: f.stat().st_mtime)
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", "site", wheel]
    subprocess.run(install, check=True)
    ratios = []
    for _ in range(3):
        ours, usual = (
            timed(program, "generate", "-t", 1000, "-o", "d.h5")[1]
            for program in (Path("site/tdesign/_program"), BIN / "tdesign")
        )
        print(f"t = 1000: the wheel {ours:.1f} s, the default build {usual:.1f} s", flush=True)
        ratios.append(ours / usual)
    print(f"ratio {statistics.median(ratios):.2f}")
    return statistics.median(ratios) <= 1.25


if __name__ == "__main__":
    sys.exit(run_parts((large,), __doc__))
