"""From the catalogue's text files to the package's data. It needs only the standard library.

`numbers.bin` is one list of little-endian doubles: matrices by rows, and rows of x, y, z and, in a
rule, a weight. `index.json` gives each catalogue's entries, and each entry's runs. A run is the
place and number of its matrices, then those of its rows. Each row gives a point for each matrix.
"""

from __future__ import annotations

import itertools
import json
import math
import struct
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

Numbers = tuple[float, ...]


def _product(a: Sequence[Decimal], b: Sequence[Decimal]) -> list[Decimal]:
    return [
        sum((a[i + k] * b[3 * k + j] for k in range(3)), Decimal())
        for i in (0, 3, 6)
        for j in range(3)
    ]


class Group:
    def __init__(self, lines: list[list[str]]) -> None:
        generators = [[Decimal(n) for n in rest] for word, *rest in lines if word == "generator"]
        # With 28 digits, each entry is rounded from its true value.
        exact = [[Decimal(int(k % 4 == 0)) for k in range(9)]]
        for element in exact:
            for generator in generators:
                found = _product(generator, element)
                if all(max(abs(a - b) for a, b in zip(found, g)) > 1e-9 for g in exact):
                    exact.append(found)
        self.elements = [tuple(float(n) if abs(n) > 1e-20 else 0.0 for n in g) for g in exact]
        axes = [[Decimal(n) for n in rest] for word, *rest in lines if word == "axis"]
        self.axes = [
            tuple(float(n / sum((c * c for c in axis), Decimal()).sqrt()) for n in axis)
            for axis in axes
        ]

    def distinct(self, row: Numbers) -> tuple[Numbers, ...]:
        """The elements that give the row's point its distinct images."""
        x, y, z = row[:3]
        images = [
            [g[i] * x + g[i + 1] * y + g[i + 2] * z for i in (0, 3, 6)] for g in self.elements
        ]
        if all(math.dist(images[0], image) > 1e-9 for image in images[1:]):
            return tuple(self.elements)
        return tuple(
            g
            for k, g in enumerate(self.elements)
            if all(math.dist(images[k], earlier) > 1e-9 for earlier in images[:k])
        )

    def on_axes(self, count: int) -> list[Numbers]:
        """The rows of the orbits that have this many points together."""
        for subset in range(2 ** len(self.axes)):
            rows = [axis for k, axis in enumerate(self.axes) if subset >> k & 1]
            if sum(len(self.distinct(row)) for row in rows) == count:
                return rows
        raise ValueError(f"no orbits on the group's axes have {count} points")


def _rows_of(text: str) -> list[list[str]]:
    return [line.split() for line in text.splitlines() if line.strip() and line[0] != "#"]


def _groups(file: Path) -> dict[str, Group]:
    lines: dict[str, list[list[str]]] = {}
    for words in _rows_of(file.read_text(encoding="utf-8")):
        if words[0] == "group":
            current = lines.setdefault(words[1], [])
        else:
            current.append(words)
    return {name: Group(own) for name, own in lines.items()}


class Packer:
    def __init__(self, groups: dict[str, Group]) -> None:
        self.groups = groups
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
        text = file.read_text(encoding="utf-8")
        fields = dict(line[2:].split(": ", 1) for line in text.splitlines() if line[:1] == "#")
        group, points = self.groups[fields["symmetry"]], int(fields["points"])
        rows = [tuple(map(float, words)) for words in _rows_of(text)]
        orbits = [(group.distinct(row), row) for row in rows]
        missing = points - sum(len(matrices) for matrices, _ in orbits)
        orbits[:0] = [(group.distinct(row), row) for row in group.on_axes(missing)]
        runs = [
            self.add(matrices) + self.add(row for _, row in run)
            for matrices, run in itertools.groupby(orbits, key=lambda orbit: orbit[0])
        ]
        return {"degree": int(fields["degree"]), "points": points, "runs": runs}


def pack(checkout: Path) -> dict[str, bytes]:
    """The data files' contents by their names. A folder within `weighted` is one more catalogue."""
    source = checkout / "designs/catalogue"
    folders = {"design": source, "rule": source / "weighted"}
    folders.update({f"rule_{f.name}": f for f in sorted(folders["rule"].iterdir()) if f.is_dir()})
    packer = Packer(_groups(source / "groups.txt"))
    index = {
        "licence": (checkout / "LICENSE").read_text(encoding="utf-8"),
        "catalogues": {
            name: [packer.entry(file) for file in sorted(folder.glob("t[0-9]*.txt"))]
            for name, folder in folders.items()
        },
    }
    return {
        "index.json": json.dumps(index, separators=(",", ":")).encode(),
        "numbers.bin": struct.pack(f"<{len(packer.numbers)}d", *packer.numbers),
    }
