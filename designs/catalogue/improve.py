#!/usr/bin/env python3
"""Search for smaller designs, and store each one that beats its catalogue entry.

    designs/catalogue/improve.py 20 30 --seed 2 --time-limit 60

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
MAX_MESH_RATIO = {"design": 2.1, "rule": 3}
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


def improve(program: Path, degree: int, options: list[str]) -> str:
    """Runs one search and returns a line that says what came of it."""
    weighted = "--weighted" in options
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch) / "design.txt"
        count = [] if "-N" in options else ["-N", "fewest"]
        command = [str(program), "generate", "-t", str(degree), *count, *options]
        command += [
            "--max-mesh-ratio",
            str(MAX_MESH_RATIO["rule" if weighted else "design"]),
            "--sigma",
            "skip",
        ]
        run = subprocess.run(
            [*command, "--json", "-o", str(output)], capture_output=True, text=True, check=False
        )
        if run.returncode != 0:
            return run.stderr.strip()
        rows = output.read_text().splitlines()

    report = json.loads(run.stdout)
    report["mesh_ratio"] = round(report["mesh_ratio"], 4)
    entry = FOLDER / ("weighted" if weighted else "") / f"t{degree:03}.txt"
    found = f"N = {report['points']}, {report['symmetry']}, mesh ratio {report['mesh_ratio']}"
    found += f", {report['seconds']:.1f} s"
    if (report["weighted"] or report)["residual"] > 1e-15 * (degree + 10):
        return f"{found}: not accurate enough"
    if (report["points"], report["mesh_ratio"]) >= standing(entry):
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
    arguments, options = parser.parse_known_args()
    for degree in range(arguments.first, arguments.last + 1):
        print(f"t = {degree}: {improve(arguments.program, degree, options)}", flush=True)


if __name__ == "__main__":
    main()
