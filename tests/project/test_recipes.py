"""Each of the manual's recipes ends in a result that its field would accept."""

import json
import re
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import ConvexHull, KDTree
from scipy.spatial.transform import Rotation

TASKS = Path(__file__).resolve().parents[2] / "docs/tasks"


def row_of(page, title):
    """The numbers in the row of a task's table that begins with the title."""
    cells = re.search(rf"(?m)^\| {title}.*?\|(.*)", (TASKS / page).read_text())[1]
    return [float(number) for number in re.findall(r"[\d.]+", cells)]


def layout(name):
    speakers = json.loads(Path(name).read_text())["LoudspeakerLayout"]["Loudspeakers"]
    a, e = np.radians([[speaker["Azimuth"], speaker["Elevation"]] for speaker in speakers]).T
    return np.c_[np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)], speakers


def depth_of_origin(points):
    return -ConvexHull(points).equations[:, -1].max()


def test_the_dome_is_symmetric_and_its_decoder_is_even(run_examples, root, monkeypatch):
    run_examples((TASKS / "dome.md").read_text())
    points, speakers = layout("new-dome.json")
    assert [speaker["IsImaginary"] for speaker in speakers] == [False] * 28 + [True]
    assert np.allclose(points[[0, -1]], [[1, 0, 0], [0, 0, -1]])
    assert np.sum(abs(points[:, 2]) < 1e-12) == 10
    assert KDTree(points).query(points * [1, -1, 1])[0].max() < 1e-12
    assert depth_of_origin(points) > 0.001

    monkeypatch.setattr(sys, "argv", ["decoder", "new-dome.json"])
    found = runpy.run_path(root / "docs/examples/ambisonic_decoder.py")
    loudness, above = found["loudness"], found["above"]
    assert np.ptp(loudness[above]) < 3.5 and found["error"][above].max() < 13
    assert loudness[~above].max() < loudness[above].max() + 2


@pytest.mark.parametrize(
    ("rows", "added"),
    [
        ([(a, 0) for a in range(0, 360, 45)], 2),
        ([(a, e) for a in range(0, 360, 90) for e in (10, 50)], 1),
        ([(a, e) for a in range(0, 360, 90) for e in (-30, 30)], 0),
        ([(0, 0), (30, 0), (-30, 0), (110, 0), (-110, 0), (45, 45), (-45, 45)], 1),
    ],
    ids=["ring", "raised dome", "cube", "surround"],
)
def test_a_layout_gets_just_the_imaginary_loudspeakers_that_it_needs(program, rows, added):
    np.savetxt("room.csv", rows, delimiter=",", header="azimuth_deg,elevation_deg", comments="")
    program.run("export", "room.csv", "-o", "room.json")
    points, speakers = layout("room.json")
    assert [(s["IsImaginary"], s["Gain"]) for s in speakers[len(rows) :]] == [(True, 0)] * added
    assert [s["Channel"] for s in speakers] == list(range(1, len(points) + 1))
    assert depth_of_origin(points) > 0.001
    program.run("export", "room.json", "-o", "again.json")
    assert np.allclose(layout("again.json")[0], points)


def test_the_scheme_has_rows_without_a_gradient_among_its_shells(run_examples):
    run_examples((TASKS / "mri.md").read_text())
    b, vectors = np.loadtxt("dwi.bval"), np.loadtxt("dwi.bvec").T
    assert list(np.flatnonzero(b == 0)) == list(range(0, 99, 11)) and not vectors[b == 0].any()
    for value in (1000, 2000, 3000):
        shell = vectors[b == value]
        assert len(shell) == 30 and np.allclose(np.mean(shell**6, axis=0), 1 / 7)


@pytest.mark.parametrize("column", range(5))
def test_the_rays_have_the_published_counts_and_the_stated_current(program, column):
    degree, rays, error = (row_of("octant.md", title)[column] for title in ("t ", "rays", "error"))
    options = ["--weighted", "--symmetry", "c4h", "--off-mirrors", "-N", "fewest"]
    program.run("generate", "-t", int(degree), *options, "-o", "rays.txt")
    _, _, z, weights = np.loadtxt("rays.txt").T
    assert len(z) == rays == [24, 48, 56, 80, 88][column]
    assert 100 * (weights @ np.maximum(z, 0) / np.pi - 1) == pytest.approx(error, rel=0.25)


