"""Files that hold something else than one set of points, or have a flaw that is worth naming."""

import json
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import tdesign
from scipy.spatial.transform import Rotation


@pytest.fixture
def turns():
    return Rotation.from_quat(np.random.default_rng(1).normal(size=(40, 4)))


@pytest.fixture
def sets():
    """Designs of degrees 3, 5 and 7, with 6, 12 and 24 points."""
    return [tdesign.catalogue(t).points for t in (3, 5, 7)]


def lines_of(points, before=""):
    return "".join(f"{before}{x!r} {y!r} {z!r}\n" for x, y, z in points.tolist())


@pytest.mark.parametrize("header", ["", "x y z w", "w x y z", "q0 q1 q2 q3"])
@pytest.mark.parametrize("flags", [[], ["--normalise"], ["--weighted"]])
def test_quaternions_are_no_points(program, turns, header, flags):
    for rows in (turns.as_quat(canonical=True), Rotation.create_group("O").as_quat()):
        for digits in ("%.17g", "%.3f"):
            np.savetxt("a.txt", rows, fmt=digits, header=header)
            message = program.refusal("verify", "a.txt", *flags)
            assert (
                "quaternions" in message
                and message.count("--") == message.count("--rotations") == 1
            )


def test_other_forms_of_rotations_are_named_too(program, turns):
    q, angles = turns.as_quat(), turns.as_euler("ZYZ")
    index, weights = np.arange(1, 41), np.full(40, 1 / 40)
    np.savez("a.npz", **dict(zip("xyzw", q.T, strict=True)))
    np.savez("b.npz", **dict(zip(("phi", "theta", "psi"), angles.T, strict=True)))
    np.save("c.npy", q.T)
    for name, kind in (("a.npz", "quaternions"), ("b.npz", "Euler"), ("c.npy", "quaternions")):
        assert kind in program.refusal("verify", name)
    for rows, header, kind in (
        (np.c_[index, q, weights], "", "quaternions"),
        (3 * q, "", "four dimensions"),
        (turns.as_matrix().reshape(-1, 9), "", "rotation matrices"),
        (angles, "", "Euler"),
        (np.c_[index, angles % (2 * np.pi), weights], "", "Euler"),
        (turns.as_euler("ZYX", degrees=True), "yaw pitch roll", "Euler"),
        (np.degrees(angles), "phi1 Phi phi2", "Euler"),
        (turns.as_euler("ZYX", degrees=True), "azimuth elevation roll", "Euler"),
    ):
        np.savetxt("a.txt", rows, header=header)
        assert kind in program.refusal("verify", "a.txt"), header


def test_a_user_may_insist_and_is_warned(program, turns):
    np.savetxt("a.txt", turns.as_euler("ZYZ") % (2 * np.pi))
    report = program.report("verify", "a.txt", "--columns", "phi-theta", "--weighted", status=1)
    assert "Euler" in " ".join(report["warnings"])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_points_that_resemble_rotations_are_still_read(sets):
    tetrahedron, points = tdesign.catalogue(2).points, sets[2]
    dome = points[points[:, 2] > 0] * np.random.default_rng(1).uniform(2.2, 2.8, (12, 1))
    for rows in (
        np.c_[tetrahedron, np.full(4, 0.25)],
        np.c_[2 * points, np.full(24, 1000)],
        3 * points,
    ):
        assert tdesign.verify(rows).verdict == "design"
    assert len(tdesign.verify(dome, normalise=True)) == 12
    angles = np.degrees(np.c_[np.arctan2(points[:, 1], points[:, 0]), np.arcsin(points[:, 2])])
    np.savetxt("a.txt", np.c_[angles, 1e7 * points[:, 0]], header="lon lat psi")
    assert tdesign.load("a.txt").strength == 7


@pytest.mark.parametrize(
    ("header", "first", "marks"),
    [
        ("x y z", False, [1e9, 2e9, 3.5e9]),
        ("x y z b", False, [1e9, 2e9, 3.5e9]),
        ("", False, [0, 1, 2]),
        ("", True, [1, 2, 3]),
        ("t x y z", True, [3, 5, 7]),
        ("x y z Group", False, [0.5, 2, 1]),
        ("set x y z", True, ["inner", "middle", "outer"]),
    ],
)
def test_a_column_splits_the_rows_into_sets(program, sets, header, first, marks):
    rows = [(mark, *point) for mark, points in zip(marks, sets, strict=True) for point in points]
    text = "".join(" ".join(map(str, row if first else (*row[1:], row[0]))) + "\n" for row in rows)
    Path("a.txt").write_text(("" if header == "x y z" else header) + "\n" + text)
    report = program.report("verify", "a.txt")
    assert sorted((s["points"], s["strength"]) for s in report["shells"]) == [
        (6, 3),
        (12, 5),
        (24, 7),
    ]
    assert report["weighted"] is None and "weights" not in " ".join(report["warnings"])


