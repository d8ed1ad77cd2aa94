"""Groups with mirrors: generating, proving, and parts of a set in files."""

import csv
from pathlib import Path

import numpy as np
import pytest
import tdesign
from scipy.integrate import lebedev_rule
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation


def assert_same_set(a, b, tolerance=1e-15):
    gaps, places = KDTree(a.points).query(b.points)
    assert len(a) == len(b) and gaps.max() <= tolerance
    assert np.allclose(a.weights[places], b.weights, rtol=10 * tolerance, atol=0)


def test_th_is_smaller_than_lebedev_at_most_of_his_degrees(program, root):
    rows = csv.DictReader((root / "designs/catalogue/data/published.csv").read_text().splitlines())
    his = {int(row["degree"]): int(row["lebedev"]) for row in rows if row["lebedev"]}
    entries = program.report("catalogue", "--weighted", "--symmetry", "th")["entries"]
    gains = [his[e["degree"]] - e["points"] for e in entries if e["degree"] in his]
    assert len(gains) == 32 and sum(g >= 0 for g in gains) >= 20 and sum(g > 0 for g in gains) >= 12
    assert "th and oh" in program.refusal("catalogue", "--weighted", "--symmetry", "d2h")
    assert "--weighted" in program.refusal("catalogue", "--symmetry", "th")


@pytest.mark.parametrize("t", [3, 17, 47, 59])
def test_lebedevs_rules_are_proved_in_any_orientation(t):
    points, weights = lebedev_rule(t)
    turned = Rotation.random(random_state=t).apply(points.T)
    assert tdesign.verify(turned, weights=weights, sigma="skip").point_group == "oh"
    proof = tdesign.prove(turned, t, weights=weights)
    assert (proof.proved, proof.symmetry) == (True, "oh") and proof.radius < 1e-9


@pytest.mark.parametrize("t", [1, 2, 3, 6, 11, 24])
def test_no_point_is_on_a_mirror_if_none_may_be(t):
    design = tdesign.generate(t, symmetry="D2h", off_mirrors=True, sigma="skip")
    assert design.verdict == "design" and np.abs(design.points).min() > 0.01
    assert len(design) == 8 * design.orbits == 8 * (design.points > 0).all(axis=1).sum()


@pytest.mark.parametrize("solver", ["rbbtr", "rbbtre", "lbfgs", "lm", "gn"])
def test_each_solver_moves_points_on_mirrors(solver):
    design = tdesign.generate(22, symmetry="td", solver=solver, sigma="skip")
    assert design.residual <= 32e-15 and design.duplicates == 0
    assert (design.points[:, 0] == design.points[:, 1]).sum() > 8


def test_a_checkpoint_keeps_the_orbits_on_mirrors(program):
    asked = ("-t", 25, "--symmetry", "d2h", "--checkpoint", "state.h5", "--sigma", "skip")
    first = program.report("generate", *asked, "--max-iterations", 3, status=1)
    last = program.report("generate", "--resume", "state.h5", "--sigma", "skip", "-o", "a.txt")
    assert (last["verdict"], last["symmetry"], last["orbits"]) == ("design", "d2h", first["orbits"])
    assert last["iterations"] > 3 and (np.loadtxt("a.txt") == 0).any(axis=1).sum() > 8


@pytest.mark.parametrize("name", ["part.txt", "part.csv", "part.npy", "part.json", "part.h"])
@pytest.mark.parametrize("group", ["cs", "d2h", "th", "oh"])
def test_a_half_an_octant_and_a_wedge_come_back_whole(name, group):
    for t in (3, 5, 7, 9, 11, 15):
        rule = tdesign.catalogue(t, weighted=True, symmetry="oh")
        tdesign.save(name, rule, orbits=True, symmetry=group, force=True)
        assert_same_set(rule, tdesign.load(name, expand=group))


def test_a_row_of_orbits_has_the_whole_weight_and_no_negative_coordinate(program):
    for group in ("d2h", "d6h", "ih"):
        program.run("generate", "-t", 13, "--symmetry", group, "--orbits", "-o", f"{group}.txt")
        rows = np.loadtxt(f"{group}.txt")
        assert not np.signbit(rows).any()
        assert rows[:, 3].sum() == pytest.approx(4 * np.pi)
        report = program.report("verify", f"{group}.txt", "--expand", group, "-t", 13)
        assert (report["verdict"], report["weighted"]) == ("design", None)


def test_a_published_wedge_has_the_weight_of_each_point_and_gets_advice(program):
    # Lebedev's rule of degree 11, to seven digits.
    Path("wedge.txt").write_text(
        "0 0 1 0.01269841\n0 0.7071068 0.7071068 0.02257496\n"
        "0.5773503 0.5773503 0.5773503 0.02109375\n0.3015113 0.3015113 0.9045340 0.02017334\n"
    )
    advice = program.report("verify", "wedge.txt", status=1)["advice"]
    assert "--expand " in advice and "50 points of degree 11" in advice
    report = program.report("verify", "wedge.txt", "--expand", "oh", "--weighted", "--tol", 1e-6)
    assert (report["points"], report["weighted"]["degree"], report["warnings"]) == (50, 11, [])
    rows = np.loadtxt("wedge.txt")
    assert tdesign.verify(rows[:, :3], weights=rows[:, 3], expand="oh").weighted.degree == 11


def test_what_makes_no_orbits_is_refused(program, design):
    program.run("catalogue", "--weighted", "--symmetry", "th", "-t", 20, "-o", "rule.txt")
    assert "one point of each orbit" in program.refusal("verify", "rule.txt", "--expand", "d2h")
    assert "not both" in program.refusal("verify", "rule.txt", "--expand", "cs", "--axes")
    assert "whole set" in program.refusal("export", "rule.txt", "--orbits", "-o", "a.h5")
    asked = ("--orbits", "--symmetry", "d2h", "-o", "a.txt")
    assert "orbits of d2h" in program.refusal("export", design, *asked)
    assert not Path("a.txt").exists()
    assert "needs a --symmetry" in program.refusal("generate", "-t", 5, "--off-mirrors")
