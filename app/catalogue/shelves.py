"""The catalogues' files, and the rule by which a new set takes an entry's place."""

import json
import math
import runpy
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "designs/catalogue/data"
PROGRAM = ROOT / "build/bin/tdesign"
# The tables read an entry's fields and rows. Importing their package would need NumPy.
parsed = runpy.run_path(str(ROOT / "app/tables/tdesign_tables/_pack.py"))["parsed"]


class Shelf(NamedTuple):
    folder: str
    max_mesh_ratio: float
    least_weight: float  # Relative to the mean.

    def file(self, degree: int) -> Path:
        return FOLDER / self.folder / f"t{degree:03}.txt"

    def keys(self, degree: int) -> dict[str, str]:
        return dict(parsed(self.file(degree))[0])


SHELVES = {
    "designs": Shelf("", 2, 1),
    "weighted": Shelf("weighted", 3, 0.1),
    "th": Shelf("weighted/th", 4, 0.05),
    "oh": Shelf("weighted/oh", 4, 0.05),
}


def run(program: Path, *arguments: object) -> str:
    """What the program prints. Status 1 only says that it has found no design."""
    done = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr.strip())
    return done.stdout


class Standing(NamedTuple):
    points: int
    mesh_ratio: float
    residual: float
    least_weight: float
    beyond: float  # The residual in the next three degrees, each with half the say of the last.

    @staticmethod
    def of(program: Path, file: Path, degree: int, *reading: str) -> "Standing":
        options = ["-t", degree, "--sigma", "skip", "--threads", 1, "--json", *reading]
        report = json.loads(run(program, "verify", file, *options))
        shares = report["residual_by_degree"][degree : degree + 3]
        return Standing(
            report["points"],
            round(report["mesh_ratio"] or 1e9, 4),
            report["residual"],
            report["weighted"]["min"] if report["weighted"] else 1,
            round(math.hypot(*(share / 2**k for k, share in enumerate(shares))), 6),
        )


def rows_of(program: Path, file: Path, symmetry: str, weighted: bool) -> list[str]:
    """One point of each orbit and, in a rule, the weight of that point."""

    def export(*options: str) -> list[list[str]]:
        text = run(program, "export", file, "-o", "-", "--weighted", *options)
        return [row.split() for row in text.splitlines() if not row.startswith("#")]

    def place(row: list[str]) -> tuple[float, ...]:
        return tuple(round(float(number), 9) for number in row[:3])

    weights = {place(row): row[3:] if weighted else [] for row in export()}
    orbits = export("--orbits", "--symmetry", symmetry)
    return [" ".join(row[:3] + weights[place(row)]) for row in orbits]


def offer(
    program: Path, file: Path, degree: int, shelf: Shelf, keys: dict[str, str], even: bool = False
) -> str:
    """Makes the file's set the entry, if it is better. Returns a line that says so.

    Fewer points are better. Among as many, a design should have the lower mesh ratio, and a rule
    the lower residual beyond its degree, unless `even` is set. `keys` has the symmetry and command.
    """
    new = Standing.of(program, file, degree)
    found = (
        f"N = {new.points}, {keys['symmetry']}, mesh ratio {new.mesh_ratio}, beyond {new.beyond}"
    )
    if new.residual > 1e-15 * (degree + 10):
        return f"{found}: not accurate enough"
    if new.mesh_ratio > shelf.max_mesh_ratio or new.least_weight < shelf.least_weight:
        return f"{found}: too uneven"
    if shelf.file(degree).exists():
        expansion = ["--expand", shelf.keys(degree)["symmetry"]]
        old = Standing.of(program, shelf.file(degree), degree, *expansion)
        ranks = [
            (s.points, s.beyond if shelf.folder and not even else s.mesh_ratio) for s in (new, old)
        ]
        if ranks[0] >= ranks[1]:
            return f"{found}: no better"
    header = {"degree": degree, "points": new.points, "symmetry": keys["symmetry"]}
    header |= {"mesh_ratio": new.mesh_ratio, "command": keys["command"]}
    lines = [f"# {key}: {value}" for key, value in header.items()]
    lines += rows_of(program, file, keys["symmetry"], bool(shelf.folder))
    shelf.file(degree).write_text("\n".join(lines) + "\n")
    return f"{found}: stored"


def hand_down(program: Path) -> None:
    """An Oh rule is a Th rule, a Th rule or a design is a rule, and all have lower degrees too."""
    heirs = {"oh": ["th", "weighted"], "th": ["weighted"], "designs": ["weighted"], "weighted": []}
    for name, others in heirs.items():
        shelf = SHELVES[name]
        step = 2 if name in ("th", "oh") else 1
        for degree in (t for t in range(200, 0, -1) if shelf.file(t).exists()):
            keys = shelf.keys(degree)
            for heir, lower in [(name, degree - step), *((other, degree) for other in others)]:
                if lower < 1 or int(keys["points"]) >= int(SHELVES[heir].keys(lower)["points"]):
                    continue
                with tempfile.TemporaryDirectory() as scratch:
                    file = Path(scratch, "rule.txt")
                    reading = [shelf.file(degree), "--expand", keys["symmetry"]]
                    run(program, "export", *reading, "--weighted", "-o", file)
                    group = {"symmetry": "th"} if heir == "th" else {}
                    outcome = offer(program, file, lower, SHELVES[heir], keys | group)
                if outcome.endswith("stored"):
                    print(f"{name} {degree} for {heir} {lower}: {outcome}", flush=True)
