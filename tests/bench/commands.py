"""Time and memory of whole commands, against their targets.

usage: tests/bench/run commands [scaling] [targets] [reading] [formats] [weights] [ranks]
"""

import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np
import scipy.io

BIN = Path(__file__).resolve().parents[2] / "build/bin"


def timed(*command):
    """The JSON report, seconds and peak bytes of one command."""
    start = time.perf_counter()
    process = subprocess.Popen([*map(str, command), "--json", "--force"], stdout=subprocess.PIPE)
    report = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return json.loads(report), time.perf_counter() - start, usage.ru_maxrss * 1024


def generate(options):
    report, seconds, memory = timed(BIN / "tdesign", "generate", *options.split(), "-o", "d.h5")
    print(
        f"generate {options}: {seconds:.1f} s, {memory / 1e6:.0f} MB, N = {report['points']}, "
        f"{report['evaluations']} evaluations, residual {report['residual']:.1e}, "
        f"mesh ratio {report['mesh_ratio']:.2f}, sigma_min {report['sigma_min']}",
        flush=True,
    )
    return seconds, memory


def scaling():
    runs = [(t, *generate(f"-t {t}")) for t in (100, 316, 1000, 3000)]
    return runs[-1][2] <= 10e9 and all(
        b[1] / a[1] <= (b[0] / a[0]) ** 3 and b[2] / a[2] <= ((b[0] + 1) / (a[0] + 1)) ** 2
        for a, b in itertools.pairwise(runs)
    )


def targets():
    limits = {
        "-t 127": 5,
        "-t 200 -N 21000": 30,
        "-t 200 -N 21000 --symmetry none": float("inf"),
        "-t 20 -N 222": 120,
        "-t 31 -N 498": 120,
        "-t 50 -N 1302": 120,
        "-t 50 --start extremal": 120,
    }
    met = [generate(options)[0] <= limit for options, limit in limits.items()]
    return all(met)


def reading():
    """Text to .npy, which is the reading and a small write."""
    rows = []
    for _ in range(1000):
        v = [random.gauss(0, 1) for _ in range(3)]
        rows.append(" ".join(f"{c / sum(c * c for c in v) ** 0.5:.16e}" for c in v) + "\n")
    seconds = {}
    for thousands in (250, 1000, 4000):
        Path("rows.txt").write_text("".join(rows) * thousands)
        command = (BIN / "tdesign", "export", "rows.txt", "-o", os.devnull, "--format", "npy")
        seconds[thousands] = min(timed(*command)[1] for _ in range(3))
        print(f"reading {thousands},000 rows: {seconds[thousands]:.2f} s", flush=True)
    return seconds[1000] < 1 and seconds[4000] < 6 * seconds[1000]


def unit_vectors(count):
    points = np.random.default_rng(1).normal(size=(count, 3))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def write_formats(count):
    """The same points for each parser; returns the files' names."""
    points = unit_vectors(count)

    def text(name, before, row, after=""):
        Path(name).write_text(before + "".join(row.format(*p) for p in points.tolist()) + after)
        return name

    ply = f"ply\nformat ascii 1.0\nelement vertex {count}\n"
    ply += "".join(f"property float {axis}\n" for axis in "xyz") + "end_header\n"
    np.savez_compressed("a.npz", points=points)
    scipy.io.savemat("a.mat", {"s": {"points": points}}, do_compression=True)
    with h5py.File("a.sofa", "w") as file:
        file.attrs["Conventions"] = "SOFA"
        file.create_dataset("SourcePosition", data=points, chunks=(100, 3)).attrs["Type"] = (
            "cartesian"
        )
    return [
        *("a.npz", "a.mat", "a.sofa"),
        text("a.xyz", "", "C {} {} {}\n"),
        text("a.c", "double p[][3] = {", "{{{}, {}, {}}},\n", "};"),
        text("a.obj", "", "v {} {} {}\n"),
        text("a.off", f"OFF\n{count} 0 0\n", "{} {} {}\n"),
        text("a.ply", ply, "{} {} {}\n"),
    ]


def formats():
    """Reading ten times the points may take fifteen times as long."""
    seconds = {}
    for count in (50_000, 500_000):
        for name in write_formats(count):
            command = (BIN / "tdesign", "export", name, "-o", os.devnull, "--format", "npy")
            seconds.setdefault(name, []).append(min(timed(*command)[1] for _ in range(2)))
    for name, (small, large) in seconds.items():
        print(f"{name}: {small:.2f} s for 50,000 points, {large:.2f} s for 500,000")
    return all(large < 15 * small for small, large in seconds.values())


def weights():
    """Verifying a million points with weights and without; the median of three pairs."""
    k = np.arange(10**6)
    z, phi = 1 - (2 * k + 1) / len(k), k * np.pi * (3 - 5**0.5)
    spiral = np.c_[np.sqrt(1 - z * z) * np.cos(phi), np.sqrt(1 - z * z) * np.sin(phi), z]
    ratios = []
    for name, points in (("spiral", spiral), ("random", unit_vectors(len(k)))):
        rule = np.c_[points, np.random.default_rng(2).uniform(0.5, 1.5, len(k))]
        np.save("with.npy", rule)
        np.save("without.npy", rule[:, :3])
        pairs = []
        for _ in range(3):
            times = []
            for file in ("with.npy", "without.npy"):
                start = time.perf_counter()
                subprocess.run([BIN / "tdesign", "verify", file, "-q"], check=False)
                times.append(time.perf_counter() - start)
            pairs.append((times[0] / times[1], *times))
        ratio, weighted, plain = sorted(pairs)[1]
        print(
            f"verifying a million {name} points: {weighted:.1f} s with weights, {plain:.1f} s without"
        )
        ratios.append(ratio)
    return max(ratios) <= 1.3


def ranks():
    """The median over pairs of runs of 200 iterations, which cancels slow drifts in speed."""
    job = "generate -t 50 --method paper --start relaxed --max-iterations 200 --tol 0.5"
    options = [*job.split(), "--threads", 1, "--sigma", "skip", "-o", "d.h5"]

    def seconds(count):
        launch = ["mpirun", "--allow-run-as-root", "-n", count, BIN / "tdesign-mpi"]
        return timed(*launch, *options)[0]["seconds"]

    ratios = sorted(seconds(1) / seconds(2) for _ in range(7))
    print(f"two single-thread ranks against one: {ratios[3]:.2f} (target: at least 1.7)")
    print(f"  range {ratios[0]:.2f} to {ratios[-1]:.2f}")
    return ratios[3] >= 1.7


def main():
    parts = {part.__name__: part for part in (scaling, targets, reading, formats, weights, ranks)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        missed = [name for name in sys.argv[1:] or parts if not parts[name]()]
    return f"targets missed: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(main())
