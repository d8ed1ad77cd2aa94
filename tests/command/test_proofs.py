"""`prove`, against a second checker, known distances and sets that are no designs."""

import csv
import signal
import subprocess
from collections import Counter
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
import second_checker
import tdesign
from flint import arb, arb_poly, fmpq_poly
from scipy.spatial.transform import Rotation

GROUPS = [
    "none",
    "antipodal",
    "s6",
    "s10",
    "tetrahedral",
    "octahedral",
    "icosahedral",
    "cs",
    "c7",
    "c3v",
    "s8",
    "d2h",
    "d3d",
    "td",
    "oh",
]


def angles(a, b):
    return 2 * np.arcsin(np.linalg.norm(np.asarray(a) - np.asarray(b), axis=1) / 2)


def kinds_of_element(group):
    """How many elements have each determinant and trace, which no orientation changes."""
    rows = Rotation.from_rotvec([0.3, 0.5, 0.9]).as_matrix()
    images = tdesign.verify(rows, 1, expand=group, sigma="skip").points.reshape(3, -1, 3)
    matrices = rows.T @ images.transpose(1, 0, 2)
    return Counter((round(np.linalg.det(m)), round(np.trace(m), 6)) for m in matrices)


def precise_residual(rows, t):
    """By the addition theorem, in ball arithmetic, from rows of text."""
    with second_checker.ctx.workprec(900):
        kernel = arb_poly(sum((2 * n + 1) * fmpq_poly.legendre_p(n) for n in range(1, t + 1)))
        rows = [[arb(str(cell)) for cell in row] for row in rows]
        weights = [row[3] if len(row) == 4 else arb(1) for row in rows]
        points = [second_checker.unit(row[:3]) for row in rows]
        total = sum(
            v * w * kernel((p.transpose() * q)[0, 0])
            for p, v in zip(points, weights, strict=True)
            for q, w in zip(points, weights, strict=True)
        )
        return float(abs(total).upper().sqrt() / sum(weights))


@pytest.mark.parametrize("folder", ["", "weighted", "weighted/th", "weighted/oh"])
def test_the_second_checker_proves_the_entries_up_to_degree_25(root, folder):
    for t in range(1, 26, 2 if "/" in folder else 1):
        text = (root / "designs/catalogue/data" / folder / f"t{t:03}.txt").read_text()
        radius = second_checker.check(text)
        assert radius is not None and radius < 1e-9, t


def test_the_second_checker_refuses_a_moved_point_and_a_higher_degree(root):
    text = (root / "designs/catalogue/data/t014.txt").read_text()
    *rest, last = text.splitlines()
    x, y, z = map(float, last.split())
    assert second_checker.check("\n".join([*rest, f"{x + 1e-3} {y} {z}"])) is None
    assert second_checker.check(text.replace("degree: 14", "degree: 15")) is None


@pytest.mark.parametrize(("weighted", "degrees"), [(False, 100), (True, 131)])
def test_the_catalogues_are_marked_and_a_sample_is_proved_again(program, root, weighted, degrees):
    entries = program.report("catalogue", *["--weighted"] * weighted)["entries"]
    assert [entry["proved"] for entry in entries] == [True] * degrees
    for t in [*range(1, 13), 23, 29, 37, 54, 64]:
        entry = tdesign.catalogue(t, weighted=weighted)
        proof = tdesign.prove(entry)
        assert entry.proved and proof.proved and proof.radius <= 1e-9, t
        assert (proof.degree, proof.points, proof.weighted) == (t, len(entry), weighted)


def test_a_mark_is_the_digest_of_the_rest_of_its_entry(program, root):
    mark, rest = (root / "designs/catalogue/data/t020.txt").read_bytes().split(b"\n", 1)
    digest = 0xCBF29CE484222325
    for byte in rest:
        digest = (digest ^ byte) * 0x100000001B3 % 2**64
    assert mark.decode() == f"# proved: {digest:016x}"
    assert program.report("catalogue")["entries"][19]["digest"] == f"{digest:016x}"


@pytest.mark.parametrize("symmetry", GROUPS)
@pytest.mark.parametrize("weighted", [False, True])
def test_a_group_is_found_in_any_orientation_and_order(symmetry, weighted):
    design = tdesign.generate(15, symmetry=symmetry, weighted=weighted, sigma="skip")
    random = np.random.default_rng(3)
    order = random.permutation(len(design))
    points = -Rotation.random(random_state=4).apply(design.points)[order]
    proof = tdesign.prove(points, 15, weights=design.weights[order] if weighted else None)
    assert proof.proved, proof.reason
    # A design may have more symmetry than was asked for.
    found, asked = (kinds_of_element(name) for name in (proof.symmetry, symmetry))
    assert asked <= found, proof.symmetry
    assert proof.radius < 1e-9


