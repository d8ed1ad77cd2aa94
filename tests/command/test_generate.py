"""tdesign generate, as scripts and people meet it."""

import os
import pty
import resource
import signal
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy.special import sph_harm_y

# Runs for many seconds, so that a test can get in first.
LONG_RUN = ("generate", "-t", 60, "-N", 1990, "--symmetry", "none", "--solver", "lbfgs")


def residual_by_scipy(points, degree):
    theta, phi = np.arccos(points[:, 2]), np.arctan2(points[:, 1], points[:, 0])
    means = [
        sph_harm_y(n, m, theta, phi).mean() for n in range(1, degree + 1) for m in range(-n, n + 1)
    ]
    return np.sqrt(4 * np.pi) * np.linalg.norm(means)


def saved_iterations(name):
    if not Path(name).exists():
        return 0
    with h5py.File(name) as file:
        return file.attrs["iterations"]


def test_the_file_has_the_documented_layout(program):
    report = program.report("generate", "-t", 20)
    assert report["output"] == "design-t20-N441.h5"
    assert (report["verdict"], report["certificate"]) == ("design", "holds")
    with h5py.File(report["output"]) as file:
        assert (file.attrs["format"], file.attrs["format_version"]) == ("tdesign", 1)
        assert file.attrs["residual"] == report["residual"]
        assert file["points"].fletcher32 and file["points"].shape == (441, 3)
        assert np.all(file["weights"][:] == 4 * np.pi / 441)
        assert len(file["history"]) == report["iterations"]
        points, options = file["points"][:], file.attrs["options"]
    assert residual_by_scipy(points, 20) < 1e-13
    subprocess.run(["h5dump", report["output"]], check=True, capture_output=True)
    again = program.run("generate", *options.split(), "-o", "-").stdout
    assert np.array_equal(np.loadtxt(again.splitlines()), points)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "-t"),
        ("-t 0", "1 to 10000"),
        ("-t 10001", "1 to 10000"),
        ("-t 2.5", "whole number"),
        ("-t 10 -N 35", "lower bound"),
        ("-t 10 -N -5", "from 1 to"),
        ("-t 10 -N 200000001", "200000000"),
        ("-t 10000 --solver lm", "memory"),
        ("-t 5 --tol nan", "tolerance"),
        ("-t 5 --seed -1", "--seed"),
        ("-t 5 --solver newton", "rbbtr"),
        ("-t 5 --start absent.txt", "absent.txt"),
        ("-t 3000 -o nowhere/design.h5", "nowhere"),
        ("-t 5 -o design.xlsx", "format"),
        ("-t 5 -o a.h5 --checkpoint a.h5", "checkpoint"),
        ("-t 5 --frobnicate", "--frobnicate"),
    ],
)
def test_bad_usage_is_named_and_writes_nothing(program, options, cause):
    assert cause in program.refusal("generate", *options.split())
    assert os.listdir() == []


def test_a_memory_limit_of_the_process_counts(program):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    assert "needs about" in program.refusal("generate", "-t", 4000, preexec_fn=limit)


def test_an_existing_file_survives_a_failed_write(program, design):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    before = Path(design).read_bytes()
    assert "--force" in program.refusal("generate", "-t", 3, "-o", design)
    full = program.refusal("generate", "-t", 3, "-o", design, "--force", preexec_fn=limit)
    assert "cannot write" in full
    assert Path(design).read_bytes() == before
    assert os.listdir() == [design]


def test_a_failed_search_writes_only_the_partial_file(program):
    result = program.run("generate", "-t", 5, "-N", 13, "-o", "d.h5", status=1)
    assert "-N 36" in result.stderr
    assert os.listdir() == ["d.h5.partial.h5"]
    assert program.report("verify", "d.h5.partial.h5", status=1)["verdict"] == "not a design"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_best_points(program, wait_until, number):
    run = program.start(*LONG_RUN, "-o", "d.h5", "--checkpoint", "c.h5", "--checkpoint-interval", 0)
    wait_until(lambda: saved_iterations("c.h5") > 0)
    run.send_signal(number)
    assert run.wait() == 128 + number
    with h5py.File("d.h5.partial.h5") as file:
        assert file.attrs["stop_reason"] == "interrupted"
        assert file.attrs["residual"] <= file["history"][:, 1].min() * 1.01


KILLED_RUN = """
import os, signal, sys, time
import tdesign

def kill(progress):
    if progress.iteration == int(sys.argv[2]):
        os.kill(os.getpid(), signal.SIGKILL)
    time.sleep(0.06)  # Calls that follow each other more closely are left out.

tdesign.generate(150, start=sys.argv[1], checkpoint="c.h5", checkpoint_interval=0, progress=kill)
"""


@pytest.mark.parametrize("moment", [("relaxed", "0"), ("random", "5")])
def test_a_killed_run_resumes_and_finishes(program, environment, moment):
    run = subprocess.run([sys.executable, "-c", KILLED_RUN, *moment], env=environment)
    assert run.returncode == -signal.SIGKILL
    assert program.report("verify", "c.h5", "--sigma", "skip", status=1)["residual"] > 1e-8
    report = program.report("generate", "--resume", "c.h5", "-o", "d.h5", "--sigma", "skip")
    assert (report["degree"], report["points"], report["verdict"]) == (150, 151**2, "design")
    assert "t = 150" in program.refusal("generate", "--resume", "c.h5", "-t", 9)


@pytest.mark.parametrize(
    ("options", "recorded"),
    [
        ("--method paper", "--method paper"),
        ("--symmetry s6 -N 200", "--symmetry s6"),
        (
            "--keep design.h5 -N 300",
            "-N 300",
        ),  # The checkpoint has the kept points, not their file.
        ("-N fewest --tol 1e-13", "-N fewest"),
    ],
)
def test_a_checkpoint_carries_the_whole_problem(program, design, options, recorded):
    degree = 6 if "fewest" in options else 14  # That search ends by itself, and soon.
    job = ("generate", "-t", degree, *options.split(), "--checkpoint", "c.h5", "-o", "d.h5")
    program.run(*job, "--max-iterations", 1, "--time-limit", 250, status=1)
    report = program.report("generate", "--resume", "c.h5", "-o", "d.h5", "--time-limit", 250)
    assert report["residual"] < 1e-6 and report["iterations"] > 1
    assert recorded in report["options"] and "--resume c.h5" in report["options"]
    with h5py.File("d.h5") as result, h5py.File(design) as kept:
        assert np.array_equal(result["points"][:100], kept["points"]) == ("--keep" in options)


def test_a_terminal_shows_progress(program):
    ours, theirs = pty.openpty()
    assert program.start("generate", "-t", 30, stderr=theirs, stdout=subprocess.DEVNULL).wait() == 0
    shown = os.read(ours, 1 << 16).decode()
    assert "iteration" in shown and "residual" in shown
    assert program.run("generate", "-t", 30, "--force").stderr == ""
