"""Files in the layouts that users have, with their known results. Skipped without the data."""

import csv
import json
import subprocess

import numpy as np
import pytest


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def outcome(program, file, row):
    command = [program.path, "verify", file, *row["arguments"].split(), "--json"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    report = json.loads(result.stdout or "{}")
    found = {
        "exit": result.returncode,
        "points": report.get("points"),
        "degree": report.get("degree") if row["degree"] else None,
        "weighted_degree": (report.get("weighted") or {}).get("degree"),
        "must_mention": row["must_mention"] if row["must_mention"] in result.stderr else "",
    }
    if "explained_by_rounding" in row["what_it_shows"]:
        assert report["explained_by_rounding"] is True
    return {key: "" if value is None else str(value) for key, value in found.items()}, result.stderr


def test_every_case_gives_its_expected_result(program, shared):
    rows, wrong = rows_of(shared / "data/cases/expected.csv"), []
    for row in rows:
        found, errors = outcome(program, shared / "data/cases" / row["file"], row)
        if found != {key: row[key] for key in found}:
            wrong.append(f"{row['file']} {row['arguments']}: {found} {errors}")
    assert len(rows) > 40 and not wrong, "\n".join(wrong)


def test_published_weighted_rules_give_their_known_figures(program, shared):
    for row in rows_of(shared / "data/weighted/expected.csv"):
        report = program.report("verify", shared / "data/weighted" / row["file"])
        rule = report["weighted"]
        assert (report["points"], report["degree"], rule["degree"], rule["negative"]) == tuple(
            int(row[key])
            for key in ("N", "equal_weight_degree", "weighted_degree", "negative_weights")
        )
        assert rule["sum"] == pytest.approx(float(row["weight_sum"]), abs=1e-6)


def test_the_weighted_residual_is_that_of_the_reference(program, shared):
    source = shared / "tools/reference_residual.cpp"
    subprocess.run(["c++", "-O1", "-fopenmp", source, "-o", "reference"], check=True)
    for row in rows_of(shared / "data/weighted/expected.csv"):
        file = shared / "data/weighted" / row["file"]
        for degree in (row["weighted_degree"], "39"):
            exact = int(degree) == int(row["weighted_degree"])
            report = program.report(
                "verify", file, "-t", degree, "--weighted", status=0 if exact else 1
            )
            said = subprocess.check_output(["./reference", "-w", degree], input=file.read_bytes())
            assert np.isclose(
                report["weighted"]["residual"], float(said.split()[0]), rtol=1e-3, atol=5e-15
            )


@pytest.mark.parametrize(("table", "least"), [("wanted.csv", 31), ("wanted-1.3.csv", 13)])
def test_every_wanted_case_holds(program, shared, table, least):
    rows, wrong = rows_of(shared / "data/cases" / table), []
    for row in rows:
        name, *options = row["arguments"].split()
        command = [program.path, name, shared / "data/cases" / row["file"], *options]
        text, data = (
            subprocess.run(command + flags, capture_output=True, text=True, timeout=60)
            for flags in ([], ["--json"])
        )
        report = json.loads(data.stdout or "{}")
        report["weighted_strength"] = (report.get("weighted") or {}).get("strength")
        said = (text.stdout + text.stderr).replace(str(command[2]), "")
        figures = () if text.returncode == 2 else ("points", "strength", "weighted_strength")
        if (
            str(text.returncode) not in row["exit"].split()
            or row["says"].lower() not in said.lower()
            or any(row[key] and row[key] != str(report[key]) for key in figures)
        ):
            wrong.append(f"{row['file']} {row['arguments']}: {text.returncode} {said}")
    assert len(rows) >= least and not wrong, "\n".join(wrong)
