"""The general minimisers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Vector = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class MinimizeResult:
    """The last accepted point, and why the run ended."""

    x: Vector
    """The point, in the shape of x0."""
    fun: float
    """The value there."""
    gradient_norm: float
    """The norm of the gradient there."""
    iterations: int
    """The number of steps, with those that were rejected."""
    evaluations: int
    """The number of calls of the function."""
    stop_reason: str
    """It is `gradient_tolerance` after a success, for which `success` is true."""

    @property
    def success(self) -> bool:
        """Whether the gradient test was met."""
        return self.stop_reason == "gradient_tolerance"


def minimize(
    fun: Callable[[Vector], tuple[float, ArrayLike]],
    x0: ArrayLike,
    method: Literal["rbbtr", "rbbtre", "bbtr", "gbb", "agbb", "lbfgs"] = "rbbtr",
    *,
    tol: float = 1e-6,
    max_iterations: int = 20_000,
    initial_step: float | None = None,
    callback: Callable[[Vector], object] | None = None,
) -> MinimizeResult:
    """Minimise `fun`, which returns the value and the gradient, until |g| <= tol (1 + |f|).

    `callback` gets x after each iteration, and stops the run by returning False.
    """
    start = np.array(x0, dtype=np.float64, ndmin=1)

    def flat(x: Vector) -> tuple[float, Vector]:
        value, gradient = fun(x.reshape(start.shape))
        return float(value), np.ascontiguousarray(gradient, np.float64).ravel()

    options = {
        "method": method,
        "tol": tol,
        "max_iterations": max_iterations,
        "initial_step": initial_step,
    }
    relay = None if callback is None else lambda x: callback(x.reshape(start.shape))
    result = _core.minimise(flat, start.ravel(), options, relay)
    return MinimizeResult(**{**result, "x": result["x"].reshape(start.shape)})
