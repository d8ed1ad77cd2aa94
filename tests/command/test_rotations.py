"""verify and catalogue with --rotations, against Wigner's matrices and SciPy's conventions."""

import io
from pathlib import Path

import h5py
import numpy as np
import pytest
from scipy.io import savemat
from scipy.spatial.transform import Rotation
from wigner import euler_angles, projectors, residuals

FORMS = {
    "xyzw": lambda r: r.as_quat(),
    "wxyz": lambda r: np.roll(r.as_quat(), 1, axis=1),
    "matrix": lambda r: r.as_matrix().reshape(-1, 9),
    "zyz": lambda r: r.as_euler("ZYZ"),
    "bunge": lambda r: r.as_euler("ZXZ"),
    "zyz-deg": lambda r: r.as_euler("ZYZ", degrees=True),
    "bunge-deg": lambda r: r.as_euler("ZXZ", degrees=True),
}
TURN = Rotation.from_rotvec([0.3, -1.1, 0.7])
ICOSAHEDRAL = TURN * Rotation.create_group("I")


def judged(program, file, form, *options, status=0):
    return program.report("verify", file, "--rotations", form, *options, status=status)


def catalogued(program, degree, *options, form="matrix"):
    text = program.run("catalogue", "--rotations", form, "-t", degree, "-o", "-", *options).stdout
    return np.loadtxt(io.StringIO(text), ndmin=2)


@pytest.mark.parametrize("form", FORMS)
def test_an_inexact_set_has_the_residuals_of_wigners_matrices(program, form):
    """A particle's symmetry tells the forms apart, which the plain residual does not."""
    rng = np.random.default_rng(1)
    turns, weights = Rotation.random(40, random_state=rng), rng.uniform(0.5, 2, 40)
    np.savetxt("set.txt", np.column_stack([FORMS[form](turns), weights]))
    angles = turns.as_euler("ZYZ")
    flip = Rotation.from_rotvec([[0, 0, 0], [np.pi, 0, 0]]).as_matrix()
    d3 = (Rotation.create_group("C3").as_matrix()[:, None] @ flip).reshape(-1, 3, 3)
    for options, invariants in (([], None), (["--symmetry", "d3h"], projectors(d3, 12))):
        for flag, shares in (("--equal-weights", np.ones(40)), ("--weighted", weights)):
            found = judged(
                program, "set.txt", form.removesuffix("-deg"), "-t", 9, flag, *options, status=1
            )
            assert found["verdict"] == "not a design" and found["reading"].startswith(form)
            expected = residuals(angles, shares, 12, invariants)
            assert found["residual_by_degree"] == pytest.approx(expected, rel=1e-12, abs=1e-14)
            assert found["residual"] == pytest.approx(np.linalg.norm(expected[:9]), rel=1e-12)


def test_a_nearly_exact_set_has_them_too_by_the_fast_transform(program):
    rows = catalogued(program, 25, "--weighted", form="zyz")
    rows[:, [0, 2]] += np.random.default_rng(2).normal(0, 1e-7, (len(rows), 2))
    np.save("set.npy", rows)
    found = judged(program, "set.npy", "zyz", "--weighted", status=1)["weighted"]
    assert (found["degree"], found["verdict"]) == (25, "approximate")
    expected = np.linalg.norm(residuals(rows[:, :3], rows[:, 3], 25))
    assert found["residual"] == pytest.approx(expected, rel=1e-6)


def test_the_degree_is_found_and_a_quaternions_sign_does_not_count(program):
    signs = np.random.default_rng(3).choice([-1, 1], (60, 1))
    np.savetxt("set.txt", signs * ICOSAHEDRAL.as_quat())
    report = judged(program, "set.txt", "xyzw")
    assert (report["degree"], report["strength"], report["points"]) == (5, 5, 60)
    assert report["residual"] < 1e-13 and report["rotation_group"] == "SO(3)"
    text = program.run("verify", "set.txt", "--rotations", "xyzw").stdout
    assert text.startswith("design: 60 rotations form a 5-design on SO(3)")
    assert judged(program, "set.txt", "xyzw", "-t", 6, status=1)["verdict"] == "not a design"


@pytest.mark.parametrize("form", FORMS)
def test_few_digits_explain_the_residual(program, form):
    np.savetxt("set.txt", FORMS[form](ICOSAHEDRAL), fmt="%.4f" if "deg" in form else "%.6f")
    report = judged(program, "set.txt", form, status=1)
    assert (report["degree"], report["verdict"]) == (5, "approximate")
    assert report["explained_by_rounding"] and report["warnings"] == []
    assert 0.3 < report["residual"] / report["rounding_residual"] < 3


def test_reflections_are_judged_over_all_of_o3(program):
    matrices = ICOSAHEDRAL.as_matrix()
    np.save("both.npy", np.concatenate([matrices, -matrices]))
    report = judged(program, "both.npy", "matrix")
    assert (report["degree"], report["rotation_group"]) == (5, "O(3)")
    assert report["mesh_ratio"] == pytest.approx(2 * report["covering_radius"] / np.radians(72))
    # The determinant has a mean of 1/3 here, and of 0 over the group.
    np.save("uneven.npy", np.concatenate([matrices, matrices, -matrices]))
    report = judged(program, "uneven.npy", "matrix", "-t", 5, status=1)
    assert report["residual"] == pytest.approx(1 / 3)


