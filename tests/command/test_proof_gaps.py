"""A proof speaks of the numbers in the file, and a mark of today's prover."""

import importlib
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import tdesign

OCTAHEDRON = np.r_[np.eye(3), -np.eye(3)]


def test_the_weight_radius_counts_weights_that_are_nearly_equal(program):
    """An exact rule of degree 3 on six points is an octahedron with equal weights."""
    weights = np.array([0.1666667] * 4 + [0.1666666] * 2)
    np.savetxt("rule.txt", np.c_[OCTAHEDRON, weights], fmt="%.7g")
    report = program.report("prove", "rule.txt", "--weighted", "-t", 3)
    assert np.abs(weights / weights.mean() - 1).max() <= report["weight_radius"] < 1e-6
    proof = tdesign.prove("rule.txt", 3, weighted=True)
    assert proof.weight_radius == pytest.approx(report["weight_radius"])


def test_weights_without_a_sum_are_not_taken_for_equal_ones(program):
    np.savetxt("rule.txt", np.c_[OCTAHEDRON, np.zeros(6)])
    assert "sum" in program.run("prove", "rule.txt", "--weighted", "-t", 3, status=2).stderr


def test_subnormal_coordinates_are_refused(program):
    points = tdesign.catalogue(5).points
    np.savetxt("tiny.txt", points * 1e-312, fmt="%.17e")
    assert "subnormal" in program.run("prove", "tiny.txt", "-t", 5, status=2).stderr
    np.savetxt("small.txt", points * 1e-290, fmt="%.17e")
    assert program.report("prove", "small.txt", "-t", 5)["radius"] < 1e-12


@pytest.mark.parametrize(
    "flags",
    ["-Ofast", "-ffast-math", "-funsafe-math-optimizations", "-ffinite-math-only", "-O2"],
)
@pytest.mark.parametrize("header", ["designs/proof/ball.hpp", "lib/dense/blocks.hpp"])
def test_fast_math_does_not_compile(root, header, flags):
    units = json.loads((root / "build/compile_commands.json").read_text())
    words = next(unit for unit in units if "proof" in unit["file"])["command"].split()
    includes = re.findall(r" (-I|-isystem )(\S+)", " ".join(words))
    command = ["g++", "-std=c++20", "-E", flags, *(f"-I{folder}" for _, folder in includes)]
    result = subprocess.run([*command, "-xc++", root / header], capture_output=True, text=True)
    assert result.returncode == (flags != "-O2"), result.stderr
    assert ("fast-math" in result.stderr) == (flags != "-O2")


def test_the_manual_says_of_each_file_of_the_prover_whether_it_is_trusted(root):
    section = (root / "docs/proofs.md").read_text().split("## What is trusted")[1].split("\n## ")[0]
    files = {path.stem for path in (root / "designs/proof").iterdir()}
    assert files - set(re.findall(r"`(\w+)`", section)) == set()


@pytest.fixture
def script(root, monkeypatch):
    """prove.py, at work on a copy of two entries."""
    for name in ("prover.txt", "t005.txt", "t006.txt"):
        shutil.copy(root / "designs/catalogue/data" / name, name)
    monkeypatch.syspath_prepend(root / "app/catalogue")
    module = importlib.import_module("prove")
    monkeypatch.setattr(module, "FOLDER", Path.cwd())
    return module


def run_script(script, monkeypatch, prover, radii):
    """With a program that lists the entries 5 and 6 as marked, and proves them to these radii."""
    entries = [{"degree": t, "digest": f"new{t}", "proved": False} for t in radii]

    def report(_, *arguments):
        return {
            "prover": prover,
            "groups": {},
            "entries": [] if "--weighted" in arguments else entries,
        }

    def prove(_, t, kind):
        return dict(proved=True, radius=radii[t], weight_radius=None, symmetry="none", seconds=0)

    monkeypatch.setattr(script, "report", report)
    monkeypatch.setattr(script, "prove", prove)
    monkeypatch.setattr(sys, "argv", ["prove.py"])
    status = script.main()
    return status, [Path(f"t00{t}.txt").read_text().startswith("# proved") for t in (5, 6)]


def test_only_the_promised_radius_earns_a_mark(script, monkeypatch):
    prover = Path("prover.txt").read_text().strip()
    assert run_script(script, monkeypatch, prover, {5: 1e-9, 6: 2e-9}) == (1, [True, False])


def test_another_prover_keeps_no_old_mark(script, monkeypatch):
    assert run_script(script, monkeypatch, "other", {5: 1e-12}) == (0, [True, False])
    assert Path("prover.txt").read_text() == "other\n"


