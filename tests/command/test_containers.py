"""HDF5, SOFA, MATLAB and .npz files as other programs write them."""

import resource
import struct
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
import tdesign


def angles_of(points):
    return np.arctan2(points[:, 1], points[:, 0]), np.arccos(points[:, 2])


def assert_rule(name, rule, **options):
    found = tdesign.load(name, **options)
    assert np.allclose(found.points, rule[0], rtol=0, atol=2e-15)
    assert np.allclose(found.weights, 4 * np.pi * rule[1], rtol=1e-14, atol=0)


def save_hdf5(name, arrays):
    with h5py.File(name, "w") as file:
        file.update(arrays)


WRITERS = {
    "a.h5": save_hdf5,
    "a.mat": lambda name, arrays: scipy.io.savemat(name, arrays, do_compression=True),
    "a.npz": lambda name, arrays: np.savez_compressed(name, **arrays),
}


@pytest.mark.parametrize("name", WRITERS)
def test_points_and_weights_are_found_among_other_arrays(program, rule, name):
    points, weights = rule
    phi, theta = angles_of(points)
    clutter = {"n": 50, "origin": np.zeros((1, 3)), "ids": np.arange(50), "big": np.ones((9, 9))}
    faces = np.arange(90.0).reshape(30, 3) % 50
    for arrays in (
        {"X": points, "wts": weights, "tri": faces},
        {"X": points.T, "quadratureWeights": weights[None]},
        {"X": points, "q": weights},
        dict(zip("zxyw", [points[:, 2], points[:, 0], points[:, 1], weights], strict=True)),
        {"thetas": theta, "phis": phi, "weights": weights},
        {"el": 90 - np.degrees(theta), "az": np.degrees(phi), "w": weights},
        {"alphas": phi, "betas": theta, "gammas": np.zeros(50), "weights": weights},
    ):
        WRITERS[name](name, arrays | clutter)
        assert_rule(name, rule)


@pytest.mark.parametrize("name", WRITERS)
def test_doubtful_arrays_are_named_and_can_be_chosen(program, rule, name):
    points, weights = rule
    WRITERS[name](name, {"p_a": -points, "w_a": weights[::-1] ** 2, "p_b": points, "w_b": weights})
    assert "p_a (50 x 3), p_b" in program.refusal("verify", name)
    assert_rule(name, rule, dataset="p_b")
    WRITERS[name](name, {"p": points, "q": 3 * weights})
    assert program.report("verify", name)["degree"] == 9
    WRITERS[name](name, {"p": points, "q": 300 * weights**2})
    assert "--dataset p,q" in program.run("verify", name, status=1).stderr
    for flags in (["--dataset", "p,q"], ["--weighted"]):
        assert program.outcome("verify", name, *flags)["weighted"]["negative"] == 0
    WRITERS[name](name, {"p": points, "weights": weights[1:]})
    assert "does not hold 50 weights" in program.run("verify", name, status=1).stderr
    WRITERS[name](name, dict(zip("abc", [*angles_of(points), weights], strict=True)))
    assert "--dataset" in program.refusal("verify", name)
    assert_rule(name, rule, dataset="a,b,c")
    WRITERS[name](name, dict(zip(["alpha", "beta", "gamma"], points.T + 1, strict=True)))
    assert "rotations" in program.refusal("verify", name)


@pytest.mark.parametrize("version", ["-v6", "-v7"])
def test_cells_and_structs_that_octave_saves(program, rule, version):
    np.savetxt("r.txt", np.column_stack(rule))
    script = (
        "r = load('r.txt'); s.name = 'grid'; s.p = r(:, 1:3); s.w = r(:, 4); z = 1i * s.p;"
        "c = {'text', -s.p(1:10, :), s}; many = [s, s]; many(1).p = -s.p; flag = true(4, 3);"
        f"save {version} one.mat s z flag; save {version} all.mat c many"
    )
    subprocess.run(["octave-cli", "--norc", "--eval", script], check=True)
    assert_rule("one.mat", rule)
    listed = program.refusal("verify", "all.mat")
    assert all(name in listed for name in ("c{2}", "c{3}.p", "many(2).p"))
    for dataset in ("c{3}.p", "c{3}", "many(2).p"):
        assert_rule("all.mat", rule, dataset=dataset)
    assert len(tdesign.load("all.mat", dataset="c{2}")) == 10


