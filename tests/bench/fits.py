"""Smoothed fits on grids with a gap, with 1% of noise.

usage: tests/bench/run fits [small] [large]
"""

import itertools
import sys
import time

import numpy as np
import tdesign
from commands import run_parts
from gaps import dense_fit, noisy, rings, spiral
from numpy.linalg import norm
from scipy.spatial.transform import Rotation


def small():
    """The error stays below the coefficients' size, and the misfit within 1.5 times the least."""
    random, rows = np.random.default_rng(2026), []
    for lowest, order, case in itertools.product((-40, 0), range(7, 16), range(18)):
        points = rings(lowest) if case % 2 else spiral(700, lowest)
        truth, values = noisy(points, order, random)
        fits = (
            tdesign.analyse(points, values, order, smoothing="auto"),
            dense_fit(points, values, order, 0),
        )
        misfit, least = (norm(tdesign.synthesise(points, c) - values) for c in fits)
        rows.append([*(norm(c - truth) / norm(truth) for c in fits), misfit / least])
    error, plain, misfit = np.max(rows, axis=0)
    print(
        f"{len(rows)} cases: the error is at most {error:.2f}, and {plain:.1e} without smoothing; "
        f"the misfit is at most {misfit:.2f} times the least"
    )
    return error < 1 and misfit <= 1.5


def large():
    """L = 200 on 200,000 points takes under a minute."""
    random, seconds = np.random.default_rng(2026), []
    even, turn = spiral(200_000, -40), Rotation.from_rotvec([0.4, -0.9, 0.3]).as_matrix()
    scattered = random.normal(size=(300_000, 3))
    scattered /= norm(scattered, axis=1, keepdims=True)
    scattered = scattered[scattered[:, 2] > -0.64][:200_000]
    for name, points in (("even", even), ("turned", even @ turn), ("random", scattered)):
        truth, values = noisy(points, 200, random)
        start = time.perf_counter()
        found = tdesign.analyse(points, values, 200, smoothing="auto")
        seconds.append(time.perf_counter() - start)
        misfit = norm(tdesign.synthesise(points, found) - values) / norm(values)
        print(
            f"{name} points: {seconds[-1]:.1f} s, "
            f"error {norm(found - truth) / norm(truth):.2f}, misfit {misfit:.4f}",
            flush=True,
        )
    return max(seconds) < 60


if __name__ == "__main__":
    sys.exit(run_parts((small, large), __doc__))
