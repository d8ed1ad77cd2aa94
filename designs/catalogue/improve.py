#!/usr/bin/env python3
"""Search for smaller or more even designs, and store each one that beats its catalogue entry.

    designs/catalogue/improve.py 20 30 --seed 2 --time-limit 60
    designs/catalogue/improve.py 20 30 --spread 1.6 --time-limit 60
    designs/catalogue/improve.py 21 31 --catalogue th --time-limit 10

Further options, such as --weighted, go to `tdesign generate`. Rebuild afterwards:
the entries are compiled in.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent
MAX_MESH_RATIO = {"": 2, "weighted": 3, "weighted/th": 4, "weighted/oh": 4}


def standing(entry: Path) -> tuple[float, float]:
    """An entry's N and mesh ratio; lower is better."""
    if not entry.exists():
        return float("inf"), float("inf")
    lines = entry.read_text().splitlines()
    keys = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
    return int(keys["points"]), float(keys["mesh_ratio"])


def rows_of(program: Path, report: Any) -> list[str]:
    """One point of each orbit and, in a rule, the weight of that point."""

    def export(*options: str) -> list[list[str]]:
        command = [str(program), "export", report["output"], "-o", "-", "--weighted", *options]
        return [row.split() for row in subprocess.check_output(command, text=True).splitlines()]

    def place(row: list[str]) -> tuple[float, ...]:
        return tuple(round(float(number), 9) for number in row[:3])

    weights = {place(row): row[3:] if report["weighted"] else [] for row in export()}
    orbits = export("--orbits", "--symmetry", report["symmetry"])
    return [" ".join(row[:3] + weights[place(row)]) for row in orbits]


def store(program: Path, report: Any, shelf: str) -> str:
    """Makes a run's result the entry, if it is better. Returns a line that says so."""
    degree, report["mesh_ratio"] = report["degree"], round(report["mesh_ratio"] or 1e9, 4)
    entry = FOLDER / shelf / f"t{degree:03}.txt"
    found = f"N = {report['points']}, {report['symmetry']}, mesh ratio {report['mesh_ratio']}"
    found += f", {report['seconds']:.1f} s"
    if (report["weighted"] or report)["residual"] > 1e-15 * (degree + 10):
        return f"{found}: not accurate enough"
    too_uneven = report["mesh_ratio"] > MAX_MESH_RATIO[shelf]
    if too_uneven or (report["points"], report["mesh_ratio"]) >= standing(entry):
        return f"{found}: no better"
    header = [f"# {key}: {report[key]}" for key in ("degree", "points", "symmetry", "mesh_ratio")]
    header.append(f"# command: tdesign generate {report['options']}")
    entry.write_text("\n".join(header + rows_of(program, report)) + "\n")
    return f"{found}: stored"


def improve(
    program: Path, degree: int, shelf: str, spread: float | None, options: list[str]
) -> str:
    """Runs one search and returns a line that says what came of it."""
    points, mesh_ratio = standing(FOLDER / shelf / f"t{degree:03}.txt")
    if "-N" not in options:
        if spread and mesh_ratio <= spread:
            return "even enough"
        options = ["-N", str(points) if spread else "fewest", *options]
    with tempfile.TemporaryDirectory() as scratch:
        command = [str(program), "generate", "-t", str(degree), *options, "--json"]
        command += ["--max-mesh-ratio", str(spread or MAX_MESH_RATIO[shelf]), "--sigma", "skip"]
        command += ["-o", str(Path(scratch) / "design.h5")]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        # A design that falls short of the spread asked for may still beat the entry.
        if run.returncode not in (0, 1):
            return run.stderr.strip()
        return store(program, json.loads(run.stdout), shelf)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("first", type=int, help="first degree")
    parser.add_argument("last", type=int, help="last degree")
    parser.add_argument("--program", type=Path, default=FOLDER.parents[1] / "build/bin/tdesign")
    parser.add_argument("--spread", type=float, help="keep N, and aim at this mesh ratio")
    parser.add_argument("--catalogue", choices=["th", "oh"], help="the rules of this symmetry")
    arguments, options = parser.parse_known_args()
    shelf = "weighted" if "--weighted" in options else ""
    if arguments.catalogue:
        shelf = f"weighted/{arguments.catalogue}"
        options += ["--weighted", "--symmetry", arguments.catalogue]
    for degree in range(arguments.first, arguments.last + 1):
        if arguments.catalogue and degree % 2 == 0:
            continue
        outcome = improve(arguments.program, degree, shelf, arguments.spread, options)
        print(f"t = {degree}: {outcome}", flush=True)


if __name__ == "__main__":
    main()
