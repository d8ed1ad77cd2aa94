"""A column, a row or a unit gets its meaning from evidence, or the file is refused."""

from pathlib import Path

import h5py
import numpy as np
import pytest
import tdesign
from scipy.spatial.transform import Rotation


@pytest.fixture
def points():
    return Rotation.random(random_state=np.random.default_rng(1)).apply(tdesign.catalogue(7).points)


def angles_of(points):
    return np.degrees([np.arctan2(points[:, 1], points[:, 0]), np.arcsin(points[:, 2])]).T


@pytest.mark.parametrize("mean", [15, 288])
def test_temperatures_are_no_weights_and_no_b_values(program, points, mean):
    values = mean + np.random.default_rng(1).uniform(-3, 3, 24)
    for rows, flags, numbers in (
        (points, [], "1,2,3"),
        (angles_of(points), ["--columns", "azimuth-elevation"], "1,2"),
    ):
        np.savetxt("a.txt", np.c_[rows, values])
        message = program.refusal("verify", "a.txt", *flags)
        assert f"--dataset {numbers}." in message and "--weighted" in message
        for choice in (["--dataset", numbers], ["--equal-weights"]):
            assert program.report("verify", "a.txt", *flags, *choice)["strength"] == 7
        assert program.outcome("verify", "a.txt", *flags, "--weighted")["weighted"]


def test_columns_can_be_chosen_by_number_in_any_format(program, points):
    table = np.c_[np.ones((24, 5)), points[:, [2, 0, 1]]]
    np.savetxt("a.txt", table)
    np.save("a.npy", table)
    np.savez("a.npz", table=table)
    np.savez("b.npz", table=table, other=points[:6])
    for name, prefix in (("a.txt", ""), ("a.npy", ""), ("a.npz", ""), ("b.npz", "table,")):
        assert np.array_equal(tdesign.load(name, dataset=prefix + "7,8,6"), points)
    assert "no column 9" in program.refusal("verify", "a.txt", "--dataset", "7,8,9")


def test_an_index_may_begin_anywhere(program, points):
    for rows in (np.c_[np.arange(24) + 101, points], np.c_[points, np.arange(24) + 101]):
        found = tdesign.verify(rows)
        assert (found.strength, found.shells, found.weighted) == (7, [], None)


def test_weights_are_used_as_they_are_given():
    octahedron, weights = np.r_[np.eye(3), -np.eye(3)], np.r_[1.000001, np.ones(5)]
    found = tdesign.verify(octahedron, 3, weights=weights)
    assert found.verdict == "approximate"
    assert found.residual == pytest.approx(1e-6 * np.sqrt(15) / 6, rel=1e-4)


@pytest.mark.parametrize("header", ["", "name,azimuth,elevation\n", "# name,azimuth,elevation\n"])
@pytest.mark.parametrize("cell", ["3O", "thirty", "***", "1.2.3"])
@pytest.mark.parametrize("row", [0, 1, 4])
def test_a_bad_cell_is_named_in_any_row(program, header, cell, row):
    rows = [[name, "110", "-20"] for name in ("L", "R", "C", "Ls", "Rs")]
    rows[row][1] = cell
    Path("a.csv").write_text(header + "".join(",".join(cells) + "\n" for cells in rows))
    message = program.refusal("verify", "a.csv", "--columns", "azimuth-elevation")
    assert f"line {row + 1 + bool(header)}: '{cell}'" in message


def test_a_first_row_of_stars_is_no_title(program, points):
    np.savetxt("a.txt", points, header="*** *** ***", comments="")
    assert "line 1: '***'" in program.refusal("verify", "a.txt")


def test_a_quoted_cell_may_hold_a_line_break(program):
    text = 'name,x,y,z\n"Front,\n""left"" #1",1,0,0\nB,-1,0,0\n'
    Path("a.csv").write_text(text)
    assert program.report("verify", "a.csv")["points"] == 2
    Path("a.csv").write_text(text + "C,0,l,0\n")
    assert "line 5: 'l'" in program.refusal("verify", "a.csv")


def test_a_count_says_where_the_rows_begin(program, points):
    np.savetxt("a.txt", points, header="shape\n 2.0 1.0 0.5\ntitle\nB 24", comments="")
    assert np.array_equal(tdesign.load("a.txt"), points)


def test_small_angles_need_their_unit(program):
    for header in ("azimuth,elevation\n", ""):
        Path("a.csv").write_text(header + "0,0\n5,0\n-5,0\n0,1\n")
        assert "-deg or --columns" in program.refusal("verify", "a.csv")
    Path("a.csv").write_text("azimuth,elevation\n0°,0°\n2.5°,0°\n", encoding="utf-8")
    assert tdesign.load("a.csv").separation == pytest.approx(np.radians(2.5))


@pytest.fixture
def turns():
    return Rotation.random(40, random_state=np.random.default_rng(1))


def test_an_order_of_columns_that_the_file_contradicts_is_refused(program, turns):
    np.savetxt("a.txt", turns.as_quat(scalar_first=True), header="qw qx qy qz")
    assert "wxyz" in program.refusal("verify", "a.txt", "--rotations", "xyzw")
    np.savetxt("b.txt", turns.as_euler("ZXZ", degrees=True)[:, [0, 2, 1]])
    assert "--dataset 1,3,2" in program.refusal("verify", "b.txt", "--rotations", "bunge")
    asked = ("-t", 4, "--symmetry", "d3")
    mended = program.outcome(
        "verify", "b.txt", "--rotations", "bunge", "--dataset", "1,3,2", *asked
    )
    right = program.outcome("verify", "a.txt", "--rotations", "wxyz", *asked)
    assert mended["residual"] == pytest.approx(right["residual"])


def test_a_stack_of_matrices_in_matlabs_hdf5_is_not_transposed(program, turns):
    np.save("a.npy", turns.as_matrix())
    with h5py.File("a.mat", "w", userblock_size=512) as file:
        file["R"] = turns.as_matrix().transpose(0, 2, 1)
    with open("a.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    asked = ("--rotations", "matrix", "-t", 4, "--symmetry", "d3")
    found = [program.outcome("verify", name, *asked)["residual"] for name in ("a.npy", "a.mat")]
    assert found[0] == pytest.approx(found[1])


@pytest.mark.parametrize(
    "text",
    [
        "0 0 1\n0 0 -1\n".encode("utf-16"),
        "0 0 1\n0 0 -1\n".encode("utf-32"),
        "azimuth,elevation\n0°,0°\n180°,0°\n".encode("cp1252"),
        "azimuth (°),elevation (°)\n0.5,0\n2.5,1\n".encode("cp1252"),
    ],
)
def test_text_that_needs_another_encoding_is_refused_with_the_cause(text):
    Path("a.csv").write_bytes(text)
    with pytest.raises(ValueError, match="UTF-8"):
        tdesign.load("a.csv")


@pytest.mark.parametrize(
    "text",
    [
        "# Gräf\nTwo of Gräf's points\n0 0 1 # é\n0 0 -1\n",
        '{"Name": "Küche", "points": [[0, 0, 1], [0, 0, -1]]}',
    ],
)
def test_a_stray_byte_in_a_title_or_a_comment_does_no_harm(text):
    Path("a.txt").write_bytes(text.encode("cp1252"))
    assert tdesign.load("a.txt").points.tolist() == [[0, 0, 1], [0, 0, -1]]
