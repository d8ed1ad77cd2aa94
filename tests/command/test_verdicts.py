"""Reports that say what a degree owes to symmetry, rounding and shells, and advice that helps."""

import itertools

import numpy as np
import pytest
import tdesign
from scipy.integrate import lebedev_rule
from scipy.spatial.transform import Rotation

pytestmark = pytest.mark.filterwarnings("ignore:the sum of the weights")


def lebedev(degree):
    points, weights = lebedev_rule(degree)
    return np.c_[points.T, weights]


def shells_of(design):
    return [
        (shell.b or round(shell.length, 9), shell.points, shell.degree) for shell in design.shells
    ]


@pytest.mark.parametrize(
    ("group", "name", "degree"),
    [
        ("C1", "antipodal", 1),
        ("T", "tetrahedral", 2),
        ("O", "octahedral", 3),
        ("I", "icosahedral", 5),
    ],
)
def test_a_degree_that_symmetry_alone_gives_is_called_so(program, group, name, degree):
    seeds = Rotation.random(20, random_state=np.random.default_rng(1)).apply([0, 0, 1])
    points = np.vstack([g.apply(seeds) for g in Rotation.create_group(group)])
    points = np.r_[points, -points] if group == "C1" else points
    np.savetxt("a.txt", Rotation.from_rotvec([0.3, 0.5, 0.7]).apply(points))
    report = program.report("verify", "a.txt", status=1)
    assert report["verdict"] == "not a design"
    assert (report["degree"], report["explained_by_symmetry"]) == (degree, name)
    assert abs(report["reachable_degree"] + 1 - np.sqrt(2 * len(points))) < 1
    assert (
        f"{name} symmetry alone" in program.run("verify", "a.txt", status=1).stdout.splitlines()[0]
    )
    assert "symmetry alone" in program.run("prove", "a.txt", status=1).stdout.splitlines()[0]
    program.run("verify", "a.txt", "-t", degree)
    program.run("export", "a.txt", "-o", "a.h5")
    program.run("verify", "a.h5", status=1)
    assert tdesign.verify(tdesign.load("a.txt")).verdict == "not a design"


def test_a_rule_that_is_broken_in_pairs_is_told_from_a_sound_one():
    table = lebedev(11)
    assert tdesign.verify(table).weighted.explained_by_symmetry is None
    broken = tdesign.verify(
        table[np.abs(table[:, :3] @ table[20, :3]) < 0.999], weighted=True
    ).weighted
    assert (broken.verdict, broken.degree, broken.explained_by_symmetry) == (
        "not exact",
        1,
        "antipodal",
    )
    assert tdesign.verify(tdesign.catalogue(9).points, 1).explained_by_symmetry is None
    assert tdesign.verify(tdesign.generate(3, 30).points).explained_by_symmetry is None


@pytest.mark.parametrize("pattern", ["%.10f", "%.18e", "%.17g", "npy"])
@pytest.mark.parametrize("digits", ["%.3f", "%.6f", "%.4e"])
def test_padding_is_no_precision(pattern, digits):
    np.savetxt("short.txt", tdesign.catalogue(7).points, digits)
    rounded = np.loadtxt("short.txt")
    np.save("a.npy", rounded)
    if pattern != "npy":
        np.savetxt("a.txt", rounded, pattern)
    short, padded = (
        tdesign.load("short.txt"),
        tdesign.load("a.npy" if pattern == "npy" else "a.txt"),
    )
    assert (padded.degree, padded.explained_by_rounding) == (7, True)
    assert padded.rounding_residual == pytest.approx(short.rounding_residual)


def test_weights_blames_rounding_and_its_advice_works(program):
    np.savetxt("a.txt", lebedev(11)[:, :3], "%.7f")
    for degree in (11, 13):
        message = program.run("weights", "a.txt", "-t", degree, status=1).stderr
        assert "degree 11 within the rounding" in message
        program.run("weights", "a.txt", *message.split("which ")[1].split()[:4])
    np.savetxt("a.txt", lebedev(11)[:, :3])
    assert "rounding" not in program.run("weights", "a.txt", "-t", 13, status=1).stderr


