"""`grid` and `integrate` on this package's catalogues, and on generated rules beyond them."""

import functools
import math

import numpy as np
from numpy.typing import NDArray

from . import _core, _harmonics, _integrate
from ._designs import catalogue, generate


def grid(
    L: int,
    convention: _harmonics.Convention = "orthonormal",
    weighted: bool = True,
    symmetry: str | None = None,
    degree: int | None = None,
) -> _harmonics.Grid:
    """The smallest set of degree 2L or more, with the matrices to and from the `harmonics`.

    It is a rule, or a design if `weighted` is false. `symmetry` is that of `catalogue`. A higher
    `degree` lessens the aliasing of a function that is applied to the values.
    """
    sizes = _core.catalogue_sizes(bool(weighted), {"symmetry": symmetry})
    exact = _harmonics.degree_for_grid(sizes, L, degree)
    found = catalogue(exact, weighted=weighted, symmetry=symmetry)
    return _harmonics.grid_on(found.points, found.weights, exact, L, convention)


@functools.lru_cache(maxsize=32)
def _rule(degree: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    if degree <= _integrate.LAST_IN_TABLES:
        found = catalogue(degree, weighted=True)
    else:
        # Whole icosahedral orbits, 7% more than the equations need. With less to spare, the search
        # for a rule can take twenty times as long.
        count = 60 * math.ceil(1.07 * (degree + 1) ** 2 / 180)
        found = generate(degree, count, weighted=True, symmetry="icosahedral", sigma="skip")
    return found.points, found.weights


def integrate(
    f: _integrate.Integrand, rtol: float = 1e-8, atol: float = 0, *, max_degree: int = 1000
) -> _integrate.Integral:
    """The integral of f over the unit sphere, to within max(atol, rtol |value|).

    f takes an N x 3 array of unit vectors, and gives N or N x K real or complex numbers. It should
    be smooth. Above degree 131 the rules are generated, and kept for later calls. If those up to
    `max_degree` do not agree, the result has converged=False.
    """
    return _integrate.climb(f, rtol, atol, max_degree, 10_000, _rule)
