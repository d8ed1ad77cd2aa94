"""Fits on grids with gaps, and weights for them."""

import json
import re

import numpy as np
import pytest
import tdesign
from gaps import clusters, dense_fit, noisy, rings, roughness, spiral
from numpy.linalg import norm
from scipy.spatial.transform import Rotation

TURN = Rotation.from_rotvec([0.4, -0.9, 0.3]).as_matrix()


@pytest.mark.parametrize(
    ("points", "order", "smoothing"),
    [
        (rings(-40), 12, 1e-3),
        (rings(0), 12, 1e-9),
        (spiral(30), 8, 1e-4),
        (spiral(50), 0, 1),
        (tdesign.catalogue(12).points, 6, 0.1),
        (spiral(1500, -40), 27, 1e-7),
        (spiral(1500, 0) @ TURN, 27, 1e-6),
        (clusters(600, np.random.default_rng(1)), 27, 1e-4),
    ],
)
def test_a_given_smoothing_agrees_with_a_dense_solve(points, order, smoothing):
    random = np.random.default_rng(2)
    values = random.normal(size=(len(points), 2)) + 1j * random.normal(size=(len(points), 2))
    for weights in (None, random.uniform(0.5, 2, len(points))):
        expected = dense_fit(points, values, order, smoothing, weights)
        found = tdesign.analyse(points, values, order, weights, smoothing=smoothing)
        assert norm(found - expected) <= 1e-8 * norm(expected)
    inverse = tdesign.harmonic_matrix(points, order, weights, inverse=True, smoothing=smoothing)
    assert norm(inverse.matrix @ values - expected) <= 1e-8 * norm(expected)


@pytest.mark.parametrize("order", [7, 11, 15, 30])
@pytest.mark.parametrize("lowest", [-40, 0])
def test_automatic_smoothing_is_near_the_truth_and_the_data(order, lowest):
    random = np.random.default_rng(order)
    for points in (rings(lowest, 10 if order < 12 else 5), spiral(6 * order**2, lowest) @ TURN):
        truth, values = noisy(points, order, random)
        found = tdesign.analyse(points, values, order, smoothing="auto")
        plain = dense_fit(points, values, order, 0)
        misfit, least = (norm(tdesign.synthesise(points, c) - values) for c in (found, plain))
        assert norm(found - truth) < norm(truth) and misfit <= 1.5 * least


@pytest.mark.parametrize("order", [6, 28])
def test_automatic_smoothing_follows_scale_and_phase_and_keeps_exact_data(order):
    points = spiral(4 * order**2)
    truth, values = noisy(points, order, np.random.default_rng(1))
    found = tdesign.analyse(points, values, order, smoothing="auto")
    factor = 1e200 * (3 + 4j)
    assert np.allclose(
        tdesign.analyse(points, factor * values, order, smoothing="auto") / factor, found
    )
    clean = tdesign.analyse(points, tdesign.synthesise(points, truth), order, smoothing="auto")
    assert norm(clean - truth) < 1e-6 * norm(truth)
    for level in (0, 2):
        flat = tdesign.analyse(points, np.full(len(points), level), order, smoothing="auto")
        assert np.allclose(tdesign.synthesise(points, flat), level)


def test_no_plain_fit_returns_what_noise_has_spoilt():
    random, refused, returned = np.random.default_rng(3), 0, 0
    for case in range(300):
        order = int(random.integers(2, 12))
        count = (order + 1) ** 2 + int(random.choice([0, 1, 3, 20, 300]))
        points = clusters(count, random) if case % 2 else spiral(count, random.uniform(-70, 10))
        truth, values = noisy(points, order, random, 10 ** random.uniform(-8, -2))
        try:
            assert norm(tdesign.analyse(points, values, order) - truth) < norm(truth), case
            returned += 1
        except tdesign.UndeterminedError as error:
            refused += 1
            basis, highest = tdesign.harmonics(points, order), error.highest_order
            within, beyond = (np.linalg.cond(basis[:, : (highest + k) ** 2]) for k in (1, 2))
            assert within <= 100 < beyond and "smoothing" in str(error)
    assert min(refused, returned) > 50


