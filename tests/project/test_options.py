"""Every front end offers every option of the table. tests/web has the test of JavaScript."""

import ctypes
import re

import numpy as np
import pytest
import tdesign
from tdesign import _core

OPTIONS = _core.options()
OCTAHEDRON = np.r_[np.eye(3), -np.eye(3)]


def names_of(option):
    return [name for name in (option["name"], option["alias"]) if name]


def test_the_command_offers_each_option(program):
    helps = [program.run(command, "--help").stdout for command in ("generate", "harmonics")]
    said = " ".join("".join(helps).split())
    assert len(OPTIONS) > 30
    for option in OPTIONS:
        for word in re.split("[, ]", option["flag"]):
            assert word in said, option["name"]


@pytest.mark.parametrize("option", OPTIONS, ids=lambda option: option["name"])
def test_python_reads_each_option_by_each_name(option):
    """A value of no use shows that the option arrives, and is not passed over."""
    wrong = 1j if option["kind"] != "points" else [[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]]
    if option["purpose"] == "generate":
        for name in names_of(option):
            with pytest.raises((TypeError, ValueError)) as raised:
                tdesign.generate(3, **{name: wrong})
            assert "unexpected keyword" not in str(raised.value)
    elif option["purpose"] == "read":
        with pytest.raises(TypeError, match=f"{option['name']} cannot be"):
            tdesign.verify(OCTAHEDRON, **{option["name"]: wrong})
    elif option["purpose"] == "harmonics":
        with pytest.raises(TypeError, match=f"{option['name']} cannot be"):
            tdesign.harmonic_matrix(OCTAHEDRON, 1, **{option["name"]: wrong})
    else:
        name = names_of(option)[-1]
        with pytest.raises((TypeError, ValueError), match="1j"):
            tdesign.save("a.txt", OCTAHEDRON, **{name: wrong})


def test_python_takes_aliases_and_refuses_unknown_or_doubled_names():
    found = tdesign.generate(3, count=12, tolerance=1e-11)
    assert (found.count, found.tolerance) == (12, 1e-11)
    with pytest.raises(TypeError, match="unexpected keyword argument 'colour'"):
        tdesign.generate(3, colour=1)
    with pytest.raises(TypeError, match="both tol and tolerance"):
        tdesign.generate(3, tol=1e-9, tolerance=1e-10)


def test_python_takes_start_weights_as_an_array():
    rule = tdesign.generate(8, weighted=True)
    again = tdesign.generate(
        8, weighted=True, start_points=rule.points, start_weights=rule.weights, tol=1e-12
    )
    assert again.iterations == 0


def test_c_offers_each_option_that_needs_no_disk(root):
    c = ctypes.CDLL(root / "build/app/c/libtdesign.so")
    c.tdesign_options_new.restype = ctypes.c_void_p
    c.tdesign_option_kind.restype = c.tdesign_last_error.restype = ctypes.c_char_p
    handle, numbers = ctypes.c_void_p(c.tdesign_options_new()), (ctypes.c_double * 3)(0, 0, 1)
    for option in OPTIONS:
        for name in map(str.encode, names_of(option)):
            if option["needs_disk"]:
                assert c.tdesign_option_kind(name) is None
                continue
            assert c.tdesign_option_kind(name).decode() == option["kind"]
            setter, *values = {
                "flag": ("integer", ctypes.c_int64(1)),
                "integer": ("integer", ctypes.c_int64(2)),
                "real": ("real", ctypes.c_double(2)),
                "text": ("text", re.split("[, ]", option["choices"])[0].encode()),
                "points": ("points", numbers, ctypes.c_size_t(1)),
                "numbers": ("numbers", numbers, ctypes.c_size_t(3)),
            }[option["kind"]]
            status = getattr(c, f"tdesign_option_{setter}")(handle, name, *values)
            assert status == 0, c.tdesign_last_error()
    c.tdesign_options_free(handle)


def test_the_manual_names_each_option(root):
    page = (root / "docs/reference/commands.md").read_text()
    assert [option["name"] for option in OPTIONS if f" `{option['name']}`" not in page] == []


def test_a_checkpoint_restores_each_option_that_shapes_the_run(program):
    problem = (
        "-t 9 -N 168 --symmetry d2h --off-mirrors --tol 1e-11 --max-mesh-ratio 9 "
        "--solver lbfgs --evaluator direct --start random --seed 5"
    )
    limits = "--max-iterations 1 --checkpoint run.h5 -o a.h5"
    program.run("generate", *problem.split(), "--weighted", *limits.split(), status=1)
    report = program.report("generate", "--resume", "run.h5", "-o", "b.h5")
    assert report["options"].replace(" --weighted", "").startswith(problem)
    said = program.refusal("generate", "--resume", "run.h5", "--symmetry", "oh")
    assert "run.h5 is a checkpoint for --symmetry d2h, not --symmetry oh" in said


@pytest.mark.parametrize(
    ("options", "stages"),
    [
        ("-t 10", "start, spread, solve, even_out, restart"),
        ("-t 10 --method paper", "start, paper"),
        ("-t 10 --min-sigma 1", "start, spread, solve, even_out, restart, raise_sigma"),
        ("-t 10 -N 62", "search"),
    ],
)
def test_verbose_prints_the_stages_that_the_report_names(program, options, stages):
    run = program.run("generate", *options.split(), "--verbose", "--json")
    assert f'"stages": "{stages}"' in run.stdout
    assert re.findall(r"^tdesign: (?!warning)(\w+): ", run.stderr, re.MULTILINE) == stages.split(
        ", "
    )


def test_the_fast_evaluator_does_not_bring_gauss_newton_to_a_rule_with_mirrors(program):
    options = "-t 9 -N 96 --weighted --symmetry th --evaluator fast --verbose"
    said = program.run("generate", *options.split()).stderr
    assert "by lbfgs (fast)" in said and "gn (" not in said
