"""A report is about the set as it is given or written, and its advice can be followed."""

import dataclasses
import itertools
import re

import h5py
import numpy as np
import pytest
import tdesign
from scipy.spatial.transform import Rotation


def test_a_rule_is_judged_proved_and_refined_with_no_flag(program):
    rule = tdesign.generate(9, weighted=True, symmetry="oh")
    assert (rule.verdict, rule.residual) == ("design", rule.weighted.residual)
    np.savetxt("rule.txt", np.c_[rule.points, rule.weights], "%.7f")
    assert program.report("prove", "rule.txt")["weighted"] and tdesign.prove("rule.txt").weighted
    refined = tdesign.generate(9, start="rule.txt")
    assert refined.weighted and refined.largest_move < 1e-5
    np.savetxt("rule.txt", np.c_[rule.points, np.roll(rule.weights, 1)])
    program.run("verify", "rule.txt", status=1)


def test_a_report_on_an_exact_rule_is_short(program):
    program.run("catalogue", "--weighted", "--symmetry", "oh", "-t", 13, "-o", "rule.txt")
    first, *rest = program.run("verify", "rule.txt").stdout.splitlines()
    assert first.startswith("exact weighted rule") and len(rest) < 8


def test_axes_make_no_design_of_any_file(program):
    np.savetxt("a.txt", Rotation.random(25, random_state=np.random.default_rng(1)).apply([0, 0, 1]))
    program.run("verify", "a.txt", "--axes", status=1)
    assert tdesign.verify("a.txt", axes=True).verdict == "not a design"
    assert not tdesign.prove("a.txt", axes=True)


@pytest.mark.parametrize("side", ["particle", "left", "right"])
def test_rotations_do_not_pass_by_their_symmetry_alone(program, side):
    turns = Rotation.random(30, random_state=np.random.default_rng(1)).as_matrix()
    group = Rotation.create_group("O").as_matrix()[:, None]
    turns = {"particle": turns, "left": group @ turns, "right": turns @ group}[side]
    np.save("a.npy", turns.reshape(-1, 3, 3))
    asked = [
        "verify",
        "a.npy",
        "--rotations",
        "matrix",
        *["--symmetry", "oh"] * (side == "particle"),
    ]
    assert "octahedral symmetry alone" in program.run(*asked, status=1).stdout.splitlines()[0]
    program.run(*asked, "-t", 3)


@pytest.mark.parametrize("extension", ["txt", "csv", "json", "h"])
@pytest.mark.parametrize(
    "asked",
    [
        "generate -t 7",
        "generate -t 7 --weighted --symmetry d2h --orbits",
        "catalogue -t 7 --weighted",
    ],
)
def test_with_few_digits_the_report_is_about_the_file(program, asked, extension):
    report = program.report(*asked.split(), "--digits", 6, "-o", f"a.{extension}")
    flags = ["--expand", "d2h"] * ("--orbits" in asked)
    found = program.outcome("verify", f"a.{extension}", "-t", 7, *flags)
    assert report["verdict"] == found["verdict"] == "approximate"
    assert report["residual"] == pytest.approx(found["residual"], rel=1e-6)


def test_so_is_that_on_rounded_rotations(program):
    asked = ("catalogue", "--rotations", "xyzw", "-t", 6, "--digits", 6, "-o", "a.csv")
    assert program.report(*asked)["verdict"] == "approximate"


@pytest.mark.parametrize("extension", ["h5", "npz"])
def test_a_file_records_only_a_degree_that_holds(program, design, extension):
    program.run("export", design, "-t", 12, "-o", f"a.{extension}")
    tdesign.save(f"b.{extension}", tdesign.verify(tdesign.load(design).points, 12))
    for name in (f"a.{extension}", f"b.{extension}"):
        stored = np.load(name) if extension == "npz" else h5py.File(name).attrs
        assert stored["degree"] == program.report("verify", name)["degree"] == 9


