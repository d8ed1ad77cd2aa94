"""The sets of rotations: their sizes, their exactness by another route, and each language's."""

import io
import itertools
import json
import math
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from test_tables import C_FLAGS, FORTRAN, HERE, OCTAVE
from wigner import projectors, residuals

# Gräf and Potts, "Sampling sets and quadrature formulae on the rotation group" (2009).
PUBLISHED = dict(enumerate([11, 23, 43, 60, 116, 168, 240, 300, 504, 504, 960, 960, 960], 2))
PARTICLES = [None, "c2", "c3v", "s8", "c60", "d2", "d3d", "d6h", "th", "o", "ih"]


def particle(program, name):
    """Its rotations, from the orbits of three points under the program's group."""
    frame = Rotation.from_rotvec([0.3, -1.1, 0.7]).as_matrix()
    orbits = program.run(
        "export", "-", "--expand", name or "none", "-o", "-", input="\n".join(
            " ".join(map(repr, row)) for row in frame.tolist()
        )
    ).stdout  # fmt: skip
    images = np.loadtxt(io.StringIO(orbits)).reshape(3, -1, 3).transpose(1, 2, 0)
    group = images @ frame
    return group[np.linalg.det(group) > 0]


def test_each_entry_is_exact_by_wigners_matrices(root):
    folder = root / "designs/catalogue/data"
    groups = json.loads((folder / "groups.json").read_text())
    entries = []
    for file in folder.glob("rotations/r*.txt"):
        lines = file.read_text().splitlines()
        keys = dict(line[2:].split(": ", 1) for line in lines if line[0] == "#")
        entries.append((keys["symmetry"], int(keys["degree"]), int(keys["spins"]), file))
    assert len(entries) > 100
    for group, of_group in itertools.groupby(sorted(entries, reverse=True), lambda e: e[0]):
        invariants = None
        for _, degree, spins, file in of_group:
            invariants = invariants or projectors(np.reshape(groups[group], (-1, 3, 3)), degree)
            rows = np.loadtxt(file, ndmin=2)
            weights = rows[:, 3] if "positive" in file.name else np.ones(len(rows))
            assert weights.max() < 20 * weights.min()
            shares = residuals(rows[:, :3], weights, degree, invariants, spins)
            assert np.linalg.norm(shares) < 1e-13, file.name


def test_the_sizes_beat_the_published_ones_and_the_product(tables):
    sizes = {t: len(tables.rotations(t)[1]) for t in range(1, 132)}
    products = {t: (t + 1) * count for t, count in tables.sizes("rule").items()}
    assert all(sizes[t] <= min(products[t], PUBLISHED.get(t, math.inf)) for t in sizes)
    assert sum(sizes[t] < min(products[t], PUBLISHED[t]) for t in PUBLISHED) >= 3
    equal = {}
    for t in range(1, 101):
        weights = tables.rotations(t, weighted=False)[1]
        equal[t] = len(weights)
        assert np.ptp(weights) == 0 and weights.sum() == pytest.approx(1, abs=1e-13)
    assert [equal[2], equal[3], equal[5]] == [12, 24, 60]


@pytest.mark.parametrize("weighted", [True, False])
@pytest.mark.parametrize("name", PARTICLES)
def test_a_particles_set_is_exact_and_is_the_programs(tables, program, name, weighted):
    invariants = projectors(particle(program, name), 16)
    flags = ["--weighted"] * weighted + ["--symmetry", name or "none"]
    for degree in (1, 2, 5, 6, 11, 16):
        angles, weights = tables.rotations(degree, weighted=weighted, symmetry=name)
        assert weights.min() > 0 and math.fsum(weights) == pytest.approx(1, abs=1e-14)
        assert np.linalg.norm(residuals(angles, weights, degree, invariants)) < 1e-13
        text = program.run("catalogue", "--rotations", "matrix", "-t", degree, "-o", "-", *flags)
        rows = np.loadtxt(io.StringIO(text.stdout), ndmin=2)
        matrices = Rotation.from_euler("ZYZ", angles).as_matrix().reshape(-1, 9)
        assert np.abs(rows - np.column_stack([matrices, weights][: 1 + weighted])).max() < 1e-14
    listed = program.report("catalogue", "--rotations", "zyz", *flags)["entries"]
    for entry in listed[::9] + listed[-1:]:
        assert entry["points"] == len(tables.rotations(entry["degree"], "euler", weighted, name)[1])


