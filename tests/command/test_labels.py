"""Channels, gains, radii, b-values and rows that are no points survive what is done to a file."""

import json
from pathlib import Path

import numpy as np
import pytest
import tdesign


def speakers_in(name):
    return json.loads(Path(name).read_text())["LoudspeakerLayout"]["Loudspeakers"]


def labels_in(name):
    return [(s["Channel"], s["Gain"], s["Radius"], s["IsImaginary"]) for s in speakers_in(name)]


@pytest.fixture
def room():
    """Nearly an icosahedron, at two distances, and an imaginary loudspeaker among the others."""
    places = [(0, 88), (0, -90), *((36 * k, 26 * (-1) ** k) for k in range(-4, 6))]
    places.insert(5, (0, -45))
    speakers = [
        {"Azimuth": a, "Elevation": e, "Radius": 2 + k % 2 / 2, "IsImaginary": k == 5}
        | {"Channel": 30 - k, "Gain": 1 - k / 20}
        for k, (a, e) in enumerate(places)
    ]
    Path("room.json").write_text(json.dumps({"LoudspeakerLayout": {"Loudspeakers": speakers}}))
    return speakers


def test_a_layout_is_exported_whole(program, room):
    assert program.run("export", "room.json", "-o", "a.json").stderr == ""
    tdesign.save("b.json", tdesign.load("room.json"))
    assert speakers_in("a.json") == speakers_in("b.json") == room
    assert "imaginary" in program.run("export", "room.json", "-o", "a.csv").stderr


def test_refining_keeps_a_layouts_labels(program, room):
    program.run("generate", "-t", 5, "--start", "room.json", "-o", "a.json")
    tdesign.save("b.json", tdesign.generate(5, start=tdesign.load("room.json")))
    assert labels_in("a.json") == labels_in("b.json") == labels_in("room.json")
    assert program.report("verify", "a.json")["strength"] == 5


def test_new_loudspeakers_get_the_channels_after_the_kept_ones(program, room):
    program.run("generate", "-t", 5, "-N", 44, "--keep", "room.json", "-o", "a.json")
    assert speakers_in("a.json")[:13] == room
    assert [s["Channel"] for s in speakers_in("a.json")[13:]] == list(range(31, 63))


@pytest.fixture
def table():
    """Two shells, with a row of b = 0 before each."""
    shells = [
        np.c_[tdesign.catalogue(t).points, np.full(n, b)]
        for t, n, b in ((3, 6, 1000), (5, 12, 2500))
    ]
    return np.r_[[[0, 0, 0, 0]], shells[0], [[1, 0, 0, 5]], shells[1]]


def fsl_pair(stem):
    return np.c_[np.loadtxt(f"{stem}.bvec").T, np.loadtxt(f"{stem}.bval")]


def test_rows_without_a_direction_keep_their_places(program, table):
    np.savetxt("a.b", table)
    assert program.run("export", "a.b", "-o", "a.bvec").stderr == ""
    program.run("export", "a.bvec", "-o", "a.txt")
    program.run("generate", "-t", 3, "--start", "a.bvec", "-o", "b.bvec")
    tdesign.save("c.bvec", tdesign.load("a.b"))
    for found in (fsl_pair("a"), np.loadtxt("a.txt"), fsl_pair("b"), fsl_pair("c")):
        assert np.allclose(found, table, rtol=0, atol=1e-14)
    program.run("export", "a.b", "--skip-empty", "-o", "d.bvec")
    assert len(fsl_pair("d")) == 18
    assert "b = 0 are not written" in program.run("export", "a.b", "-o", "a.h5").stderr
    table[0, :3] = np.nan
    np.savetxt("a.b", table)
    assert program.report("verify", "a.b")["points"] == 18


def test_kept_points_keep_their_b_values(program, table):
    np.savetxt("a.b", table)
    report = program.report("generate", "-t", 3, "-N", 36, "--keep", "a.b", "-o", "a.bvec")
    assert np.array_equal(fsl_pair("a")[:20], table) and set(fsl_pair("a")[20:, 3]) == {2500}
    assert "join the shell with b = 2500" in " ".join(report["warnings"])


def test_b_values_come_out_in_fsls_unit(program, table):
    rows = table[table[:, 3] > 5]
    np.savetxt(
        "lengths.b", np.c_[rows[:, :3] * np.sqrt(rows[:, 3:] / 2500), np.full(18, 2500)], "%.9f"
    )
    np.savetxt("small.bvec", rows[:, :3].T)
    np.savetxt("small.bval", rows[:, 3:].T / 1000)
    for name in ("lengths.b", "small.bvec"):
        program.run("export", name, "-o", "out.bvec", "--force")
        assert np.array_equal(np.loadtxt("out.bval"), rows[:, 3])


def test_a_bvec_never_stands_beside_other_b_values(program, table, design):
    np.savetxt("a.b", table)
    program.run("export", "a.b", "-o", "a.bvec")
    for asked in (["export", design], ["generate", "-t", 3], ["catalogue", "-t", 3]):
        assert "a.bval" in program.refusal(*asked, "-o", "a.bvec", "--force")
    assert np.array_equal(fsl_pair("a"), table)


def test_caminos_rows_without_a_gradient_are_no_shell(program, table):
    np.savetxt("a.scheme", np.c_[table[1:, :3], table[1:, 3] // 100 / 500, np.full((19, 3), 0.04)])
    assert [shell["points"] for shell in program.report("verify", "a.scheme")["shells"]] == [6, 12]
