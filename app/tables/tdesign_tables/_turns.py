"""Rotations in their four forms."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Form = Literal["euler", "bunge", "quaternion", "matrix"]


def _about(axis: int, angles: Array) -> Array:
    """The turns about one of the coordinate axes."""
    i, j = (axis + 1) % 3, (axis + 2) % 3
    turns = np.zeros((len(angles), 3, 3))
    turns[:, axis, axis] = 1
    turns[:, i, i] = turns[:, j, j] = np.cos(angles)
    turns[:, j, i] = np.sin(angles)
    turns[:, i, j] = -turns[:, j, i]
    return turns


def matrices_of(angles: Array) -> Array:
    """Rz(alpha) Ry(beta) Rz(gamma) for each row."""
    return _about(2, angles[:, 0]) @ _about(1, angles[:, 1]) @ _about(2, angles[:, 2])


def angles_of(matrices: Array) -> Array:
    """The Euler angles. Where beta is 0 or pi, gamma makes up for whatever alpha comes out."""
    x, y, z = matrices[:, :, 2].T
    alpha = np.arctan2(y, x)
    row = np.cos(alpha)[:, None] * matrices[:, 1] - np.sin(alpha)[:, None] * matrices[:, 0]
    return np.stack([alpha, np.arctan2(np.hypot(x, y), z), np.arctan2(row[:, 0], row[:, 1])], 1)


def _wrapped(angles: Array) -> Array:
    """From 0 up to 2 pi. The remainder of a tiny negative number is rounded to 2 pi itself."""
    return angles % (2 * np.pi) % (2 * np.pi)


def in_form(angles: Array, form: Form) -> Array:
    if form == "euler":
        return _wrapped(angles)
    if form == "bunge":
        return _wrapped(angles + np.array([np.pi / 2, 0, -np.pi / 2]))
    if form == "matrix":
        return matrices_of(angles)
    if form != "quaternion":
        raise ValueError(f"the form must be euler, bunge, quaternion or matrix, not {form!r}")
    a, b, c = angles.T / 2
    vector = [np.sin(b) * np.sin(c - a), np.sin(b) * np.cos(c - a), np.cos(b) * np.sin(a + c)]
    quaternions = np.stack([*vector, np.cos(b) * np.cos(a + c)], 1)
    return np.where(quaternions[:, 3:] < 0, -quaternions, quaternions)


def are_in(group: Array, turns: Array) -> NDArray[np.bool_]:
    """For each of the turns, whether the group has it."""
    return np.asarray(np.einsum("kij,gij->kg", turns, group).max(axis=1) > 3 - 1e-9)
