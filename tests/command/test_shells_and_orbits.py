"""What a file says beside its points survives writing: shells, b-values, rows and their group."""

import dataclasses
import json
import shlex
from pathlib import Path

import numpy as np
import pytest
import tdesign


@pytest.fixture
def scheme():
    """Interleaved shells of degrees 5 and 7, whose b-values jitter as a scanner's do."""
    points = np.r_[tdesign.catalogue(5).points, tdesign.catalogue(7).points]
    b = np.r_[np.tile([995, 1000, 1005], 4), np.full(24, 2500)]
    return np.c_[points, b][np.random.default_rng(1).permutation(36)]


def shells_of(report):
    return [(round(s["b"] or s["label"]), s["points"], s["strength"]) for s in report["shells"]]


@pytest.mark.parametrize("extension", ["txt", "csv", "npy", "h", "h5", "mat", "npz", "bvec"])
def test_export_keeps_each_b_value(program, scheme, extension):
    np.savetxt("a.b", scheme)
    for flags in ([], ["--weights", "1"])[: 1 if extension in ("h5", "bvec") else 2]:
        program.run("export", "a.b", "-o", f"out.{extension}", "--force", *flags)
        found = tdesign.load(f"out.{extension}")
        assert np.array_equal(np.c_[found.points, found.b_values], scheme)
        assert [shell.strength for shell in found.shells] == [5, 7] and found.weighted is None


@pytest.mark.parametrize("extension", ["txt", "csv", "npy", "h5", "npz"])
def test_export_keeps_labels_and_a_scanners_lengths_as_sets(program, scheme, extension):
    inner = scheme[:, 3:] < 2000
    np.savetxt("labels.txt", np.c_[2 - inner, scheme[:, :3]], header="shell x y z")
    np.savetxt("lengths.txt", scheme[:, :3] * np.where(inner, 0.6, 1))
    for name in ("labels.txt", "lengths.txt"):
        program.run("export", name, "-o", f"out.{extension}", "--force")
        assert shells_of(program.report("verify", f"out.{extension}")) == [(1, 12, 5), (2, 24, 7)]


def test_a_format_without_room_for_them_says_so(program, scheme, design):
    np.savetxt("a.b", scheme)
    assert (
        "b-values or labels are not written" in program.run("export", "a.b", "-o", "a.json").stderr
    )
    assert "no bval file" in program.run("export", design, "-o", "d.bvec").stderr
    assert not Path("d.bval").exists()
    assert "no b-values" in program.refusal("export", design, "-o", "d.bval")


def test_fsls_pair_is_written_and_read(program, scheme):
    np.savetxt("si.scheme", scheme * [1, 1, 1, 1e6])
    program.run("export", "si.scheme", "-o", "dwi.bvec")
    assert np.array_equal(np.r_[np.loadtxt("dwi.bvec"), [np.loadtxt("dwi.bval")]], scheme.T)
    Path("dwi.bvec").unlink()
    assert "dwi.bval exists" in program.refusal("export", "si.scheme", "-o", "dwi.bvec")
    assert not Path("dwi.bvec").exists()

    table = np.r_[[[0, 0, 0, 0]], scheme, [[1, 0, 0, 5]]].T
    np.savetxt("bvecs", table[:3])
    np.savetxt("bvals", table[3:], fmt="%d")
    assert shells_of(program.report("verify", "bvecs")) == [
        (1000, 12, 5),
        (2500, 24, 7),
    ]
    np.savetxt("bvals", table[3:, 1:], fmt="%d")
    assert "37 b-values, but bvecs has 38 directions" in program.refusal("verify", "bvecs")


def test_the_advised_refinement_mends_each_shell_to_its_own_degree(program, scheme):
    np.savetxt("a.b", scheme, fmt="%.4f")
    _, *advised = shlex.split(program.report("verify", "a.b", status=1)["refine"])
    program.run(*advised)
    found = tdesign.load("refined.h5")
    assert [(shell.strength, shell.residual < 2e-14) for shell in found.shells] == [
        (5, True),
        (7, True),
    ]
    assert np.array_equal(found.b_values, scheme[:, 3])
    assert np.abs(found.points - scheme[:, :3]).max() < 1e-3


