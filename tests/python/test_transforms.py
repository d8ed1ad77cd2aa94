"""analyse and synthesise against dense matrices."""

import dataclasses
import pickle

import numpy as np
import pytest
import tdesign
from scipy.integrate import lebedev_rule
from test_harmonics import REAL, scattered


def fit_by_matrix(points, values, order, weights, convention="orthonormal"):
    roots = np.sqrt(weights)[:, None]
    return np.linalg.lstsq(roots * tdesign.harmonics(points, order, convention), roots * values)[0]


@pytest.mark.parametrize("convention", [*REAL, "complex"])
@pytest.mark.parametrize("order", [0, 1, 7])
def test_each_convention_gives_the_weighted_least_squares_fit(convention, order):
    random = np.random.default_rng(3)
    rule, loose, weights = tdesign.catalogue(14, weighted=True), scattered(300), random.random(300)
    for points, given, own in ((rule, None, rule.weights), (loose, weights, weights)):
        real = random.normal(size=(len(own), 3))
        for values in (real, real + 1j * real[::-1]):
            found = tdesign.analyse(points, values, order, given, convention)
            assert abs(found - fit_by_matrix(points, values, order, own, convention)).max() < 1e-12
            expected = tdesign.harmonics(points, order, convention) @ found
            assert abs(tdesign.synthesise(points, found, convention) - expected).max() < 1e-12


def test_shapes_are_kept_and_the_other_spellings_are_the_same_functions():
    design = tdesign.catalogue(7)
    for shape in ((), (1,), (2, 3)):
        found = tdesign.analyse(design, np.ones((24, *shape), int), 3)
        assert found.shape == (16, *shape) and np.allclose(found[0], np.sqrt(4 * np.pi))
        assert tdesign.synthesise(design, found).shape == (24, *shape)
    assert tdesign.analyze is tdesign.analyse and tdesign.synthesize is tdesign.synthesise


@pytest.mark.parametrize("kind", ["design", "its points", "half its degree", "random"])
def test_the_fast_transforms_recover_an_expansion(kind):
    design = tdesign.generate(90 if kind == "half its degree" else 140, sigma="skip")
    points = {"its points": design.points, "random": scattered(30_000)}.get(kind, design)
    truth = np.random.default_rng(4).normal(size=(71**2, 2))
    values = tdesign.synthesise(points, truth)
    assert abs(values[:99] - tdesign.harmonics(np.array(points)[:99], 70) @ truth).max() < 1e-10
    assert abs(tdesign.analyse(points, values, 70) - truth).max() < 1e-11


def test_a_design_is_trusted_only_while_it_has_its_own_points_and_weights():
    values = np.random.default_rng(5).normal(size=(60, 1))
    design = tdesign.catalogue(10)
    weights = np.linspace(1, 2, 60)
    moved = tdesign.catalogue(10)
    moved.points[0] = 0, 0.6, 0.8
    for changed in (moved, dataclasses.replace(design, weights=weights)):
        expected = fit_by_matrix(changed.points, values, 5, changed.weights)
        assert abs(tdesign.analyse(changed, values, 5) - expected).max() < 1e-13
    expected = fit_by_matrix(design, values, 5, weights)
    assert abs(tdesign.analyse(design, values, 5, weights) - expected).max() < 1e-13


@pytest.mark.parametrize("order", [6, 7])
def test_a_rule_with_negative_weights_serves(order):
    points, weights = lebedev_rule(13 if order == 6 else 25)
    points = (points.T + 1e-6 * (order - 6)).round(15)
    assert weights.min() < 0
    truth = np.random.default_rng(6).normal(size=(order + 1) ** 2)
    values = tdesign.harmonics(points, order) @ truth
    assert abs(tdesign.analyse(points, values, order, weights) - truth).max() < 1e-12
    inverse = tdesign.harmonic_matrix(points, order, weights, inverse=True).matrix
    assert abs(inverse @ values - truth).max() < 1e-12


@pytest.mark.parametrize("unit", [1e-250, 0, 1e250])
def test_the_size_of_the_values_does_not_matter(unit):
    points, values = scattered(100), np.random.default_rng(7).normal(size=100)
    expected = unit * tdesign.analyse(points, values, 4)
    assert abs(tdesign.analyse(points, unit * values, 4) - expected).max() <= 1e-13 * unit


@pytest.mark.parametrize(("count", "order"), [(1000, 15), (8000, 80), (50, 15)])
def test_a_dome_is_told_the_highest_order_that_it_determines(count, order):
    dome = scattered(count)
    dome[:, 2] = abs(dome[:, 2])
    with pytest.raises(tdesign.UndeterminedError, match=f"cannot .* up to L = {order}") as raised:
        tdesign.analyse(dome, np.ones(count), order)
    highest = pickle.loads(pickle.dumps(raised.value)).highest_order
    assert str(raised.value).endswith(f" {highest}")
    matrix, beyond = (tdesign.harmonics(dome, own) for own in (highest, highest + 1))
    assert np.linalg.cond(matrix) <= 100
    assert np.linalg.cond(beyond) > 100 or beyond.shape[1] > count
    truth = np.random.default_rng(8).normal(size=matrix.shape[1])
    assert abs(tdesign.analyse(dome, matrix @ truth, highest) - truth).max() < 1e-8
    inverse = tdesign.harmonic_matrix(dome, highest, inverse=True).matrix
    assert abs(inverse @ (matrix @ truth) - truth).max() < 1e-7


def test_rings_and_points_without_weight_do_not_count_for_more_than_they_are():
    angles = np.arange(100)
    ring = np.c_[np.cos(angles), np.sin(angles), np.zeros(100)]
    for points, weights, highest in ((ring, None, 0), (scattered(100), angles < 8, 1)):
        with pytest.raises(tdesign.UndeterminedError) as raised:
            tdesign.analyse(points, angles, 5, None if weights is None else 1.0 * weights)
        assert raised.value.highest_order == highest


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda p: tdesign.analyse(p, np.ones((2, 20)), 1), r"20 points .* shape \(2, 20\)"),
        (lambda p: tdesign.analyse(p, [1] * 19 + [np.nan], 1), "row 20 of the values is not"),
        (lambda p: tdesign.analyse(p, ["a"] * 20, 1), "real or complex numbers"),
        (lambda p: tdesign.analyse(p, np.ones(20), 10_001), "L must be from 0 to 10000"),
        (lambda p: tdesign.analyse(p, np.ones(20), 1, np.ones(3)), "as many weights"),
        (lambda p: tdesign.analyse(p, np.ones(20), 1, -np.ones(20)), "positive sum"),
        (lambda p: tdesign.analyse(p, np.ones(20), 1, convention="acn"), "convention 'acn'"),
        (lambda p: tdesign.analyse(p[:0], [1], 1), "0 points"),
        (lambda p: tdesign.synthesise(p, np.ones(5)), r"\(L\+1\)\^2 rows .* not 5"),
        (lambda p: tdesign.synthesise(p, [np.inf]), "row 1 of the coefficients"),
        (lambda p: tdesign.synthesise(p, []), "a vector or a matrix"),
        (lambda p: tdesign.harmonic_matrix(p, 66), "from 0 to 65"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call(scattered(20))