def test_a_large_array_within_a_compressed_cell(program):
    points = np.tile(tdesign.catalogue(5).points, (500, 1))
    cell = np.array([np.zeros(3), "text", points], dtype=object)
    scipy.io.savemat("a.mat", {"c": cell, "after": 1}, do_compression=True)
    assert np.array_equal(tdesign.load("a.mat").points, points)


def test_a_matlab_string_is_no_damage(rule):
    def element(kind, data):
        return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)

    def variable(kind, *parts):
        packed = zlib.compress(
            element(14, element(6, struct.pack("<II", kind, 0)) + b"".join(parts))
        )
        return struct.pack("<II", 15, len(packed)) + packed

    string = variable(17, *(element(1, word) for word in (b"note", b"MCOS", b"string")))
    workspace = variable(
        9, element(5, struct.pack("<ii", 1, 64)), element(1, b""), element(2, bytes(64))
    )
    scipy.io.savemat("a.mat", {"p": rule[0], "w": rule[1]})
    plain = Path("a.mat").read_bytes()
    header = plain[:116] + struct.pack("<Q", 128 + len(string)) + plain[124:128]
    Path("a.mat").write_bytes(header + string + workspace + plain[128:])
    assert_rule("a.mat", rule)


def test_matlab_counts_that_the_data_does_not_fill_are_refused(program, rule):
    scipy.io.savemat("a.mat", {"p": rule[0][:, :2], "c": np.array([1, "a", 2], dtype=object)})
    whole = Path("a.mat").read_bytes()
    for old, new in (((50, 2), (60, 2)), ((1, 3), (40_000, 40_000))):
        Path("b.mat").write_bytes(
            whole.replace(struct.pack("<4i", 5, 8, *old), struct.pack("<4i", 5, 8, *new))
        )
        assert "damaged" in program.refusal("verify", "b.mat")