def test_exact_data_and_interpolation_need_no_smoothing():
    random, points = np.random.default_rng(4), rings(-40)
    truth, values = noisy(points, 12, random, 0)
    assert np.linalg.cond(tdesign.harmonics(points, 12)) > 1000
    assert np.allclose(tdesign.analyse(points, values, 12), truth, atol=1e-8)
    design = tdesign.generate(20)
    values = random.normal(size=441)
    assert np.allclose(tdesign.synthesise(design, tdesign.analyse(design, values, 20)), values)


@pytest.mark.parametrize("smoothing", [None, 0, 1e-3, "auto"])
def test_a_point_of_zero_weight_has_no_effect(smoothing):
    points = spiral(120)
    _, values = noisy(points, 5, np.random.default_rng(5))
    kept = np.arange(120) % 7 > 0
    expected = tdesign.analyse(points[kept], values[kept], 5, smoothing=smoothing)
    for junk in (1e300, np.nan):
        found = tdesign.analyse(
            points, np.where(kept, values, junk), 5, kept * 1.0, smoothing=smoothing
        )
        assert np.allclose(found, expected, rtol=0, atol=1e-12)


def test_a_ring_gets_the_smoothest_inverse(program):
    phi = np.radians(10 + 45 * np.arange(8))
    ring = np.c_[np.cos(phi), np.sin(phi), 0 * phi]
    np.savetxt("ring.txt", ring)
    command = ("harmonics", "ring.txt", "--order", 3, "--inverse", "-o", "m.npy")
    assert "--smoothing" in program.run(*command, status=1).stderr
    program.run(*command, "--smoothing", 0)
    # The limit is the pseudo-inverse in the norm of the gradient, which the constant hardly enters.
    scales = (roughness(3) + 1e-10) ** -0.5
    expected = scales[:, None] * np.linalg.pinv(tdesign.harmonics(ring, 3) * scales, 1e-9)
    assert np.allclose(np.load("m.npy"), expected, atol=1e-8)
    assert np.allclose(tdesign.analyse(ring, np.eye(8), 3, smoothing=0), expected, atol=1e-8)


def test_each_shell_has_its_own_condition_number(program):
    shells = spiral(30), spiral(40, 0)
    rows = np.c_[np.concatenate(shells), np.repeat([1000, 2000], [30, 40])]
    np.savetxt("a.txt", rows, header="x y z bval")
    report = program.report("harmonics", "a.txt", "--order", 3)
    expected = [np.linalg.cond(tdesign.harmonics(points, 3)) for points in shells]
    assert [shell["condition_number"] for shell in report["shells"]] == pytest.approx(expected)
    assert "b = 2000: the condition number" in program.run("harmonics", "a.txt", "-L", 3).stdout


@pytest.mark.parametrize("smoothing", [-1, np.inf, np.nan, "some", True])
def test_a_bad_smoothing_is_refused(smoothing):
    with pytest.raises(ValueError, match="smoothing"):
        tdesign.analyse(spiral(20), np.ones(20), 2, smoothing=smoothing)


def least_gain(points, degree):
    basis = tdesign.harmonics(points, degree).T
    weights = np.linalg.lstsq(basis, np.eye(len(basis))[0], rcond=None)[0]
    return abs(weights).sum() / weights.sum()


@pytest.mark.parametrize("limit", [2, 100])
def test_weights_name_the_highest_degree_within_the_gain(program, limit):
    points = spiral(400, -40)
    np.save("a.npy", points)
    highest = max(t for t in range(1, 12) if least_gain(points, t) <= limit)
    flags = ["--max-gain", limit] * (limit != 2)
    program.run("weights", "a.npy", "-t", highest, *flags)
    for degree in (highest + 1, 12, 40):
        run = program.run("weights", "a.npy", "-t", degree, "--json", *flags, status=1)
        assert json.loads(run.stdout)["highest_degree"] == highest
    with pytest.raises(tdesign.NoWeightsError, match=re.escape("max_gain")):
        tdesign.weights(points, highest + 1, max_gain=limit)


def test_weights_succeed_at_each_degree_below_one_that_succeeds():
    for degree in range(1, 9):
        with pytest.warns(UserWarning, match="negative|precision"):
            assert tdesign.weights(spiral(100, 0), degree, max_gain=np.inf).residual <= 1e-8
