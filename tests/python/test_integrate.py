"""integrate on functions whose integrals are known."""

import numpy as np
import pytest
import tdesign
from integrands import ROUGH, SMOOTH, needle, prism, seeded_cases
from scipy.special import eval_legendre
from tdesign._groups import point_group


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


@pytest.mark.parametrize("kind", ROUGH)
def test_rough_functions_converge_to_their_integrals(kind):
    for _, f, exact, rtol in seeded_cases(ROUGH[kind], 12, np.random.default_rng(1)):
        found = tdesign.integrate(f, rtol)
        assert found.converged and abs(found.value - exact) <= rtol * exact


def test_a_small_cap_at_the_pole_is_found():
    found = tdesign.integrate(lambda p: 1 + 100 * (p[:, 2] > np.cos(0.08)))
    assert found.converged
    assert found.value == pytest.approx(4 * np.pi + 200 * np.pi * (1 - np.cos(0.08)), rel=1e-8)


@pytest.mark.parametrize("width", [1e-4, 1e-7])
@pytest.mark.parametrize("place", [[0, 0, 1], [1, 0, 0], [0.36, -0.48, -0.8]])
def test_a_named_peak_is_found_however_narrow(width, place):
    def f(p):
        return 1 + np.exp(-((p - place) ** 2).sum(axis=1) / (2 * width**2)) / width**2

    found = tdesign.integrate(f, 1e-6, peaks=[np.add(place, 2 * width)])
    assert found.converged and found.value == pytest.approx(6 * np.pi, rel=1e-6)


def test_a_finer_resolution_finds_a_narrower_peak():
    f, exact = needle(np.random.default_rng(1), 0.002)
    found = tdesign.integrate(lambda p: f(p[:, ::-1]), 1e-6, resolution=0.01)
    assert found.converged and found.value == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("f", [lambda p: np.exp(p[:, 0]), lambda p: abs(p[:, 0] - 0.1)])
@pytest.mark.parametrize("resolution", [0.3, 0.1, 0.05, 0.04, 0.02])
def test_every_cap_of_the_resolution_holds_a_sample(f, resolution):
    seen = []
    assert tdesign.integrate(
        lambda p: seen.append(p) or f(p), 1e-3, resolution=resolution
    ).converged
    assert max(map(len, seen)) <= 4096
    assert tdesign.verify(np.unique(np.concatenate(seen), axis=0), 1).covering_radius <= resolution


GROUPS = "cs ci c3 c4v c5h s6 s4 d3 d2h d3d d4d t td th o oh i ih"


@pytest.mark.parametrize("name", GROUPS.split())
def test_a_symmetry_samples_one_wedge_and_gives_the_whole_integral(name):
    """The axes are an orbit by the C++ library, so its groups and Python's must agree."""
    np.savetxt("axis.txt", [[0.36, -0.48, -0.8]])
    axes = tdesign.load("axis.txt", expand=name).points
    assert len(axes) == len(point_group(name).elements())
    for g, exact, rtol in ((lambda z: np.exp(9 * z), np.sinh(9) / 9, 1e-10), (abs, 0.5, 1e-4)):
        found = tdesign.integrate(lambda p, g=g: g(p @ axes.T).mean(axis=1), rtol, symmetry=name)
        assert found.converged and found.value == pytest.approx(4 * np.pi * exact, rel=rtol)
    constant = tdesign.integrate(lambda p: np.ones(len(p)), symmetry=name)
    assert constant.evaluations < tdesign.integrate(lambda p: p[:, 0] ** 2).evaluations


def test_the_prism_takes_few_points_with_its_symmetry():
    nodes, weights = np.polynomial.legendre.leggauss(300)
    z, phi = nodes[150:], (np.arange(20) + 0.5) * np.pi / 40
    rings = [np.c_[np.sqrt(1 - z * z) * np.cos(a), np.sqrt(1 - z * z) * np.sin(a), z] for a in phi]
    exact = sum(weights[150:] @ prism(ring) for ring in rings) * np.pi / 5
    found = tdesign.integrate(prism, 1e-5, symmetry="d2h")
    assert found.converged and found.evaluations <= 80_000
    assert found.value == pytest.approx(exact, rel=1e-5)


def test_a_function_that_is_zero_over_zero_on_mirrors_is_not_sampled_there():
    found = tdesign.integrate(
        lambda p: abs(p).prod(axis=1) ** 1.5 / abs(p).prod(axis=1), 1e-4, symmetry="oh"
    )
    assert found.converged


@pytest.mark.parametrize(
    ("f", "options", "cause"),
    [
        (lambda p: np.zeros(len(p)), {"atol": 1}, "zero at all"),
        (lambda p: p @ [1, 2, 3] > 1, {"max_evaluations": 30_000}, "raise max_evaluations"),
        (lambda p: np.ones(len(p)), {"max_evaluations": 1000}, "resolution"),
        (lambda p: np.exp(p[:, 0]), {"rtol": 1e-18}, "rounding"),
        (lambda p: np.exp(p[:, 0]).astype(np.float32), {"rtol": 1e-10}, "rounding"),
    ],
)
def test_it_warns_when_it_gives_up(f, options, cause):
    with pytest.warns(RuntimeWarning, match=cause):
        found = tdesign.integrate(f, **options)
    assert not found.converged and found.evaluations <= options.get("max_evaluations", 20_000)


def test_waves_take_generated_rules_little_above_their_degree():
    found = tdesign.integrate(lambda p: np.cos(100 * p[:, 2]))
    assert found.converged and 131 < found.degree < 200
    assert found.value == pytest.approx(4 * np.pi * np.sin(100) / 100, rel=1e-8)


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
        (lambda p: p, {"resolution": 0}, "positive angle"),
        (lambda p: p, {"max_evaluations": 10}, "at least 300"),
        (lambda p: p, {"peaks": [[0, 0, 0]]}, "zero|direction"),
        (lambda p: p, {"symmetry": "round"}, "unknown symmetry"),
        (lambda p: p[:, 0] ** 2, {"symmetry": "oh"}, "does not have the symmetry"),
    ],
)
def test_bad_functions_and_options_are_named(f, options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        tdesign.integrate(f, **options)
