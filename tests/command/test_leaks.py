"""An output shows nothing that the user did not give, to nobody who may not read it."""

import os
from pathlib import Path

import h5py
import numpy as np
import pytest

OCTAHEDRON = np.r_[np.eye(3), -np.eye(3)]


def by_storage(file, name, values):
    values.tofile("other.bin")
    file.create_dataset(name, values.shape, "f8", external=[("other.bin", 0, values.nbytes)])


def other_file(values):
    with h5py.File("other.h5", "w") as file:
        file["g/p"] = values


def by_link(file, name, values):
    other_file(values)
    file[name] = h5py.ExternalLink("other.h5", "/g/p")


def by_linked_group(file, name, values):
    other_file(values)
    file["far"], file[name] = h5py.ExternalLink("other.h5", "/g"), h5py.SoftLink("/far/p")


def by_virtual(file, name, values):
    other_file(values)
    layout = h5py.VirtualLayout(values.shape, "f8")
    layout[:] = h5py.VirtualSource("other.h5", "g/p", values.shape)
    file.create_virtual_dataset(name, layout)


WAYS = [by_storage, by_link, by_linked_group, by_virtual]


@pytest.mark.parametrize("place", WAYS)
def test_data_in_another_file_are_refused_by_its_name(program, place):
    with h5py.File("a.h5", "w") as file:
        place(file, "p", OCTAHEDRON)
    for flags in ([], ["--dataset", "p"]):
        assert "other." in program.refusal("export", "a.h5", "-o", "out.txt", *flags)
    with h5py.File("a.h5", "a") as file:
        file["own"] = OCTAHEDRON
    assert program.report("verify", "a.h5")["points"] == 6


@pytest.mark.parametrize("place", WAYS)
@pytest.mark.parametrize("name", ["points", "weights", "history"])
def test_no_part_of_our_own_files_comes_from_elsewhere(program, place, name):
    program.run("generate", "-t", 4, "--weighted", "-N", 20, "-o", "a.h5", "--checkpoint", "run.h5")
    for own, asked in (("a.h5", ["export"]), ("run.h5", ["generate", "--resume"])):
        with h5py.File(own, "a") as file:
            values = file[name][:]
            del file[name]
            place(file, name, values)
        assert "other." in program.refusal(*asked, own, "-o", "out.h5")


@pytest.mark.parametrize("place", WAYS)
def test_a_matlab_file_is_read_by_itself_too(program, place):
    with h5py.File("a.mat", "w", userblock_size=512) as file:
        place(file, "p", OCTAHEDRON.T.copy())
        if place in (by_storage, by_virtual):
            file["p"].attrs["MATLAB_class"] = np.bytes_("double")
    with open("a.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    assert "other." in program.refusal("export", "a.mat", "-o", "out.txt")


def test_a_result_names_no_folder(program, tmp_path):
    folder = tmp_path / "confidential"
    folder.mkdir()
    program.run("generate", "-t", 4, "-o", folder / "a.txt", "--checkpoint", folder / "run.h5")
    for flag, name in (("--start", "a.txt"), ("--keep", "a.txt"), ("--resume", "run.h5")):
        count = ["-N", 60] * (flag == "--keep")
        program.run("generate", "-t", 4, *count, flag, folder / name, "-o", "out.h5", "--force")
        assert b"confidential" not in Path("out.h5").read_bytes()
        with h5py.File("out.h5") as file:
            assert f"{flag} {name}" in file.attrs["options"]


def test_only_its_owner_can_read_a_partial_file(program):
    Path("a.h5").touch(0o600)
    asked = ("generate", "-t", 20, "--max-iterations", 1, "-o", "a.h5", "--force")
    for _ in range(2):
        program.run(*asked, status=1, preexec_fn=lambda: os.umask(0))
        assert Path("a.h5.partial.h5").stat().st_mode & 0o777 == 0o600
        Path("a.h5.partial.h5").chmod(0o644)
