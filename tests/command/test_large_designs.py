"""Large designs: their default axis, their even spread, and those with few points."""

import h5py
import numpy as np
import pytest
import tdesign
from scipy.spatial import ConvexHull, KDTree


def mesh_ratio(points):
    """By SciPy, from all the points."""
    covering = np.arccos(-ConvexHull(points).equations[:, 3].max())
    return covering / np.arcsin(KDTree(points).query(points, 2)[0][:, 1].min() / 2)


def is_turned_into_itself(points, fold):
    c, s = np.cos(2 * np.pi / fold), np.sin(2 * np.pi / fold)
    return KDTree(points).query(points @ [[c, s, 0], [-s, c, 0], [0, 0, 1]])[0].max() < 1e-15


@pytest.mark.parametrize(
    ("t", "fold"), [(104, 4), (105, 3), (106, 4), (107, 4), (109, 3), (320, 5)]
)
def test_the_default_has_an_axis_the_usual_count_and_an_even_spread(program, t, fold):
    report = program.report("generate", "-t", t, "-o", "d.npy")
    points = np.load("d.npy")
    assert (len(points), report["symmetry"]) == ((t + 1) ** 2, f"c{fold}")
    assert is_turned_into_itself(points, fold)
    assert report["mesh_ratio"] == pytest.approx(mesh_ratio(points), rel=1e-9)
    assert report["mesh_ratio"] <= 1.75
    # In another order the verifier confirms no axis, and takes every point.
    shuffled = np.random.default_rng(t).permutation(points)
    assert tdesign.verify(shuffled, t, sigma="skip").residual <= 1e-15 * (t + 10)


@pytest.mark.parametrize("t", [63, 64, 65, 66])
def test_the_axis_leaves_the_square_basis_matrix_regular(program, t):
    report = program.report("generate", "-t", t, "--sigma", "full")
    assert report["symmetry"] != "none" and report["certificate"] == "holds"


def test_symmetry_none_has_none(program):
    report = program.report("generate", "-t", 107, "--symmetry", "none", "-o", "d.npy")
    assert report["symmetry"] == "none" and report["mesh_ratio"] <= 1.75
    assert not any(is_turned_into_itself(np.load("d.npy"), fold) for fold in (2, 3, 5))


@pytest.mark.parametrize("options", ["-N 24241", "-N 30301", "-N 26000 --symmetry none"])
def test_fewer_points_are_as_even(program, options):
    program.run("generate", "-t", 200, *options.split(), "--sigma", "skip", "-o", "d.npy")
    assert mesh_ratio(np.load("d.npy")) <= 1.8


@pytest.mark.parametrize(
    ("options", "symmetry"),
    [
        ("-t 40", "none"),
        ("-t 70 -N 6003", "c3"),
        ("-t 70 --max-mesh-ratio 1.5", "c3"),
        ("-t 70 --start random", "none"),
        ("-t 70 -N 7000 --min-sigma 1", "c4"),
    ],
)
def test_the_axis_gives_way_to_what_is_asked_for(program, options, symmetry):
    sigma = "auto" if "--min-sigma" in options else "skip"
    assert program.report("generate", *options.split(), "--sigma", sigma)["symmetry"] == symmetry


@pytest.mark.parametrize("degree", [223, 224, 225])
def test_a_five_fold_axis_leaves_a_large_design_even(program, degree):
    """At each of these degrees, one pole or both are empty."""
    report = program.report("generate", "-t", degree, "-o", "d.npy")
    assert (report["symmetry"], report["points"]) == ("c5", (degree + 1) ** 2)
    assert 1 / np.sin(np.pi / 5) < report["mesh_ratio"] <= 1.75


@pytest.mark.parametrize("options", ["-t 226", "-t 225 --max-mesh-ratio 1.7", "-t 300 -N 60000"])
def test_a_five_fold_axis_needs_square_blocks_and_room_to_spread(program, options):
    assert program.report("generate", *options.split(), "--sigma", "skip")["symmetry"] != "c5"


def test_one_factor_finishes_a_large_design_with_few_points(program):
    job = ("generate", "-t", 250, "-N", 31_740, "--symmetry", "icosahedral", "--sigma", "skip")
    result = program.run(*job, "--verbose", "-o", "d.npy")
    assert "by gn (fast), or else lm (fast), or else gn" in result.stderr
    assert tdesign.verify(np.load("d.npy"), 250, sigma="skip").residual <= 2.6e-13


def test_a_checkpoint_without_an_axis_goes_on_without_one(program):
    """Release 1.2.0 writes such checkpoints for the default command."""
    job = ("generate", "-t", 107, "--symmetry", "none", "--checkpoint", "c.h5")
    program.run(*job, "--max-iterations", 5, status=1)
    with h5py.File("c.h5", "r+") as file:
        del file.attrs["asked_symmetry"]
    report = program.report("generate", "--resume", "c.h5", "-o", "d.h5")
    assert (report["verdict"], report["symmetry"]) == ("design", "none")
    assert "--symmetry" not in report["options"]
