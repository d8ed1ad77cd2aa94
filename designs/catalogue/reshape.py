#!/usr/bin/env python3
"""Improve the rules with mirrors in ways that the program's search lacks.

    designs/catalogue/reshape.py thin oh 49 51      from the next degree's rule, less some orbits
    designs/catalogue/reshape.py crowd oh 27        with any number of orbits on the mirrors
    designs/catalogue/reshape.py slide th 83 89     spend spare unknowns on the next degree

It needs the built program and NumPy.
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from orbits import LONG, Array, Equations, Rule, unit
from shelves import PROGRAM, SHELVES, hand_down, offer, run


def entry(shelf: str, degree: int, group: str) -> Rule:
    reading = [SHELVES[shelf].file(degree), "--expand", shelf, "--weighted"]
    rows = np.loadtxt(run(PROGRAM, "export", *reading, "-o", "-").splitlines())
    return Rule.folded(group, rows[:, :3], rows[:, 3])


def spare_unknowns(rule: Rule, equations: Equations) -> int:
    """An orbit has a weight, and as many coordinates less one as its mirror or axis has."""
    return round(float(np.einsum("nii->", rule.confiners()))) - len(equations.degrees)


def thinned(group: str, degree: int) -> Iterator[Rule]:
    """Takes away one orbit after another, trying first those that the others can best replace."""
    rule: Rule | None = entry("oh", degree + 2, group)
    while rule is not None:
        yield rule
        equations = Equations(rule, degree)
        jacobian, count = equations.linearised(rule)[0], len(rule.points)
        # The length of the least step that takes an orbit's weight to zero.
        null = np.linalg.svd(jacobian)[2][len(jacobian) :]
        ease = (null[:, 2 * count :] ** 2).sum(axis=0)
        spare, larger, rule = spare_unknowns(rule, equations), rule, None
        costs = np.einsum("nii->n", larger.confiners()).round()
        for k in [k for k in np.argsort(-ease) if costs[k] <= spare][:4]:
            start = Rule(group, np.delete(larger.points, k, 0), np.delete(larger.weights, k))
            rule = Equations(start, degree).solved(start, patience=5)
            if rule is not None:
                break


def crowded(group: str, degree: int) -> Iterator[Rule]:
    """Random starts with fewer points than the entry. The program leaves out crowded mirrors."""
    rng, best = np.random.default_rng(degree), entry(group, degree, group)
    count, size = len(Equations(best, degree).degrees), len(best.rows())
    # The invariants that vanish on all nine mirrors must be met by the general orbits alone.
    least_general = len(Equations(best, degree - 18).degrees) / 3 if degree > 18 else 0
    for _ in range(20_000):
        kinds = np.array([[0, 0, 1], [1, 1, 1], [1, 1, 0]])[rng.random(3) < 0.6].tolist()
        diagonal, level = rng.integers(0, [degree // 4 + 1, degree // 8 + 1])
        kinds += [[1, 1, z] for z in np.tan(np.pi / 2 * stratified(diagonal, rng)) * 2**0.5]
        kinds += [[1, y, 0] for y in np.tan(np.pi / 4 * stratified(level, rng))]
        general = -((len(kinds) + diagonal + level - count) // 3)
        points = unit(np.array([*kinds, *rng.normal(size=(max(general, 0), 3))], LONG))
        start = Rule(group, points, np.ones(len(points), LONG))
        sizes = 1 / start.stabilisers().sum(axis=1)
        if general >= least_general and len(start.rows()) < size:
            rule = Equations(start, degree).solved(start._replace(weights=sizes / sizes.sum()), 4)
            if rule is not None:
                yield rule


def stratified(count: int, rng: np.random.Generator) -> Array:
    return (np.arange(count) + rng.uniform(0.2, 0.8, count)) / count


def slid(group: str, degree: int) -> Iterator[Rule]:
    """Gauss-Newton for the next degree's residual, within the rules that are exact."""
    rule = entry(group, degree, group)
    exact, further = Equations(rule, degree), Equations(rule, degree + 1)
    count, reach = len(exact.degrees), 0.5
    while spare_unknowns(rule, exact) > 0 and reach > 0.05:
        jacobian, tangents = further.linearised(rule)
        bound = np.linalg.svd(jacobian[:count], full_matrices=False)[2]
        free = jacobian[count:] - jacobian[count:] @ bound.T @ bound
        move = np.linalg.lstsq(free, -further.residuals(rule)[count:], rcond=1e-6)[0]
        start = exact.moved(rule, tangents, move * min(1, reach / np.abs(move).max()))
        trial = exact.solved(start, patience=3)
        if trial is None or further.misfit(trial) > 0.998 * further.misfit(rule):
            reach /= 3
        else:
            rule = trial
            yield rule


JOBS = {"thin": thinned, "crowd": crowded, "slide": slid}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("job", choices=list(JOBS))
    parser.add_argument("group", choices=["th", "oh"])
    parser.add_argument("degrees", type=int, nargs="+")
    a = parser.parse_args()
    if (a.job, a.group) == ("crowd", "th"):
        parser.error("crowd knows the mirrors of oh alone")
    for degree in a.degrees:
        keys = {"symmetry": a.group, "command": f"reshape.py {a.job} {a.group} {degree}"}
        if a.job == "slide":
            earlier = SHELVES[a.group].keys(degree)["command"].removesuffix("; " + keys["command"])
            keys["command"] = f"{earlier}; {keys['command']}"
        for rule in JOBS[a.job](a.group, degree):
            with tempfile.TemporaryDirectory() as scratch:
                np.savetxt(file := Path(scratch, "rule.txt"), rule.rows())
                outcome = offer(PROGRAM, file, degree, SHELVES[a.group], keys)
            print(f"t = {degree}: {outcome}", flush=True)
            if a.job == "slide" and outcome.endswith("too uneven"):
                break
    hand_down(PROGRAM)


if __name__ == "__main__":
    main()
