"""Files and checkpoints that a release wrote open whole, and the last release's examples run."""

import shutil
import subprocess

import h5py
import numpy as np
import pytest

SUFFIXES = {".h5", ".txt", ".csv", ".npy", ".json", ".h"}
RELEASES = {"1.0.0": SUFFIXES} | dict.fromkeys(["1.1.0", "1.2.0"], SUFFIXES | {".mat", ".npz"})
RELEASES["1.3.0"] = RELEASES["1.2.0"]
LAST_RELEASE = "4698105"
TASKS = "dome generate harmonics integrate languages large-runs lebedev "
TASKS += "messages mri octant orientations"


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
    others = ("octant", "shells", "rotations")
    files = sorted(file for file in folder.iterdir() if file.stem not in others)
    assert {file.suffix for file in files} == RELEASES[folder.name]
    for file in files:
        original = "rule.h5" if file.stem == "rule" else "design.h5"
        with h5py.File(file if file.suffix == ".h5" else folder / original) as stored:
            expected, degree = stored["points"][:], stored.attrs["degree"]
        angles = file.suffix == ".json" or file.stem == "angles"
        assert np.abs(exported(program, file)[:, :3] - expected).max() <= 1e-15 * angles, file.name
        if file.stem in ("design", "angles"):
            assert program.report("verify", file)["strength"] == degree


def test_every_file_of_orbits_gives_its_rule(program, samples):
    files = sorted(samples.glob("*/octant.*"))
    assert len(files) == 8
    for file in files:
        flags = [] if b"--expand d2h" in file.read_bytes() else ["--expand", "d2h"]
        report = program.report("verify", file, *flags)
        assert (report["points"], report["strength"], report["warnings"]) == (50, 11, [])


def test_every_file_of_shells_gives_its_b_values(program, samples):
    expected = np.loadtxt(samples / "1.3.0/shells.csv", delimiter=",", skiprows=1)
    for suffix in ("csv", "bvec", "h5", "npz"):
        assert np.array_equal(exported(program, samples / f"1.3.0/shells.{suffix}"), expected)


def test_a_file_of_rotations_gives_its_rule(program, samples):
    report = program.report("verify", samples / "1.3.0/rotations.csv", "--rotations", "xyzw")
    assert report["weighted"]["strength"] == 6


@pytest.mark.parametrize("release", ["1.1.0", "1.2.0", "1.3.0"])
def test_every_rule_gives_its_weights(program, samples, release):
    with h5py.File(samples / release / "rule.h5") as stored:
        expected, degree = stored["weights"][:], stored.attrs["weighted_degree"]
    files = sorted((samples / release).glob("rule.*"))
    assert len(files) >= 6
    for file in files:
        assert exported(program, file)[:, 3] == pytest.approx(expected, rel=1e-15)
        assert program.report("verify", file)["strength"] == degree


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
        with h5py.File(checkpoint) as old:
            has_design = "search" in checkpoint.name and old.attrs["solver_residual"] < 1e-14
        # A search that has a design may stop at once. The others are small, and end by themselves.
        report = program.report(*resume, "--time-limit", 1e-9 if has_design else 250)
        with h5py.File(checkpoint) as old, h5py.File("d.h5") as new:
            assert (report["degree"], report["method"]) == (
                old.attrs["degree"],
                old.attrs["method"],
            )
            assert report["residual"] < (1e-6 if report["method"] == "paper" else 1e-13)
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


@pytest.mark.parametrize(
    "page", ["README", "docs/tutorial", *(f"docs/tasks/{name}" for name in TASKS.split())]
)
def test_the_last_releases_examples_run(root, run_examples, page):
    shown = subprocess.run(
        ["git", "-C", root, "show", f"{LAST_RELEASE}:{page}.md"], capture_output=True, text=True
    )
    if shown.returncode != 0:
        pytest.skip("this checkout lacks the history that holds the last release")
    run_examples(shown.stdout)
