#!/usr/bin/env python3
"""Write the generated parts of the reference, from the program, the docstrings and the headers.

`docs/build --refresh` runs this. A part stands between the comments "generated: NAME" and "end".
"""

import csv
import inspect
import json
import re
import subprocess
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import docstrings
import tdesign
import tdesign_tables
from tdesign import _core

FOLDER = Path(__file__).resolve().parent
ROOT = FOLDER.parents[1]
# The other fields of these classes are those of the JSON report.
ONLY_IN_PYTHON = {
    tdesign.Design: {"points", "weights", "count", "history", "is_rule", "proved", "b_values"},
    tdesign.WeightedReport: set(),
    tdesign.ShellReport: set(),
    tdesign.Proof: {"rows"},
}
# The fields that mean the same as at the top of the report.
REPEATED: dict[type, str] = {
    tdesign.WeightedReport: "degree strength residual explained_by_rounding explained_by_symmetry "
    "reachable_degree",
    tdesign.ShellReport: "points degree strength residual verdict explained_by_rounding",
}
SHARED_OPTIONS = {
    "read": "Options for reading",
    "write": "Options for writing",
    "all": "Options of every command",
}


def printed(*arguments: str) -> str:
    return subprocess.check_output([ROOT / "build/bin/tdesign", *arguments], encoding="utf-8")


def table(heads: Sequence[str], rows: Iterable[Sequence[object]], align: str = "---") -> str:
    def line(cells: Sequence[object]) -> str:
        return "| " + " | ".join(str(cell).replace("|", r"\|") for cell in cells) + " |\n"

    return line(heads) + f"|{align}" * len(heads) + "|\n" + "".join(map(line, rows))


def flags_in(help_text: str) -> list[tuple[str, str]]:
    """Each flag with its value, and its meaning."""
    listing = help_text.split("\nExamples:")[0]
    return re.findall(r"^  (\S.*?)(?:\n {30}| {2,}|(?<=^.{29}) )(\S.*)$", listing, re.MULTILINE)


def option_for(flag: str, purpose: str) -> list[dict[str, Any]]:
    """The rows of the table of options that a flag of --help sets."""
    spellings = set(flag.split()[0].split(","))
    rows = [row for row in _core.options() if row["purpose"] == purpose]
    return [row for row in rows if re.split("[, ]", row["flag"])[0] in spellings]


def flag_table(flags: Iterable[tuple[str, str]], purpose: str) -> str:
    rows = []
    for flag, meaning in flags:
        names = [o[key] for o in option_for(flag, purpose) for key in ("name", "alias") if o[key]]
        text = docstrings.escaped(meaning) + (". It is required." if "REQUIRED" in flag else ".")
        shown = flag.removesuffix(" REQUIRED").replace(",", ", ").replace("|", " or ")
        rows.append([f"`{shown}`", ", ".join(f"`{name}`" for name in names), text])
    if not any(names for _, names, _ in rows):
        return table(["flag", "meaning"], [[flag, text] for flag, _, text in rows])
    return table(["flag", "name", "meaning"], rows)


def commands() -> str:
    names = re.findall(r"^  ([a-z]+) {2,}", printed("--help"), re.MULTILINE)
    helps = {name: printed(name, "--help") for name in names}
    uses = Counter(flag for text in helps.values() for flag in flags_in(text))
    shared = {
        purpose: [flag for flag in flags_in(helps["export"]) if option_for(flag[0], purpose)]
        for purpose in ("read", "write")
    }
    shared["all"] = [flag for flag, count in uses.items() if count == len(names)]
    # These mean the same in every command that has them.
    usual = [f for f in uses if uses[f] > 2 and not any(f in own for own in shared.values())]
    parts = ["A `GROUP` is the name of a [point group](symmetry.md).\n"]
    for name, text in helps.items():
        flags = flags_in(text)
        taken = [purpose for purpose in shared if set(shared[purpose]) <= set(flags)]
        own = [flag for flag in flags if not any(flag in shared[purpose] for purpose in taken)]
        own = [flag for flag in own if flag not in usual]
        examples = re.sub(r"(?m)^  ", "", text.split("\nExamples:\n")[1]).strip()
        titles = [SHARED_OPTIONS[purpose].lower() for purpose in taken if purpose != "all"]
        links = [f"`{flag[0].split()[0]}`" for flag in flags if flag in usual]
        links += [f"[{title}](#{title.replace(' ', '-')})" for title in titles]
        parts += [f"## {name}\n\n{text.splitlines()[0]}.\n\n```sh\n{examples}\n```\n"]
        parts += [flag_table(own, name), f"It also takes {', '.join(links)}.\n"]
    parts += ["## Options of several commands\n", flag_table(usual, "generate")]
    for purpose, title in SHARED_OPTIONS.items():
        source = "generate" if purpose == "all" else purpose
        parts += [f"## {title}\n", flag_table(shared[purpose], source)]
    return "\n".join(parts)


