"""Files and checkpoints that a release wrote open whole."""

import shutil

import h5py
import numpy as np
import pytest

SUFFIXES = {".h5", ".txt", ".csv", ".npy", ".json", ".h"}
RELEASES = {"1.0.0": SUFFIXES} | dict.fromkeys(["1.1.0", "1.2.0"], SUFFIXES | {".mat", ".npz"})


@pytest.fixture(params=["own", "shared"])
def samples(request, root):
    base = root / "tests" if request.param == "own" else request.getfixturevalue("shared")
    return base / "released"


@pytest.fixture(params=RELEASES)
def folder(request, samples):
    return samples / request.param


def exported(program, file, *options):
    return np.loadtxt(program.run("export", file, *options, "-o", "-").stdout.splitlines())


def test_every_file_gives_its_points(program, folder):
    files = sorted(set(folder.iterdir()) - set(folder.glob("octant.*")))
    assert {file.suffix for file in files} == RELEASES[folder.name]
    for file in files:
        original = "rule.h5" if file.stem == "rule" else "design.h5"
        with h5py.File(file if file.suffix == ".h5" else folder / original) as stored:
            expected, degree = stored["points"][:], stored.attrs["degree"]
        angles = file.suffix == ".json" or file.stem == "angles"
        assert np.abs(exported(program, file) - expected).max() <= 1e-15 * angles, file.name
        if file.stem in ("design", "angles"):
            assert program.report("verify", file)["strength"] == degree


def test_every_file_of_orbits_gives_its_rule(program, samples):
    files = sorted(samples.glob("1.2.0/octant.*"))
    assert len(files) == 5
    for file in files:
        report = program.report("verify", file, "--expand", "d2h", "--weighted")
        assert (report["points"], report["weighted"]["strength"], report["warnings"]) == (
            50,
            11,
            [],
        )


@pytest.mark.parametrize("release", ["1.1.0", "1.2.0"])
def test_every_rule_gives_its_weights(program, samples, release):
    with h5py.File(samples / release / "rule.h5") as stored:
        expected, degree = stored["weights"][:], stored.attrs["weighted_degree"]
    files = sorted((samples / release).glob("rule.*"))
    assert len(files) >= 6
    for file in files:
        assert exported(program, file, "--weighted")[:, 3] == pytest.approx(expected, rel=1e-15)
        assert program.report("verify", file, "--weighted")["weighted"]["strength"] == degree


def test_a_result_keeps_its_run_and_history(program, folder):
    for file in {folder / "design.h5", *folder.glob("rule.h5")}:
        program.run("export", file, "-o", "again.h5", "--force")
        with h5py.File(file) as old, h5py.File("again.h5") as new:
            for name in ("points", "weights", "history"):
                assert np.array_equal(old[name], new[name]), (file.name, name)
            for name in (
                "format_version",
                "degree",
                "options",
                "seed",
                "iterations",
                "stop_reason",
            ):
                assert old.attrs.get(name) == new.attrs.get(name), (file.name, name)


def test_every_checkpoint_resumes(program, folder):
    checkpoints = sorted(folder.glob("*.checkpoint.h5"))
    assert len(checkpoints) >= 5
    for checkpoint in checkpoints:
        shutil.copyfile(checkpoint, "c.h5")
        resume = ("generate", "--resume", "c.h5", "-o", "d.h5", "--force")
        report = program.report(*resume, *["--time-limit", 1] * ("search" in checkpoint.name))
        with h5py.File(checkpoint) as old, h5py.File("d.h5") as new:
            assert (report["degree"], report["method"]) == (
                old.attrs["degree"],
                old.attrs["method"],
            )
            found = report["weighted"] if "weighted_degree" in old.attrs else report
            assert found["residual"] < (1e-6 if report["method"] == "paper" else 1e-13)
            assert report["points"] <= len(old["points"])
            assert report["mesh_ratio"] <= old.attrs.get("asked_mesh_ratio", np.inf)
            if "asked_points" in old.attrs:
                assert report["points"] == old.attrs["asked_points"]
                assert report["symmetry"] == old.attrs["symmetry"]
                # A search goes on with new attempts, and a single descent with its own history.
                assert report["attempts"] > old.attrs["attempts"] > 1 or np.array_equal(
                    new["history"][: len(old["history"])], old["history"]
                )
            if "kept" in old:
                assert np.array_equal(new["points"][: len(old["kept"])], old["kept"])
