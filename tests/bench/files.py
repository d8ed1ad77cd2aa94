"""Time of reading and verifying large files, against its targets.

usage: tests/bench/run files [reading] [formats] [weights] [rings]
"""

import os
import random
import subprocess
import sys
import time
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import scipy.io
from commands import BIN, run_parts, timed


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


def spiral(count):
    k = np.arange(count)
    z, phi = 1 - (2 * k + 1) / count, k * np.pi * (3 - 5**0.5)
    return np.c_[np.sqrt(1 - z * z) * np.cos(phi), np.sqrt(1 - z * z) * np.sin(phi), z]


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
    with netCDF4.Dataset("a.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("n", None)
        for name, values in zip("xyz", points.T, strict=True):
            file.createVariable(name, "f8", "n")[:] = values
    np.savez("grid.npz", lat=np.linspace(-90, 90, 100), lon=np.linspace(0, 359, count // 100))
    np.savez("many.npz", points=points[:9], **{f"w{k}": np.ones(9) for k in range(count // 100)})
    return [
        *("a.npz", "a.mat", "a.sofa", "a.nc", "grid.npz", "many.npz"),
        text("a.py", "p = np.array([", "[{}, {}, {}],\n", "])"),
        text("a.m", "p = [", "{} {} {}\n", "];"),
        text("a.json", '{"points": [', "[{}, {}, {}],\n", "[1, 0, 0]]}"),
        text("a.b", "", "{} {} {} 1000\n"),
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
            command = (BIN / "tdesign", "export", name, "-qo", os.devnull, "--format", "npy")
            seconds.setdefault(name, []).append(min(timed(*command)[1] for _ in range(2)))
    for name, (small, large) in seconds.items():
        print(f"{name}: {small:.2f} s for 50,000 points, {large:.2f} s for 500,000")
    return all(large < 15 * small for small, large in seconds.values())


def weights():
    """Verifying a million points with weights and without; the median of three pairs."""
    ratios = []
    for name, points in (("spiral", spiral(10**6)), ("random", unit_vectors(10**6))):
        rule = np.c_[points, np.random.default_rng(2).uniform(0.5, 1.5, len(points))]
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
            f"verifying a million {name} points: {weighted:.1f} s with weights, "
            f"{plain:.1f} s without"
        )
        ratios.append(ratio)
    return max(ratios) <= 1.3


def rings():
    """Verifying two dense rings of latitude takes a time that grows less than quadratically."""
    seconds = []
    for count in (100_000, 400_000):
        phi = np.arange(count) * 4 * np.pi / count
        z = np.where(phi < 2 * np.pi, 0.6, -0.6)
        np.save("rings.npy", np.c_[0.8 * np.cos(phi), 0.8 * np.sin(phi), z])
        start = time.perf_counter()
        subprocess.run([BIN / "tdesign", "verify", "rings.npy", "-q"], check=False)
        seconds.append(time.perf_counter() - start)
        print(f"verifying {count} points on two rings: {seconds[-1]:.1f} s")
    return seconds[1] < 8 * seconds[0]


if __name__ == "__main__":
    sys.exit(run_parts((reading, formats, weights, rings), __doc__))
