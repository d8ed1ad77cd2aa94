"""The harmonics as matrices: in NumPy, and from the command."""

import runpy
import subprocess

import numpy as np
import pytest
import tdesign
from scipy.io import loadmat
from scipy.special import sph_harm_y

REAL = ["orthonormal", "n3d", "sn3d", "e3nn"]


def scattered(count, seed=1):
    points = np.random.default_rng(seed).normal(size=(count, 3))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def degrees_and_orders(order):
    degrees = np.repeat(np.arange(order + 1), 2 * np.arange(order + 1) + 1)
    return degrees, np.arange((order + 1) ** 2) - degrees * (degrees + 1)


def by_scipy(points, degrees, orders):
    x, y, z = points.T[:, :, None]
    return sph_harm_y(degrees, orders, np.arctan2(np.hypot(x, y), z), np.arctan2(y, x))


def test_complex_and_orthonormal_are_scipys_also_at_the_poles():
    points = np.r_[scattered(200), np.eye(3), -np.eye(3), [[1e-9, 0, 1], [0, 1e-200, -1]]]
    degrees, orders = degrees_and_orders(65)
    ours = tdesign.harmonics(points, 65, "complex")
    assert abs(ours - by_scipy(points, degrees, orders)).max() < 1e-12
    plain = (-1.0) ** orders * by_scipy(points, degrees, abs(orders))
    real = np.where(orders < 0, plain.imag, plain.real) * np.where(orders == 0, 1, np.sqrt(2))
    assert abs(tdesign.harmonics(points, 65) - real).max() < 1e-12


def test_the_addition_theorem_holds_next_to_the_poles():
    angles = 10.0 ** np.arange(-8, 0, 0.25)
    points = np.c_[0.6 * np.sin(angles), 0.8 * np.sin(angles), np.cos(angles)]
    squares = tdesign.harmonics(np.r_[points, -points], 65, "sn3d") ** 2
    assert abs(np.add.reduceat(squares, np.arange(66) ** 2, axis=1) - 1).max() < 3e-14


def test_sn3d_is_ambix_to_third_order():
    """The formulas of Nachbar, Zotter, Deleflie and Sontacchi (2011), with W = 1."""
    points = scattered(50)
    a, e = np.arctan2(points[:, 1], points[:, 0]), np.arcsin(points[:, 2])
    sin, cos, root = np.sin, np.cos, np.sqrt
    channels = [
        np.ones(50),
        sin(a) * cos(e),
        sin(e),
        cos(a) * cos(e),
        root(3) / 2 * sin(2 * a) * cos(e) ** 2,
        root(3) / 2 * sin(a) * sin(2 * e),
        (3 * sin(e) ** 2 - 1) / 2,
        root(3) / 2 * cos(a) * sin(2 * e),
        root(3) / 2 * cos(2 * a) * cos(e) ** 2,
        root(5 / 8) * sin(3 * a) * cos(e) ** 3,
        root(15) / 2 * sin(2 * a) * sin(e) * cos(e) ** 2,
        root(3 / 8) * sin(a) * cos(e) * (5 * sin(e) ** 2 - 1),
        sin(e) * (5 * sin(e) ** 2 - 3) / 2,
        root(3 / 8) * cos(a) * cos(e) * (5 * sin(e) ** 2 - 1),
        root(15) / 2 * cos(2 * a) * sin(e) * cos(e) ** 2,
        root(5 / 8) * cos(3 * a) * cos(e) ** 3,
    ]
    assert abs(tdesign.harmonics(points, 3, "sn3d") - np.transpose(channels)).max() < 1e-12
    to_n3d = root(2 * degrees_and_orders(3)[0] + 1)
    assert abs(tdesign.harmonics(points, 3, "n3d") - np.transpose(channels) * to_n3d).max() < 1e-12


def test_e3nn_has_x_y_z_at_degree_one_and_any_length_is_a_direction():
    points = scattered(20)
    lengths = 10.0 ** np.linspace(-300, 300, 20)[:, None]
    found = tdesign.harmonics(points * lengths, 1, "e3nn")
    assert abs(found[:, 1:] - np.sqrt(3 / (4 * np.pi)) * points).max() < 1e-15


