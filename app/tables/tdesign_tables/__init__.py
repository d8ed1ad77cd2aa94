"""Proved spherical designs and quadrature rules, as plain tables.

>>> points, weights = tdesign_tables.rule(29)

Each call returns new arrays. A degree that is not there raises ValueError. A later version may hold
a smaller set for a degree: pin the version to repeat a result.
"""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _harmonics, _integrate, _rotations, _turns
from ._data import tables as _tables
from ._groups import point_group
from ._harmonics import Grid, harmonics
from ._integrand import Function
from ._integrate import Integral

__version__ = "2.0.0"
__all__ = [
    "Grid",
    "Integral",
    "design",
    "grid",
    "harmonics",
    "integrate",
    "lebedev_rule",
    "rotations",
    "rule",
    "sizes",
]


def _rules(symmetry: str | None) -> str:
    name = "rule" if symmetry is None else f"rule_{symmetry.lower()}"
    if name not in _tables().catalogues:
        known = [None, *(key[5:] for key in _tables().catalogues if key.startswith("rule_"))]
        raise ValueError(f"the tables have no rules of symmetry {symmetry!r}; choose from {known}")
    return name


def design(degree: int) -> NDArray[np.float64]:
    """N x 3 unit vectors, whose plain average is exact for polynomials up to this degree."""
    return _tables().expand("design", degree)[0]


def rule(
    degree: int, *, symmetry: str | None = None
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """N x 3 unit vectors and N positive weights that integrate polynomials up to this degree.

    The weights add up to 4 pi. `symmetry` names a catalogue of one group, in place of the smallest
    rules.
    """
    return _tables().expand(_rules(symmetry), degree)


class _OrderError(ValueError, NotImplementedError):
    """This package raises the first for a degree that it lacks, and SciPy the second."""


def lebedev_rule(
    n: int, *, symmetry: Literal["oh", "th"] = "oh"
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """In place of `scipy.integrate.lebedev_rule`: 3 x N unit vectors, and N weights.

    The degree n is any odd one up to 131. The weights are positive, and add up to 4 pi. The rules
    have the symmetry of Lebedev's, or with `symmetry="th"` fewer points and only three mirrors.
    """
    if str(symmetry).lower() not in ("oh", "th"):
        raise ValueError(f"the symmetry must be 'oh' or 'th', not {symmetry!r}")
    degrees = list(sizes("rule", symmetry=symmetry))
    if n not in degrees:
        raise _OrderError(f"the degree n must be odd, from 1 to {degrees[-1]}, and not {n!r}")
    points, weights = rule(int(n), symmetry=symmetry)
    return np.ascontiguousarray(points.T), weights


def rotations(
    degree: int,
    form: _turns.Form = "euler",
    weighted: bool = True,
    symmetry: str | None = None,
    improper: bool = False,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """M rotations, and M weights with a sum of 1, that average Wigner functions up to this degree.

    In the form `euler`, a row alpha, beta, gamma, in radians, is Rz(alpha) Ry(beta) Rz(gamma).
    `bunge` has the angles of Rz Rx Rz, `quaternion` has x, y, z, w, and `matrix` is M x 3 x 3.
    The weights are positive, and equal if `weighted` is false.

    With the `symmetry` of a particle, such as "d6" or "oh", the set is about as many times smaller
    as that group has rotations g, and serves the functions with f(R g) = f(R). `improper` adds the
    negative of each matrix, for an average over all of O(3).
    """
    if improper and form != "matrix":
        raise ValueError('only a matrix can stand for a reflection; improper needs form="matrix"')
    elements = point_group(symmetry).elements()
    particle = elements[np.linalg.det(elements) > 0]
    angles, weights = _rotations.smallest(_tables(), degree, bool(weighted), particle).expanded()
    turns = _turns.in_form(angles, form)
    if improper:
        return np.concatenate([turns, -turns]), np.tile(weights / 2, 2)
    return turns, weights


def sizes(kind: Literal["design", "rule"], *, symmetry: str | None = None) -> dict[int, int]:
    """The number of points for each degree of a catalogue."""
    if kind not in ("design", "rule") or (kind == "design" and symmetry is not None):
        raise ValueError("the kind must be 'design' or 'rule', and only rules take a symmetry")
    entries = _tables().catalogues[kind if kind == "design" else _rules(symmetry)]
    return {entry["degree"]: entry["points"] for entry in entries}


def grid(
    L: int,
    convention: _harmonics.Convention = "orthonormal",
    weighted: bool = True,
    symmetry: str | None = None,
    degree: int | None = None,
) -> Grid:
    """The smallest set of degree 2L or more, with the matrices to and from the `harmonics`.

    It is a rule, or a design if `weighted` is false. `symmetry` is that of `rule`. A higher
    `degree` lessens the aliasing of a function that is applied to the values.
    """
    exact = _harmonics.degree_for_grid(
        sizes("rule" if weighted else "design", symmetry=symmetry), L, degree
    )
    if weighted:
        points, weights = rule(exact, symmetry=symmetry)
    else:
        points = design(exact)
        weights = np.full(len(points), 4 * np.pi / len(points))
    return _harmonics.grid_on(points, weights, exact, L, convention)


def integrate(
    f: Function,
    rtol: float = 1e-8,
    atol: float = 0,
    *,
    max_degree: int = 131,
    symmetry: str | None = None,
    peaks: ArrayLike | None = None,
    resolution: float = 0.05,
    max_evaluations: int = 2_000_000,
) -> Integral:
    """The integral of f over the unit sphere, to within max(atol, rtol |value|).

    f takes an N x 3 array of up to 4096 unit vectors, and gives N or N x K real or complex numbers.
    It may have kinks, jumps and peaks. Rules up to `max_degree` come first, and cells follow if f
    is rough.

    If f has a point group as its `symmetry`, only one wedge is sampled. `peaks` are K x 3
    directions near which f may have features of any narrowness. Elsewhere, every cap with the
    radius `resolution`, in radians, holds a sample. A result that has not converged within
    `max_evaluations` draws a RuntimeWarning.
    """
    return _integrate.integral(
        f,
        rule,
        131,
        rtol=rtol,
        atol=atol,
        max_degree=max_degree,
        symmetry=symmetry,
        peaks=peaks,
        resolution=resolution,
        max_evaluations=max_evaluations,
    )