@pytest.mark.parametrize(
    ("name", "t", "symmetry"),
    [("ss031.00498", 31, "antipodal"), ("des.3.24.7.txt", 7, "octahedral")],
)
def test_published_designs_are_proved_also_after_a_rotation(program, shared, name, t, symmetry):
    path = shared / "data/published" / name
    np.savetxt("turned.txt", Rotation.random(random_state=t).apply(tdesign.load(path).points))
    for file in (path, "turned.txt"):
        report = program.report("prove", file)
        assert (report["proved"], report["degree"], report["symmetry"]) == (True, t, symmetry)
        assert report["radius"] < 1e-9
        assert 2 * report["lipschitz_bound"] * report["residual_bound"] < report["sigma_bound"] ** 2


def test_faulty_and_negative_rules_are_not_proved(program, shared):
    folder = shared / "data/weighted"
    faulty = program.report(
        "prove", folder / "ahrens_beylkin_39_552.txt", "-t", 39, "--weighted", status=1
    )
    assert "not close" in faulty["reason"]
    assert (
        "positive"
        in program.report("prove", folder / "lebedev_13_74.txt", "--weighted", status=1)["reason"]
    )
    assert (
        program.report("prove", folder / "ahrens_beylkin_37_492.txt", "--weighted")["degree"] == 37
    )


@pytest.mark.parametrize(("t", "count"), [(5, 13), (6, 23)])
def test_the_best_points_of_a_count_without_designs_are_not_proved(t, count):
    with pytest.raises(tdesign.NoDesignError) as failure:
        tdesign.generate(t, count)
    proof = tdesign.prove(failure.value.best)
    assert not proof and proof.reason and proof.radius is None


def test_a_design_is_not_proved_at_a_higher_degree(program):
    program.run("generate", "-t", 20, "-o", "ample.txt")
    program.run("catalogue", "-t", 20, "-o", "tight.txt")
    for name in ("ample.txt", "tight.txt"):
        result = program.run("prove", name, "-t", 21, "-o", "exact.txt", status=1)
        assert result.stdout.startswith("not proved: the points are not close to a 21-design")
    assert not Path("exact.txt").exists()


def test_a_symmetry_without_equations_still_counts_the_move_and_needs_distinct_points():
    assert tdesign.prove([[0, 0, 1], [1e-7, 0, -1]], 1).radius >= 0.5e-7
    twins = np.r_[np.eye(3), -np.eye(3), np.eye(3), -np.eye(3)]
    assert "coincide" in tdesign.prove(twins, 3).reason


@pytest.mark.parametrize("size", [1e-13, 1e-10, 1e-7, 1e-4])
def test_the_radius_is_never_below_the_true_distance(size):
    """A 5-design of 12 points is an icosahedron, so its angles tell how far one is at least."""
    exact = tdesign.catalogue(5).points
    for seed in range(5):
        random = np.random.default_rng(seed)
        moved = Rotation.random(random_state=seed).apply(exact + size * random.normal(size=(12, 3)))
        moved /= np.linalg.norm(moved, axis=1, keepdims=True)
        i, j = np.nonzero(np.abs(exact @ exact.T - 5**-0.5) < 0.01)
        least = np.abs(angles(moved[i], moved[j]) - np.arctan(2)).max() / 2
        assert least <= tdesign.prove(moved, 5).radius <= 20 * size


@pytest.mark.parametrize("size", [1e-12, 1e-8, 1e-5])
@pytest.mark.parametrize("kind", ["ample", "tight", "rule"])
def test_an_exact_set_lies_within_the_radius_of_a_moved_one(kind, size):
    design = (
        tdesign.generate(6) if kind == "ample" else tdesign.catalogue(10, weighted=kind == "rule")
    )
    t, weights = (10, design.weights) if kind == "rule" else (design.degree, None)
    moved = design.points + size * np.random.default_rng(7).normal(size=design.points.shape)
    moved /= np.linalg.norm(moved, axis=1, keepdims=True)
    radius = tdesign.prove(moved, t, weights=weights).radius
    rows = tdesign.prove(moved, t, weights=weights, digits=30).rows
    assert precise_residual(rows, t) < 1e-27
    assert angles(np.array(rows, dtype=float)[:, :3], moved).max() <= radius <= 1e3 * size


