"""Two copies at once against one alone, and one alone against the last release.

usage: tests/bench/run busy [program] [python]    (by default both)
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BUILD = Path(__file__).resolve().parents[2] / "build"
RELEASE = BUILD / "release-1.1.0/build"
JOBS = [
    {"degree": 20},
    {"degree": 24, "start": "extremal"},
    {"degree": 60},
    {"degree": 127},
    {"degree": 20, "method": "paper"},
]
ROUNDS = 7


def program(build, job, copy):
    flags = [word for key, value in job.items() for word in (f"--{key}", str(value))]
    return [build / "bin/tdesign", "generate", *flags, "-q", "--force", "-o", f"{copy}.h5"]


def python(build, job, copy):
    code = f"import sys; sys.path.insert(0, '{build}/python'); import tdesign; "
    return [sys.executable, "-c", code + f"tdesign.generate(**{job})"]


def seconds(route, build, job, copies=1):
    """Until the last copy ends."""
    start = time.perf_counter()
    runs = [subprocess.Popen(route(build, job, copy)) for copy in range(copies)]
    if any([run.wait() for run in runs]):
        sys.exit(f"failed: {job}")
    return time.perf_counter() - start


def compare(route, job):
    """Medians over rounds of all three runs, which cancels slow drifts in speed."""
    runs = ((RELEASE, job), (BUILD, job), (BUILD, job, 2))
    rounds = [[seconds(route, *run) for run in runs] for _ in range(ROUNDS)]
    released, alone, both = map(statistics.median, zip(*rounds, strict=True))
    met = alone <= 1.15 * released + 0.02 and both <= 3 * alone + 0.2
    print(
        f"{route.__name__} {job}: released {released:.2f} s, alone {alone:.2f} s, two at once "
        f"{both:.2f} s (worst {max(r[2] for r in rounds):.2f}){'' if met else '  MISSED'}",
        flush=True,
    )
    return met


def main():
    routes = {route.__name__: route for route in (program, python)}
    if not set(sys.argv[1:]) <= set(routes):
        sys.exit(__doc__)
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        met = [compare(routes[name], job) for name in sys.argv[1:] or routes for job in JOBS]
    return 0 if all(met) else "targets missed"


if __name__ == "__main__":
    sys.exit(main())
