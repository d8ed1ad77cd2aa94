"""`integrate` on randomly turned functions whose integrals are known, beside SciPy's cubature.

usage: tests/bench/run integrals [smooth] [rough]
"""

import statistics
import sys
from collections import defaultdict

import numpy as np
import tdesign_tables
from commands import run_parts
from integrands import ROUGH, SMOOTH, seeded_cases
from scipy.integrate import cubature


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
        for key in (name, "all"):
            rows[key].append((found.converged, wrong, found.evaluations, theirs))
    rows["all"] = rows.pop("all")
    for name, own in rows.items():
        converged, wrong, ours, theirs = zip(*own, strict=True)
        print(
            f"{name}: {sum(converged)} of {len(own)} converge, {sum(wrong)} of them falsely; "
            f"a median of {statistics.median(ours):.0f} evaluations"
            + (f", and {statistics.median(theirs):.0f} by cubature" if peer else ""),
            flush=True,
        )
    return converged, wrong, ours, theirs


def smooth():
    converged, wrong, ours, theirs = outcomes(SMOOTH, 900, peer=True)
    share, ratio = sum(wrong) / sum(converged), statistics.median(ours) / statistics.median(theirs)
    print(f"{share:.1%} false (target: 1%), with {ratio:.2f} of the evaluations (target: 0.33)")
    return share <= 0.01 and ratio <= 1 / 3


def rough():
    """There is no target. The manual gives the rate of false convergence."""
    outcomes(ROUGH, 1800, peer=False)
    return True


if __name__ == "__main__":
    sys.exit(run_parts((smooth, rough), __doc__))
