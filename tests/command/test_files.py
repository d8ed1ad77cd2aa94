"""Files from other programs, and ours in their real consumers."""

import json
import shlex
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io


@pytest.fixture
def points(design):
    with h5py.File(design) as file:
        return file["points"][:]


def read(program, *arguments):
    return np.loadtxt(program.run("export", *arguments, "-o", "-").stdout.splitlines())


def test_text_and_back_keeps_every_bit(program, design, points):
    program.run("export", design, "-o", "d.txt")
    program.run("export", "d.txt", "-o", "back.h5")
    with h5py.File("back.h5") as file:
        assert file["points"][:].tobytes() == points.tobytes()
        assert file.attrs["degree"] == 9
    assert "9-design" in program.run("verify", "-", input=Path("d.txt").read_text()).stdout


def test_numpy_opens_the_tables(program, design, points):
    program.run("export", design, "-o", "d.npy", "--weights", "4pi")
    assert np.array_equal(np.load("d.npy"), np.c_[points, np.full(100, 4 * np.pi / 100)])
    program.run("export", design, "-o", "d.csv", "--as", "theta-phi", "--digits", 9)
    theta, phi = np.loadtxt("d.csv", delimiter=",", skiprows=1, unpack=True)
    assert np.allclose(np.sin(theta) * np.sin(phi), points[:, 1], atol=1e-8)


def test_names_stay_text_in_json_and_c(program, design, points):
    name = '7 "a\\b" <é> *'
    program.run("export", design, "-o", f"{name}.json")
    layout = json.loads(Path(f"{name}.json").read_text())
    elevations = [s["Elevation"] for s in layout["LoudspeakerLayout"]["Loudspeakers"]]
    assert layout["Name"] == name
    assert np.allclose(np.sin(np.radians(elevations)), points[:, 2], atol=1e-15)

    program.run("export", design, "-o", f"{name}.h")
    Path("main.c").write_text(
        "#include <stdio.h>\nint main(void) {\n"
        "  return fwrite(tdesign_7_a_b_points, 24, tdesign_7_a_b_points_count, stdout) != 100;\n}\n"
    )
    Path(f"{name}.h").rename("d.h")
    subprocess.run(["cc", "-std=c89", "-pedantic-errors", "-include", "d.h", "main.c"], check=True)
    assert subprocess.check_output(["./a.out"]) == points.tobytes()


def test_arrays_of_any_order_and_precision(program, points):
    for array in (points.T, np.asfortranarray(points), points.astype(">f8"), points.astype("f4")):
        np.save("a.npy", array)
        scipy.io.savemat("a.mat", {"X": array, "t": 9, "note": "text"}, do_compression=True)
        with h5py.File("a.h5", "w") as file:
            file.create_dataset("deep/group/xyz", data=array, compression="gzip")
            file["weights"] = np.ones(100)
        for name in ("a.npy", "a.mat", "a.h5"):
            error = np.abs(read(program, name) - points).max()
            assert error <= (1e-7 if array.itemsize == 4 else 0)
    report = program.report("verify", "a.npy", status=1)
    assert (report["degree"], report["explained_by_rounding"]) == (9, True)


def test_several_candidates_are_listed(program, points):
    with h5py.File("a.h5", "w") as file:
        file["first"], file["group/second"] = points, -points
    message = program.refusal("verify", "a.h5")
    assert all(word in message for word in ("first", "group/second", "--dataset"))
    assert np.array_equal(read(program, "a.h5", "--dataset", "/group/second"), -points)


def test_damaged_files_are_refused(program, design, points):
    np.save("a.npy", points)
    scipy.io.savemat("a.mat", {"X": points})
    scipy.io.savemat("b.mat", {"X": points}, do_compression=True)
    program.run("export", design, "-o", "a.json")
    for name in (design, "a.npy", "a.mat", "b.mat", "a.json"):
        whole = Path(name).read_bytes()
        for size in (0, 5, len(whole) // 2, len(whole) - 40):
            Path(f"cut-{name}").write_bytes(whole[:size])
            assert f"cut-{name}" in program.refusal("verify", f"cut-{name}")
    whole = bytearray(Path(design).read_bytes())
    whole[whole.index(points[50].tobytes())] ^= 1
    Path("flipped.h5").write_bytes(whole)
    assert "damaged" in program.refusal("verify", "flipped.h5")


def test_huge_shapes_and_newer_formats_are_refused(program, design):
    with h5py.File("huge.h5", "w") as file:
        file.create_dataset("points", (10**12, 3), "f8", chunks=(10, 3))[0] = 1
    assert "limit" in program.refusal("verify", "huge.h5")
    with h5py.File(design, "r+") as file:
        file.attrs["format_version"] = 2
    assert "format version 2" in program.refusal("verify", design)


def test_the_printed_command_refines_a_rounded_file(program, design):
    program.run("export", design, "-o", "it's rough.txt", "--digits", 6)
    report = program.report("verify", "it's rough.txt", status=1)
    assert (report["verdict"], report["explained_by_rounding"]) == ("approximate", True)
    assert program.report(*shlex.split(report["refine"])[1:])["verdict"] == "design"


@pytest.mark.parametrize("options", ["--digits 3", "--digits 4 --as azimuth-elevation"])
def test_a_coarsely_rounded_design_keeps_its_degree(program, options):
    program.run("catalogue", "-t", 11, "-o", "c.csv", *options.split())
    report = program.report("verify", "c.csv", status=1)
    assert (report["degree"], report["verdict"]) == (11, "not a design")


def test_the_groups_that_the_tables_read_are_the_programs(program, root):
    groups = {}
    for kind in ("", "--weighted", "--weighted --symmetry th", "--weighted --symmetry oh"):
        groups |= program.report("catalogue", *kind.split())["groups"]
    assert groups == json.loads((root / "designs/catalogue/data/groups.json").read_text())


def test_the_catalogue_lists_and_writes(program):
    entries = program.report("catalogue")["entries"]
    assert [entry["degree"] for entry in entries] == list(range(1, 101))
    program.run("catalogue", "-t", 7, "-o", "c.csv")
    report = program.report("verify", "c.csv")
    assert (report["points"], report["strength"]) == (24, 7)
