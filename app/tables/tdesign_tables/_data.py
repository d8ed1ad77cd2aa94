"""The packed catalogues, in the layout that _pack.py describes."""

from __future__ import annotations

import functools
import json
import operator
import pkgutil
from typing import NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Entry(TypedDict):
    degree: int
    points: int
    runs: list[list[int]]


class CosetEntry(TypedDict):
    degree: int
    weighted: bool
    spins: int
    run: list[int]


def width_of(catalogue: str) -> int:
    """The numbers in a row."""
    return 3 if catalogue == "design" else 4


def command_for(catalogue: str, degree: str) -> str:
    """The command that makes what the catalogue lacks."""
    kind, _, symmetry = catalogue.partition("_")
    flags = (" --weighted" if kind == "rule" else "") + (
        f" --symmetry {symmetry}" if symmetry else ""
    )
    return f"tdesign generate -t {degree}{flags}"


class Tables(NamedTuple):
    numbers: Array
    catalogues: dict[str, list[Entry]]
    licence: str
    cosets: list[CosetEntry]

    @staticmethod
    def unpack(files: dict[str, bytes]) -> Tables:
        return Tables(np.frombuffer(files["numbers.bin"], "<f8"), **json.loads(files["index.json"]))

    def matrices(self, place: int, count: int) -> Array:
        return self.numbers[place : place + 9 * count].reshape(count, 3, 3)

    def entry(self, catalogue: str, degree: int) -> Entry:
        """The first that reaches the degree."""
        degree, entries = operator.index(degree), self.catalogues[catalogue]
        for entry in entries:
            if 1 <= degree <= entry["degree"]:
                return entry
        raise ValueError(
            f"the tables have degrees 1 to {entries[-1]['degree']}, not {degree}; others are made "
            f"by: {command_for(catalogue, str(degree) if degree > 0 else 'T')}"
        )

    def expand(self, catalogue: str, degree: int) -> tuple[Array, Array]:
        """The points, and for each the last number of its row."""
        width, points, weights = width_of(catalogue), [], []
        for matrix, order, row, count in self.entry(catalogue, degree)["runs"]:
            g = self.matrices(matrix, order)
            p = self.numbers[row : row + width * count].reshape(count, width, 1, 1)
            # A matrix product would round differently from one machine to the next.
            points.append(g[..., 0] * p[:, 0] + g[..., 1] * p[:, 1] + g[..., 2] * p[:, 2])
            weights.append(np.repeat(p[:, -1], order))
        return (
            np.concatenate([block.reshape(-1, 3) for block in points]),
            np.concatenate(weights, dtype=np.float64),
        )


@functools.cache
def tables() -> Tables:
    try:
        names = ("index.json", "numbers.bin")
        return Tables.unpack({name: pkgutil.get_data(__name__, name) or b"" for name in names})
    except FileNotFoundError:
        from pathlib import Path

        from ._pack import pack

        # The package is running from a checkout.
        return Tables.unpack(pack(Path(__file__).resolve().parents[3]))
