#!/usr/bin/env python3
"""Find the Oh rules of Lebedev's family, of degree 6k - 1 with 12k^2 + 2 points, from a lattice.

    app/catalogue/lattice.py 131

It works upwards from k = 2, and offers each rule to the catalogue. It needs the built program
and SciPy.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from orbits import Equations, Rule, elements, unit
from scipy.interpolate import RBFInterpolator
from scipy.spatial import SphericalVoronoi
from shelves import PROGRAM, SHELVES, hand_down, offer, run

Found = tuple[Rule, Rule]  # A start, and the rule that it has led to.


def lattice(k: int) -> Rule:
    """A triangular lattice on each face of the octahedron, weighted by its cells' areas."""
    steps = 3 * k
    places = [(i, j, steps - i - j) for i in range(steps + 1) for j in range(i % 3, i + 1, 3)]
    places = [place for place in places if 0 <= place[2] <= place[1]]
    corner = unit(np.sin(np.pi / 2 * np.array(places) / steps))
    points = Rule("oh", corner, np.ones(len(corner))).rows()[:, :3]
    return Rule.folded("oh", points, SphericalVoronoi(points, threshold=1e-8).calculate_areas())


def displaced(start: Rule, earlier_start: Rule, earlier: Rule) -> Rule:
    """The start, moved as an earlier one has moved on the way to its rule."""
    before, after = (r.images().reshape(-1, 3).astype(float) for r in (earlier_start, earlier))
    growth = np.repeat(np.log(earlier.weights / earlier_start.weights), len(elements("oh")))
    changes = np.column_stack([after - before, growth.astype(float)])
    points = start.points.astype(float)
    distinct = np.unique(before.round(8) + 0.0, axis=0, return_index=True)[1]
    near = distinct[(before[distinct] @ points.T).max(axis=1) > 0.95]
    change = RBFInterpolator(before[near], changes[near], kernel="cubic")(points)
    moved = (start.confiners() @ (points + change[:, :3])[..., None])[..., 0]
    return Rule("oh", unit(moved), start.weights * np.exp(change[:, 3]))


def blended(start: Rule, first: Found, second: Found, share: float) -> Rule:
    """The start, moved by this share as the second has moved, and by the rest as the first has."""
    a, b = displaced(start, *first), displaced(start, *second)
    points = unit((1 - share) * a.points + share * b.points)
    return Rule("oh", points, a.weights ** (1 - share) * b.weights**share)


def continued(start: Rule, found: list[Found]) -> Rule:
    """Beyond the first few rules, the last two give a trend."""
    if len(found) < 8:
        return displaced(start, *found[-1]) if found else start
    return blended(start, found[-2], found[-1], 2)


def is_wanted(degree: int) -> bool:
    return (degree + 1) ** 2 // 3 + 2 < int(SHELVES["oh"].keys(degree)["points"])


def store(rule: Rule, degree: int, command: str) -> str:
    """The prover fixes an ill-conditioned rule to the last digit, as no tiny residual does."""
    shelf = SHELVES[rule.group]
    with tempfile.TemporaryDirectory() as scratch:
        rough, exact = Path(scratch, "rough.txt"), Path(scratch, "exact.txt")
        np.savetxt(rough, rule.rows())
        options = ["-t", degree, "--weighted", "--digits", 20, "-o", exact]
        run(PROGRAM, "prove", rough, *options)
        if not exact.exists():
            return "no proof"
        return offer(PROGRAM, exact, degree, shelf, {"symmetry": rule.group, "command": command})


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("last", type=int, help="the highest degree")
    last = parser.parse_args().last
    found: list[Found] = []

    def solve(start: Rule, degree: int) -> Rule | None:
        return Equations(start, degree).solved(start, patience=20)

    def keep(rule: Rule | None, degree: int) -> None:
        if rule is not None and is_wanted(degree):
            print(f"t = {degree}: {store(rule, degree, f'lattice.py {last}')}", flush=True)

    for degree in range(11, last + 1, 6):
        start = lattice((degree + 1) // 6)
        rule = solve(continued(start, found), degree)
        if rule is None:
            print(f"t = {degree}: out of reach")
            break
        found.append((start, rule))
        keep(rule, degree)
        # The degree before may have missed its rule, as 125 does. It has two neighbours now.
        if len(found) > 2 and is_wanted(degree - 6):
            keep(solve(blended(found[-2][0], found[-3], found[-1], 0.5), degree - 6), degree - 6)
    hand_down(PROGRAM)


if __name__ == "__main__":
    main()
