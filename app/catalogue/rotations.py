#!/usr/bin/env python3
"""Search for smaller sets of rotations, and keep each one that is the smallest for some particle.

    app/catalogue/rotations.py 2 3 4 --weighted --attempts 200
    app/catalogue/rotations.py 30 33 --particle octahedral --seed 2

It needs the built program, NumPy, and app/tables on PYTHONPATH.
Rebuild afterwards: the entries are compiled in.
"""

import argparse
import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import tdesign_tables
from cosets import Array, Cosets, Group
from shelves import FOLDER as DATA
from shelves import PROGRAM, parsed

FOLDER = DATA / "rotations"
MATRICES = {
    name: np.reshape(matrices, (-1, 3, 3)).astype(float)
    for name, matrices in json.loads((DATA / "groups.json").read_text()).items()
}
# The groups whose cosets serve each particle in full.
GROUPS = {
    "none": [name for name, matrices in MATRICES.items() if np.linalg.det(matrices).min() > 0],
    "tetrahedral": ["tetrahedral", "octahedral", "icosahedral"],
    "octahedral": ["octahedral"],
    "icosahedral": ["icosahedral"],
}
MAX_UNKNOWNS = 1200
# Above this degree the search starts from rules on the sphere, which the program finds faster.
LAST_RANDOM_START = 23


class Shape(NamedTuple):
    group: str
    spins: int
    cosets: int
    from_sphere: bool = False

    def size(self, degree: int) -> int:
        return len(MATRICES[self.group]) * min(self.spins, degree + 1) * self.cosets


def sphere_rule(degree: int, weighted: bool) -> tuple[Array, Array]:
    if weighted:
        return tdesign_tables.rule(degree)
    points = tdesign_tables.design(degree)
    return points, np.ones(len(points))


def entries() -> Iterator[tuple[Path, int, bool, Shape]]:
    for file in sorted(FOLDER.glob("r[0-9]*.txt")):
        keys, rows = parsed(file)
        shape = Shape(keys["symmetry"], int(keys["spins"]), len(rows))
        yield file, int(keys["degree"]), keys["weights"] == "positive", shape


def smallest(degree: int, weighted: bool, particle: str) -> tuple[float, Path | None]:
    """The number of rotations to beat, and the entry that has it."""
    product = (degree + 1) * len(sphere_rule(degree, weighted)[0]) if particle == "none" else np.inf
    sizes = [
        (shape.size(degree), file)
        for file, reach, has_weights, shape in entries()
        if reach >= degree and weighted >= has_weights and shape.group in GROUPS[particle]
    ]
    return min([(product, None), *sizes], key=lambda pair: pair[0])


