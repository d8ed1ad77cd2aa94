"""A user's function, with the checks on its values and the tolerance on its integral."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Function = Callable[[Array], ArrayLike]

# The most points that f gets in one call.
BATCH = 4096


class Estimate(NamedTuple):
    """For each component of f, its integral, that integral's error, and the integral of |f|."""

    value: NDArray[Any]
    error: Array
    size: Array


class Integrand:
    """Calls f and counts its points. Its values get a column for each component."""

    def __init__(self, f: Function, rtol: float, atol: float, max_evaluations: int) -> None:
        self._f, self.rtol, self.atol = f, rtol, atol
        self.evaluations, self.max_evaluations = 0, max_evaluations
        self.shape: tuple[int, ...] | None = None
        self.epsilon = 2.0**-52

    @property
    def left(self) -> int:
        return self.max_evaluations - self.evaluations

    def __call__(self, points: Array) -> NDArray[Any]:
        returned = self._f(points.copy())
        if np.ma.is_masked(returned):
            raise ValueError("some values of f are masked; it needs a value at every point")
        values, count = np.asarray(returned), len(points)
        if values.dtype.kind not in "biufc":
            raise TypeError(f"f must return real or complex numbers, not {values.dtype}")
        if values.shape[:1] != (count,):
            raise ValueError(
                f"f was given {count} points as a {count} x 3 array, and must return a value or a "
                f"row for each, with the shape ({count},) or ({count}, K); "
                f"it returned {values.shape}"
            )
        if self.shape not in (None, values.shape[1:]):
            raise ValueError(
                f"f returned the shape {values.shape}, after rows of the shape {self.shape}"
            )
        if not np.isfinite(values).all():
            place = tuple(np.argwhere(~np.isfinite(values))[0])
            raise ValueError(
                f"f is not finite (NaN or infinite): it is {values[place]} at the point "
                f"{points[place[0]].tolist()}"
            )
        if values.dtype.kind in "fc":
            self.epsilon = max(self.epsilon, float(np.finfo(values.dtype).eps))
        self.shape = values.shape[1:]
        self.evaluations += count
        return values.reshape(count, -1).astype(complex if values.dtype.kind == "c" else float)

    def weighted(self, points: Array, weights: Array, each: int = 1) -> Iterator[NDArray[Any]]:
        """The weights times the values, as components x points, in batches of whole `each`."""
        step = BATCH // each * each
        for first in range(0, len(points), step):
            part = slice(first, first + step)
            yield np.multiply(self(points[part]).T, weights[part], order="C")

    def rounding(self, size: Array) -> Array:
        """The error that rounding may leave in an integral, given that of |f|."""
        return 32 * self.epsilon * size

    def allowed(self, found: Estimate) -> Array:
        """The tolerance. An integral of zero can meet no relative one, so it may have rounding."""
        size, rounding = abs(found.value), self.rounding(found.size)
        return np.maximum(np.maximum(self.atol, self.rtol * size), rounding * (size <= rounding))

    def is_settled(self, found: Estimate) -> bool:
        """Whether each component meets the tolerance, or is as near to that as rounding allows."""
        return bool(
            np.all(found.error <= np.maximum(self.allowed(found), self.rounding(found.size)))
        )
