"""Weighted rules are judged, kept and drawn."""

import json
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
import scipy.io
import tdesign
from scipy.special import sph_harm_y


def weighted_residual(points, weights, degree):
    theta, phi = np.arccos(points[:, 2]), np.arctan2(points[:, 1], points[:, 0])
    means = [
        weights @ sph_harm_y(n, m, theta, phi)
        for n in range(1, degree + 1)
        for m in range(-n, n + 1)
    ]
    return np.sqrt(4 * np.pi) * np.linalg.norm(means) / weights.sum()


@pytest.fixture
def file(rule):
    np.savetxt("rule.txt", np.column_stack(rule))
    return "rule.txt"


def test_a_rule_is_judged_with_its_weights(program, file, rule):
    report = program.report("verify", file)
    assert (report["degree"], report["verdict"], report["warnings"]) == (9, "design", [])
    found = report["weighted"]
    assert (found["degree"], found["strength"], found["verdict"]) == (9, 9, "exact")
    assert [found[key] for key in ("sum", "min", "max", "negative")] == pytest.approx(
        [1, 50 * rule[1].min(), 50 * rule[1].max(), 0]
    )
    assert program.run("verify", file).stdout.startswith("exact weighted rule: 50 points")
    program.run("verify", file, "-t", 9, "--equal-weights", status=1)
    program.run("verify", file, "-t", 9)
    beyond = program.report("verify", file, "-t", 10, "--weighted", status=1)["weighted"]
    assert beyond["verdict"] == "not exact"
    assert beyond["residual"] == pytest.approx(weighted_residual(*rule, 10), rel=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_the_residual_of_random_weights_is_scipys(seed):
    random = np.random.default_rng(seed)
    points, weights = random.normal(size=(200, 3)), random.normal(1, 0.8, size=200)
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    with pytest.warns(UserWarning) as caught:
        found = tdesign.verify(points, 7, weights=weights).weighted
    assert found.residual == pytest.approx(weighted_residual(points, weights, 7), rel=1e-12)
    assert found.negative == np.sum(weights < 0) and found.sum == pytest.approx(weights.sum())
    assert ["sum" in str(w.message) for w in caught] == [True, False]


def test_rounded_weights_keep_the_degree(program, rule):
    np.savetxt("rough.txt", np.column_stack(rule), fmt=["%.17g"] * 3 + ["%.6f"])
    report = program.report("verify", "rough.txt", "--weighted", status=1)
    found = report["weighted"]
    assert (found["degree"], found["verdict"], found["explained_by_rounding"]) == (
        9,
        "approximate",
        True,
    )
    assert report["warnings"] == []


def test_equal_weights_are_no_weighted_rule(program, design):
    program.run("export", design, "-o", "d.txt", "--weights", 1, "--digits", 12)
    assert program.report("verify", "d.txt", "--weighted")["weighted"] is None
    program.run("export", "d.txt", "-o", "d.h5")
    with h5py.File("d.h5") as stored:
        assert stored.attrs["format_version"] == 1


@pytest.mark.parametrize("extension", ["h5", "txt", "csv", "npy", "json", "h", "mat", "npz"])
def test_every_format_reads_back_with_its_weights(program, file, rule, extension):
    program.run("export", file, "-o", f"r.{extension}")
    back = tdesign.load(f"r.{extension}")
    assert np.abs(back.points - rule[0]).max() <= (1e-15 if extension == "json" else 0)
    assert np.allclose(back.weights, 4 * np.pi * rule[1], rtol=1e-15, atol=0)
    assert back.weighted.degree == 9


def test_weights_are_dropped_only_on_request(program, file, rule):
    program.run("export", file, "-o", "bare.txt", "--equal-weights")
    assert np.loadtxt("bare.txt").shape == (50, 3)
    program.run("export", file, "-o", "same.txt", "--weights", 1)
    assert np.array_equal(np.loadtxt("same.txt")[:, 3], rule[1])
    assert program.report("generate", "-t", 9, "--start", file, "-o", "a.h5")["weighted"]
    assert (
        program.report("generate", "-t", 5, "--start", file, "--equal-weights")["weighted"] is None
    )
    tdesign.save("bare.csv", tdesign.load(file), equal_weights=True)
    assert Path("bare.csv").read_text().startswith("x,y,z\n")
    for asked in (f"export {file}", "generate -t 9 --weighted", "catalogue -t 9 --weighted"):
        assert "--equal-weights" in program.refusal(*asked.split(), "-o", "a.bvec")
    assert not list(Path().glob("a.bvec*"))


def test_our_weighted_hdf5_is_version_2_and_judged_by_its_weights(program, file):
    program.run("export", file, "-o", "r.h5", "-t", 9)
    assert program.report("verify", "r.h5")["verdict"] == "design"
    with h5py.File("r.h5", "r+") as stored:
        assert (stored.attrs["format_version"], stored.attrs["weighted_degree"]) == (2, 9)
        stored["weights"][0] *= 2
    assert program.report("verify", "r.h5", status=1)["weighted"]["verdict"] == "not exact"
    with h5py.File("r.h5", "r+") as stored:
        stored.attrs["format_version"] = 3
    assert "upgrade" in program.refusal("verify", "r.h5")


def test_changed_weights_get_a_fresh_report(file):
    loaded = tdesign.load(file)
    loaded.weights[:2] += [0.01, -0.01]
    tdesign.save("r.h5", loaded)
    with h5py.File("r.h5") as stored:
        assert stored.attrs["weighted_verdict"] == "not exact"
    for weights in (np.ones(49), np.full(50, np.nan), np.zeros(50), np.ones((25, 2))):
        with pytest.raises(ValueError, match="weight"):
            tdesign.verify(loaded.points, weights=weights)


def test_scipy_numpy_and_octave_load_our_arrays(program, file, rule):
    for name, load in (("r.mat", scipy.io.loadmat), ("r.npz", np.load)):
        program.run("export", file, "-o", name, "--weights", 1)
        arrays = load(name)
        assert np.array_equal(arrays["points"], rule[0]) and arrays["degree"] == 9
        assert np.array_equal(arrays["weights"].ravel(), rule[1])
        assert "x y z" in program.refusal("export", file, "-o", name, "--as", "theta-phi")
    script = "load r.mat; printf('%.17g ', size(points), degree, weights' * points(:, 3) .^ 8)"
    said = subprocess.check_output(["octave-cli", "--norc", "--eval", script], text=True)
    assert [float(word) for word in said.split()] == pytest.approx([50, 3, 9, 1 / 9], abs=1e-15)


def test_a_plot_shows_the_weights(program, rule):
    points, weights = rule
    np.savetxt("r.txt", np.c_[points, weights * np.where(points[:, 2] > 0.9, -1, 1)])
    program.run("plot", "r.txt", "--weighted", "-o", "r.svg")
    root = ElementTree.parse("r.svg").getroot()
    dots = [path.attrib for path in root.iter() if path.get("stroke-linecap") == "round"]
    assert {dot["stroke"] for dot in dots} == {"#0072b2", "#d55e00"}
    assert len({dot["stroke-width"] for dot in dots}) >= 3
    assert any("weighted rule" in text for text in root.itertext())
    program.run("plot", "r.txt", "--weighted", "-o", "r.html")
    widths = Path("r.html").read_text().split('id="widths" type="text/plain">')[1].split("<")[0]
    assert (len(widths), sum(letter.islower() for letter in widths)) == (50, 10)


def test_a_layout_keeps_its_channels_and_gains(program, design):
    speakers = [
        {"Azimuth": 0, "Elevation": 90, "Channel": 7, "Gain": 0.5},
        {"Azimuth": 0, "Elevation": -90, "Channel": 3, "IsImaginary": True},
        {"Azimuth": 110, "Elevation": 0, "Channel": 2},
    ]
    Path("a.json").write_text(json.dumps({"LoudspeakerLayout": {"Loudspeakers": speakers}}))
    assert program.run("export", "a.json", "-o", "b.json").stderr == ""
    written = json.loads(Path("b.json").read_text())["LoudspeakerLayout"]["Loudspeakers"]
    added = [(8, 0), (9, 0), (10, 0)]  # They enclose the origin.
    assert [(s["Channel"], s["Gain"]) for s in written] == [(7, 0.5), (3, 1), (2, 1), *added]
    assert all(s["IsImaginary"] for s in written[3:])
    assert "channel" in program.run("export", "b.json", "-o", "b.csv").stderr
    assert "stop at 64" in program.run("export", design, "-o", "c.json").stderr
    assert "stop at 64" in program.run("catalogue", "-t", 11, "-o", "d.json").stderr
    assert program.run("generate", "-t", 7, "-o", "e.json").stderr == ""
