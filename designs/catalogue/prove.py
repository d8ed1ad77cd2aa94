#!/usr/bin/env python3
"""Prove the entries of both catalogues again, and mark those that succeed.

    designs/catalogue/prove.py
    designs/catalogue/prove.py --unmarked

It proves the entries that are compiled into the program, so build before and after. A mark holds
the digest of what was proved, and lapses when the entry changes. Exits with 1 if a proof fails.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent


def report(program: Path, *arguments: str) -> Any:
    run = subprocess.run([program, *arguments, "--json"], capture_output=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(run.stderr.decode())
    return json.loads(run.stdout)


def prove(program: Path, degree: int, kind: list[str]) -> Any:
    with tempfile.TemporaryDirectory() as scratch:
        points = str(Path(scratch) / "entry.txt")
        report(program, "catalogue", "-t", str(degree), *kind, "--sigma", "skip", "-o", points)
        return report(program, "prove", points, "-t", str(degree), *kind)


def mark(entry: Path, digest: str | None) -> None:
    text = entry.read_text()
    if text.startswith("# proved: "):
        text = text.partition("\n")[2]
    entry.write_text(f"# proved: {digest}\n{text}" if digest else text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--program", type=Path, default=FOLDER.parents[1] / "build/bin/tdesign")
    parser.add_argument("--unmarked", action="store_true", help="skip those with a valid mark")
    arguments = parser.parse_args()
    failures = 0
    for name, folder, kind in (
        ("design", FOLDER, []),
        ("rule", FOLDER / "weighted", ["--weighted"]),
    ):
        for entry in report(arguments.program, "catalogue", *kind)["entries"]:
            if arguments.unmarked and entry["proved"]:
                continue
            degree = entry["degree"]
            proof = prove(arguments.program, degree, kind)
            mark(folder / f"t{degree:03}.txt", entry["digest"] if proof["proved"] else None)
            failures += not proof["proved"]
            outcome = proof["reason"] or f"radius {proof['radius']:.0e}, {proof['symmetry']}"
            print(f"{name} {degree}: {proof['seconds']:.1f} s, {outcome}", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