def test_the_marks_lapse_when_the_prover_changes(program, root):
    def digests(*sources):
        script = root / "designs/catalogue/embed.cmake"
        prover = "-DPROVER=" + ";".join(str(Path(source).resolve()) for source in sources)
        subprocess.run(["cmake", "-DOUTPUT=texts.cpp", prover, "-P", script], check=True)
        return re.findall(r'prover_digest\(\) { return "(\w+)"', Path("texts.cpp").read_text())

    Path("a.cpp").write_text("1")
    Path("b.cpp").write_text("2")
    before, marking = digests("a.cpp", "b.cpp")
    Path("b.cpp").write_text("3")
    assert digests("a.cpp", "b.cpp")[0] != before
    assert marking == program.report("catalogue")["prover"]


def chords(a, b):
    return np.linalg.norm(a / np.linalg.norm(a, axis=1, keepdims=True) - b, axis=1)


def test_the_radius_counts_the_move_of_a_row_onto_an_axis(program):
    Path("row.txt").write_text("0.53 0.00 0.85\n")
    golden = (1 + 5**0.5) / 2
    vertex = np.array([1, 0, golden]) / np.hypot(1, golden)
    (distance,) = chords(np.array([[0.53, 0, 0.85]]), vertex)
    assert distance <= program.report("prove", "row.txt", "--expand", "ih")["radius"] < 2 * distance


@pytest.mark.parametrize("route", ["plain", "axes", "angles", "radii", "th", "oh"])
@pytest.mark.parametrize("digits", [3, 6, 11])
def test_the_radius_bounds_the_distance_from_the_file_on_each_route(program, route, digits):
    """The exact points are written in the order of those that were read, each row's first."""
    random = np.random.default_rng(digits)
    if route in ("th", "oh"):
        rule = tdesign.catalogue(9, weighted=True, symmetry=route)
        tdesign.save("rows.txt", rule, orbits=True, symmetry=route)
        rows, flags = np.loadtxt("rows.txt"), ["--expand", route, "--weighted", "-t", 9]
    else:
        rows, flags = tdesign.catalogue(5).points, ["-t", 5]
    if route == "axes":
        rows, flags = rows[rows @ [0.3, 0.5, 0.8] > 0], [*flags, "--axes"]
    if route == "radii":
        rows, flags = rows * random.uniform(1, 2, (len(rows), 1)), [*flags, "--normalise"]
    if route == "angles":
        rows = np.c_[np.arctan2(rows[:, 1], rows[:, 0]), np.arccos(rows[:, 2])]
        flags += ["--columns", "phi-theta"]
    width = 2 if route == "angles" else 3
    rows = rows + random.uniform(-0.7, 0.7, rows.shape) * 10.0**-digits * (
        np.arange(rows.shape[1]) < width
    )
    np.savetxt(
        "given.txt", rows, fmt=[f"%.{digits}f"] * width + ["%.17g"] * (rows.shape[1] - width)
    )
    given = np.loadtxt("given.txt")[:, :width]
    if route == "angles":
        phi, theta = given.T
        given = np.c_[np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)]

    report = program.report("prove", "given.txt", *flags, "-o", "exact.txt")
    exact = np.loadtxt("exact.txt")[:, :3]
    distance = max(chords(np.array([row]), exact).min() for row in given)
    assert distance <= report["radius"] < 30 * 10.0**-digits


@pytest.mark.filterwarnings("ignore:the sum of the weights")
def test_a_light_point_cannot_be_refined_far():
    """Its weight is so small that the residual hardly shows where it is."""
    for light in np.random.default_rng(1).normal(size=(10, 3)):
        points = np.r_[OCTAHEDRON, [light / np.linalg.norm(light)]]
        proof = tdesign.prove(points, 3, weights=[1] * 6 + [1e-4])
        assert not proof.proved or proof.radius <= 0.1 * np.sqrt(4 * np.pi / 7)
    proof = tdesign.prove(np.r_[OCTAHEDRON, [[0.96, 0.224, 0.168]]], 3, weights=[1] * 6 + [1e-4])
    assert not proof.proved and "refining moves a point by" in proof.reason


def test_the_digest_covers_each_file_that_the_manual_trusts(root):
    trusted = (root / "docs/proofs.md").read_text().split("## What is trusted")[1]
    files = re.findall(r"`([\w/]+\.[ch]pp)`", trusted.split("Nothing else is trusted")[0])
    listed = (root / "designs/CMakeLists.txt").read_text().split("file(GLOB prover")[1]
    assert (
        len(files) > 5
        and [name for name in files if name not in listed and "proof/" not in name] == []
    )