@pytest.mark.parametrize("weighted", [True, False])
@pytest.mark.parametrize(("name", "order"), [("O", 24), ("I", 60), ("D6", 12), ("C5", 5)])
def test_a_symmetric_particle_needs_as_many_times_fewer(tables, program, name, order, weighted):
    for degree in (30, 61, 99):
        sizes = [len(tables.rotations(degree, "euler", weighted, g)[1]) for g in (name, None)]
        assert sizes[0] <= 1.5 / order * sizes[1]
    # A sum of powers of degree 30, which the particle's rotations leave alone.
    a, b = Rotation.random(2, random_state=4).apply([0, 0, 1])
    matrices, weights = tables.rotations(30, "matrix", weighted, name)
    values = ((a @ matrices @ (particle(program, name) @ b).T) ** 30).mean(axis=1)
    assert weights @ values == pytest.approx(1 / 31, abs=1e-14)


def test_the_forms_are_scipys(tables):
    for degree in (3, 7, 25):
        matrices, weights = tables.rotations(degree, "matrix")
        for turns in (
            Rotation.from_euler("ZYZ", tables.rotations(degree)[0]),
            Rotation.from_euler("ZXZ", tables.rotations(degree, "bunge")[0]),
            Rotation.from_quat(tables.rotations(degree, "quaternion")[0]),
        ):
            assert np.abs(turns.as_matrix() - matrices).max() < 1e-14
        both, halves = tables.rotations(degree, "matrix", improper=True)
        assert np.array_equal(both, [*matrices, *-matrices])
        assert np.array_equal(2 * halves, [*weights, *weights])


def test_bad_arguments_name_their_cause(tables):
    for options, cause in [
        ({"form": "xyz"}, "euler, bunge, quaternion or matrix"),
        ({"improper": True}, 'needs form="matrix"'),
        ({"degree": 101, "weighted": False}, "1 to 100"),
        *(({"symmetry": name}, "unknown symmetry") for name in ("c0", "c61", "s3", "cube", "", 5)),
    ]:
        with pytest.raises(ValueError, match=cause):
            tables.rotations(**{"degree": 5, **options})


@pytest.mark.parametrize("language", ["c", "fortran", "matlab"])
def test_each_language_has_pythons_sets(tables, export, language):
    export(language, ".", "--max-degree", 27)
    if language == "matlab":
        subprocess.run([*OCTAVE, (HERE / "dump_rotations.m").read_text()], check=True)
    else:
        compiler = ["cc", "-std=c99", *C_FLAGS] if language == "c" else FORTRAN
        source = HERE / f"dump_rotations.{'c' if language == 'c' else 'f90'}"
        subprocess.run([*compiler, source, "-lm"], check=True)
        subprocess.run("./a.out", check=True)
    rows = np.fromfile("rows.bin").reshape(-1, 4)
    sets = [tables.rotations(t, "matrix") for t in range(1, 28)]
    matrices, weights = map(np.concatenate, zip(*sets, strict=True))
    assert np.abs(Rotation.from_euler("ZYZ", rows[:, :3]).as_matrix() - matrices).max() < 1e-14
    assert rows[:, 3] == pytest.approx(weights, rel=1e-14)
    assert rows.min() >= 0 and rows[:, 1].max() <= np.pi and rows.max() < 2 * np.pi


def test_the_search_finds_a_published_size(root, tables, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(root / "app/catalogue")
    search = runpy.run_path(root / "app/catalogue/rotations.py")["search"]
    search.__globals__["FOLDER"] = Path()
    search(9, True, "icosahedral", 1, range(40))
    (entry,) = Path().iterdir()
    assert "# spins: 1\n" in entry.read_text() and np.loadtxt(entry).shape == (5, 4)


def test_the_example_runs_and_the_manual_has_the_sizes(root, tables):
    assert runpy.run_path(root / "docs/examples/orientation_average.py")["spread"] < 1e-13
    page = (root / "docs/tasks/orientations.md").read_text()
    for label, weighted in (("with weights", True), ("equal weights", False)):
        (row,) = [line for line in page.splitlines() if line.startswith(f"| {label} |")]
        sizes = [len(tables.rotations(t, weighted=weighted)[1]) for t in range(2, 15)]
        assert [int(cell.strip(" *")) for cell in row.split("|")[2:-1]] == sizes
        assert len(tables.rotations(23, weighted=weighted)[1]) == (4092 if weighted else 5760)
