"""The features of generate work together."""

import itertools
import re

import numpy as np
import pytest
import tdesign
from scipy.spatial.transform import Rotation

DEGREE = 6
TURN = Rotation.from_rotvec([0.3, -0.7, 0.5]).as_matrix()
CHOICES = {
    "weighted": [True],
    "symmetry": ["antipodal", "d3d", "tetrahedral"],
    "keep": ["kept"],
    "start": ["relaxed", "spiral", "random", "extremal", "given"],
    "solver": ["rbbtr", "rbbtre", "bbtr", "gbb", "agbb", "lbfgs", "lm", "gn"],
    "evaluator": ["pairwise", "direct", "fast"],
}
PAIRS = [
    {a: x, b: y}
    for a, b in itertools.combinations(CHOICES, 2)
    for x, y in itertools.product(CHOICES[a], CHOICES[b])
]


def worst_moment(points, weights, degree):
    """The largest error in the mean of (x . a)^n, which needs no harmonics."""
    directions = np.random.default_rng(5).normal(size=(3, 40))
    cosines = points @ (directions / np.linalg.norm(directions, axis=0))
    means = [weights @ cosines**n / weights.sum() for n in range(degree + 1)]
    return max(np.abs(mean - (n % 2 == 0) / (n + 1)).max() for n, mean in enumerate(means))


def shuffled(points):
    """In another order and orientation."""
    return np.random.default_rng(2).permutation(points) @ TURN.T


def angles(a, b):
    return np.degrees(np.arccos(np.clip(a @ b.T, -1, 1)))


def refusals_in_the_manual(root):
    manual = (root / "docs/reference/limits.md").read_text().split("## What cannot be combined")[1]
    rows = re.findall(r"^\| (`.*) \| .* \|$", manual.split("\n## ")[0], re.MULTILINE)
    return [set(re.findall(r"`(.*?)`", row)) for row in rows]


@pytest.mark.parametrize("pair", PAIRS, ids=lambda pair: "-".join(map(str, pair.values())))
def test_each_pair_gives_a_verified_result_or_a_listed_refusal(root, pair):
    options, group = dict(pair), pair.get("symmetry", "none")
    if "keep" in pair:
        options |= {"keep": shuffled(tdesign.generate(2, 12, symmetry=group).points), "points": 72}
    if pair.get("start") == "given":
        options["start"] = shuffled(tdesign.generate(4, 60, symmetry=group, seed=7).points)
    if {f"--{name} {value}" for name, value in pair.items()} in refusals_in_the_manual(root):
        with pytest.raises(ValueError, match="Weyl sum"):
            tdesign.generate(DEGREE, **options)
        return
    found = tdesign.generate(DEGREE, **options)
    assert worst_moment(found.points, found.weights, DEGREE) < 1e-12
    assert found.weights.min() > 0 and found.duplicates == 0
    for name in {"symmetry", "solver", "evaluator"} & set(pair):
        assert getattr(found, name) == pair[name]
    if "keep" in pair:
        assert np.array_equal(found.points[:12], options["keep"])
    if "symmetry" in pair:
        # Only a set that has the group can be kept under it.
        tdesign.generate(1, found.count + 48, keep=found.points, symmetry=group, start="random")


@pytest.mark.parametrize("group", ["antipodal", "c3v", "th", "icosahedral"])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_rough_symmetric_start_keeps_its_order_and_orientation(group, weighted):
    exact = tdesign.generate(13, symmetry=group, weighted=weighted)
    order = np.random.default_rng(3).permutation(exact.count)
    rough = np.round(exact.points[order] @ TURN.T, 4)
    rough /= np.linalg.norm(rough, axis=1, keepdims=True)
    np.savetxt("rough.txt", np.c_[rough, exact.weights[order]] if weighted else rough)
    found = tdesign.generate(13, start="rough.txt", symmetry=group, weighted=weighted)
    assert worst_moment(found.points, found.weights, 13) < 1e-13
    assert np.abs(found.points - rough).max() < 0.02
    assert found.symmetry == group


def test_kept_points_on_the_axes_are_not_added_again():
    octahedron = np.r_[np.eye(3), -np.eye(3)]
    for count in (86, 102):
        found = tdesign.generate(7, count, keep=octahedron, symmetry="octahedral", weighted=True)
        assert found.duplicates == 0 and np.ptp(found.weights[:6]) == 0
    with pytest.raises(ValueError, match=r"N = 84 with the kept points.* 78 and 86"):
        tdesign.generate(7, 84, keep=octahedron, symmetry="octahedral")


def test_points_that_lack_the_symmetry_are_told_so(program, design):
    for flag, whose in (("--keep", "kept points"), ("--start", "start's points")):
        said = program.refusal("generate", "-t", 12, flag, design, "--symmetry", "antipodal")
        assert f"{whose} do not have antipodal symmetry" in said and "--axes" in said
    program.run("generate", "-t", 5, "--symmetry", "icosahedral", "--digits", 5, "-o", "rough.txt")
    said = program.refusal("generate", "-t", 12, "--keep", "rough.txt", "--symmetry", "icosahedral")
    assert "refine them first" in said


@pytest.mark.parametrize("start", ["relaxed", "start.txt"])
def test_a_symmetric_run_with_given_points_resumes(program, start):
    np.savetxt("kept.txt", kept := shuffled(tdesign.generate(3, 24, symmetry="th").points))
    np.savetxt("start.txt", given := shuffled(tdesign.generate(7, 144, symmetry="th").points))
    problem = f"-t 8 -N 168 --keep kept.txt --start {start} --symmetry th --weighted"
    limits = "--max-iterations 2 --checkpoint run.h5 -o a.h5"
    program.run("generate", *problem.split(), *limits.split(), status=1)
    report = program.report("generate", "--resume", "run.h5", "-o", "b.txt")
    assert report["symmetry"] == "th" and "start" not in report["stages"].split(", ")
    rows = np.loadtxt("b.txt")
    assert np.array_equal(rows[:24, :3], kept)
    assert worst_moment(rows[:, :3], rows[:, 3], 8) < 1e-13
    assert start == "relaxed" or np.diag(angles(rows[24:, :3], given)).max() < 10


def test_a_stall_beside_repeated_kept_points_is_reported_as_one():
    with pytest.raises(tdesign.NoDesignError) as failure, pytest.warns(match="repeats"):
        tdesign.generate(3, 14, keep=np.tile([0.0, 0.0, 1.0], (6, 1)))
    assert failure.value.best.stop_reason == "stalled"


def test_a_diffusion_scheme_is_built_shell_by_shell():
    """Three shells of 30 axes. Made apart, they come within a degree or two of each other."""
    scheme = None
    for shells in (1, 2, 3):
        scheme = tdesign.generate(7, 60 * shells, keep=scheme, symmetry="antipodal").points
        newest = scheme[-60:]
        assert worst_moment(newest, np.ones(60), 7) < 1e-13
        assert np.array_equal(newest[::2], -newest[1::2])
        assert shells == 1 or angles(newest, scheme[:-60]).min() > 8