def shapes(groups: dict[str, Group], degree: int, weighted: bool) -> Iterator[Shape]:
    """Those with at least as many unknowns as equations, and a few more."""
    for name, group in groups.items():
        on_sphere = group.equations(degree, degree + 1)
        for spins in range(1, degree + 2):
            equations = group.equations(degree, spins)
            gauge = weighted + group.gauge + (3 if spins == 1 else 1)
            # The equations of the row m = 0 do not depend on alpha.
            least = max(
                -(-(equations + gauge) // (3 + weighted)) if spins <= degree else 1,
                -(-(on_sphere + weighted + group.gauge) // (2 + weighted)),
            )
            for cosets in range(least, least + 3 + least // 12):
                if degree <= LAST_RANDOM_START and cosets * (3 + weighted) <= MAX_UNKNOWNS:
                    yield Shape(name, spins, cosets)
                elif degree > LAST_RANDOM_START and equations - on_sphere < 0.9 * cosets:
                    yield Shape(name, spins, cosets, from_sphere=True)
            # The sphere's best rules have fewer points than that count allows.
            points = len(sphere_rule(degree, weighted)[0])
            if name == "none" and 0 < equations - on_sphere <= points + 2:
                yield Shape(name, spins, points, from_sphere=True)


def orbits_on_sphere(shape: Shape, degree: int, weighted: bool, seed: int) -> Array | None:
    """Rows of x, y, z and a weight: one point of each orbit of a rule with the shape's group."""
    if shape.group == "none" and shape.cosets == len(sphere_rule(degree, weighted)[0]):
        return np.column_stack(sphere_rule(degree, weighted))
    count = shape.cosets * len(MATRICES[shape.group])
    words = f"generate -t {degree} -N {count} --symmetry {shape.group} --seed {seed} --threads 1"
    words += " --weighted" * weighted + " --time-limit 10 --sigma skip --orbits --weights 1 -q -o -"
    found = subprocess.run([PROGRAM, *words.split()], capture_output=True, text=True)
    return np.loadtxt(found.stdout.splitlines(), ndmin=2) if found.returncode == 0 else None


def attempt(
    problem: Cosets, shape: Shape, weighted: bool, rng: np.random.Generator
) -> Array | None:
    """The rows of an exact set, from one random start."""
    rows = rng.uniform(-np.pi, np.pi, (shape.cosets, 4))
    if shape.from_sphere:
        # The bottom rows of the matrices are a rule on the sphere, and only alpha is left to find.
        orbits = orbits_on_sphere(shape, problem.degree, weighted, int(rng.integers(10**6)))
        if orbits is None:
            return None
        x, y, z, weights = orbits.T
        rows[:, 1], rows[:, 2] = np.arctan2(np.hypot(x, y), z), np.arctan2(y, -x)
        rows[:, 3] = np.log(weights) * weighted
        rows = problem.solve(rows, [0], 100)
        if problem.degree > LAST_RANDOM_START and problem.residual(rows) > 1e-6:
            return None
    else:
        rows[:, 1], rows[:, 3] = np.arccos(rows[:, 1] / np.pi), 0
        rows = problem.solve(rows, [0, 1, 2], 15)
    rows = problem.solve(rows, range(3 + weighted), 400)
    return rows if problem.residual(rows) < 5e-14 and np.ptp(rows[:, 3]) < np.log(20) else None


def store(rows: Array, shape: Shape, degree: int, weighted: bool, command: str) -> None:
    kind = "positive" if weighted else "equal"
    rows[:, 3] = np.exp(rows[:, 3]) / np.exp(rows[:, 3]).sum()
    keys = dict(degree=degree, weights=kind, symmetry=shape.group, spins=shape.spins)
    lines = [f"# {key}: {value}" for key, value in {**keys, "command": command}.items()]
    lines += [" ".join(map(repr, row[: 3 + weighted])) for row in rows.tolist()]
    (FOLDER / f"r{degree:03}-{kind}-{shape.group}.txt").write_text("\n".join(lines) + "\n")


def search(degree: int, weighted: bool, particle: str, seed: int, attempts: range) -> None:
    """Each attempt draws a shape by its own number, and is skipped if that would gain nothing."""
    groups = {name: Group(MATRICES[name], degree) for name in GROUPS[particle]}
    choices = sorted(shapes(groups, degree, weighted), key=lambda shape: shape.size(degree))
    best = smallest(degree, weighted, particle)[0]
    for number in attempts:
        rng = np.random.default_rng([seed, degree, number])
        shape = choices[int(min(len(choices), 60) ** rng.random()) - 1]
        if shape.size(degree) >= best:
            continue
        rows = attempt(Cosets(groups[shape.group], degree, shape.spins), shape, weighted, rng)
        if rows is not None:
            best = shape.size(degree)
            flags = f"{' --weighted' * weighted} --particle {particle} --seed {seed}"
            command = f"rotations.py {degree}{flags} --first {number} --attempts 1"
            store(rows, shape, degree, weighted, command)
    print(f"t = {degree}: {best} rotations, where the count allows {choices[0].size(degree)}")


def prune() -> None:
    needed = {
        smallest(degree, weighted, particle)[1]
        for degree in {entry[1] for entry in entries()}
        for weighted in (False, True)
        for particle in GROUPS
        if weighted or degree <= max(tdesign_tables.sizes("design"))
    }
    for file in {entry[0] for entry in entries()} - needed:
        file.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("degrees", type=int, nargs="*")
    parser.add_argument("--weighted", action="store_true")
    parser.add_argument("--particle", choices=list(GROUPS), default="none")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--attempts", type=int, default=50)
    parser.add_argument("--first", type=int, default=0, help="the number of the first attempt")
    parser.add_argument("--prune", action="store_true", help="remove the entries that are beaten")
    a = parser.parse_args()
    for degree in a.degrees:
        search(degree, a.weighted, a.particle, a.seed, range(a.first, a.first + a.attempts))
    if a.prune:
        prune()


if __name__ == "__main__":
    main()
