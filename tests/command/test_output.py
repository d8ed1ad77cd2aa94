"""Where results go: streams, long names, replaced files, and the partial file after a signal."""

import ctypes
import os
import signal
import stat
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

LONG_RUN = ("generate", "-t", 60, "-N", 1990, "--symmetry", "none", "--solver", "lbfgs", "-q")


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
@pytest.mark.parametrize("force", [(), ("--force",)])
def test_standard_output_by_name_is_appended_to(program, name, force):
    os.symlink("/dev/stdout", "link")
    Path("log").write_text("# earlier\n")
    with open("log", "a") as log:
        run = program.start("generate", "-t", 3, "-o", name, *force, stdout=log)
        assert run.wait(60) == 0
    assert Path("log").read_text().startswith("# earlier\n")
    assert np.loadtxt("log").shape == (16, 3)


def test_a_pipe_gets_the_data_alone(program, design):
    for command in (["generate", "-t", 9], ["export", design]):
        piped = program.run(*command, "-o", "/dev/stdout")
        assert np.loadtxt(piped.stdout.splitlines()).shape == (100, 3)
    assert program.run("plot", design, "-o", "/dev/stdout").stdout.rstrip().endswith("</svg>")
    assert "share" in program.refusal("generate", "-t", 3, "-o", "/dev/stdout", "--json")
    assert "checkpoint" in program.refusal("generate", "-t", 3, "--checkpoint", "/dev/stdout")
    assert "/dev/fd/9" in program.refusal("generate", "-t", 3000, "-o", "/dev/fd/9")


def test_another_descriptor_leaves_the_report_where_it_is(program):
    with open("points", "w") as file:
        name = f"/dev/fd/{file.fileno()}"
        result = program.run("generate", "-t", 3, "-o", name, pass_fds=[file.fileno()])
    assert "3-design" in result.stdout and np.loadtxt("points").shape == (16, 3)


@pytest.mark.parametrize("name", ["a" * 248 + ".h5", "é" * 126 + ".h5"])
def test_a_long_name_keeps_every_partial_result(program, name):
    job = ("generate", "-t", 5, "-N", 13, "-o", name, "--force")
    saved = {program.report(*job, status=1)["output"] for _ in range(2)}
    assert saved == set(os.listdir()) and len(saved) == 2
    assert all(program.report("verify", file, status=1)["points"] == 13 for file in saved)


def test_a_replaced_file_keeps_its_mode_and_owner(program, design):
    owner = (12345, 54321) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown(design, *owner)
    os.chmod(design, 0o2750)
    program.run("generate", "-t", 3, "-o", design, "--force")
    now = os.stat(design)
    assert (now.st_uid, now.st_gid, stat.S_IMODE(now.st_mode)) == (*owner, 0o2750)
    assert program.report("verify", design)["degree"] == 3


def test_an_ignored_interrupt_stays_ignored(program, wait_until):
    def ignore():
        signal.signal(signal.SIGINT, signal.SIG_IGN)

    run = program.start(*LONG_RUN, "--checkpoint", "c.h5", preexec_fn=ignore)
    wait_until(Path("c.h5").exists)
    ignored = Path(f"/proc/{run.pid}/status").read_text().split("SigIgn:")[1].split()[0]
    run.send_signal(signal.SIGINT)
    run.send_signal(signal.SIGTERM)
    assert run.wait(60) == 128 + signal.SIGTERM
    assert int(ignored, 16) >> (signal.SIGINT - 1) & 1


def names_created(watch):
    """The names that an inotify descriptor has seen arrive, as one string."""
    return os.read(watch, 1 << 20).decode("latin-1")


def test_the_points_are_written_before_the_checks_and_again_after(program, wait_until):
    system, created_or_moved_in = ctypes.CDLL(None), 0x180
    watch = system.inotify_init()
    system.inotify_add_watch(watch, b".", created_or_moved_in)
    run = program.start(*LONG_RUN, "-o", "d.h5", "--checkpoint", "c.h5")
    wait_until(Path("c.h5").exists)
    run.terminate()
    assert run.wait(60) == 128 + signal.SIGTERM
    assert names_created(watch).count("d.h5.partial.h5") == 2
    os.close(watch)
    assert sorted(os.listdir()) == ["c.h5", "d.h5.partial.h5"]
    with h5py.File("d.h5.partial.h5") as file:
        assert file.attrs["verdict"] == "not a design"


def test_a_kill_during_the_checks_leaves_the_points(program, wait_until):
    # With --sigma full, the checks of this design take far longer than its solve.
    job = (
        "generate",
        "-t",
        200,
        "--symmetry",
        "none",
        "--sigma",
        "full",
        "-o",
        "d.h5",
        "--checkpoint",
        "c.h5",
    )
    run = program.start(*job, stderr=subprocess.DEVNULL)

    def solved():
        if not Path("c.h5").exists():
            return False
        with h5py.File("c.h5") as file:
            return file.attrs.get("solver_residual", 1) < 1e-13

    wait_until(solved)
    run.terminate()
    wait_until(Path("d.h5.partial.h5").exists)
    run.kill()
    assert run.wait() != 0 and not Path("d.h5").exists()
    assert program.report("verify", "d.h5.partial.h5", "--sigma", "skip")["degree"] == 200
