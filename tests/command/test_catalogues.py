"""The catalogues beside each other and Lebedev's rules, and the scripts that improve them."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import tdesign
from scipy.integrate import lebedev_rule
from scipy.spatial import KDTree

HIS_DEGREES = [*range(3, 32, 2), *range(35, 132, 6)]
FLAGS = {
    "designs": [],
    "rules": ["--weighted"],
    "th": ["--weighted", "--symmetry", "th"],
    "oh": ["--weighted", "--symmetry", "oh"],
}


def listed(program, name, field="points"):
    return {e["degree"]: e[field] for e in program.report("catalogue", *FLAGS[name])["entries"]}


def share_of_degree(points, weights, degree):
    """By the addition theorem."""
    cosines, shares = np.clip(points @ points.T, -1, 1), weights / weights.sum()
    legendre = np.polynomial.Legendre.basis(degree)(cosines)
    return np.sqrt((2 * degree + 1) * shares @ legendre @ shares)


def test_no_catalogue_is_worse_than_another_implies(program):
    sizes = {name: listed(program, name) for name in FLAGS}
    implied = [("oh", "th"), ("th", "rules"), ("designs", "rules"), *((n, n) for n in FLAGS)]
    for source, heir in implied:
        for degree, count in sizes[source].items():
            assert all(n <= count for t, n in sizes[heir].items() if t <= degree), (source, degree)


def test_one_rule_with_mirrors_is_larger_than_a_positive_one_of_lebedevs(program):
    th, oh = listed(program, "th"), listed(program, "oh")
    his = {t: lebedev_rule(t)[1] for t in HIS_DEGREES}
    positive = [t for t in his if his[t].min() > 0]
    assert len(positive) == 29
    assert [t for t in positive if th[t] > len(his[t])] == []
    # The target is none. But his rule of degree 31 breaks the catalogue's bound on the mesh ratio.
    assert [t for t in positive if oh[t] > len(his[t])] == [31]
    assert tdesign.verify(lebedev_rule(31)[0].T, sigma="skip").mesh_ratio > 4
    assert sum(th[t] < len(his[t]) for t in his) >= 26


def test_the_th_rules_are_as_good_as_his_in_the_next_degree(program):
    ours = listed(program, "th", "next_residual")
    rule = tdesign.catalogue(29, weighted=True, symmetry="th")
    assert ours[29] == pytest.approx(share_of_degree(rule.points, rule.weights, 30), rel=1e-9)
    ratios = []
    for t in HIS_DEGREES[HIS_DEGREES.index(17) :]:
        points, weights = lebedev_rule(t)
        his = tdesign.verify(points.T, t + 1, weights=weights, sigma="skip").weighted.residual
        ratios.append(ours[t] / his)
    assert np.median(ratios) <= 1


@pytest.fixture
def scripts(root):
    """A copy of the catalogues, beside the program."""
    shutil.copytree(root / "designs/catalogue/data", "designs/catalogue/data")
    for folder in ("app/catalogue", "app/tables"):
        shutil.copytree(root / folder, folder)
    Path("build").symlink_to(root / "build")

    def run(script, *arguments):
        command = [sys.executable, f"app/catalogue/{script}", *map(str, arguments)]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    return run


def test_the_lattice_leads_to_lebedevs_rule_which_the_others_inherit(program, scripts):
    for shelf in ("oh", "th"):
        folder = Path("designs/catalogue/data/weighted", shelf)
        shutil.copy(folder / "t049.txt", folder / "t047.txt")
    assert "oh 47 for th 47: N = 770" in scripts("lattice.py", 47)
    points, weights = lebedev_rule(47)
    for shelf in ("oh", "th"):
        found = tdesign.load(f"designs/catalogue/data/weighted/{shelf}/t047.txt", expand=shelf)
        distances, nearest = KDTree(points.T).query(found.points)
        assert found.count == 770 and distances.max() < 1e-14
        assert found.weights == pytest.approx(weights[nearest], rel=1e-12)


def test_an_entry_gives_way_only_to_a_better_one(program, scripts):
    entry = Path("designs/catalogue/data/weighted/th/t017.txt")
    before = entry.read_text()
    assert "no better" in scripts("improve.py", 17, 17, "--catalogue", "th", "-N", 132)
    assert entry.read_text() == before