def angles_by_hull(turns):
    """The covering radius and the separation of rotations, by SciPy."""
    both = np.vstack([turns.as_quat(), -turns.as_quat()])
    chord = KDTree(both).query(both, 2)[0][:, 1].min()
    return 2 * np.arccos(depth_of_origin(both)), 4 * np.arcsin(chord / 2)


@pytest.mark.parametrize(("group", "name"), [("C1", "1"), ("D2", "mmm"), ("O", "m-3m")])
@pytest.mark.parametrize("count", [5, 200])
def test_rotations_have_the_angles_of_an_independent_hull(program, group, name, count):
    turns = Rotation.random(count, random_state=count)
    np.savetxt("set.txt", turns.as_quat())
    options = ["--rotations", "xyzw", "--symmetry", name, "-t", 9]
    found = program.report("verify", "set.txt", *options, status=1)
    images = Rotation.concatenate([turns * g for g in Rotation.create_group(group)])
    expected = angles_by_hull(images)
    assert (found["covering_radius"], found["separation"]) == pytest.approx(expected, abs=1e-7)


def test_the_angles_of_special_sets_of_rotations(program):
    def angles(matrices):
        np.savetxt("set.txt", matrices.reshape(-1, 9))
        found = program.report("verify", "set.txt", "--rotations", "matrix", "-t", 9, status=1)
        return pytest.approx(np.degrees([found["covering_radius"], found["separation"]]), abs=0.01)

    cube, icosahedron = (Rotation.create_group(name).as_matrix() for name in "OI")
    assert angles(cube) == [62.80, 90]  # This is Mackenzie's largest misorientation.
    assert angles(np.vstack([cube, cube[:1]])) == [62.80, 0]
    assert angles(np.vstack([icosahedron, -cube])) == [62.80, 72]
    assert angles(Rotation.create_group("C6").as_matrix()) == [180, 60]


@pytest.mark.parametrize("column", range(4))
def test_the_table_of_angles_holds(program, column):
    titles = ("covering", "degree", "rotations", "with cubic")
    angle, degree, *counts = (row_of("orientations.md", title)[column] for title in titles)
    for group, count in zip(("1", "432"), counts, strict=True):
        options = ["--rotations", "xyzw", "--weighted", "--symmetry", group]
        found = program.report("catalogue", "-t", int(degree), *options)
        assert found["points"] == count and np.degrees(found["covering_radius"]) <= angle
        assert ".py" not in found["origin"]


CLASSES = """
1 1 1; -1 2 1; 2 2 2; m 2 1; 2/m 4 2; 222 4 4; mm2 4 2; mmm 8 4; 4 4 4; -4 4 2; 4/m 8 4;
422 8 8; 4mm 8 4; -42m 8 4; 4/mmm 16 8; 3 3 3; -3 6 3; 32 6 6; 3m 6 3; -3m 12 6; 6 6 6;
-6 6 3; 6/m 12 6; 622 12 12; 6mm 12 6; -6m2 12 6; 6/mmm 24 12; 23 12 12; m-3 24 12;
432 24 24; -43m 24 12; m-3m 48 24; 532 60 60; m-3-5 120 60
"""


def test_the_crystal_classes_are_the_same_groups_in_the_program_and_the_tables(program, root):
    """Each has its order and its number of rotations, from the International Tables."""
    point_group = runpy.run_path(root / "app/tables/tdesign_tables/_groups.py")["point_group"]
    point = np.array([0.48, 0.6, 0.64])
    np.savetxt("point.txt", [point])
    for name, order, rotations in map(str.split, CLASSES.split(";")):
        elements = point_group(name).elements()
        assert (len(elements), np.sum(np.linalg.det(elements) > 0)) == (int(order), int(rotations))
        program.run("export", "point.txt", "--expand", name, "-o", "orbit.txt", "--force")
        orbit = np.loadtxt("orbit.txt", ndmin=2)
        assert len(orbit) == int(order) and KDTree(orbit).query(elements @ point)[0].max() < 1e-12
