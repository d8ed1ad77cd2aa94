"""Spherical harmonics as matrices, with NumPy alone.

The packages tdesign and tdesign_tables both hold this file, so it imports nothing from either.
"""

from __future__ import annotations

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

Convention = Literal["orthonormal", "n3d", "sn3d", "e3nn", "complex"]

# Far beyond this, the factors of a harmonic would leave the range of a double.
_MAX_ORDER = 1000


def checked_order(order: int, most: int = _MAX_ORDER) -> int:
    order = operator.index(order)
    if not 0 <= order <= most:
        raise ValueError(f"L must be from 0 to {most}, not {order}")
    return order


def checked_points(points: ArrayLike) -> NDArray[np.float64]:
    if np.ma.is_masked(points):
        raise ValueError("some of the points are masked; leave them out first")
    given = np.asarray(points)
    if given.dtype.kind not in "fiu":
        raise TypeError(f"points must be real numbers, not {given.dtype}")
    if given.ndim != 2 or given.shape[1] != 3:
        raise ValueError(f"points must be an N x 3 array, not one of shape {given.shape}")
    return np.ascontiguousarray(given, np.float64)


def normalised(rows: NDArray[np.float64]) -> NDArray[np.float64]:
    """Unit vectors in the rows' directions. If they all are already, they keep every bit."""
    if np.all(abs(np.einsum("ij,ij->i", rows, rows) - 1) <= 2e-15):
        return rows
    largest = np.abs(rows).max(axis=1, keepdims=True)
    faulty = np.flatnonzero(~np.isfinite(largest) | (largest == 0))
    if len(faulty):
        raise ValueError(
            f"points[{faulty[0]}] is {rows[faulty[0]].tolist()}, which is no direction"
        )
    scaled: NDArray[np.float64] = rows / largest  # This keeps the squares in range.
    scaled /= np.linalg.norm(scaled, axis=1, keepdims=True)
    return scaled


def _scales(order: int, convention: Convention) -> NDArray[np.float64]:
    """For each degree, the size of its functions over that of the orthonormal ones."""
    if convention == "sn3d":
        return np.sqrt(4 * np.pi / (2 * np.arange(order + 1) + 1))
    return np.full(order + 1, np.sqrt(4 * np.pi) if convention == "n3d" else 1.0)


def harmonics(points: ArrayLike, L: int, convention: Convention = "orthonormal") -> NDArray[Any]:
    """The N x (L+1)^2 matrix of the spherical harmonics up to degree L, at N directions.

    Column l (l + 1) + m holds degree l and order m. The points may have any length but zero.

    The `orthonormal` functions are real, with sin |m| phi for m < 0 and no Condon-Shortley phase,
    and the integral of each square is 1. `n3d` and `sn3d` scale them as Ambisonics does. `e3nn`
    is that library's normalization="integral", and `complex` is scipy.special.sph_harm_y.
    """
    order = checked_order(L)
    if convention not in get_args(Convention):
        raise ValueError(
            f"unknown convention {convention!r}; choose from {', '.join(get_args(Convention))}"
        )
    x, y, z = normalised(checked_points(points)).T[:, :, None]
    if convention == "e3nn":
        x, y, z = z, x, y
    result = np.empty((len(z), (order + 1) ** 2), complex if convention == "complex" else float)

    # Y_lm is a polynomial in z times (x + iy)^m, so no angle is needed and the poles are regular.
    powers = np.ones((len(z), order + 1), complex)
    powers[:, 1:] = x + 1j * y
    powers = powers.cumprod(axis=1)
    signs = (-1.0) ** np.arange(order + 1)
    # The polynomials are taken at |z|. Their recurrence runs on differences and on 1 - |z|, as
    # Reinsch's does. The usual one would magnify the rounding of z by l^2 near a pole.
    south = np.where(z < 0, -1.0, 1.0)
    powers *= south ** np.arange(order + 1)
    depth = (x * x + y * y) / (1 + np.abs(z))
    value, change = np.zeros((2, len(z), order + 1))
    value[:] = np.sqrt(np.cumprod(np.r_[1 / (4 * np.pi), 1 + 0.5 / np.arange(1, order + 1)]))
    if convention != "complex":
        value[:, 1:] *= np.sqrt(2)

    for degree, scale in enumerate(_scales(order, convention)):
        if degree > 0:
            m = np.arange(degree)
            growth = np.sqrt((2 * degree + 1) * (degree + m) / ((2 * degree - 1) * (degree - m)))
            old, step = value[:, :degree], change[:, :degree]
            step[:] = ((degree - 1 - m) * step - (2 * degree - 1) * depth * old) / (degree + m)
            step *= growth
            old[:] = growth * old + step
        terms = powers[:, : degree + 1] * (value[:, : degree + 1] * (scale * south**degree))
        block = result[:, degree**2 : (degree + 1) ** 2]
        if convention == "complex":
            block[:, degree::-1], block[:, degree:] = terms.conj(), terms * signs[: degree + 1]
        else:
            block[:, degree::-1], block[:, degree:] = terms.imag, terms.real
    return result


@dataclass(frozen=True, eq=False, repr=False)
class Grid:
    """Points on which functions up to degree L go to and from their coefficients exactly."""

    points: NDArray[np.float64]
    """N x 3 unit vectors."""
    weights: NDArray[np.float64]
    """They are positive, and add up to 4 pi."""
    to_grid: NDArray[Any]
    """N x (L+1)^2: it takes coefficients to the values at the points."""
    from_grid: NDArray[Any]
    """(L+1)^2 x N: it takes values to coefficients. from_grid @ to_grid is the identity."""
    degree: int
    """The points and weights integrate every polynomial up to this degree."""

    def __repr__(self) -> str:
        return f"Grid({len(self.points)} points, {len(self.from_grid)} harmonics)"


def degree_for_grid(sizes: Mapping[int, int], order: int, degree: int | None) -> int:
    """The degree of the smallest set that serves, given the number of points at each degree."""
    least = 2 * checked_order(order)
    if degree is not None and operator.index(degree) < least:
        raise ValueError(f"a grid for L = {order} needs a degree of {least} or more, not {degree}")
    serving = [own for own in sizes if own >= (degree or least)]
    if not serving:
        raise ValueError(
            f"these tables end at degree {max(sizes)}, or L = {max(sizes) // 2}; for degree "
            f"{degree or least}, make the points with tdesign.generate and use tdesign.analyse"
        )
    return min(serving, key=lambda own: (sizes[own], -own))


def grid_on(
    points: NDArray[np.float64],
    weights: NDArray[np.float64],
    degree: int,
    order: int,
    convention: Convention,
) -> Grid:
    to_grid = harmonics(points, order, convention)
    squares = np.repeat(_scales(order, convention) ** 2, 2 * np.arange(order + 1) + 1)
    from_grid = np.multiply(to_grid.T.conj(), weights, order="C")
    from_grid /= squares[:, None]
    return Grid(points, weights, to_grid, from_grid, degree)
