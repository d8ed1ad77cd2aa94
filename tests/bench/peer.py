#!/usr/bin/env python3
"""Compare the fast evaluator, and the whole of `generate -t 1000`, with ducc0 in one run.

A peer evaluation is ducc0's adjoint_synthesis_general (spin 0) plus its synthesis_general (spin 1,
GRAD_ONLY) at epsilon 3e-13, on the same points and threads. `tests/bench/run peer` sets this up.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import ducc0
import numpy as np

BIN = Path(__file__).resolve().parents[2] / "build/bin"
THREADS = int(os.environ.get("OMP_NUM_THREADS", len(os.sched_getaffinity(0))))
STAGES = ("sorting", "spreading", "orders", "interpolation", "inner orders", "inner sweep")


def peer_seconds(degree, points):
    x, y, z = points.T
    places = np.stack([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x) % (2 * np.pi)], axis=1)
    ones = np.ones((1, len(points)))
    shared = {"lmax": degree, "loc": places, "epsilon": 3e-13, "nthreads": THREADS}
    times = []
    for _ in range(31 if degree < 300 else 5):
        start = time.perf_counter()
        sums = ducc0.sht.adjoint_synthesis_general(map=ones, spin=0, **shared)
        ducc0.sht.synthesis_general(alm=sums, spin=1, mode="GRAD_ONLY", **shared)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def generate(degree, output):
    """Seconds and peak bytes of the whole command."""
    start = time.perf_counter()
    command = [BIN / "tdesign", "generate", "-t", str(degree), "-o", output, "--quiet"]
    _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
    if status != 0:
        sys.exit(f"generate -t {degree} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024


def compare(degree, folder):
    """Prints one degree's figures, and returns whether they meet the targets."""
    design, array = folder / f"{degree}.h5", folder / f"{degree}.npy"
    whole, memory = generate(degree, design)
    subprocess.run([BIN / "tdesign", "export", design, "-o", array, "--quiet"], check=True)
    rounds = []
    for _ in range(3):
        lines = subprocess.check_output([BIN / "bench_transform", str(degree), array]).splitlines()
        own = json.loads(lines[0]) | json.loads(lines[1])
        rounds.append((own, peer_seconds(degree, np.load(array))))
    own = min((own for own, _ in rounds), key=lambda own: own["seconds"])
    peer = min(peer for _, peer in rounds)
    print(f"t = {degree}: {own['seconds']:.4f} s, peer {peer:.4f} s")
    print(f"  ratio {own['seconds'] / peer:.2f} (target: at most 0.5)")
    print("  " + ", ".join(f"{stage} {1e3 * own[stage]:.1f} ms" for stage in STAGES))
    print(f"  generate: {whole:.1f} s = {whole / peer:.1f} peer evaluations, {memory / 1e6:.0f} MB")
    return own["seconds"] <= peer / 2 and (degree != 1000 or (whole <= 7 * peer and memory <= 1e9))


def main():
    print(f"ducc0 {ducc0.__version__}, {THREADS} threads")
    with tempfile.TemporaryDirectory() as folder:
        met = [compare(degree, Path(folder)) for degree in (127, 500, 1000)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