@pytest.mark.parametrize("convention", [*REAL, "complex"])
@pytest.mark.parametrize(
    ("options", "count"),
    [({}, 28), ({"weighted": False}, 36), ({"symmetry": "oh"}, 38), ({"degree": 14}, 72)],
)
def test_a_grid_goes_there_and_back(convention, options, count):
    grid = tdesign.grid(4, convention, **options)
    assert grid.to_grid.shape == (count, 25) and np.isclose(grid.weights.sum(), 4 * np.pi)
    assert abs(grid.from_grid @ grid.to_grid - np.eye(25)).max() < 1e-13
    assert np.array_equal(grid.to_grid, tdesign.harmonics(grid.points, 4, convention))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: tdesign.harmonics(np.eye(3), -1), "L must be from 0 to 1000, not -1"),
        (lambda: tdesign.harmonics(np.eye(3), 10**6), "L must be from 0 to 1000"),
        (lambda: tdesign.harmonics(np.eye(3), 2.0), "integer"),
        (lambda: tdesign.harmonics(np.eye(3), 2, "fuma"), "unknown convention 'fuma'"),
        (lambda: tdesign.harmonics(np.ones((3, 5)), 2), r"N x 3 array, not one of shape \(3, 5\)"),
        (lambda: tdesign.harmonics([[0, 0, 1], [0, 0, 0]], 2), r"points\[1\] .* no direction"),
        (lambda: tdesign.harmonics([[np.nan, 0, 1]], 2), "no direction"),
        (lambda: tdesign.harmonics([[1j, 0, 1]], 2), "real numbers"),
        (lambda: tdesign.grid(66), "end at degree 131, or L = 65"),
        (lambda: tdesign.grid(51, weighted=False), "end at degree 100, or L = 50"),
        (lambda: tdesign.grid(4, degree=7), "needs a degree of 8 or more"),
        (lambda: tdesign.grid(4, symmetry="d2h"), "th and oh"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()


@pytest.mark.parametrize("convention", REAL)
def test_the_command_writes_the_matrix_and_its_weighted_pseudo_inverse(program, convention):
    points, weights = scattered(80), np.random.default_rng(2).uniform(1, 3, 80)
    np.savetxt("points.txt", np.c_[points, weights / weights.sum()])
    options = ["harmonics", "points.txt", "--order", 5, "--convention", convention]
    report = program.report(*options, "-o", "to.npy")
    program.run(*options, "--inverse", "-o", "from.npy")
    roots, matrix = np.sqrt(weights), tdesign.harmonics(points, 5, convention)
    assert abs(np.load("to.npy") - matrix).max() < 1e-13
    assert abs(np.load("from.npy") - np.linalg.pinv(roots[:, None] * matrix) * roots).max() < 1e-12
    condition = np.linalg.cond(roots[:, None] * tdesign.harmonics(points, 5))
    assert report["condition_number"] == pytest.approx(condition, rel=1e-9)
    assert (report["rows"], report["columns"], report["highest_order"]) == (80, 36, 5)


def test_each_format_holds_the_same_matrix(program, design):
    options = ["harmonics", design, "--order", 4, "--inverse", "-o"]
    for name in ("a.npy", "a.csv", "a.txt", "a.mat", "a b.h"):
        assert "condition number is 1;" in program.run(*options, name).stdout
    matrix = np.load("a.npy")
    assert abs(matrix @ tdesign.harmonics(tdesign.load(design), 4) - np.eye(25)).max() < 1e-13
    assert np.array_equal(np.loadtxt("a.csv", delimiter=","), matrix)
    assert np.array_equal(np.loadtxt("a.txt"), matrix)
    assert np.array_equal(loadmat("a.mat")["from_grid"], matrix)
    assert np.array_equal(np.loadtxt(program.run(*options, "-").stdout.splitlines()), matrix)
    source = """#include <stdio.h>
        #include "a b.h"
        int main(void) { fwrite(tdesign_a_b, 8, tdesign_a_b_rows * tdesign_a_b_columns, stdout); }
    """
    subprocess.run(["cc", "-xc", "-", "-o", "dump"], input=source, text=True, check=True)
    assert subprocess.check_output("./dump") == matrix.tobytes()


def test_the_command_names_the_highest_order_of_too_few_points(program, design):
    options = ["harmonics", design, "--order", 12, "-o", "a.csv"]
    highest = program.report(*options, "--inverse", status=1)["highest_order"]
    points = tdesign.load(design).points
    assert np.linalg.cond(tdesign.harmonics(points, highest)) <= 100
    assert highest == 9 or np.linalg.cond(tdesign.harmonics(points, highest + 1)) > 100
    report = program.report(*options)
    assert report["condition_number"] is None
    assert np.loadtxt("a.csv", delimiter=",").shape == (100, 169)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--order 66", "from 0 to 65, not 66"),
        ("", "--order is required"),
        ("--order 2 --convention complex", "this matrix is real"),
        ("--order 2 -o a.h5", "not as HDF5"),
        ("--order 2 -o a.npy --digits 5", "only to text formats"),
        ("--order 2 -o design.h5 --format csv", "exists"),
    ],
)
def test_the_command_refuses_what_it_cannot_write(program, design, options, cause):
    assert cause in program.refusal("harmonics", design, *options.split())


def test_the_powder_average_runs_and_checks_itself(root, capsys):
    runpy.run_path(root / "docs/examples/powder_average.py")
    assert capsys.readouterr().out != ""
