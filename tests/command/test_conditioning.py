"""The extremal start and --min-sigma."""

import resource
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import tdesign
from scipy.spatial.transform import Rotation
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


def test_an_ascent_repeats_for_a_seed():
    first, second = (tdesign.generate(28, start="extremal", sigma="skip") for _ in range(2))
    assert np.array_equal(first.points, second.points)


def test_an_ascent_is_timed_out_and_resumed(program):
    """So short a limit has passed by the first step, however fast the machine is."""
    at_once = ("--time-limit", 1e-12, "--sigma", "skip", "-o", "d.h5")
    program.run(
        *("generate", "-t", 40, "--start", "extremal", "--symmetry", "none"),
        *("--checkpoint", "c.h5", *at_once),
        status=1,
    )
    assert steps_in("c.h5") == 0

    # Release 1.2.0 could begin an ascent on points that it had not spread, and then crashed.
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


def test_sigma_min_is_resolved_up_to_the_papers_last_degree_and_absent_beyond(program):
    report = program.report("generate", "-t", 127, "-o", "a.h5")
    assert 0 < report["sigma_min"] < 1 and report["certificate"] == "holds"
    assert program.report("verify", "a.h5")["sigma_min"] == pytest.approx(report["sigma_min"])
    assert "not resolved" in program.run("generate", "-t", 128, "-o", "b.h5").stdout
    with h5py.File("b.h5") as file:
        assert "sigma_min" not in file.attrs


@pytest.mark.parametrize(
    ("t", "group", "count"),
    [
        *[(19, "c4", 400), (20, "c4", 441), (21, "c3", 484), (20, "c5", 400), (20, "c3", 500)],
        *[(20, "icosahedral", 300), (20, "d4", 480), (50, "c4", 2601), (49, "c3", 2500)],
    ],
)
def test_the_blocks_of_an_axis_give_the_svds_value_in_any_order_and_orientation(t, group, count):
    points = tdesign.generate(t, count, symmetry=group, sigma="skip").points
    expected = least_singular_value(points, t)
    random = np.random.default_rng(t)
    turned = Rotation.random(rng=random).apply(random.permutation(points))
    nudged = turned + 1e-5 * np.eye(count, 3)  # Three points break the symmetry.
    nudged /= np.linalg.norm(nudged, axis=1, keepdims=True)
    for given in (points, turned):
        assert tdesign.verify(given, t).sigma_min == pytest.approx(expected, rel=1e-6)
    if t < 30:
        expected = least_singular_value(nudged, t)
        assert tdesign.verify(nudged, t).sigma_min == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("gap", [1e-4, 1e-6])
def test_a_tiny_sigma_min_keeps_its_digits(gap):
    points = tdesign.generate(25, start="extremal").points.copy()
    points[0] = Rotation.from_rotvec(gap * points[0]).apply(points[1])
    expected = least_singular_value(points, 25)
    assert tdesign.verify(points, 25).sigma_min == pytest.approx(expected, rel=1e-5)


def test_an_axis_that_splits_the_matrix_unevenly_makes_it_singular():
    """Of the harmonics to degree 21, 122 have an order that four divides. There are 121 orbits."""
    design = tdesign.generate(21, 484, symmetry="c4")
    assert least_singular_value(design.points, 21) < 1e-11
    assert (design.sigma_min, design.certificate) == (0, "fails")


def test_the_extremal_start_has_an_axis_and_goes_on_until_sigma_min_is_two():
    design = tdesign.generate(50, start="extremal")
    assert design.symmetry == "c4" and design.sigma_min >= 2 and design.mesh_ratio <= 2.2
    values = np.random.default_rng(1).normal(size=design.count)
    again = tdesign.synthesise(design, tdesign.analyse(design, values, 50))
    assert np.allclose(again, values, rtol=0, atol=1e-9)


@pytest.mark.parametrize("solver", ["rbbtr", "rbbtre"])
def test_the_papers_method_goes_on_only_if_it_is_given_a_tolerance(program, solver):
    asked = ("generate", "-t", 20, "--method", "paper", "--solver", solver)
    published = program.report(*asked, "-o", "a.h5")
    assert published["stop_reason"] != "converged"
    assert any("--tol" in line for line in published["warnings"]) == (published["residual"] > 1e-8)
    further = program.report(*asked, "--tol", 1e-12, "-o", "b.h5")
    assert further["residual"] <= 1e-12 and further["solver"] == solver
    with h5py.File("a.h5") as first, h5py.File("b.h5") as second:
        rows = len(first["history"])
        assert np.array_equal(first["history"][:, :4], second["history"][:rows, :4])
    assert "double precision" in program.run(*asked, "--tol", 1e-20, status=1).stderr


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
