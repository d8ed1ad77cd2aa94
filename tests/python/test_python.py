import _thread
import pickle
import signal
import subprocess
import sys
import threading
from pathlib import Path

import h5py
import numpy as np
import pytest
import tdesign


def test_a_design_integrates_polynomials():
    design = tdesign.generate(order=3)
    x, y, z = design.points.T
    assert (design.degree, len(design), design.verdict) == (6, 49, "design")
    assert design.weights @ (x * y * z) ** 2 == pytest.approx(4 * np.pi / 105, abs=1e-14)
    assert np.array_equal(pickle.loads(pickle.dumps(design)).points, design.points)


def test_lists_float32_and_strided_arrays_are_accepted():
    points = tdesign.catalogue(7).points
    for form in (points.tolist(), points[::-1], np.repeat(points, 2, axis=1)[:, ::2], points.T):
        assert tdesign.verify(form).strength == 7
    rough = tdesign.verify(points.astype(np.float32))
    assert (rough.degree, rough.explained_by_rounding) == (7, True)
    assert tdesign.generate(7, start=points.astype(np.float32)).residual < 2e-14
    with pytest.warns(UserWarning, match="radius 2"):
        tdesign.verify(2 * points)


def test_save_and_load_never_pass_on_a_stale_report(program):
    design = tdesign.generate(5, np.int64(30), seed=4)
    tdesign.save("d.h5", design)
    loaded = tdesign.load("d.h5")
    assert np.array_equal(loaded.points, design.points) and loaded.seed == 4
    design.points[0] = [0, 0, 1]
    tdesign.save("d.h5", design, force=True)
    with h5py.File("d.h5") as file:
        assert file.attrs["verdict"] == "not a design"


def test_errors_are_ordinary_exceptions(design):
    for error, call in [
        (ValueError, lambda: tdesign.generate(0)),
        (ValueError, lambda: tdesign.generate(10, 20)),
        (ValueError, lambda: tdesign.generate(4, solver="newton")),
        (TypeError, lambda: tdesign.generate(2.5)),
        (TypeError, lambda: tdesign.generate(4, 30.5)),
        (ValueError, lambda: tdesign.verify([[0, 0, np.nan]])),
        (ValueError, lambda: tdesign.verify(np.empty((0, 3)))),
        (MemoryError, lambda: tdesign.generate(10_000, solver="lm")),
        (FileNotFoundError, lambda: tdesign.load("absent.txt")),
        (FileExistsError, lambda: tdesign.save(design, tdesign.catalogue(2))),
        (ZeroDivisionError, lambda: tdesign.generate(9, progress=lambda _: 1 / 0)),
    ]:
        with pytest.raises(error):
            call()
    with pytest.raises(
        tdesign.NoDesignError, match='try points=36, or let points="fewest"'
    ) as failure:
        tdesign.generate(5, 13)
    assert failure.value.best.verdict == "not a design"


@pytest.mark.parametrize("degree", [9, 300])
def test_progress_can_stop_a_run_in_a_stage_however_short(degree):
    with pytest.raises(tdesign.NoDesignError, match="interrupted"):
        tdesign.generate(degree, progress=lambda state: state.stage != "solve")


def test_another_thread_runs_and_interrupts():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    # The timer can fire only while the search has released the GIL.
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        tdesign.generate(99, "fewest", time_limit=3600)


def test_minimize_solves_rosenbrock():
    from scipy.optimize import rosen, rosen_der

    for method in ("rbbtr", "rbbtre", "lbfgs"):
        result = tdesign.minimize(lambda x: (rosen(x), rosen_der(x)), [-1.2, 1], method)
        assert result.success and np.allclose(result.x, 1, atol=1e-4)
    with pytest.raises(ValueError, match="size of x0"):
        tdesign.minimize(lambda x: (1.0, [1, 2, 3]), [0, 0])


@pytest.mark.parametrize("order", ["tdesign, h5py, scipy.linalg", "scipy.linalg, h5py, tdesign"])
def test_other_wheels_share_the_process(root, order):
    code = (
        f"import {order}\n"
        "d = tdesign.generate(12); tdesign.save('d.h5', d)\n"
        "p = h5py.File('d.h5')['points'][:]\n"
        "print(*scipy.linalg.svdvals(p) ** 2 / 169, tdesign.load('d.h5').strength)"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", code], env={"PYTHONPATH": root / "build/python"}
    )
    assert np.allclose([float(word) for word in output.split()], [1 / 3, 1 / 3, 1 / 3, 12])


def test_an_array_is_plotted_under_its_title_and_no_file_is_replaced():
    points = tdesign.catalogue(5).points
    tdesign.plot("d.svg", points, title="twelve")
    assert "twelve" in Path("d.svg").read_text()
    with pytest.raises(FileExistsError):
        tdesign.plot("d.svg", points)


def test_errors_name_keywords_and_leave_a_users_text_alone():
    with pytest.raises(ValueError, match=r'^weighted=True needs method="auto"'):
        tdesign.generate(5, weighted=True, method="paper")
    np.savetxt("`--tol 3`.txt", [[1, 0, 0], [0, 0, 0], [0, 1, 0]])
    with pytest.raises(ValueError, match=r"^`--tol 3`\.txt, line 2: .*; skip_empty=True leaves"):
        tdesign.load("`--tol 3`.txt")