def test_a_rounded_file_is_refined_and_the_move_is_counted(program):
    program.run("catalogue", "-t", 14, "-o", "rough.txt", "--digits", 4)
    report = program.report("prove", "rough.txt", "-o", "exact.txt")
    assert report["symmetry"] == "tetrahedral"
    move = angles(np.loadtxt("exact.txt"), tdesign.load("rough.txt").points).max()
    assert 1e-5 < move <= report["radius"] < 1e-3


@pytest.mark.parametrize(("digits", "bound"), [(50, 1e-48), (100, 1e-98)])
def test_many_digits_are_all_good(program, digits, bound):
    program.run("catalogue", "-t", 13, "-o", "design.txt")
    program.run("prove", "design.txt", "-o", "exact.txt", "--digits", digits)
    rows = [line.split() for line in Path("exact.txt").read_text().splitlines()]
    assert {len(cell.split(".")[1]) for row in rows for cell in row} == {digits}
    assert precise_residual(rows, 13) < bound

    program.run("catalogue", "--weighted", "-t", 11, "-o", "rule.h5")
    program.run("prove", "rule.h5", "-o", "rule.csv", "--digits", digits, "--weights", 1)
    header, *rows = csv.reader(Path("rule.csv").read_text().splitlines())
    assert header == ["x", "y", "z", "weight"]
    assert precise_residual(rows, 11) < bound
    assert abs(sum(Decimal(row[3]) for row in rows) - 1) < 1e-25
    assert program.report("verify", "rule.csv", "--weighted")["weighted"]["degree"] == 11


def test_bad_requests_are_refused_before_the_work(program, design):
    assert "1 to 100" in program.refusal("prove", design, "-o", "x.txt", "--digits", 101)
    assert "needs -o" in program.refusal("prove", design, "--digits", 40)
    assert "text and CSV" in program.refusal("prove", design, "-o", "x.h5")
    assert "--weighted" in program.refusal("prove", design, "-o", "x.txt", "--weights", 1)
    Path("x.txt").write_text("mine")
    assert "--force" in program.refusal("prove", design, "-o", "x.txt")


def test_a_proof_past_the_memory_limit_is_refused_with_its_size(program):
    program.run("generate", "-t", 130, "--symmetry", "none", "--sigma", "skip", "-o", "large.h5")
    command = f"ulimit -v 1500000; exec {program.path} prove large.h5"
    result = subprocess.run(["bash", "-c", command], capture_output=True, text=True, timeout=60)
    assert result.returncode == 2
    assert "17160 equations" in result.stderr and "GB" in result.stderr


def test_a_proof_shows_progress_and_can_be_interrupted(program, wait_until):
    design = tdesign.generate(9)
    stages = []
    proof = tdesign.prove(design, progress=lambda progress: stages.append(progress.stage) or False)
    assert (proof.reason, stages) == ("interrupted", ["symmetry"])

    program.run("generate", "-t", 80, "--symmetry", "none", "--sigma", "skip", "-o", "large.h5")
    process = program.start("prove", "large.h5", stdout=subprocess.PIPE, text=True)
    pages = Path(f"/proc/{process.pid}/statm")
    wait_until(lambda: int(pages.read_text().split()[1]) > 50_000)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60)[0].startswith("not proved: interrupted")
    assert process.returncode == 130


@pytest.mark.parametrize("size", [1e-11, 1e-8, 1e-5])
def test_the_distance_is_about_the_move_to_an_exact_design(size):
    for design in (tdesign.generate(20), tdesign.catalogue(31), tdesign.generate(5, 400)):
        moved = design.points + size * np.random.default_rng(1).normal(size=design.points.shape)
        moved /= np.linalg.norm(moved, axis=1, keepdims=True)
        move = angles(tdesign.generate(design.degree, start=moved, sigma="skip"), moved).max()
        assert move / 5 < tdesign.verify(moved, design.degree, sigma="skip").distance < 5 * move
        assert design.distance < 1e-11
        assert tdesign.verify(moved, design.degree + 4, sigma="skip").distance is None


def test_an_exact_symmetry_is_preferred_to_a_larger_one_that_is_only_near():
    design = tdesign.generate(7, 72, symmetry="octahedral")
    shift = np.random.default_rng(1).normal(size=(6, 3)) * 1e-8
    seeds = design.points[::24].repeat(2, axis=0)
    seeds[1::2] = Rotation.from_rotvec([0, 0, np.pi / 2]).apply(seeds[1::2])
    seeds = (seeds + shift) / np.linalg.norm(seeds + shift, axis=1, keepdims=True)
    points = np.vstack([g.apply(seeds) for g in Rotation.create_group("T")])
    assert tdesign.prove(points, 7).symmetry == "tetrahedral"
