"""`integrate` on randomly turned functions whose integrals are known, beside SciPy's cubature.

SciPy may make 200 subdivisions, which can only lower its counts.

usage: tests/bench/run integrals [smooth] [rough] [named] [prism]
"""

import statistics
import subprocess
import sys
from collections import defaultdict

import numpy as np
import tdesign_tables
from commands import run_parts
from integrands import ROUGH, SMOOTH, needle, seeded_cases
from scipy.integrate import cubature
from scipy.spatial.transform import Rotation


def evaluations_of_cubature(f, rtol):
    """In polar angles. SciPy's own count leaves out the rule that estimates the error."""
    count = 0

    def in_angles(angles):
        nonlocal count
        count += len(angles)
        theta, phi = angles.T
        sine = np.sin(theta)
        return sine * f(np.stack([sine * np.cos(phi), sine * np.sin(phi), np.cos(theta)], axis=1))

    cubature(in_angles, [0, 0], [np.pi, 2 * np.pi], rtol=rtol, max_subdivisions=200)
    return count


def outcomes(families, count, peer):
    """Prints a row for each family. Returns those of all cases: converged, wrong, and the
    evaluations of both."""
    rows = defaultdict(list)
    for name, f, exact, rtol in seeded_cases(families, count, np.random.default_rng(2026)):
        found = tdesign_tables.integrate(f, rtol=rtol)
        wrong = found.converged and abs(found.value - exact) > rtol * abs(exact)
        theirs = evaluations_of_cubature(f, rtol) if peer else 0
        for key in {name, "all"}:
            rows[key].append((found.converged, wrong, found.evaluations, theirs))
    rows["all"] = rows.pop("all")
    for name, own in list(rows.items())[: 1 if len(rows) == 2 else None]:
        converged, wrong, ours, theirs = zip(*own, strict=True)
        print(
            f"{name}: {sum(converged)} of {len(own)} converge, {sum(wrong)} of them falsely; "
            f"a median of {statistics.median(ours):.0f} evaluations"
            + (f", and {statistics.median(theirs):.0f} by cubature" if peer else ""),
            flush=True,
        )
    return converged, wrong, ours, theirs


def smooth():
    converged, wrong, ours, theirs = outcomes(SMOOTH, 1800, peer=True)  # 300 of each kind.
    ratio = statistics.median(ours) / statistics.median(theirs)
    print(f"{sum(wrong)} false (target: 0), with {ratio:.2f} of the evaluations (target: 0.33)")
    return np.mean(converged) >= 0.98 and not any(wrong) and ratio <= 1 / 3


def rough():
    """At least 98% converge, and at most 1% falsely. Kinks and jumps beat SciPy's counts."""
    met = []
    for name, kind in ROUGH.items():
        peer = name in ("kink", "jump")
        converged, wrong, ours, theirs = outcomes(kind, 300, peer)
        met += [sum(converged) >= 294, sum(wrong) <= 3]
        met += [statistics.median(ours) < statistics.median(theirs)] * peer
    return all(met)


def named():
    """Peaks 1e-4 wide are right when `peaks` names them."""
    random, right = np.random.default_rng(2026), 0
    for k in range(300):
        f, exact = needle(random, 1e-4)
        turn, rtol = Rotation.from_quat(random.normal(size=4)).as_matrix(), 10.0 ** -(3 + k % 8)
        found = tdesign_tables.integrate(
            lambda p, f=f, turn=turn: f(p @ turn), rtol, peaks=[turn[:, 2]]
        )
        right += found.converged and abs(found.value - exact) <= rtol * exact
    print(f"named peaks: {right} of 300 are right")
    return right == 300


def prism():
    """At most 80,000 evaluations with its symmetry, and under 300 MB without it."""
    figures = []
    for symmetry in ("d2h", None):
        script = f"""import re, tdesign, integrands
found = tdesign.integrate(integrands.prism, 1e-5, symmetry={symmetry!r})
memory = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(found.converged * found.evaluations, memory)"""
        count, kilobytes = map(int, subprocess.check_output([sys.executable, "-c", script]).split())
        print(f"prism with the symmetry {symmetry}: {count} evaluations, {kilobytes / 1e3:.0f} MB")
        figures.append((count, kilobytes))
    return 0 < figures[0][0] <= 80_000 and figures[1][0] > 0 and figures[1][1] < 300_000


if __name__ == "__main__":
    sys.exit(run_parts((smooth, rough, named, prism), __doc__))
