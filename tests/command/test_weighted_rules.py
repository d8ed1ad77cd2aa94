"""generate --weighted, weights and the weighted catalogue, as scripts and people meet them."""

import pickle
import shlex
from pathlib import Path

import h5py
import numpy as np
import pytest
import tdesign
from scipy.special import sph_harm_y


def basis(points, degree):
    theta, phi = np.arccos(points[:, 2]), np.arctan2(points[:, 1], points[:, 0])
    rows = [sph_harm_y(n, m, theta, phi) for n in range(degree + 1) for m in range(-n, n + 1)]
    return np.sqrt(4 * np.pi) * np.array(rows)


def residual(points, weights, degree):
    return np.linalg.norm((basis(points, degree) @ weights)[1:]) / weights.sum()


def spiral(count):
    k = np.arange(count)
    z, phi = 1 - (2 * k + 1) / count, k * np.pi * (3 - 5**0.5)
    return np.c_[np.sqrt(1 - z * z) * np.cos(phi), np.sqrt(1 - z * z) * np.sin(phi), z]


def test_a_rule_is_written_with_its_weights_and_repeats(program):
    report = program.report("generate", "-t", 17, "--weighted", "-o", "r.txt")
    rows = np.loadtxt("r.txt")
    assert len(rows) == report["points"] <= 123
    assert (report["weighted"]["verdict"], report["verdict"]) == ("exact", "design")
    assert rows[:, 3].sum() == pytest.approx(4 * np.pi, abs=1e-13)
    assert residual(rows[:, :3], rows[:, 3], 17) < 5e-14
    again = program.run("generate", *report["options"].split(), "-o", "-", "--weights", 1)
    assert np.allclose(
        np.loadtxt(again.stdout.splitlines()), rows / [1, 1, 1, 4 * np.pi], atol=1e-16
    )
    assert again.stderr.startswith("exact weighted rule")


def test_the_default_file_is_version_2_and_verifies(program):
    report = program.report("generate", "-t", 10, "--weighted")
    with h5py.File(report["output"]) as file:
        assert file.attrs["format_version"] == 2 and np.ptp(file["weights"]) > 0
    assert program.report("verify", report["output"])["weighted"]["degree"] == 10
    refined = program.report(
        "generate", "--weighted", "--start", report["output"], "-o", "again.h5"
    )
    assert (refined["degree"], refined["points"]) == (10, report["points"])


def test_the_printed_command_refines_a_rounded_rule(program):
    program.run("catalogue", "--weighted", "-t", 20, "-o", "r.csv", "--digits", 7)
    report = program.report("verify", "r.csv", "--weighted", status=1)
    assert (report["weighted"]["degree"], report["weighted"]["verdict"]) == (20, "approximate")
    assert program.report(*shlex.split(report["refine"])[1:])["weighted"]["residual"] < 3e-14


@pytest.mark.parametrize(
    "options", ["", "-N 120", "-N 102 --symmetry s10", "--keep design.h5", "--start design.h5"]
)
def test_a_checkpoint_carries_the_weights(program, design, options):
    job = (
        "generate",
        "-t",
        14,
        "--weighted",
        *options.split(),
        "--checkpoint",
        "c.h5",
        "-o",
        "r.h5",
    )
    program.run(*job, "--max-iterations", 3, status=1)
    for name in ("c.h5", "r.h5.partial.h5"):
        with h5py.File(name) as file:
            assert file.attrs["format_version"] == 2 and len(file["weights"]) == len(file["points"])
    report = program.report("generate", "--resume", "c.h5", "-o", "r.h5")
    assert report["weighted"]["residual"] < 2.4e-14 and "--weighted" in report["options"]
    assert ("-N" in report["options"]) == bool(options)


def test_a_design_checkpoint_does_not_become_a_rule(program):
    program.run("generate", "-t", 5, "--checkpoint", "c.h5")
    assert "equal weights" in program.refusal("generate", "--resume", "c.h5", "--weighted")
    assert "paper" in program.refusal("generate", "-t", 5, "--weighted", "--method", "paper")


@pytest.mark.parametrize("seed", range(3))
def test_weights_are_numpys_nearest_exact_ones(seed):
    points = spiral(130) + np.random.default_rng(seed).normal(size=(130, 3)) / 30
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    y = basis(points, 8)
    change = np.linalg.lstsq(y, 130 * np.eye(81)[0] - y.sum(axis=1), rcond=None)[0].real
    rule = tdesign.weights(points, 8)
    assert np.allclose(rule.weights, (1 + change) * 4 * np.pi / 130, rtol=0, atol=1e-13)
    assert np.array_equal(rule.points, points)


def test_the_weights_command_writes_warns_and_refuses(program):
    np.save("s.npy", spiral(2 * 31**2))
    assert program.run("weights", "s.npy", "-t", 30, "-o", "r.txt").stderr == ""
    rows = np.loadtxt("r.txt")
    assert residual(rows[:, :3], rows[:, 3], 30) < 1e-13

    np.save("dome.npy", spiral(200)[:150])
    assert "negative" in program.run("weights", "dome.npy", "-t", 6, "--max-gain", 50).stderr
    np.save("few.npy", spiral(110))
    failed = program.run("weights", "few.npy", "-t", 15, "-o", "no.txt", status=1)
    assert "allow is 9" in failed.stderr and not Path("no.txt").exists()
    assert program.report("weights", "few.npy", "-t", 15, status=1)["highest_degree"] == 9
    assert "--degree" in program.refusal("weights", "few.npy")
    with pytest.raises(tdesign.NoWeightsError) as failure:
        tdesign.weights("few.npy", 15)
    copy = pickle.loads(pickle.dumps(failure.value))
    assert copy.highest_degree == copy.best.weighted.degree == 9


def test_python_rules_integrate_and_always_save_their_weights():
    for rule in (tdesign.generate(8, weighted=True), tdesign.catalogue(8, weighted=True)):
        assert rule.weights @ rule.points[:, 0] ** 8 == pytest.approx(4 * np.pi / 9, abs=1e-14)
        assert tdesign.verify(rule).weighted.verdict == "exact"
        tdesign.save("r.txt", pickle.loads(pickle.dumps(rule)), force=True)
        assert np.array_equal(np.loadtxt("r.txt")[:, 3], rule.weights)
    assert len(tdesign.generate(8, start=rule, weighted=True)) == len(rule)
