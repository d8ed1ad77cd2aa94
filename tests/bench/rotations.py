"""The time of the whole command that verifies 10,000 rotations at degree 30, from a text file."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

PROGRAM = Path(__file__).resolve().parents[2] / "build/bin/tdesign"


def seconds(file, *options):
    command = [PROGRAM, "verify", file, "--rotations", "xyzw", "-q", *options]
    times = []
    for _ in range(5):
        start = time.perf_counter()
        assert subprocess.run(command).returncode in (0, 1)
        times.append(time.perf_counter() - start)
    return np.median(times)


with tempfile.TemporaryDirectory() as folder:
    random, exact = Path(folder, "random.txt"), Path(folder, "exact.txt")
    np.savetxt(random, Rotation.random(10_000, random_state=1).as_quat())
    write = [PROGRAM, "catalogue", "--rotations", "xyzw", "-t", "30", "--weighted", "-q"]
    subprocess.run([*write, "-o", exact], check=True)
    rows = {
        "10,000 random rotations, with -t 30": seconds(random, "-t", "30"),
        "the weighted set of degree 30, with -t 30": seconds(exact, "-t", "30"),
        "the same, with its degree to be found": seconds(exact),
    }
for name, value in rows.items():
    print(f"{name}: {value:.2f} s (target: 1 s)")
sys.exit(int(max(rows.values()) > 1))
