"""The tables as C, Fortran and MATLAB. The code is in templates/, with $names for the data."""

from __future__ import annotations

import pkgutil
import struct
from collections.abc import Callable, Sequence
from string import Template

import numpy as np

from . import __version__, _rotations
from ._data import Array, Tables, command_for, width_of


class Selection:
    """The entries up to a degree, as flat lists whose places count from 0.

    An entry is its catalogue's place, its degree, its points, its first run and its number of runs.
    A degree whose rotations are cosets, and no product, has six numbers in `cosets`: the degree,
    the spins, and a run whose rows are three Euler angles and a weight.
    """

    def __init__(self, tables: Tables, max_degree: int | None) -> None:
        self.numbers: list[float] = []
        self.runs: list[int] = []
        self.entries: list[int] = []
        self.top: dict[str, int] = {}
        places: dict[bytes, int] = {}

        def add(numbers: Array) -> int:
            if numbers.tobytes() not in places:
                places[numbers.tobytes()] = len(self.numbers)
                self.numbers += numbers.ravel().tolist()
            return places[numbers.tobytes()]

        def copy(start: int, size: int) -> int:
            return add(tables.numbers[start : start + size])

        for place, (name, entries) in enumerate(tables.catalogues.items()):
            for entry in entries:
                runs = entry["runs"]
                self.entries += [
                    place,
                    entry["degree"],
                    entry["points"],
                    len(self.runs) // 4,
                    len(runs),
                ]
                for matrix, order, row, count in runs:
                    self.runs += [
                        copy(matrix, 9 * order),
                        order,
                        copy(row, width_of(name) * count),
                        count,
                    ]
                self.top[name] = entry["degree"]
                if max_degree is not None and entry["degree"] >= max_degree:
                    break
        # No language has an empty list, so the first six numbers stand for no degree.
        self.cosets = [0] * 6
        for degree in range(1, self.top["rule"] + 1):
            best = _rotations.smallest(tables, degree, True, np.eye(3)[None])
            if isinstance(best, _rotations.Cosets):
                rows, group, spins = best
                self.cosets += [degree, spins, add(group), len(group), add(rows), len(rows)]
        self.licence = tables.licence

    def notice(self, mark: str) -> str:
        """The version and the licence, as lines of a comment."""
        text = f"Written by tdesign_tables {__version__}.\n\n{self.licence}"
        return "\n".join(f"{mark} {line}".rstrip() for line in text.splitlines())

    def fill_each(self, template: str, rules_template: str) -> dict[str, str]:
        """A template for each catalogue: the first for designs, and the second for rules."""
        return {
            name: _fill(
                template if name == "design" else rules_template,
                name=name,
                place=place,
                top=top,
                command=command_for(name, "T"),
            )
            for place, (name, top) in enumerate(self.top.items())
        }


def _template(name: str) -> str:
    text = (pkgutil.get_data(__name__, f"templates/{name}") or b"").decode()
    return text.replace("\r\n", "\n")


def _fill(template: str, **values: object) -> str:
    return Template(template).substitute(values)


def _lines(words: Sequence[object], each: int) -> list[str]:
    return [", ".join(map(str, words[k : k + each])) for k in range(0, len(words), each)]


def _c(selection: Selection) -> dict[str, bytes]:
    def each(design: str, rule: str) -> str:
        return "\n".join(selection.fill_each(_template(design), _template(rule)).values())

    def listed(words: Sequence[object], count: int) -> str:
        return ",\n".join(_lines(words, count))

    text = _fill(
        _template("tables.h.in"),
        notice=selection.notice(" *"),
        declarations=each("design_declaration.h.in", "rule_declaration.h.in"),
        definitions=each("design.h.in", "rule.h.in"),
        numbers=listed(selection.numbers, 4),
        runs=listed(selection.runs, 4),
        entries=listed(selection.entries, 5),
        top=selection.top["rule"],
        rotations=_fill(_template("rotations.h.in"), cosets=listed(selection.cosets, 6)),
    )
    return {"tdesign_tables.h": text.encode()}


def _data_statements(array: str, words: Sequence[object], each: int) -> str:
    """A statement may have 255 further lines."""
    step = 200 * each
    return "\n".join(
        f"  data {array}({k + 1}:{min(k + step, len(words))}) / &\n    "
        + ", &\n    ".join(_lines(words[k : k + step], each))
        + " /"
        for k in range(0, len(words), step)
    )


def _fortran(selection: Selection) -> dict[str, bytes]:
    procedures = selection.fill_each(_template("design.f90.in"), _template("rule.f90.in"))
    procedures["rotations"] = _fill(_template("rotations.f90.in"), top=selection.top["rule"])
    data = [
        _data_statements("entries", selection.entries, 5),
        _data_statements("runs", selection.runs, 4),
        _data_statements("cosets", selection.cosets, 6),
        _data_statements("numbers", [f"{number!r}_dp" for number in selection.numbers], 3),
    ]
    text = _fill(
        _template("tables.f90.in"),
        notice=selection.notice("!"),
        names=", ".join(f"tdesign_{name}" for name in procedures),
        procedures="\n".join(procedures.values()),
        entries=len(selection.entries),
        runs=len(selection.runs),
        cosets=len(selection.cosets),
        numbers=len(selection.numbers),
        data="\n".join(data),
    )
    return {"tdesign_tables.f90": text.encode()}


def _mat_variable(name: str, values: Sequence[float], rows: int) -> bytes:
    """A matrix of doubles in a MAT-file of level 4, which every MATLAB and Octave reads."""
    header = struct.pack("<5i", 0, rows, len(values) // rows, 0, len(name) + 1)
    return header + name.encode() + b"\0" + np.array(values, "<f8").tobytes()


def _matlab(selection: Selection) -> dict[str, bytes]:
    functions = selection.fill_each(_template("design.m.in"), _template("rule.m.in"))
    functions["expand"] = _fill(_template("expand.m.in"), notice=selection.notice("%"))
    functions["rotations"] = _fill(_template("rotations.m.in"), top=selection.top["rule"])
    files = {f"tdesign_{name}.m": text.encode() for name, text in functions.items()}
    files["tdesign_tables.mat"] = (
        _mat_variable("entries", selection.entries, 5)
        + _mat_variable("runs", selection.runs, 4)
        + _mat_variable("cosets", selection.cosets, 6)
        + _mat_variable("numbers", selection.numbers, 1)
    )
    return files


LANGUAGES: dict[str, Callable[[Selection], dict[str, bytes]]] = {
    "c": _c,
    "fortran": _fortran,
    "matlab": _matlab,
}