def test_parts_of_a_sphere_are_completed_on_trial():
    table = lebedev(11)
    half = table[table[:, :3] @ [0.1, 0.2, 1] > 0]
    assert (
        "axes=True adds the antipodes, which gives 50 points of degree 11"
        in tdesign.verify(half).advice
    )
    for count, part in enumerate(["half", "quadrant", "octant"], 1):
        rows = table[(table[:, :count] > -1e-9).all(axis=1)]
        shared = rows.copy()
        shared[:, 3] /= 2.0 ** (np.abs(rows[:, :count]) < 1e-9).sum(axis=1)
        for given in (rows, shared):
            with pytest.warns(UserWarning, match="sum"):
                advice = tdesign.verify(np.c_[given[:, :3], 0.7 * given[:, 3]]).advice
            assert "degree 11" in advice and (part in advice or "axes" in advice)
    scattered = Rotation.random(30, random_state=1).apply([0, 0, 1])
    assert tdesign.verify(np.abs(scattered)).advice is None


def test_a_zero_vector_with_a_weight_is_a_missing_point(program):
    table = lebedev(11)
    np.savetxt("a.txt", np.r_[table, [[0, 0, 0, 0]]])
    assert "--skip-empty" in program.refusal("verify", "a.txt")
    table[9, :3] = 0
    np.savetxt("a.txt", table)
    np.savez("a.npz", p=table[:, :3], w=table[:, 3])
    for name in ("a.txt", "a.npz"):
        message = program.refusal("verify", name)
        assert "10: a zero vector carries the weight" in message and "--skip" not in message
        assert "is missing" in program.run("verify", name, "--skip-empty", status=1).stderr


def test_a_diffusion_table_reports_each_shell(program):
    points = np.r_[[[1, 0, 0], [0, 0, 0]], tdesign.catalogue(5).points, tdesign.catalogue(7).points]
    b = np.r_[5, 0, [995, 1000, 1005] * 4, [3000] * 24]
    np.savetxt("a.b", np.c_[points, b])
    np.savetxt("b.b", np.c_[b, points])
    np.savetxt("c.b", np.c_[points, b].T)
    np.savetxt("a.csv", np.c_[points, b], delimiter=",", header="x,y,z,b")
    np.savez("a.npz", bvecs=points, bvals=b)
    for name in ("a.b", "b.b", "c.b", "a.csv", "a.npz"):
        found = tdesign.load(name)
        with pytest.warns(UserWarning, match="2 empty"):
            assert np.array_equal(tdesign.load(name, skip_empty=True), found)
        assert found.weighted is None
        assert np.allclose(shells_of(found), [(1000, 12, 5), (3000, 24, 7)])
    shells = program.report("verify", "a.b", "--skip-empty", "--axes")["shells"]
    assert [shell["points"] for shell in shells] == [24, 48]
    assert "b = 3000: 24 points, a 7-design" in program.run("verify", "a.b", "--skip-empty").stdout


@pytest.mark.filterwarnings("ignore")
def test_lengths_mark_shells(program):
    points = np.r_[0.5 * tdesign.catalogue(5).points, tdesign.catalogue(7).points]
    assert shells_of(tdesign.verify(points)) == [(0.5, 12, 5), (1, 24, 7)]
    np.savetxt("a.txt", 4 * points)
    assert "2 shells" in program.refusal("verify", "a.txt")
    assert shells_of(tdesign.load("a.txt", normalise=True)) == [(2, 12, 5), (4, 24, 7)]


@pytest.mark.filterwarnings("ignore")
def test_whole_weights_are_no_b_values():
    """Lebedev's rule of 26 points has the weights 40, 32 and 27 in 840."""
    cube = np.array([p for p in itertools.product((-1, 0, 1), repeat=3) if any(p)])
    kinds = np.abs(cube).sum(axis=1)
    table = np.c_[cube / np.sqrt(kinds)[:, None], np.array([0, 400, 320, 270])[kinds]]
    np.savetxt("a.txt", table)
    found = tdesign.load("a.txt")
    assert (found.weighted.strength, found.shells) == (7, [])
    np.savetxt("a.csv", np.c_[table[:, :3], 255 * (cube > 0)], header="x y z r g b")
    assert tdesign.load("a.csv").shells == []