def test_every_count_of_the_catalogue_succeeds(program):
    for entry in program.report("catalogue")["entries"][:60]:
        # The others take longer, and tests/bench/run commands tries them.
        if entry["degree"] <= 34 or entry["degree"] == 54:
            assert tdesign.generate(entry["degree"], entry["points"], sigma="skip").residual < 1e-13


def test_the_advice_for_a_start_that_is_too_small_works(program):
    program.run("generate", "-t", 5, "-N", 50, "-o", "a.txt")
    said = program.run("generate", "-t", 10, "--start", "a.txt", status=1).stderr
    assert "-N" not in said.split("The best")[0]
    program.run("generate", *re.search(r"try (-t \d+)", said)[1].split(), "--start", "a.txt")


@pytest.mark.parametrize(
    "asked", ["-t 5 --symmetry d7h --off-mirrors -N 46", "-t 9 --symmetry i -N 61"]
)
def test_each_count_that_a_refusal_offers_works(program, asked):
    offered = re.findall(r"\d+", program.refusal("generate", *asked.split()).rpartition(":")[2])
    assert offered
    for count in offered:
        program.run("generate", *asked.split()[:-1], count)


def test_a_start_that_moves_far_is_spread_and_one_that_is_refined_is_not():
    cap = np.random.default_rng(1).normal([0, 0, 4], size=(121, 3))
    cap /= np.linalg.norm(cap, axis=1, keepdims=True)
    found = tdesign.generate(10, start=cap)
    assert found.largest_move == pytest.approx(np.arccos((cap * found.points).sum(1).min()))
    assert found.mesh_ratio < 2
    uneven = tdesign.generate(10, start="random")
    assert tdesign.generate(10, start=uneven.points.round(5)).largest_move < 1e-3


@pytest.mark.parametrize("flags", [["--axes"], ["--expand", "oh"]])
def test_a_flag_that_completes_a_file_needs_one(program, flags):
    assert "--symmetry" in program.refusal("generate", "-t", 5, *flags)


def test_python_takes_numpys_truth_values_and_asdict():
    rule = tdesign.generate(7, weighted=np.True_, off_mirrors=np.False_)
    tdesign.save("a.txt", rule, force=np.True_)
    tdesign.plot("a.svg", rule, force=np.True_)
    assert tdesign.verify("a.txt", normalise=np.True_).weighted
    with pytest.raises(tdesign.NoDesignError, match="interrupted"):
        tdesign.generate(20, progress=lambda _: np.False_)
    fields = dataclasses.asdict(rule)
    assert fields["weighted"]["degree"] == 7 and not any(name.startswith("_") for name in fields)


def test_the_rounding_of_a_level_symmetric_set_is_named(program):
    """The set S8 of Lathrop and Carlson, whose first cosine is one unit off in its last digit."""
    first = 0.2182178
    cosines = np.sqrt(first**2 + np.arange(4) * (1 - 3 * first**2) / 3)
    levels = [list(k) for k in itertools.product(range(4), repeat=3) if sum(k) == 3]
    signs = itertools.product((1, -1), repeat=3)
    np.savetxt("a.txt", [cosines[k] * s for s in signs for k in levels], "%.7f")
    said = program.run("weights", "a.txt", "-t", 9, status=1).stderr
    assert "degree 9 within the rounding" in said


def test_two_dense_rings_have_the_covering_radius_of_their_caps():
    """tests/bench/run files holds the time for this."""
    phi = np.arange(20_000) * np.pi / 10_000
    rings = [
        np.c_[r * np.cos(phi), r * np.sin(phi), np.full(20_000, z)]
        for r, z in ((0.8, 0.6), (0.6, -0.8))
    ]
    found = tdesign.verify(np.concatenate(rings), 1, sigma="skip")
    assert found.covering_radius == pytest.approx(np.arccos(0.6), abs=1e-7)
