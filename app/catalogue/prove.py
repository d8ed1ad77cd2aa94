#!/usr/bin/env python3
"""Prove the entries of all catalogues again, and mark those that succeed.

    app/catalogue/prove.py
    app/catalogue/prove.py --unmarked

It proves the entries that are compiled into the program, so build before and after. A mark holds
the digest of what was proved, and prover.txt that of the prover; it lapses when either changes.
It also writes groups.json, from which the tables take the matrices of the entries' groups.
Exits with 1 if a proof fails, or leaves a larger radius than the manual promises.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from shelves import FOLDER, PROGRAM

# Of a point in radians, and of a weight over the mean.
MAX_RADII = {"radius": 1e-9, "weight_radius": 1e-7}


def report(program: Path, *arguments: str) -> Any:
    run = subprocess.run([program, *arguments, "--json"], capture_output=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(run.stderr.decode())
    return json.loads(run.stdout)


def prove(program: Path, degree: int, kind: list[str]) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        points = str(Path(scratch) / "entry.txt")
        report(program, "catalogue", "-t", str(degree), *kind, "--sigma", "skip", "-o", points)
        return report(program, "prove", points, "-t", str(degree), *kind[:1])


def fault_of(proof: Any) -> str | None:
    """Why a proof earns no mark."""
    if not proof["proved"]:
        return str(proof["reason"])
    for name, bound in MAX_RADII.items():
        if proof[name] is not None and not proof[name] <= bound:
            return f"the {name} is {proof[name]:.1e}, above {bound:.0e}"
    return None


def mark(entry: Path, digest: str | None) -> None:
    text = entry.read_text()
    if text.startswith("# proved: "):
        text = text.partition("\n")[2]
    entry.write_text(f"# proved: {digest}\n{text}" if digest else text)


def adopt_prover(digest: str) -> None:
    """The marks of another prover go first, so that a run that is cut short leaves none of them."""
    stamp = FOLDER / "prover.txt"
    if stamp.read_text().strip() != digest:
        for entry in FOLDER.rglob("t[0-9]*.txt"):
            mark(entry, None)
        stamp.write_text(digest + "\n")


def write_groups(groups: dict[str, list[list[float]]]) -> None:
    lines = [f"{json.dumps(name)}: {json.dumps(groups[name])}" for name in sorted(groups)]
    (FOLDER / "groups.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--program", type=Path, default=PROGRAM)
    parser.add_argument("--unmarked", action="store_true", help="skip those with a valid mark")
    arguments = parser.parse_args()
    adopt_prover(report(arguments.program, "catalogue")["prover"])
    failures = 0
    groups: dict[str, list[list[float]]] = {}
    for name, folder, kind in (
        ("design", FOLDER, []),
        ("rule", FOLDER / "weighted", ["--weighted"]),
        ("th rule", FOLDER / "weighted/th", ["--weighted", "--symmetry", "th"]),
        ("oh rule", FOLDER / "weighted/oh", ["--weighted", "--symmetry", "oh"]),
    ):
        listing = report(arguments.program, "catalogue", *kind)
        groups |= listing["groups"]
        for entry in listing["entries"]:
            if arguments.unmarked and entry["proved"]:
                continue
            degree = entry["degree"]
            proof = prove(arguments.program, degree, kind)
            fault = fault_of(proof)
            mark(folder / f"t{degree:03}.txt", None if fault else entry["digest"])
            failures += fault is not None
            outcome = fault or f"radius {proof['radius']:.0e}, {proof['symmetry']}"
            print(f"{name} {degree}: {proof['seconds']:.1f} s, {outcome}", flush=True)
    write_groups(groups)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
