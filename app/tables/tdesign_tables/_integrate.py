"""Integrals over the sphere to a tolerance, with NumPy alone.

The packages tdesign and tdesign_tables both hold this file, so it imports nothing from either.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Integrand = Callable[[Array], ArrayLike]

# The degrees of the rules that are tried in turn. Each has about 1.6 times as many points as the
# one before. They go on in that way beyond the tables.
_DEGREES = (14, 19, 25, 32, 41, 52, 65, 83, 104, 131, *(round(131 * 1.29**k) for k in range(1, 18)))
LAST_IN_TABLES = 131


@dataclass(frozen=True, eq=False)
class Integral:
    """What `integrate` has found. `value` and `error` have the shape of one value of f."""

    value: Any
    """The integral over the unit sphere, whose area is 4 pi."""
    error: Any
    """An estimate, and no bound, of the absolute error."""
    converged: bool
    """Whether that estimate meets the tolerance."""
    degree: int
    """Of the last rule, which gave the value."""
    evaluations: int
    """The number of points at which f was evaluated, over all rules."""


def _turned(points: Array, degree: int) -> Array:
    """Rules that share a symmetry with f, or with each other, would make the same error. So each
    is turned about the three axes, by irrational parts of a turn that its degree fixes."""
    x, y, z = points.T
    for root in (2, 3, 5):
        angle = 2 * math.pi * (degree * math.sqrt(root) % 1)
        cosine, sine = math.cos(angle), math.sin(angle)
        x, y, z = z, cosine * x - sine * y, sine * x + cosine * y
    return np.stack([x, y, z], axis=1)


def _values(f: Integrand, points: Array, shape: tuple[int, ...] | None) -> NDArray[Any]:
    """The values of f, checked. `shape` is that of one value at the earlier points."""
    returned = f(points.copy())
    if np.ma.is_masked(returned):
        raise ValueError("some values of f are masked; it needs a value at every point")
    values, count = np.asarray(returned), len(points)
    if values.dtype.kind not in "biufc":
        raise TypeError(f"f must return real or complex numbers, not {values.dtype}")
    if values.shape[:1] != (count,):
        raise ValueError(
            f"f was given {count} points as a {count} x 3 array, and must return a value or a row "
            f"for each, with the shape ({count},) or ({count}, K); it returned {values.shape}"
        )
    if shape is not None and values.shape[1:] != shape:
        raise ValueError(f"f returned the shape {values.shape}, after rows of the shape {shape}")
    if not np.isfinite(values).all():
        place = tuple(np.argwhere(~np.isfinite(values))[0])
        raise ValueError(
            f"f is not finite (NaN or infinite): it is {values[place]} at the point "
            f"{points[place[0]].tolist()}"
        )
    return values


def _weighted_sum(weights: Array, values: NDArray[Any]) -> Any:
    """NumPy adds along the last axis in pairs, which is accurate, and the same on any threads."""
    return np.multiply(np.moveaxis(values, 0, -1), weights, order="C").sum(axis=-1)


def _error_estimate(sums: list[Any], size: Any) -> Any:
    """From the sums of three or more rules, and the integral of |f|.

    The last change is about the error of the smaller rule. But two rules can agree by chance, so
    it counts for no less than the two changes before it would predict.
    """
    last, earlier = abs(sums[-1] - sums[-2]), abs(sums[-2] - sums[-3])
    earliest = abs(sums[-3] - sums[-4]) if len(sums) > 3 else size
    rate = earlier / np.maximum(np.maximum(earliest, earlier), np.finfo(float).tiny)
    return 2 * np.maximum(last, rate * earlier)


def climb(
    f: Integrand,
    rtol: float,
    atol: float,
    max_degree: int,
    limit: int,
    rule: Callable[[int], tuple[Array, Array]],
) -> Integral:
    """Apply ever larger rules until they agree. `rule` has the degrees up to `limit`."""
    if not (0 <= rtol < math.inf and 0 <= atol < math.inf):
        raise ValueError(f"rtol and atol must be finite and not negative, not {rtol} and {atol}")
    if not _DEGREES[2] <= operator.index(max_degree) <= limit:
        raise ValueError(f"max_degree must be from {_DEGREES[2]} to {limit}, not {max_degree}")
    sums: list[Any] = []
    evaluations = 0
    for degree in [own for own in _DEGREES if 1.15 * own < max_degree] + [max_degree]:
        points, weights = rule(degree)
        values = _values(f, _turned(points, degree), np.shape(sums[0]) if sums else None)
        evaluations += len(points)
        sums.append(_weighted_sum(weights, values))
        if len(sums) < 3:
            continue
        size = _weighted_sum(weights, np.abs(values * 1.0))
        precision = values.dtype.name if values.dtype.kind in "fc" else "float64"
        rounding = 2 * max(float(np.finfo(precision).eps), 2.0**-52) * size
        error = np.maximum(_error_estimate(sums, size), rounding)
        settled = error <= 16 * rounding
        # No relative tolerance can be met by an integral of zero.
        met = (error <= np.maximum(atol, rtol * abs(sums[-1]))) | (
            settled & (abs(sums[-1]) <= 16 * rounding)
        )
        # Where f has been zero at every point, it may yet have a narrow peak between them.
        if np.all(met | settled) and (np.any(size) or degree >= LAST_IN_TABLES):
            break
    return Integral(sums[-1], error, bool(np.all(met)), degree, evaluations)
