#!/usr/bin/env python3
"""Improve the rules with mirrors in ways that the program's search lacks.

    app/catalogue/reshape.py thin oh 49 51      from the next degree's rule, less some orbits
    app/catalogue/reshape.py slide th 83 89     spend spare unknowns on the next degree

It needs the built program and NumPy.
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from orbits import Equations, Rule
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


JOBS = {"thin": thinned, "slide": slid}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("job", choices=list(JOBS))
    parser.add_argument("group", choices=["th", "oh"])
    parser.add_argument("degrees", type=int, nargs="+")
    a = parser.parse_args()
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