def test_shells_may_share_directions_or_complete_each_other(program):
    points = tdesign.catalogue(5).points
    np.savetxt("same.b", np.c_[np.tile(points, (2, 1)), np.repeat([1000, 2000], 12)], fmt="%.4f")
    report = program.report("generate", "-t", 5, "--start", "same.b", "-o", "a.txt")
    assert shells_of(report) == [(1000, 12, 5), (2000, 12, 5)]
    np.savetxt("parts.b", np.c_[points, np.repeat([1000, 2000], 6)], fmt="%.4f")
    report = program.report("generate", "-t", 5, "--start", "parts.b", "-o", "b.txt")
    assert "refined as one set" in report["warnings"][0]
    assert np.array_equal(np.loadtxt("b.txt")[:, 3], np.repeat([1000, 2000], 6))


def test_a_shell_that_is_too_small_is_named(program, scheme):
    np.savetxt("a.b", scheme)
    assert (
        "the shell with b = 1000"
        in program.run("generate", "-t", 7, "--start", "a.b", status=2).stderr
    )


def test_python_carries_b_values_and_takes_new_ones(scheme):
    refined = tdesign.generate(5, start=tdesign.verify(scheme.round(4)))
    assert np.array_equal(refined.b_values, scheme[:, 3])
    assert [shell.strength for shell in tdesign.verify(refined).shells] == [5, 7]
    tdesign.save("a.bvec", dataclasses.replace(tdesign.catalogue(5), b_values=np.full(12, 700)))
    assert np.array_equal(np.loadtxt("a.bval"), np.full(12, 700))


@pytest.fixture
def dome():
    """Rings of 12, 8 and 4 loudspeakers, and one above, in no order."""
    rings = [
        (a, e) for n, e in ((12, 0), (8, 30), (4, 60), (1, 90)) for a in np.arange(n) * 360 / n
    ]
    angles = np.random.default_rng(1).permutation(rings)
    np.savetxt("dome.csv", angles, delimiter=",", header="azimuth,elevation", comments="")
    return tdesign.load("dome.csv").points


def test_orbits_gives_back_the_rows_that_were_expanded(program, dome):
    asked = ("weights", "dome.csv", "-t", 5, "--expand", "cs", "--orbits")
    assert program.report(*asked, "-o", "rule.txt")["rows"] == 25
    rows = np.loadtxt("rule.txt")
    assert np.allclose(rows[:, :3], dome, rtol=0, atol=1e-15) and rows[:, 3].min() > 0
    assert (
        program.report("verify", "rule.txt", "--expand", "cs", "--weighted")["weighted"]["strength"]
        >= 5
    )
    tdesign.save("python.txt", tdesign.weights("dome.csv", 5, expand="cs"), orbits=True)
    assert np.allclose(np.loadtxt("python.txt"), rows, rtol=0, atol=1e-13)
    said = program.run("weights", "dome.csv", "-t", 3, status=1).stderr
    assert "negative" in said and "--expand cs" in said


def test_the_rows_keep_their_channels_and_b_values(program, dome, scheme):
    program.run("export", "dome.csv", "-o", "dome.json")
    layout = json.loads(Path("dome.json").read_text())
    for k, speaker in enumerate(layout["LoudspeakerLayout"]["Loudspeakers"]):
        speaker["Channel"] = 100 - k
    Path("dome.json").write_text(json.dumps(layout))
    program.run("weights", "dome.json", "-t", 5, "--expand", "cs", "--orbits", "-o", "rule.json")
    speakers = json.loads(Path("rule.json").read_text())["LoudspeakerLayout"]["Loudspeakers"]
    assert [speaker["Channel"] for speaker in speakers] == list(range(100, 74, -1))

    half = scheme[scheme[:, 2] > 0]
    np.savetxt("half.b", half)
    program.run("export", "half.b", "--axes", "--orbits", "-o", "half.bvec")
    assert np.array_equal(np.c_[np.loadtxt("half.bvec").T, np.loadtxt("half.bval")], half)


@pytest.mark.parametrize("extension", ["txt", "json", "h"])
def test_a_file_of_orbits_names_its_group_and_its_rows_are_reported(program, extension):
    program.run("generate", "-t", 7, "-N", 96, "--symmetry", "d2h", "--off-mirrors", "-o", "a.h5")
    name = f"octant.{extension}"
    said = program.run("export", "a.h5", "--orbits", "-o", name).stdout
    assert "12 rows, one for each orbit of d2h symmetry" in said
    assert "--expand d2h" in Path(name).read_text()
    assert program.report("verify", name, "--expand", "none", status=1)["points"] == 12
    assert "--expand none" in program.refusal("verify", name, "--expand", "oh")
    report = program.report("verify", name)
    assert report == program.report("verify", name, "--expand", "d2h")
    assert (report["points"], report["strength"], report["warnings"]) == (96, 7, [])
