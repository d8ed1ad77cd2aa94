"""The extremal start and --min-sigma."""

import resource
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import tdesign
from scipy.special import sph_harm_y_all


def least_singular_value(points, t):
    """From SciPy's complex harmonics, whose matrix has the same singular values."""
    x, y, z = points.T
    table = sph_harm_y_all(t, t, np.arctan2(np.hypot(x, y), z), np.arctan2(y, x))
    basis = [table[n, m] for n in range(t + 1) for m in range(-n, n + 1)]
    return np.linalg.svd(basis, compute_uv=False)[-1]


def steps_in(name):
    with h5py.File(name) as file:
        return file.attrs.get("start_steps", 0)


@pytest.mark.parametrize(("t", "least"), [(12, 0.8), (34, 1.5)])
def test_either_route_gives_an_even_design_whose_sigma_min_is_the_svds(t, least):
    design = tdesign.generate(t, start="extremal", sigma="full")
    assert design.certificate == "holds" and design.residual <= 1e-15 * (t + 10)
    assert design.sigma_min >= least and design.mesh_ratio <= 2.2
    assert design.sigma_min == pytest.approx(least_singular_value(design.points, t), rel=1e-6)


@pytest.mark.parametrize(
    ("count", "t"), [(140, 12), (900, 12), (900, 25), (1200, 45), (2000, 33), (169, 12), (1156, 33)]
)
def test_every_route_to_sigma_min_agrees_with_the_svd(count, t):
    """A square matrix is ill-conditioned, and a spiral's singular values are clustered."""
    k = np.arange(count)
    z, phi = 1 - (2 * k + 1) / count, k * np.pi * (3 - 5**0.5)
    points = np.c_[np.sqrt(1 - z * z) * np.cos(phi), np.sqrt(1 - z * z) * np.sin(phi), z]
    if count == (t + 1) ** 2:
        points = tdesign.generate(t, sigma="skip").points
    report = tdesign.verify(points, t, sigma="full")
    expected = least_singular_value(points, t)
    assert report.sigma_min == pytest.approx(expected, rel=1e-8 if t == 12 else 1e-5)


def test_a_climb_repeats_for_a_seed():
    first, second = (tdesign.generate(28, start="extremal", sigma="skip") for _ in range(2))
    assert np.array_equal(first.points, second.points)


def test_a_climb_is_timed_out_and_resumed(program):
    """So short a limit has passed by the first step, however fast the machine is."""
    at_once = ("--time-limit", 1e-12, "--sigma", "skip", "-o", "d.h5")
    program.run(
        "generate", "-t", 40, "--start", "extremal", "--checkpoint", "c.h5", *at_once, status=1
    )
    assert steps_in("c.h5") == 0

    # Release 1.2.0 could begin a climb on points that it had not spread, and then crashed.
    with h5py.File("c.h5", "r+") as file:
        points = np.random.default_rng(1).normal(size=(41**2, 3))
        del file["points"]
        file["points"] = points / np.linalg.norm(points, axis=1, keepdims=True)
        file.attrs["start_steps"] = 1
    late = program.run("generate", "--resume", "c.h5", *at_once, status=1)
    assert "longer --time-limit" in late.stderr and steps_in("c.h5") == 2
    assert not Path("d.h5").exists()
    report = program.report("generate", "--resume", "c.h5", "-o", "d.h5", "--sigma", "full")
    assert report["sigma_min"] >= 1.5 and report["certificate"] == "holds"


def test_min_sigma_lifts_a_design_and_fails_where_it_cannot(program):
    program.run("generate", "-t", 26, "-o", "poor.txt")
    assert least_singular_value(np.loadtxt("poor.txt"), 26) < 1
    program.run(
        "generate",
        "-t",
        26,
        "--start",
        "poor.txt",
        "--min-sigma",
        1.2,
        "--sigma",
        "full",
        "-o",
        "good.txt",
    )
    assert least_singular_value(np.loadtxt("good.txt"), 26) >= 1.2
    assert tdesign.generate(9, min_sigma=0.7).start == "extremal"
    failed = program.run("generate", "-t", 9, "--min-sigma", 2.7, "-o", "no.txt", status=1)
    assert "--min-sigma 2.7 is not met" in failed.stderr and not Path("no.txt").exists()


def test_an_unresolved_sigma_min_is_called_so_with_the_remedy(program):
    (line,) = [
        s for s in program.run("generate", "-t", 100).stdout.splitlines() if "sigma_min" in s
    ]
    assert "not resolved;" in line and "--start extremal" in line
    report = program.report("generate", "-t", 100, "-o", "a.h5")
    assert report["sigma_status"] == "upper_bound" and report["sigma_min"] is None


def test_a_long_run_says_so_first_and_a_large_one_is_refused(program):
    run = program.start(
        "generate", "-t", 127, "--method", "paper", "--threads", 1, stderr=subprocess.PIPE
    )
    said = run.stderr.readline()
    run.kill()
    run.communicate()
    assert b"will take roughly" in said and b" min" in said

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))

    asked = ("generate", "-t", 5000, "--start", "extremal")
    assert "GB of memory" in program.refusal(*asked, preexec_fn=limit)
