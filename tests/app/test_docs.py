"""The manual's examples run, and its tables match the program."""

import csv
import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), flags=re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [
        "docs/command-line.md",
        "docs/file-formats.md",
        "docs/weighted-rules.md",
        "docs/harmonics.md",
        "docs/rotations.md",
        "docs/proofs.md",
        "docs/symmetry.md",
        "README.md",
    ],
)
def test_shell_examples_run(program, root, page):
    script = "".join(blocks(root / page, "sh"))
    assert "tdesign" in script
    seeded = " ".join(program.seeded(["generate"]))
    script = re.sub(r"tdesign generate(?!.*(--seed|--resume))", f"tdesign {seeded}", script)
    environment = {**os.environ, "PATH": f"{program.folder}:{os.environ['PATH']}"}
    subprocess.run(["bash", "-ec", script], env=environment, check=True, capture_output=True)


@pytest.mark.parametrize("page", ["docs/python.md", "docs/harmonics.md", "README.md"])
def test_python_examples_run(root, page):
    scope = {}
    exec("".join(blocks(root / page, "python")), scope)
    assert scope["design"].verdict == "design"


def test_every_option_is_documented(program, root):
    manual = (root / "docs/command-line.md").read_text()
    commands = re.findall(r"^  ([a-z]+) {2,}", program.run("--help").stdout, re.MULTILINE)
    assert len(commands) == 8
    for command in commands:
        flags = set(re.findall(r"--[a-z-]{3,}", program.run(command, "--help").stdout))
        assert {flag for flag in flags if flag not in manual} == set()


def test_the_listed_packages_and_the_version_are_those_of_the_build(program, root):
    needed = re.search(r"build_packages=\((.*?)\)", (root / "app/setup.sh").read_text(), re.DOTALL)
    assert set(needed[1].split()) <= set((root / "docs/install.md").read_text().split())
    version = program.run("--version").stdout.split()[1]
    assert f'version = "{version}"' in (root / "pyproject.toml").read_text()
    assert f"version: {version}" in (root / "CITATION.cff").read_text()


def test_links_lead_somewhere(root):
    for page in [root / "README.md", *(root / "docs").glob("*.md")]:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_table_of_counts_is_the_catalogue(program, root):
    cells = re.findall(r"\| (\d+) \| \**(\d+)\** \| \d+ ", (root / "docs/catalogue.md").read_text())
    entries = program.report("catalogue")["entries"]
    assert sorted((int(t), int(n)) for t, n in cells) == [
        (e["degree"], e["points"]) for e in entries
    ]


def test_the_table_of_weighted_counts_is_the_catalogue_and_beats_lebedev(program, root):
    page = (root / "docs/weighted-rules.md").read_text()
    cells = re.findall(r"\| (\d+) \| \**(\d+)\** \| \d+ \| (\d*) ?(?=\|)", page)
    entries = program.report("catalogue", "--weighted")["entries"]
    assert sorted((int(t), int(n)) for t, n, _ in cells) == [
        (e["degree"], e["points"]) for e in entries
    ]
    beaten = [int(n) < int(lebedev) for t, n, lebedev in cells if lebedev and int(t) >= 5]
    assert beaten == [True] * 31


def test_the_table_of_rules_with_mirrors_is_their_catalogues(program, root):
    page = (root / "docs/symmetry.md").read_text()
    cells = sorted(
        tuple(map(int, c)) for c in re.findall(r"\| (\d+) \| (\d+) \| (\d+) \| \d* ?(?=\|)", page)
    )
    th, oh = (program.report("catalogue", "--weighted", "--symmetry", g) for g in ("th", "oh"))
    pairs = zip(th["entries"], oh["entries"], strict=True)
    assert cells == [(a["degree"], a["points"], b["points"]) for a, b in pairs]


def test_the_comparison_with_lebedev_is_that_of_the_table(root):
    page, readme = (
        " ".join((root / name).read_text().split()) for name in ("docs/symmetry.md", "README.md")
    )
    rows = [
        tuple(map(int, c)) for c in re.findall(r"\| \d+ \| (\d+) \| (\d+) \| (\d+) (?=\|)", page)
    ]
    no_larger, smaller = (sum(th < his + tie for th, _, his in rows) for tie in (1, 0))
    larger = sum(oh > his for _, oh, his in rows)
    assert f"at {no_larger} of his {len(rows)} degrees, and smaller at {smaller}." in page
    assert f"and larger at {larger}." in page
    assert f"Lebedev's at {smaller} of his 32" in readme and f"than his at {larger}." in readme


def test_the_papers_experiments_run_in_quick_mode(program):
    subprocess.run([program.folder / "bench_paper", "--quick"], check=True, capture_output=True)
    results = Path("paper-results")
    for name, count in (("functions", 14), ("collection", 4 * 76), ("designs", 7)):
        rows = list(csv.DictReader((results / f"{name}.csv").read_text().splitlines()))
        assert len(rows) == count
        assert sum(row["solved"] == "yes" for row in rows) > 0.8 * count
        assert "RBBTRe" in ElementTree.parse(results / f"{name}.svg").getroot().itertext()


def test_the_published_counts_are_those_that_the_web_page_shows(root):
    rows = list(csv.DictReader((root / "designs/catalogue/published.csv").read_text().splitlines()))
    for page, column in (("catalogue", "design"), ("weighted-rules", "rule")):
        text = (root / f"docs/{page}.md").read_text()
        cells = dict(re.findall(r"\| (\d+) \| \**\d+\** \| (\d+) ", text))
        assert len(cells) >= 100
        assert cells == {row["degree"]: row[column] for row in rows[: len(cells)]}
