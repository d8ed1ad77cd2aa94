"""What `generate` makes of a request: its counts, its advice, its refusals and its warnings."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import tdesign

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

AXIAL = ["c3v", "c6v", "c12v", "d4d", "d6d", "d8h", "c6h", "s12", "d7", "c31h"]


@pytest.mark.parametrize("symmetry", AXIAL)
@pytest.mark.parametrize("off_mirrors", [False, True])
def test_the_default_count_succeeds_under_an_axis(symmetry, off_mirrors):
    for t in (3, 8, 14, 16):
        design = tdesign.generate(t, symmetry=symmetry, off_mirrors=off_mirrors, sigma="skip")
        assert design.verdict == "design", t


@pytest.mark.parametrize(
    "asked",
    [
        "-t 18 --symmetry c31h --weighted -N 188",
        "-t 14 --symmetry c6v --off-mirrors -N 228",
        "-t 16 --symmetry d6d --off-mirrors -N 288",
        "-t 12 --symmetry c20 -N 100",
        "-t 9 --symmetry d12 --weighted -N 48",
        "-t 7 --symmetry c4v --off-mirrors -N 40",
        "-t 6 -N 20",
    ],
)
def test_the_advised_count_succeeds(program, asked):
    *words, count = ("generate", "--sigma", "skip", "--quiet", *asked.split())
    run = program.start(*words, count, stderr=subprocess.PIPE, text=True)
    (count,) = re.findall(r"try -N (\d+)", run.communicate()[1])
    assert run.returncode in (1, 2)
    assert program.report(*words, count)["points"] == int(count)


def test_the_search_begins_where_the_axis_allows():
    """It stops as soon as it has the count that works at once."""
    try:
        best = tdesign.generate(
            14,
            "fewest",
            symmetry="c6v",
            off_mirrors=True,
            time_limit=600,
            progress=lambda state: not 0 < state.points <= 264,
        )
    except tdesign.NoDesignError as stopped:
        best = stopped.best
    assert best.verdict == "design" and len(best) <= 264


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ("-t 10000 --symmetry c60 -N fewest", "beyond the limit of 200000000"),
        ("-t 10000 --symmetry c60", "beyond the limit of 200000000"),
        ("-t 10000 --symmetry c20", "the default N would be"),
        ("-t 10000 --symmetry d60h --weighted --time-limit 1 --threads 1", "cannot be met|memory"),
        ("-t 10 --symmetry c20 --max-mesh-ratio 1.5", "no set with c20 symmetry .* below 3.196"),
        ("-t 10 --symmetry c6v --off-mirrors --max-mesh-ratio 1.5", "cannot be met"),
    ],
)
def test_what_cannot_be_met_is_refused_before_any_work(program, asked, cause):
    assert re.search(cause, program.refusal("generate", *asked.split()))
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    "asked", ["-t 11 --weighted --symmetry th", "-t 12 -N 86", "-t 12", "-t 12 --method paper"]
)
def test_a_run_that_its_iterations_ended_says_so(program, asked):
    result = program.run("generate", *asked.split(), "--max-iterations", 2, status=1)
    assert "--max-iterations" in result.stderr and "stalled" not in result.stderr


@pytest.mark.parametrize("weighted", [False, True])
def test_two_points_in_one_place_are_no_success(weighted):
    points = tdesign.catalogue(5).points
    turned = points @ [[1, 1e-7, 0], [-1e-7, 1, 0], [0, 0, 1]]
    with pytest.raises(tdesign.NoDesignError, match="two points in one place"):
        tdesign.generate(5, start=np.r_[points, turned], weighted=weighted)
    # Plain twins in a start are parted, and kept points are the user's own choice.
    twice = np.r_[points, points]
    assert tdesign.generate(3, start=twice, weighted=weighted).separation > 0.01
    assert tdesign.generate(5, 60, keep=twice, weighted=weighted).duplicates == 12


def test_a_chain_of_nested_rules_keeps_its_points_apart():
    for seed in [*np.random.default_rng(1).integers(1, 1000, 8).tolist(), 6, 12]:
        rule = tdesign.generate(5, seed=seed, threads=1)
        for t in (9, 13):
            rule = tdesign.generate(t, weighted=True, keep=rule, seed=seed, threads=1)
            assert rule.mesh_ratio < 10, (seed, t)


@pytest.mark.parametrize(
    ("asked", "flag"),
    [
        ("generate -t 5 --columns xyz", "--columns"),
        ("generate -t 5 --dataset p", "--dataset"),
        ("generate -t 5 --normalise", "--normalise"),
        ("generate -t 5 --skip-empty", "--skip-empty"),
        ("generate -t 5 --checkpoint-interval 1", "--checkpoint-interval"),
        ("generate --resume run.h5 --seed 7", "--seed"),
        ("generate --resume run.h5 --start spiral", "--start"),
        ("weights p.txt -t 3 --digits 5", "--digits"),
        ("weights p.txt -t 3 --orbits", "--orbits"),
        ("prove p.txt --format csv", "--format"),
        ("prove p.txt --force", "--force"),
        ("catalogue -t 5 --as phi-theta", "--as"),
        ("catalogue --sigma full", "--sigma"),
        ("export p.txt -o q.txt -t 3", "-t"),
        ("verify p.txt --dataset points", "--dataset"),
        ("verify run.h5 --columns phi-theta", "--columns"),
    ],
)
def test_no_flag_is_ignored_in_silence(program, asked, flag):
    program.run("generate", "-t", 5, "-o", "p.txt", "--checkpoint", "run.h5")
    assert re.search(f"warning: .*{flag} is ignored", program.run(*asked.split()).stderr)
