"""integrate on functions whose integrals are known."""

import numpy as np
import pytest
import tdesign
from integrands import SMOOTH, seeded_cases
from scipy.special import eval_legendre


def test_converged_results_are_within_their_tolerance():
    """About one in a thousand is not, so three of these would be one chance in 5000."""
    wrong = converged = 0
    for _, f, exact, rtol in seeded_cases(SMOOTH, 108, np.random.default_rng(1)):
        found = tdesign.integrate(f, rtol, max_degree=131)
        converged += found.converged
        wrong += found.converged and abs(found.value - exact) > rtol * abs(exact)
    assert converged >= 100 and wrong <= 2


def test_each_complex_component_meets_the_tolerance_and_zero_is_met_to_rounding():
    def f(p):
        return np.stack([np.exp(20j * p[:, 0]), 1e-20 * np.exp(9 * p[:, 1]), p[:, 0] * p[:, 2]], 1)

    found = tdesign.integrate(f, rtol=1e-11)
    exact = 4 * np.pi * np.array([np.sin(20) / 20, 1e-20 * np.sinh(9) / 9, 0])
    assert found.converged and found.value.shape == found.error.shape == (3,)
    assert np.all(abs(found.value - exact) <= [1e-11 * exact[0], 1e-11 * exact[1], 1e-14])


def test_it_repeats_counts_its_evaluations_and_lets_f_change_its_argument():
    counts = []

    def f(points):
        counts.append(len(points))
        points *= 3
        return np.exp(points[:, 2])

    first, second = tdesign.integrate(f), tdesign.integrate(f)
    assert first.value == second.value == pytest.approx(4 * np.pi * np.sinh(3) / 3, rel=1e-8)
    assert 2 * first.evaluations == sum(counts)
    assert counts[-1] == tdesign.catalogue(first.degree, weighted=True).count


@pytest.mark.parametrize("degree", [26, 30, 60, 80])
def test_a_function_with_the_symmetry_of_the_rules_does_not_fool_them(degree):
    axes = tdesign.catalogue(5).points
    found = tdesign.integrate(lambda p: 1 + eval_legendre(degree, p @ axes.T).sum(axis=1))
    assert found.converged and found.value == pytest.approx(4 * np.pi, rel=1e-8)


def test_a_small_cap_is_not_taken_for_nothing_and_a_jump_does_not_converge():
    for height in (0.3, 0.999):
        found = tdesign.integrate(lambda p, h=height: p[:, 2] > h, max_degree=131)
        assert not found.converged and found.degree == 131
    assert tdesign.integrate(lambda p: np.zeros(len(p))).value == 0


def test_generated_rules_follow_the_tables():
    def f(p):
        return np.cos(100 * p[:, 2])

    assert not tdesign.integrate(f, max_degree=131).converged
    found = tdesign.integrate(f)
    assert found.converged and 131 < found.degree < 300
    assert found.value == pytest.approx(4 * np.pi * np.sin(100) / 100, rel=1e-8)


def test_a_tolerance_below_rounding_ends_early_and_is_not_met():
    for kind, rtol in ((np.float64, 1e-18), (np.float32, 1e-10)):
        found = tdesign.integrate(lambda p, kind=kind: np.exp(p[:, 0]).astype(kind), rtol)
        assert not found.converged and found.degree < 50
        assert abs(found.value - 4 * np.pi * np.sinh(1)) <= 4 * found.error


@pytest.mark.parametrize(
    ("f", "options", "cause"),
    [
        (lambda p: np.where(p[:, 2] > 0, np.nan, 1), {}, r"it is nan at the point \["),
        (lambda p: p.T, {}, r"\(72,\) or \(72, K\); it returned \(3, 72\)"),
        (lambda p: 1.0, {}, r"it returned \(\)"),
        (lambda p: None, {}, "real or complex numbers"),
        (lambda p: np.ones((len(p), len(p))), {}, r"after rows of the shape \(72,\)"),
        (lambda p: p, {"rtol": -1}, "not negative"),
        (lambda p: p, {"atol": np.nan}, "finite"),
        (lambda p: p, {"max_degree": 10_001}, "from 25 to 10000"),
    ],
)
def test_bad_functions_and_options_are_named(f, options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        tdesign.integrate(f, **options)
