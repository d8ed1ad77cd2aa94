"""Published designs and tables. Skipped without the reference data."""

import csv

import numpy as np
import pytest


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_published_files_give_their_known_figures(program, shared):
    for row in rows_of(shared / "data/published/expected.csv"):
        flags = ["--dataset", "XX"] if row["file"].endswith(".mat") else []
        flags += ["--sigma", "full"]  # The default is bounded by time, which a test must not be.
        status = 0 if row["verdict"] == "design" else 1
        report = program.report(
            "verify", shared / "data/published" / row["file"], *flags, status=status
        )
        assert (report["degree"], report["points"]) == (int(row["t"]), int(row["N"]))
        assert report["verdict"] == row["verdict"]
        assert report["residual"] == pytest.approx(float(row["residual"]), rel=0.02, abs=1e-14)
        assert report["sigma_min"] == pytest.approx(float(row["sigma_min"]), abs=1e-5)
        assert report["mesh_ratio"] == pytest.approx(float(row["mesh_ratio"]), abs=1e-4)


def test_a_rough_published_design_is_mended_in_place(program, shared):
    rough = shared / "data/published/des.3.240.21.txt"
    assert (
        program.report("generate", "--start", rough, "-t", 21, "-o", "d.npy")["residual"] < 3.1e-14
    )
    assert np.linalg.norm(np.load("d.npy") - np.loadtxt(rough).reshape(-1, 3), axis=1).max() < 1e-3


@pytest.mark.parametrize("solver", ["rbbtr", "rbbtre"])
def test_the_papers_table_is_reproduced(program, shared, solver):
    rows = [r for r in rows_of(shared / "paper/table.csv") if r["solver"] == solver]
    for row in rows[:5]:
        (start,) = (shared / "data/extremal").glob(f"md{row['t']}.*")
        options = ["--method", "paper", "--solver", solver, "--start", start, "--sigma", "full"]
        report = program.report("generate", "-t", row["t"], *options)
        assert report["sigma_min"] == pytest.approx(float(row["sigma_min"]), abs=1e-3)
        assert report["A"] <= 1e-11
        assert report["iterations"] <= 2 * int(row["iterations"])


def test_the_catalogue_matches_or_beats_the_tables(program, shared):
    published = {int(r["t"]): int(r["N"]) for r in rows_of(shared / "data/smallest-published.csv")}
    ours = {entry["degree"]: entry["points"] for entry in program.report("catalogue")["entries"]}
    assert all(n <= published[t] * (1 if t <= 60 else 1.005) for t, n in ours.items())
    assert sum(n < published[t] for t, n in ours.items()) >= 10


def test_the_weighted_catalogue_beats_the_published_rules(program, shared):
    published = {int(r["t"]): int(r["N"]) for r in rows_of(shared / "data/smallest-weighted.csv")}
    ours = {e["degree"]: e["points"] for e in program.report("catalogue", "--weighted")["entries"]}
    assert ours.keys() == published.keys()
    assert all(n <= max(1.01 * published[t], published[t] + 2) for t, n in ours.items())
    assert sum(n < published[t] for t, n in ours.items()) >= 80
