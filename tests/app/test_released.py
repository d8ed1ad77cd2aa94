"""Files and checkpoints that a release wrote open whole."""

import shutil

import h5py
import numpy as np
import pytest


@pytest.fixture(params=["own", "shared"])
def folder(request, root):
    base = root / "tests" if request.param == "own" else request.getfixturevalue("shared")
    return base / "released/1.0.0"


def test_every_file_gives_its_points(program, folder):
    files = sorted(folder.iterdir())
    assert {file.suffix for file in files} == {".h5", ".txt", ".csv", ".npy", ".json", ".h"}
    for file in files:
        with h5py.File(file if file.suffix == ".h5" else folder / "design.h5") as stored:
            expected, degree = stored["points"][:], stored.attrs["degree"]
        points = np.loadtxt(program.run("export", file, "-o", "-").stdout.splitlines())
        angles = file.suffix == ".json" or file.stem == "angles"
        assert np.abs(points - expected).max() <= (1e-15 if angles else 0), file.name
        if "checkpoint" not in file.name:
            assert program.report("verify", file)["strength"] == degree


def test_a_design_keeps_its_run_and_history(program, folder):
    program.run("export", folder / "design.h5", "-o", "again.h5")
    with h5py.File(folder / "design.h5") as old, h5py.File("again.h5") as new:
        for name in ("points", "weights", "history"):
            assert np.array_equal(old[name], new[name])
        for name in ("format_version", "degree", "options", "seed", "iterations", "stop_reason"):
            assert old.attrs[name] == new.attrs[name]


def test_every_checkpoint_resumes(program, folder):
    checkpoints = sorted(folder.glob("*.checkpoint.h5"))
    assert len(checkpoints) >= 5
    for checkpoint in checkpoints:
        shutil.copyfile(checkpoint, "c.h5")
        report = program.report("generate", "--resume", "c.h5", "-o", "d.h5", "--force")
        with h5py.File(checkpoint) as old, h5py.File("d.h5") as new:
            assert (report["degree"], report["method"]) == (
                old.attrs["degree"],
                old.attrs["method"],
            )
            assert report["residual"] < (1e-6 if report["method"] == "paper" else 1e-13)
            assert report["points"] <= len(old["points"])
            if "asked_points" in old.attrs:
                assert report["points"] == old.attrs["asked_points"]
                assert report["symmetry"] == old.attrs["symmetry"]
                assert np.array_equal(new["history"][: len(old["history"])], old["history"])
            if "kept" in old:
                assert np.array_equal(new["points"][: len(old["kept"])], old["kept"])
