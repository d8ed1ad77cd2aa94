"""`grid` and `integrate` on this package's catalogues, and on generated rules beyond them."""

import functools
import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _harmonics, _integrate
from ._designs import catalogue, generate
from ._integrand import Function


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
    f: Function,
    rtol: float = 1e-8,
    atol: float = 0,
    *,
    max_degree: int = 1000,
    symmetry: str | None = None,
    peaks: ArrayLike | None = None,
    resolution: float = 0.05,
    max_evaluations: int = 2_000_000,
) -> _integrate.Integral:
    """The integral of f over the unit sphere, to within max(atol, rtol |value|).

    f takes an N x 3 array of up to 4096 unit vectors, and gives N or N x K real or complex numbers.
    It may have kinks, jumps and peaks. Rules up to `max_degree` come first, and cells follow if f
    is rough. Above degree 131 the rules are generated, and kept for later calls.

    If f has a point group as its `symmetry`, only one wedge is sampled. `peaks` are K x 3
    directions near which f may have features of any narrowness. Elsewhere, every cap with the
    radius `resolution`, in radians, holds a sample. A result that has not converged within
    `max_evaluations` draws a RuntimeWarning.
    """
    return _integrate.integral(
        f,
        _rule,
        10_000,
        rtol=rtol,
        atol=atol,
        max_degree=max_degree,
        symmetry=symmetry,
        peaks=peaks,
        resolution=resolution,
        max_evaluations=max_evaluations,
    )