def test_each_layout_gives_the_same_rotations(program):
    """The set is exact for the particle only if no matrix is transposed."""
    rows = catalogued(program, 12, "--weighted", "--symmetry", "o")
    stack, weights = rows[:, :9].reshape(-1, 3, 3), rows[:, 9]
    quaternions = Rotation.from_matrix(stack).as_quat()
    np.savez("stack.npz", R=stack, weights=weights)
    np.savez("fortran.npz", R=np.asfortranarray(stack), weights=8 * np.pi**2 * weights)
    np.savez("xyzw.npz", q=quaternions, w=weights)
    savemat("stack.mat", {"R": stack.transpose(1, 2, 0), "w": weights})
    with h5py.File("stack.h5", "w") as file:
        file.update(rotations=stack, weights=weights)
    np.save("rows.npy", rows)
    np.save("columns.npy", rows.T)
    np.savetxt("counted.txt", np.column_stack([np.arange(len(rows)), rows]))
    angles = np.column_stack([weights, np.degrees(euler_angles(stack).astype(float))])
    np.savetxt("zyz.csv", angles, delimiter=",", header="weight,alpha,beta,gamma", comments="")
    for file in Path().iterdir():
        form = file.stem if file.stem in FORMS else "matrix"
        report = judged(program, file, form, "--weighted", "--symmetry", "oh")
        assert report["weighted"]["strength"] >= 12 and report["warnings"] == [], file
    np.savetxt("lines.txt", ICOSAHEDRAL.as_matrix().reshape(-1, 3))
    assert judged(program, "lines.txt", "matrix")["degree"] == 5


@pytest.mark.parametrize("form", FORMS)
def test_the_catalogue_writes_each_form_as_scipy_has_it(program, form):
    matrices = catalogued(program, 4).reshape(-1, 3, 3)
    expected, found = FORMS[form](Rotation.from_matrix(matrices)), catalogued(program, 4, form=form)
    if found.shape[1] == 3:
        expected %= 360 if "deg" in form else 2 * np.pi
    signs = np.sign((expected * found).sum(axis=1, keepdims=True))
    assert found == pytest.approx(signs * expected, abs=1e-11)
    for file in ("set.csv", "set.npy", "set.mat", "set.h"):
        program.run("catalogue", "--rotations", form, "-t", 7, "--weighted", "-o", file)
        assert judged(program, file, form)["strength"] == 7
    assert (
        judged(program, "set.csv", form, "-t", 7, "--equal-weights", status=1)["verdict"]
        == "not a design"
    )


def test_a_file_of_rotations_is_told_about_the_flag(program):
    for form in ("xyzw", "matrix", "zyz"):
        np.savetxt(f"{form}.txt", FORMS[form](ICOSAHEDRAL))
    np.save("stack.npy", ICOSAHEDRAL.as_matrix())
    np.save("rows.npy", FORMS["matrix"](ICOSAHEDRAL))
    np.savez("stack.npz", R=ICOSAHEDRAL.as_matrix())
    for file in Path().iterdir():
        assert "verify --rotations" in program.refusal("verify", file), file


def test_bad_input_names_its_cause(program):
    program.run("catalogue", "-t", 3, "-o", "points.h5")
    np.savetxt("set.txt", ICOSAHEDRAL.as_quat())
    for text, form, cause in [
        ("1 0 0 0\n0 2 0 0\n", "xyzw", "line 2: the quaternion's length is not 1"),
        ("1 0 0 0\n0 nan 0 0\n", "wxyz", "line 2: a value is not a finite number"),
        ("1 0 0 0 1 0 0 0 0\n", "matrix", "line 1: the matrix is not orthogonal"),
        ("1 0 0\n0 1 0\n", "xyzw", "has 3 columns, but --rotations xyzw takes 4"),
        ("w,x,y,z\n1,0,0,0\n", "xyzw", "the names of the columns do not fit"),
        ("x,y,z\n1,0,0\n", "zyz", "the names of the columns do not fit"),
        ("1 0 0\n", "euler", "choose from xyzw, wxyz, matrix, zyz, bunge"),
    ]:
        assert cause in program.refusal("verify", "-", "--rotations", form, input=text)
    zero = {"input": "0 0 0 0\n0 2 0 0\n"}
    assert "line 1" in program.refusal("verify", "-", "--rotations", "xyzw", "--normalise", **zero)
    for arguments, cause in [
        ("verify points.h5 --rotations zyz", "holds points on the sphere"),
        ("verify set.txt --rotations xyzw -t 201", "up to degree 200"),
        ("verify set.txt --symmetry o", "needs --rotations"),
        ("catalogue --rotations zyz -t 101", "degrees 1 to 100"),
        ("catalogue --rotations zyz -t 132 --weighted", "degrees 1 to 131"),
        ("catalogue --rotations zyz -t 3 -o set.h5", "not as HDF5"),
        ("catalogue --rotations zyz -t 3 -o set.txt", "--force"),
    ]:
        assert cause in program.refusal(*arguments.split())
