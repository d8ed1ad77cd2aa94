"""The manual's examples run, and what it says of the program is so."""

import csv
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
WITH_EXAMPLES = [ROOT / "README.md", DOCS / "tutorial.md", *sorted(DOCS.glob("tasks/*.md"))]


@pytest.mark.parametrize(
    "page",
    [*WITH_EXAMPLES, DOCS / "paper.md", DOCS / "reference/file-formats.md"],
    ids=lambda page: page.stem,
)
def test_the_examples_run_in_their_order(run_examples, page):
    run_examples(page.read_text())


def test_the_tutorials_report_has_the_lines_of_a_real_one(program):
    program.run("generate", "-t", 10, "-o", "design.txt")
    shown = (DOCS / "tutorial.md").read_text().split("```text\n")[1].split("```")[0]
    real = program.run("verify", "design.txt").stdout
    assert [line[:15] for line in shown.splitlines()] == [line[:15] for line in real.splitlines()]


def test_the_generated_reference_is_up_to_date(environment):
    stale = "[p.name for p in FOLDER.glob('*.md') if updated(p) != p.read_text()]"
    command = [sys.executable, "-c", f"from update import *; print({stale})"]
    found = subprocess.check_output(command, env=environment, text=True)
    assert found == "[]\n", "run docs/build --refresh"


def test_every_field_of_the_reports_is_documented(program, design):
    reports = [
        program.report("generate", "-t", 5, "--weighted", "--orbits", "-o", "rule.txt")["weighted"],
        program.report("generate", "-t", 5, "--symmetry", "cs", "--orbits", "-o", "half.txt"),
        program.report("harmonics", design, "--order", 2),
        program.report("catalogue", "--rotations", "xyzw", "-t", 3),
        program.report("verify", design),
        program.report("prove", design),
        program.report("catalogue"),
    ]
    page = (DOCS / "reference/report.md").read_text()
    assert {name for report in reports for name in report if f"`{name}`" not in page} == set()


def test_the_messages_that_the_manual_explains_exist():
    source = " ".join(file.read_text() for file in ROOT.glob("[ad]*/**/*.cpp"))
    source = re.sub(r'"\s+"|`', "", source)
    page = (DOCS / "tasks/messages.md").read_text().split("## When", 1)[1]
    quotes = re.findall(r"^\| (?!the \w+ says)(.*?) \|", page, re.MULTILINE)
    assert len(quotes) > 10
    assert [
        quote for quote in quotes if any(part not in source for part in quote.split(" …"))
    ] == []


def test_the_listed_packages_and_the_version_are_those_of_the_build(program, root):
    needed = re.search(r"build_packages=\((.*?)\)", (root / "app/setup.sh").read_text(), re.DOTALL)
    assert set(needed[1].split()) <= set((root / "docs/install.md").read_text().split())
    version = program.run("--version").stdout.split()[1]
    assert f'version = "{version}"' in (root / "pyproject.toml").read_text()
    assert f"version: {version}" in (root / "CITATION.cff").read_text()


def test_links_lead_somewhere_and_the_index_leads_everywhere():
    pages = set(DOCS.rglob("*.md"))
    for page in [ROOT / "README.md", *pages]:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    listed = re.findall(r"^- .*\((.*)\)", (DOCS / "index.md").read_text(), re.MULTILINE)
    assert {DOCS / name for name in [*listed, "index.md"]} == pages


def test_the_comparisons_with_published_counts_are_those_of_the_catalogues(program):
    text = (ROOT / "designs/catalogue/data/published.csv").read_text()
    rows = {int(row["degree"]): row for row in csv.DictReader(text.splitlines())}

    def savings(column, *kind):
        pairs = [
            (rows[e["degree"]][column], e) for e in program.report("catalogue", *kind)["entries"]
        ]
        return [int(theirs) - entry["points"] for theirs, entry in pairs if theirs]

    designs, th = savings("design"), savings("lebedev", "--weighted", "--symmetry", "th")
    assert min(designs + th + savings("rule", "--weighted")) == 0
    assert min(savings("lebedev", "--weighted")[1:]) > 0
    pages = (ROOT / "README.md", DOCS / "tasks/lebedev.md")
    readme, task = (" ".join(page.read_text().split()) for page in pages)
    assert f"smaller at {sum(n > 0 for n in designs)} degrees" in readme
    claim = f"at {sum(n > 0 for n in th)} of his {len(th)} degrees"
    assert claim in readme and claim in task


def test_the_papers_experiments_run_in_quick_mode(program):
    subprocess.run([program.folder / "bench_paper", "--quick"], check=True, capture_output=True)
    results = Path("paper-results")
    for name, count in (("functions", 14), ("collection", 4 * 76), ("designs", 7)):
        rows = list(csv.DictReader((results / f"{name}.csv").read_text().splitlines()))
        assert len(rows) == count
        assert sum(row["solved"] == "yes" for row in rows) > 0.8 * count
        assert "RBBTRe" in ElementTree.parse(results / f"{name}.svg").getroot().itertext()