def test_matlab_73_as_python_writes_it(rule):
    with h5py.File("a.mat", "w", userblock_size=512) as file:
        file["s/p"], file["s/w"], file["note"] = rule[0].T, rule[1][None], np.ones((3, 5), "u2")
        for name, kind in (("s/p", "double"), ("s/w", "double"), ("note", "char")):
            file[name].attrs["MATLAB_class"] = kind
    with open("a.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    assert_rule("a.mat", rule)


def test_sofa_is_read_by_its_attributes(program, rule):
    points = rule[0][rule[0][:, 2] > 0]
    phi, theta = angles_of(points)
    spherical = np.c_[np.degrees(phi) % 360, 90 - np.degrees(theta), np.ones(20)]

    def write(**variables):
        with h5py.File("a.sofa", "w") as file:
            file.attrs["Conventions"] = np.bytes_("SOFA")
            file["Data.IR"], file["ListenerUp"] = np.ones((20, 2, 4)), np.ones((20, 3))
            for name, (kind, values) in variables.items():
                file[name] = values
                file[name].attrs["Type"] = np.bytes_(kind)
                file[name].attrs["Units"] = (
                    "metre" if kind == "cartesian" else "degree, degree, metre"
                )

    one = ("cartesian", np.ones((1, 3)))
    for variables in (
        {"SourcePosition": ("spherical", spherical), "ReceiverPosition": one},
        {"SourcePosition": ("cartesian", points)},
        {"SourcePosition": one, "ReceiverPosition": ("spherical", spherical[:, :, None])},
    ):
        write(**variables)
        assert np.allclose(tdesign.load("a.sofa").points, points, rtol=0, atol=2e-15)
    spherical[::2, 2] = 2
    write(SourcePosition=("spherical", spherical))
    assert "--normalise" in program.refusal("verify", "a.sofa")


def test_links_and_user_blocks_are_followed(program, rule):
    with h5py.File("a.h5", "w", userblock_size=1 << 16) as file:
        file["g/p"], file["g/w"] = rule
        file["soft"], file["folder"] = h5py.SoftLink("/g/p"), h5py.SoftLink("/g")
        file["dangling"] = h5py.SoftLink("/nowhere")
    for dataset in (None, "soft", "/folder/p"):
        with pytest.warns(UserWarning, match="dangling .* leads nowhere"):
            assert_rule("a.h5", rule, dataset=dataset)


def test_hdf5_never_makes_up_points(program, rule):
    angles = np.column_stack(angles_of(rule[0]))
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("chunks", (50, 2), "f8", chunks=(10, 2))[:40] = angles[:40]
        file.create_dataset("block", (50, 2), "f8")[:40] = angles[:40]
    assert "incomplete" in program.refusal("verify", "a.h5", "--dataset", "chunks")
    assert "never have been" in program.run("verify", "a.h5", "--dataset", "block", status=1).stderr


def test_a_lock_a_filter_and_a_newer_format_are_no_damage(program, rule):
    with h5py.File("a.h5", "w") as file:
        file.create_dataset("p", data=np.tile(rule[0], (20, 1)), compression="lzf")
    code = "import h5py; f = h5py.File('b.h5', 'w'); f['p'] = [1]; f.flush()"
    code += "; print(flush=True); input()"
    with subprocess.Popen(
        [sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as writer:
        writer.stdout.readline()
        locked = program.refusal("verify", "b.h5")
        writer.communicate(b"\n")
    newer = bytearray(Path("b.h5").read_bytes())
    newer[8] = 9  # The superblock's version.
    Path("c.h5").write_bytes(newer)
    messages = {
        "locked": locked,
        "lzf": program.refusal("verify", "a.h5"),
        "newer": program.refusal("verify", "c.h5"),
    }
    for cause, message in messages.items():
        assert cause in message and "damaged" not in message


def test_archives_that_are_too_large_damaged_or_no_arrays(program, rule):
    with (
        zipfile.ZipFile("bomb.npz", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("p.npy", "w") as member,
    ):
        np.lib.format.write_array(member, np.zeros((5_000_000, 3)))

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    assert "unpacking" in program.refusal("verify", "bomb.npz", preexec_fn=limit)
    np.savez("a.npz", p=rule[0], note="text", things=np.array([{}], dtype=object))
    whole = Path("a.npz").read_bytes()
    assert len(tdesign.load("a.npz")) == 50
    Path("cut.npz").write_bytes(whole[:-50])
    Path("flipped.npz").write_bytes(whole.replace(rule[0][9].tobytes(), (-rule[0][9]).tobytes()))
    for name in ("cut.npz", "flipped.npz"):
        assert "damaged" in program.refusal("verify", name)
    with zipfile.ZipFile("a.xlsx", "w") as archive:
        archive.writestr("sheet.xml", "<a/>")
    assert "workbook" in program.refusal("verify", "a.xlsx")


def test_single_precision_in_doubles_and_whole_degrees_are_rounding(program):
    points = tdesign.catalogue(9).points
    np.save("a.npy", points.astype("f4").astype("f8"))
    np.savetxt("b.txt", points.astype("f4"), fmt="%.15g")
    np.save("c.npy", np.degrees(np.column_stack(angles_of(points))).round())
    for name in ("a.npy", "b.txt", "c.npy"):
        report = program.report("verify", name, status=1)
        assert (report["degree"], report["explained_by_rounding"]) == (9, True)
