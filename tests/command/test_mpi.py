import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

LAUNCH = ["mpirun", "--allow-run-as-root", "--oversubscribe"]


@pytest.fixture
def mpi(program):
    def run(ranks, *arguments, status=0, binary="tdesign-mpi"):
        command = [*LAUNCH, "-n", ranks, program.folder / binary, *program.seeded(arguments)]
        result = subprocess.run(
            list(map(str, command)), capture_output=True, text=True, timeout=200
        )
        assert result.returncode == status, result.stderr
        return result

    return run


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_shared_evaluators_agree_with_serial_ones(mpi, ranks):
    assert mpi(ranks, binary="mpi_evaluators").stdout.startswith(f"{ranks} ranks")


@pytest.mark.parametrize("ranks", [1, 2, 3])
@pytest.mark.parametrize(
    "options", ["-t 20 --evaluator fast", "-t 8 --method paper --tol 1e-6", "-t 8 -N fewest"]
)
def test_ranks_give_one_verified_design(mpi, program, ranks, options):
    report = json.loads(mpi(ranks, "generate", *options.split(), "-o", "d.h5", "--json").stdout)
    assert os.listdir() == ["d.h5"]
    assert program.report("verify", "d.h5", "--tol", report["tolerance"])["verdict"] == "design"
    assert report["points"] == (36 if "fewest" in options else (report["degree"] + 1) ** 2)


@pytest.mark.parametrize(
    "options", ["-t 16 -N 130", "-t 16 -N 130 --evaluator fast", "-t 7 -N fewest"]
)
def test_ranks_give_one_weighted_rule(mpi, program, options):
    mpi(3, "generate", "--weighted", *options.split(), "-o", "r.h5")
    report = program.report("verify", "r.h5", "--tol", 3e-14)
    assert report["points"] == (22 if "fewest" in options else 130) and report["weighted"]


@pytest.mark.parametrize(
    "options",
    [
        "-t 40 -N 600",
        "-t 40 -N 720 --symmetry th",
        "-t 20 -N 300 --keep design.h5 --evaluator direct",
    ],
)
def test_ranks_share_gauss_newton_with_weights(mpi, program, design, options):
    mpi(3, "generate", "--weighted", "--solver", "gn", *options.split(), "-o", "r.h5")
    found = program.report("verify", "r.h5", "--weighted")["weighted"]
    assert found["residual"] <= 1e-15 * (found["degree"] + 10) and found["min"] > 0


def test_ranks_finish_a_gradient_method_without_a_matrix(mpi, program):
    program.report("catalogue", "-t", 19, "-o", "exact.npy")
    np.savetxt("rounded.txt", np.load("exact.npy"), fmt="%.7f")
    mpi(2, "generate", "-t", 19, "--start", "rounded.txt", "--solver", "lbfgs", "-o", "d.h5")
    assert program.report("verify", "d.h5")["residual"] <= 1e-15 * (19 + 10)


def test_a_checkpoint_resumes_on_other_ranks(mpi):
    mpi(2, "generate", "-t", 20, "--max-iterations", 5, "--checkpoint", "c.h5", status=1)
    report = json.loads(mpi(3, "generate", "--resume", "c.h5", "--json").stdout)
    assert report["verdict"] == "design"


@pytest.mark.parametrize(
    "options",
    ["-t 130", "-t 224", "-t 225", "-t 130 --symmetry none", "-t 70 -N 4000 --symmetry s10"],
)
def test_a_solve_in_zones_moves_between_ranks(mpi, program, options):
    """The ranks share the start, the steps and the checks; one process confirms their report."""
    first = ["generate", *options.split(), "--solver", "gn", "--checkpoint", "c.h5", "--json"]
    reports = [mpi(2, *first, "--max-iterations", 8, "-o", "a.h5", status=1)]
    again = ["generate", "--resume", "c.h5", "--json", "--sigma", "skip"]
    reports.append(mpi(1, *again, "--max-iterations", 16, "-o", "b.h5", status=1))
    reports.append(mpi(3, *again, "-o", "d.h5"))
    a, b, c = (json.loads(report.stdout) for report in reports)
    assert a["residual"] > b["residual"] > 1e-15 * (c["degree"] + 10) >= c["residual"]
    for shared in (a, c):
        alone = program.report(
            "verify", shared["output"], "-t", c["degree"], "--tol", 0.5, "--sigma", "skip"
        )
        assert alone["mesh_ratio"] == pytest.approx(shared["mesh_ratio"], rel=1e-12)
        assert alone["residual"] == pytest.approx(shared["residual"], rel=1e-2)
    assert c["mesh_ratio"] < 2.2


def test_an_error_on_any_rank_gives_one_message(mpi, program):
    assert mpi(3, "generate", "-t", 0, status=2).stderr.count("tdesign:") == 1
    second = [":", "-n", 1, program.folder / "tdesign-mpi", "generate", "-t", 5, "--start", "./no"]
    errors = mpi(1, "generate", "-t", 5, *second, status=2).stderr
    assert errors.count("tdesign:") == 1 and "rank 1" in errors
    assert os.listdir() == []


def test_ranks_on_one_node_share_its_memory(mpi):
    def allowed(ranks):
        errors = mpi(
            ranks, "generate", "-t", 10_000, "-N", 200_000_000, "--start", "extremal", status=2
        ).stderr
        number, unit = errors.split("may use ")[1].split()[:2]
        return float(number) * {"MB": 1, "GB": 1000}[unit]

    assert allowed(3) == pytest.approx(allowed(1) / 3, rel=0.05)


def test_an_mpi_without_threads_is_refused(program):
    preload = f"LD_PRELOAD={program.folder / 'single_thread_mpi.so'}"
    command = [*LAUNCH, "-n", "2", "-x", preload, program.folder / "tdesign-mpi", "generate", "-t5"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=200)
    assert result.returncode == 2 and result.stderr.count("MPI_THREAD_FUNNELED") == 1
    assert os.listdir() == []


def test_a_rank_writes_its_report_only_after_its_last_message(program):
    """A launcher may splice a message into a report that is still on its way."""
    job = "generate -t 200 --max-iterations 2 --sigma skip --json"
    shell = f"{program.folder / 'tdesign-mpi'} {job} 2>&1 | cat"
    command = [*LAUNCH, "-n", "1", "sh", "-c", f"{shell} > both.txt"]
    subprocess.run(command, check=True, timeout=200)
    message, report = Path("both.txt").read_text().split("\n", 1)
    assert message.startswith("tdesign: no 200-design")
    assert json.loads(report)["degree"] == 200
