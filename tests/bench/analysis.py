"""`tdesign.analyse` at L = 500 on a design of degree 1000, beside ducc0 at the same accuracy.

`tests/bench/run analysis` sets this up.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import ducc0
import numpy as np
import tdesign

ORDER = 500
THREADS = int(os.environ.get("OMP_NUM_THREADS", len(os.sched_getaffinity(0))))
DEGREES, ORDERS = np.array([(n, m) for m in range(ORDER + 1) for n in range(m, ORDER + 1)]).T


def as_ducc(real):
    """Its coefficients are complex, have the Condon-Shortley phase, and stand order by order."""
    cosine, sine = (real[DEGREES * (DEGREES + 1) + sign * ORDERS] for sign in (1, -1))
    return np.where(ORDERS == 0, cosine, (-1.0) ** ORDERS * (cosine - 1j * sine) / np.sqrt(2))


def in_turn(calls, rounds=9):
    """The median seconds of each."""
    seconds = [[] for _ in calls]
    for _ in range(rounds):
        for own, call in zip(seconds, calls, strict=True):
            start = time.perf_counter()
            call()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in seconds]


def peak_memory(points):
    """Of a whole process, with the interpreter and the arrays."""
    with tempfile.TemporaryDirectory() as folder:
        np.save(file := Path(folder, "points.npy"), points)
        script = f"""import sys, numpy, tdesign
points = numpy.load(sys.argv[1])
tdesign.analyse(points, points[:, 0], {ORDER})
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])"""
        return 1024 * int(subprocess.check_output([sys.executable, "-c", script, file]))


def main():
    design = tdesign.generate(2 * ORDER, sigma="skip")
    x, y, z = design.points.T
    places = np.stack([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x) % (2 * np.pi)], axis=1)
    truth = np.random.default_rng(1).normal(size=(ORDER + 1) ** 2)
    values = tdesign.synthesise(design, truth)
    weighted = (values * design.weights)[None]

    def peer(epsilon):
        return ducc0.sht.adjoint_synthesis_general(
            map=weighted, spin=0, lmax=ORDER, loc=places, epsilon=epsilon, nthreads=THREADS
        )[0]

    def error(found):
        return np.linalg.norm(found - as_ducc(truth)) / np.linalg.norm(as_ducc(truth))

    # The peer gets the loosest setting that comes within a factor of two of our error.
    ours = error(as_ducc(tdesign.analyse(design, values, ORDER)))
    settings = (1e-10, 3e-11, 1e-11, 3e-12, 1e-12, 3e-13)
    epsilon = next((own for own in settings if error(peer(own)) <= 2 * ours), settings[-1])
    print(f"error {ours:.1e}; ducc0 has {error(peer(epsilon)):.1e} at epsilon {epsilon:.0e}")

    without_axis = design.points[::-1].copy()
    theirs, *own = in_turn(
        [
            lambda: peer(epsilon),
            lambda: tdesign.analyse(design, values, ORDER),
            lambda: tdesign.analyse(design.points, values, ORDER),
            lambda: tdesign.analyse(without_axis, values, ORDER),
        ]
    )
    print(f"ducc0 {ducc0.__version__} on {THREADS} threads: {theirs:.3f} s")
    names = ("a Design (target: 1)", "its bare points (target: 1)", "those in another order")
    for name, seconds in zip(names, own, strict=True):
        print(f"{name}: {seconds:.3f} s, ratio {seconds / theirs:.2f}")
    memory = peak_memory(without_axis)
    print(f"at most {memory / 1e6:.0f} MB (target: 1000)")
    return 0 if max(own[:2]) <= theirs and memory < 1e9 else 1


if __name__ == "__main__":
    sys.exit(main())