def field_table(fields: dict[str, str]) -> str:
    return table(["field", "meaning"], [[f"`{name}`", text] for name, text in fields.items()])


def report() -> str:
    titles = ["", "## The object `weighted`\n\n", "## Each of `shells`\n\n", "## A proof\n\n"]
    parts = []
    for title, (kind, left_out) in zip(titles, ONLY_IN_PYTHON.items(), strict=True):
        fields = {n: t for n, t in docstrings.fields(kind).items() if n not in left_out}
        repeated = [f"`{n}`" for n in REPEATED.get(kind, "").split() if fields.pop(n)]
        note = f"It has {', '.join(repeated)} as above, and these:\n\n" if repeated else ""
        parts.append(title + note + field_table(fields))
    return "\n".join(parts)


def python() -> str:
    parts, described = [], []
    for package in (tdesign, tdesign_tables):
        parts.append(f"## {package.__name__}\n")
        for name in sorted(package.__all__, key=lambda name: (name[0].isupper(), name)):
            thing = getattr(package, name)
            if thing.__name__ != name or inspect.getsource(thing) in described:
                continue
            described.append(inspect.getsource(thing))
            text = docstrings.description(thing)
            if package is tdesign_tables and name in tdesign.__all__:
                text = text.split("\n\n")[0] + f"\n\nIt works like `tdesign.{name}`.\n"
            parts += [f"### {package.__name__}.{name}\n", text]
            fields = docstrings.fields(thing)
            if thing in ONLY_IN_PYTHON:
                fields = {n: t for n, t in fields.items() if n in ONLY_IN_PYTHON[thing]}
                parts.append("It has [the report's fields](report.md).\n")
            parts += [field_table(fields)] if fields else []
    return "\n".join([*parts, "`harmonics`, `Grid` and `Integral` are the same in both.\n"])


def headers() -> str:
    """The site shows each header in place of its link."""
    names = sorted(f"designs/{file.stem}" for file in ROOT.glob("designs/*.hpp"))
    names += [
        "lib/minimise",
        "lib/names",
        "harmonics/evaluator",
        "harmonics/basis",
        "harmonics/vec3",
    ]
    return "\n".join(f"## {name}.hpp\n\n[{name}.hpp](../../{name}.hpp)\n" for name in names)


def counts(*kind: str) -> dict[int, int]:
    entries = json.loads(printed("catalogue", *kind, "--json"))["entries"]
    return {entry["degree"]: entry["points"] for entry in entries}


def comparison(ours: dict[str, dict[int, int]], theirs: dict[str, str]) -> str:
    """Our counts beside columns of published.csv, in three blocks side by side."""
    text = (ROOT / "designs/catalogue/data/published.csv").read_text(encoding="utf-8")
    published = {int(row["degree"]): row for row in csv.DictReader(text.splitlines())}
    rows = []
    for t in next(iter(ours.values())):
        others = [published[t][column] for column in theirs.values()]
        sizes = [sizes[t] for sizes in ours.values()]
        rows.append([t, *(f"**{n}**" if n < int(others[0] or 0) else n for n in sizes), *others])
    height = -(-len(rows) // 3)
    rows += [[""] * len(rows[0])] * (3 * height - len(rows))
    lines = [[cell for row in rows[first::height] for cell in row] for first in range(height)]
    return table(["t", *ours, *theirs] * 3, lines, "--:")


PARTS: dict[str, Callable[[], str]] = {
    "commands": commands,
    "report": report,
    "python": python,
    "headers": headers,
    "designs": lambda: comparison({"ours": counts()}, {"published": "design"}),
    "rules": lambda: comparison({"ours": counts("--weighted")}, {"published": "rule"}),
    "mirrors": lambda: comparison(
        {name: counts("--weighted", "--symmetry", name) for name in ("Th", "Oh")},
        {"Lebedev": "lebedev"},
    ),
}


def updated(page: Path) -> str:
    return re.sub(
        r"(?s)(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda part: f"{part[1]}\n{PARTS[part[2]]()}\n{part[3]}",
        page.read_text(encoding="utf-8"),
    )


if __name__ == "__main__":
    for page in FOLDER.glob("*.md"):
        page.write_text(updated(page), encoding="utf-8")
