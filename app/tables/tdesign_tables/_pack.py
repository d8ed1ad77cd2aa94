"""From the catalogue's text files to the package's data. It needs only the standard library.

`numbers.bin` is one list of little-endian doubles: matrices by rows, and rows of x, y, z and, in a
rule, a weight. `index.json` gives each catalogue's entries, and each entry's runs. A run is the
place and number of its matrices, then those of its rows. Each row gives a point for each matrix.
An entry of rotations has one run, whose rows are three Euler angles and perhaps a weight.
"""

from __future__ import annotations

import itertools
import json
import math
import struct
from collections.abc import Iterable, Sequence
from pathlib import Path

Numbers = tuple[float, ...]


def _distinct(group: Sequence[Numbers], row: Numbers) -> tuple[Numbers, ...]:
    """The elements that give the row's point its distinct images."""
    x, y, z = row[:3]
    images = [[g[i] * x + g[i + 1] * y + g[i + 2] * z for i in (0, 3, 6)] for g in group]
    if all(math.dist(images[0], image) > 1e-9 for image in images[1:]):
        return tuple(group)
    return tuple(
        g
        for k, g in enumerate(group)
        if all(math.dist(images[k], earlier) > 1e-9 for earlier in images[:k])
    )


def parsed(file: Path) -> tuple[dict[str, str], list[Numbers]]:
    lines = file.read_text(encoding="utf-8").splitlines()
    fields = dict(line[2:].split(": ", 1) for line in lines if line[:1] == "#")
    return fields, [tuple(map(float, line.split())) for line in lines if line[:1] != "#"]


class Packer:
    def __init__(self, groups: dict[str, list[list[float]]]) -> None:
        self.groups = {name: [tuple(g) for g in group] for name, group in groups.items()}
        self.numbers: list[float] = []
        self.places: dict[tuple[Numbers, ...], int] = {}

    def add(self, rows: Iterable[Numbers]) -> list[int]:
        """Their place among the numbers, and their count."""
        block = tuple(rows)
        if block not in self.places:
            self.places[block] = len(self.numbers)
            self.numbers.extend(itertools.chain.from_iterable(block))
        return [self.places[block], len(block)]

    def entry(self, file: Path) -> dict[str, object]:
        fields, rows = parsed(file)
        group, points = self.groups[fields["symmetry"]], int(fields["points"])
        orbits = [(_distinct(group, row), row) for row in rows]
        runs = [
            self.add(matrices) + self.add(row for _, row in run)
            for matrices, run in itertools.groupby(orbits, key=lambda orbit: orbit[0])
        ]
        return {"degree": int(fields["degree"]), "points": points, "runs": runs}

    def cosets(self, file: Path) -> dict[str, object]:
        fields, rows = parsed(file)
        return {
            "degree": int(fields["degree"]),
            "weighted": fields["weights"] == "positive",
            "spins": int(fields["spins"]),
            "run": self.add(self.groups[fields["symmetry"]]) + self.add(rows),
        }


def pack(checkout: Path) -> dict[str, bytes]:
    """The data files' contents by their names. A folder within `weighted` is one more catalogue."""
    source = checkout / "designs/catalogue/data"
    folders = {"design": source, "rule": source / "weighted"}
    folders.update({f"rule_{f.name}": f for f in sorted(folders["rule"].iterdir()) if f.is_dir()})
    packer = Packer(json.loads((source / "groups.json").read_text(encoding="utf-8")))
    index = {
        "licence": (checkout / "LICENSE").read_text(encoding="utf-8"),
        "catalogues": {
            name: [packer.entry(file) for file in sorted(folder.glob("t[0-9]*.txt"))]
            for name, folder in folders.items()
        },
        "cosets": [packer.cosets(file) for file in sorted(source.glob("rotations/r[0-9]*.txt"))],
    }
    return {
        "index.json": json.dumps(index, separators=(",", ":")).encode(),
        "numbers.bin": struct.pack(f"<{len(packer.numbers)}d", *packer.numbers),
    }
