"""What the tables cost a program, against their targets.

usage: tests/bench/run tables [importing] [compiling]
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from commands import BIN, run_parts

FIRST_CALL = """
import time, numpy
start = time.perf_counter()
import tdesign_tables
tdesign_tables.rule(131)
print(time.perf_counter() - start)
"""


def install():
    """Into the working folder."""
    if not Path("tdesign_tables").exists():
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", "."]
        subprocess.run([*pip, BIN.parents[1] / "app/tables"], check=True)


def importing():
    install()
    runs = [float(subprocess.check_output([sys.executable, "-c", FIRST_CALL])) for _ in range(9)]
    print(f"import and rule(131), after NumPy's import: {1000 * statistics.median(runs):.1f} ms")
    return statistics.median(runs) < 0.05


def compiling():
    install()
    header = ["-DTDESIGN_TABLES_IMPLEMENTATION", "tdesign_tables.h"]
    seconds = []
    for language, command in (
        ("c", ["cc", "-x", "c", *header]),
        ("c", ["c++", "-x", "c++", *header]),
        ("fortran", ["gfortran", "tdesign_tables.f90"]),
    ):
        subprocess.run([sys.executable, "-m", "tdesign_tables", language, "."], check=True)
        start = time.perf_counter()
        subprocess.run([*command, "-O2", "-c"], check=True)
        seconds.append(time.perf_counter() - start)
        print(f"{command[0]} -O2: {seconds[-1]:.2f} s")
    return max(seconds) < 10


if __name__ == "__main__":
    sys.exit(run_parts((importing, compiling), __doc__))