def test_settings_and_arrays_split_them_too(program, sets):
    points, label = np.concatenate(sets), np.repeat([0, 1, 2], [6, 12, 24])
    gradient, pulse = np.array([0.04, 0.04, 0.06])[label], np.array([0.01, 0.02, 0.02])[label]
    np.savetxt("a.txt", np.c_[points, gradient, pulse, np.full((42, 2), 0.089)])
    np.savez("a.npz", points=points, shell=label)
    for name in ("a.txt", "a.npz"):
        assert [s["points"] for s in program.report("verify", name)["shells"]] == [6, 12, 24]
    np.savetxt("a.txt", np.c_[points, points + 2])
    assert "--dataset 1,2,3" in program.refusal("verify", "a.txt")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_whole_weights_are_not_taken_for_labels():
    """The octahedron, with two points of half the weight at each pole."""
    equator = [[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]
    rule = tdesign.verify(np.c_[np.r_[equator, 2 * [[0, 0, 1], [0, 0, -1]]], [2] * 4 + [1] * 4])
    assert (rule.weighted.strength, rule.shells) == (3, [])


@pytest.mark.parametrize(
    "form", ["{n}\n{rows}", "# a set\n{t} {n}\n{rows}\n", "{n}\nframe {t}\n{atoms}"]
)
def test_counted_blocks_are_listed_and_can_be_chosen(program, sets, form):
    text = "".join(
        form.format(n=len(p), t=t, rows=lines_of(p), atoms=lines_of(p, "C "))
        for t, p in zip((3, 5, 7), sets, strict=True)
    )
    Path("a.dat").write_text(text)
    assert "--dataset: 1 (6 x 3), 2 (12 x 3), 3 (24 x 3)" in program.refusal("verify", "a.dat")
    report = program.report("verify", "a.dat", "--dataset", 2)
    assert (report["points"], report["strength"], report["warnings"]) == (12, 5, [])
    Path("a.dat").write_text("".join(text.rstrip().splitlines(keepends=True)[:-1]))
    assert "line" in program.refusal("verify", "a.dat", "--dataset", 3)


def test_repeats_are_named_by_their_lines(program, sets):
    points = sets[1].copy()
    points[7] = points[2]
    Path("a.txt").write_text("# title\n" + lines_of(points))
    assert program.report("verify", "a.txt", status=1)["warnings"] == ["line 9 repeats line 4"]
    half = sets[1][sets[1] @ [0.3, 0.5, 0.8] > 0]
    np.savetxt("a.txt", np.r_[half, -half[1:2]])
    assert program.outcome("verify", "a.txt", "--axes")["warnings"] == ["line 7 repeats line 2"]
    np.savetxt("a.txt", np.c_[np.tile(sets[1], (2, 1)), np.repeat([1000, 2000], 12)])
    assert "repeats" not in program.run("verify", "a.txt").stderr


def test_a_row_just_off_a_mirror_is_named(program):
    Path("a.txt").write_text("1 0 0\n0.707106781 0.707106781 0.00006\n")
    assert (
        "line 2 is 6e-05 off a mirror"
        in program.run("verify", "a.txt", "--expand", "oh", "-t", 3).stderr
    )
    for t in (29, 131):
        program.run(
            "catalogue", "--weighted", "--symmetry", "oh", "-t", t, "--orbits", "-o", f"{t}.txt"
        )
        assert (
            program.report("verify", f"{t}.txt", "--expand", "oh", "--sigma", "skip")["warnings"]
            == []
        )


def test_an_empty_column_of_weights_is_named(program, sets):
    points = sets[1].tolist()
    for name, text in {
        "a.csv": "x,y,z,weight\n" + "".join(f"{x},{y},{z},\n" for x, y, z in points),
        "b.csv": "x;y;z;w;note\n" + "".join(f"{x};{y};{z};;ok\n" for x, y, z in points),
        "c.txt": "# x y z w\n" + lines_of(sets[1]),
        "d.json": json.dumps({"points": points, "weights": []}),
        "e.json": json.dumps({"points": points, "weights": [None] * 12}),
        "f.json": json.dumps([{"x": x, "y": y, "z": z, "w": None} for x, y, z in points]),
    }.items():
        Path(name).write_text(text)
        run = program.start(
            "verify", name, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        assert re.search("empty|missing|does not hold", run.communicate()[1]), name


def test_every_other_table_of_a_source_file_is_named(program, sets):
    def listed(values):
        return ", ".join(map(repr, np.ravel(values).tolist()))

    angles = np.c_[np.arctan2(sets[2][:, 1], sets[2][:, 0]), np.arccos(sets[2][:, 2])]
    five = ", ".join(f"{{{listed([*row, 0.5, 0.25])}}}" for row in sets[2])
    for other in (
        f"double big[] = {{{listed(angles)}}};",
        f"double big[24][5] = {{{five}}};",
        f"double big_x[] = {{{listed(sets[2][:, 0])}}};",
    ):
        Path("a.c").write_text(f"static double small[] = {{{listed(sets[1])}}};\n{other}\n")
        (warning,) = program.report("verify", "a.c")["warnings"]
        assert "the points are small" in warning and "big" in warning


@pytest.mark.parametrize(
    ("signs", "part", "flag"),
    [
        ([0, 0, 1], "hemisphere", "--expand cs"),
        ([1, 0, 0], "hemisphere", "--axes"),
        ([1, 1, 0], "quadrant", "--expand c2v"),
        ([1, -1, 1], "octant", "--expand d2h"),
    ],
)
def test_a_dense_part_of_the_sphere_gets_a_hint(program, signs, part, flag):
    points = tdesign.generate(24, sigma="skip").points
    np.savetxt("a.txt", points[(points * signs >= 0).all(axis=1)])
    advice = program.report("verify", "a.txt", status=1)["advice"]
    assert part in advice and flag in advice
    assert flag in program.run("weights", "a.txt", "-t", 3, status=1).stderr
    assert flag in program.run("weights", "a.txt", "-t", 20, status=1).stderr
    assert program.report("weights", "a.txt", "-t", 3, *flag.split())["weighted"]["min"] > 0.5


def test_an_octant_too_dense_for_a_trial_of_the_groups_gets_the_flag_too(program):
    z, phi = np.meshgrid(
        np.polynomial.legendre.leggauss(240)[0][120:], (np.arange(120) + 0.5) * np.pi / 240
    )
    weights = np.tile(np.polynomial.legendre.leggauss(240)[1][120:], 120)
    ring = np.sqrt(1 - z * z)
    np.save(
        "a.npy",
        np.c_[np.stack([ring * np.cos(phi), ring * np.sin(phi), z], -1).reshape(-1, 3), weights],
    )
    advice = program.report("verify", "a.npy", "--sigma", "skip", status=1)["advice"]
    assert "of degree 479" in advice and "--expand d2h" in advice


def test_weights_names_the_rounding_wherever_it_is_the_obstacle(program):
    points = tdesign.catalogue(9).points
    np.savetxt("coarse.txt", points, fmt="%.1f")
    assert "too coarse" in program.run("weights", "coarse.txt", "-t", 9, status=1).stderr
    np.savetxt("millimetres.txt", np.round(1700 * points), fmt="%d")
    assert (
        "within the rounding" in program.run("weights", "millimetres.txt", "-t", 9, status=1).stderr
    )

    z, phi = np.meshgrid(np.polynomial.legendre.leggauss(8)[0], np.arange(16) * np.pi / 8)
    grid = np.stack([np.sqrt(1 - z * z) * np.cos(phi), np.sqrt(1 - z * z) * np.sin(phi), z], -1)
    np.savetxt("grid.txt", Rotation.random(random_state=1).apply(grid.reshape(-1, 3)), fmt="%.6f")
    said = program.run("weights", "grid.txt", "-t", 8).stderr
    (tolerance,) = re.findall(r"negative.*rounding.* --tol (\S+) avoids", said)
    assert (
        program.report("weights", "grid.txt", "-t", 8, "--tol", tolerance)["weighted"]["min"] > 0.3
    )


@pytest.mark.parametrize("b", ['"1,000"', '"1,000,000,000"', "1 000 000"])
def test_a_b_value_with_thousands_separators_is_refused(program, sets, b):
    Path("a.csv").write_text("x,y,z,bval\n" + "".join(f"{x},{y},{z},{b}\n" for x, y, z in sets[1]))
    assert "line 2" in program.refusal("verify", "a.csv")
