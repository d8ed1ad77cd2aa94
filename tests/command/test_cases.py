"""Files in the layouts that users have, with their known results. Skipped without the data."""

import csv
import json
import subprocess

import numpy as np
import pytest


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_published_weighted_rules_give_their_known_figures(program, shared):
    for row in rows_of(shared / "data/weighted/expected.csv"):
        file = shared / "data/weighted" / row["file"]
        report, bare = (
            program.outcome("verify", file, "--weighted"),
            program.outcome("verify", file, "--equal-weights"),
        )
        rule = report["weighted"]
        assert (report["points"], bare["degree"], report["degree"], rule["negative"]) == tuple(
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
            assert np.isclose(report["residual"], float(said.split()[0]), rtol=1e-3, atol=5e-15)


def test_every_case_holds(program, shared):
    rows, wrong = rows_of(shared / "data/cases/cases.csv"), []
    for row in rows:
        name, *options = row["arguments"].split()
        command = [program.path, name, shared / "data/cases" / row["file"], *options]
        text, data = (
            subprocess.run(command + flags, capture_output=True, text=True, timeout=60)
            for flags in ([], ["--json"])
        )
        report = json.loads(data.stdout or "{}")
        said = (text.stdout + text.stderr).replace(str(command[2]), "")
        figures = () if text.returncode == 2 else ("points", "degree", "strength")
        if (
            str(text.returncode) not in row["exit"].split()
            or row["says"].lower() not in said.lower()
            or any(row[key] and row[key] != str(report[key]) for key in figures)
        ):
            wrong.append(f"{row['file']} {row['arguments']}: {text.returncode} {said}")
    assert len(rows) > 100 and not wrong, "\n".join(wrong)
