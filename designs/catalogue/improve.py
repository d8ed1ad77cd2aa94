#!/usr/bin/env python3
"""Search for smaller or more even designs, and store each one that beats its catalogue entry.

    designs/catalogue/improve.py 20 30 --seed 2 --time-limit 60
    designs/catalogue/improve.py 20 30 --spread 1.6 --time-limit 60

Further options, such as --weighted, go to `tdesign generate`. Rebuild afterwards:
the entries are compiled in.
"""

import argparse
import itertools
import json
import subprocess
import tempfile
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
MAX_MESH_RATIO = {"design": 2, "rule": 3}
GROUP_ORDERS = {
    "none": 1,
    "antipodal": 2,
    "s6": 6,
    "s10": 10,
    "tetrahedral": 12,
    "octahedral": 24,
    "icosahedral": 60,
}
AXIS_ORBITS = {
    "s6": (2,),
    "s10": (2,),
    "tetrahedral": (4, 4, 6),
    "octahedral": (6, 8, 12),
    "icosahedral": (12, 20, 30),
}


def axis_orbit_starts(symmetry: str, fixed: int) -> list[int]:
    """Where the orbits begin among this many points on axes."""
    orbits = AXIS_ORBITS.get(symmetry, ())
    for count in range(len(orbits) + 1):
        for sizes in itertools.combinations(orbits, count):
            if sum(sizes) == fixed:
                return [sum(sizes[:k]) for k in range(count)]
    raise ValueError(f"{symmetry} symmetry cannot have {fixed} points on axes")


def standing(entry: Path) -> tuple[float, float]:
    """An entry's N and mesh ratio; lower is better."""
    if not entry.exists():
        return float("inf"), float("inf")
    lines = entry.read_text().splitlines()
    keys = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
    return int(keys["points"]), float(keys["mesh_ratio"])


def improve(program: Path, degree: int, spread: float | None, options: list[str]) -> str:
    """Runs one search and returns a line that says what came of it."""
    weighted = "--weighted" in options
    entry = FOLDER / ("weighted" if weighted else "") / f"t{degree:03}.txt"
    limit = MAX_MESH_RATIO["rule" if weighted else "design"]
    points, mesh_ratio = standing(entry)
    if "-N" not in options:
        if spread and mesh_ratio <= spread:
            return "even enough"
        options = ["-N", str(points) if spread else "fewest", *options]
    with tempfile.TemporaryDirectory() as scratch:
        command = [str(program), "generate", "-t", str(degree), *options]
        command += ["--max-mesh-ratio", str(spread or limit), "--sigma", "skip", "--json"]
        command += ["-o", str(Path(scratch) / "design.h5")]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        # A design that falls short of the spread asked for may still beat the entry.
        if run.returncode not in (0, 1):
            return run.stderr.strip()
        report = json.loads(run.stdout)
        export = [str(program), "export", report["output"], "-o", "-", "--format", "txt"]
        export += ["--weighted"] if weighted else []
        rows = subprocess.check_output(export, text=True).splitlines()

    report["mesh_ratio"] = round(report["mesh_ratio"], 4)
    found = f"N = {report['points']}, {report['symmetry']}, mesh ratio {report['mesh_ratio']}"
    found += f", {report['seconds']:.1f} s"
    if (report["weighted"] or report)["residual"] > 1e-15 * (degree + 10):
        return f"{found}: not accurate enough"
    if report["mesh_ratio"] > limit or (report["points"], report["mesh_ratio"]) >= standing(entry):
        return f"{found}: no better"

    # The free orbits come last, each led by its representative.
    order = GROUP_ORDERS[report["symmetry"]]
    fixed = len(rows) - order * report["orbits"]
    representatives = rows[fixed::order]
    if weighted:
        representatives[:0] = [rows[k] for k in axis_orbit_starts(report["symmetry"], fixed)]
    keys = ("degree", "points", "symmetry", "orbits", "mesh_ratio")
    header = [f"# {key}: {report[key]}" for key in keys]
    header.append(f"# command: tdesign generate {report['options']}")
    entry.write_text("\n".join(header + representatives) + "\n")
    return f"{found}: stored"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("first", type=int, help="first degree")
    parser.add_argument("last", type=int, help="last degree")
    parser.add_argument("--program", type=Path, default=FOLDER.parents[1] / "build/bin/tdesign")
    parser.add_argument("--spread", type=float, help="keep N, and aim at this mesh ratio")
    arguments, options = parser.parse_known_args()
    for degree in range(arguments.first, arguments.last + 1):
        outcome = improve(arguments.program, degree, arguments.spread, options)
        print(f"t = {degree}: {outcome}", flush=True)


if __name__ == "__main__":
    main()
