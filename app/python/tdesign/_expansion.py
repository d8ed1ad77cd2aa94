"""Between values at points and coefficients in the spherical harmonics, by the fast transforms."""

import math
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._designs import _real_array
from ._harmonics import Convention, checked_order, checked_points, normalised
from ._results import Design, native_of

_MAX_ORDER = 10_000


class UndeterminedError(ValueError):
    """A plain fit cannot be trusted. Its condition number is within 100 up to `highest_order`."""

    def __init__(self, message: str, highest_order: int) -> None:
        super().__init__(message, highest_order)
        self.highest_order = highest_order

    def __str__(self) -> str:
        return str(self.args[0])


class HarmonicMatrix(NamedTuple):
    """What `tdesign harmonics` writes and reports."""

    matrix: NDArray[np.float64]
    """It is N x (L+1)^2, or (L+1)^2 x N for the inverse."""
    condition_number: float | None
    """How much a fit can magnify a relative error. It is 1 at best, and None above 1e6."""
    highest_order: int
    """The largest L, up to the given one, at which the condition number is at most 100."""


def _directions(points: ArrayLike, threads: int | None) -> NDArray[np.float64]:
    rows = checked_points(points)
    return rows if _core.are_unit_vectors(rows, threads) else normalised(rows)


def _samples(
    points: ArrayLike, weights: ArrayLike | None, threads: int | None
) -> tuple[NDArray[np.float64], dict[str, object]]:
    """Unit vectors, and the options that give their weights and what is known of them."""
    rows, vector, known = _directions(points, threads), None, None
    if weights is None and isinstance(points, Design):
        weights = points.weights
    if weights is not None:
        vector, _ = _real_array(weights, "weights")
        if vector.shape != (len(rows),):
            raise ValueError(f"{len(rows)} points need as many weights, not {vector.shape}")
        if len(rows) > 0 and 0 < vector.min() == vector.max() < np.inf:
            vector = None
    if isinstance(points, Design) and (native := native_of(points)) is not None:
        known = _core.exact_degree(native, rows, vector)
    return rows, {"weights": vector, "exact_degree": known, "threads": threads}


def _numbers(given: ArrayLike, what: str, convention: Convention) -> NDArray[Any]:
    if np.ma.is_masked(given):
        raise ValueError(f"some of the {what} are masked; leave them out first")
    array = np.asarray(given)
    if array.dtype.kind not in "biufc":
        raise TypeError(f"the {what} must be real or complex numbers, not {array.dtype}")
    if array.size == 0 or array.ndim == 0:
        raise ValueError(f"the {what} must be a vector or a matrix, not of shape {array.shape}")
    is_complex = array.dtype.kind == "c" or convention == "complex"
    return np.ascontiguousarray(array, complex if is_complex else float)


def _smoothing(given: float | str | None) -> dict[str, object]:
    if isinstance(given, bool | str) and given != "auto":
        raise ValueError(f'smoothing must be a number or "auto", not {given!r}')
    return {"auto_smoothing": True} if given == "auto" else {"smoothing": given}


def analyse(
    points: ArrayLike,
    values: ArrayLike,
    L: int,
    weights: ArrayLike | None = None,
    convention: Convention = "orthonormal",
    *,
    smoothing: float | Literal["auto"] | None = None,
    threads: int | None = None,
) -> NDArray[Any]:
    """The coefficients in the `harmonics` up to degree L that fit the values best.

    `points` is an N x 3 array or a Design, which brings its weights. N or N x K values give
    (L+1)^2 or (L+1)^2 x K coefficients. This weighted least-squares fit takes one transform if the
    points are exact to degree 2L, and iterates otherwise. L may be up to 10,000, since no matrix is
    formed. A point of zero weight plays no part. `analyze` is the same function.

    With a number X as `smoothing`, the fit minimises the weighted squares plus X times the integral
    of the squared gradient. "auto" takes X from each function's values, and 0 gives the smoothest
    plain fit. Without it, UndeterminedError is raised unless the condition number is at most 100,
    or the misfit shows that the coefficients' standard error is below a tenth of their size.
    """
    order = checked_order(L, _MAX_ORDER)
    rows, options = _samples(points, weights, threads)
    given = _numbers(values, "values", convention)
    if len(given) != len(rows):
        raise ValueError(
            f"{len(rows)} points need a value or a row each, not values of shape {given.shape}"
        )
    options["convention"] = convention
    options |= _smoothing(smoothing)
    found = _core.analyse(rows, given.reshape(len(given), -1), order, options)
    if isinstance(found, tuple):
        raise UndeterminedError(*found)
    return found.reshape(-1, *given.shape[1:])


def synthesise(
    points: ArrayLike,
    c: ArrayLike,
    convention: Convention = "orthonormal",
    *,
    threads: int | None = None,
) -> NDArray[Any]:
    """The N or N x K values at the points of the functions with (L+1)^2 or (L+1)^2 x K
    coefficients. It equals harmonics(points, L, convention) @ c, but forms no matrix.
    `synthesize` is the same function."""
    given = _numbers(c, "coefficients", convention)
    order = math.isqrt(len(given)) - 1
    if (order + 1) ** 2 != len(given):
        raise ValueError(f"there must be (L+1)^2 rows of coefficients for some L, not {len(given)}")
    options = {"convention": convention, "threads": threads}
    rows = _directions(points, threads)
    found = _core.synthesise(rows, given.reshape(len(given), -1), order, options)
    return found.reshape(-1, *given.shape[1:])


def harmonic_matrix(
    points: ArrayLike,
    L: int,
    weights: ArrayLike | None = None,
    convention: Convention = "orthonormal",
    *,
    inverse: bool = False,
    smoothing: float | None = None,
    threads: int | None = None,
) -> HarmonicMatrix:
    """The matrix that `synthesise` applies or, with `inverse`, the one that `analyse` does.

    L is at most 65, and the convention is a real one. An inverse whose condition number is above
    100 needs a number as `smoothing`, or raises UndeterminedError.
    """
    rows, options = _samples(points, weights, threads)
    options |= {"convention": convention, "inverse": inverse} | _smoothing(smoothing)
    found = _core.harmonic_matrix(rows, checked_order(L, _MAX_ORDER), options)
    if isinstance(found, tuple):
        raise UndeterminedError(*found)
    return HarmonicMatrix(**found)
