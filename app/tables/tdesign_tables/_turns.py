"""Rotations in their four forms, and the groups of rotations that a particle may have."""

from __future__ import annotations

import re
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Form = Literal["euler", "bunge", "quaternion", "matrix"]
FLIP = np.diag([1.0, -1.0, -1.0])

_POLYHEDRAL = {
    "tetrahedral": ("tetrahedral", "t", "td", "th"),
    "octahedral": ("octahedral", "o", "oh"),
    "icosahedral": ("icosahedral", "i", "ih"),
}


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


def rotation_group(symmetry: str | None, polyhedral: dict[str, Array]) -> Array:
    """The rotations of a point group. Its main axis is z, and a two-fold axis across that is x."""
    name = "none" if symmetry is None else str(symmetry).lower()
    for group, names in _POLYHEDRAL.items():
        if name in names:
            return polyhedral[group]
    fold = int(name in ("none", "antipodal", "ci", "cs"))
    if re.fullmatch(r"c[1-9]\d?[vh]?|d[1-9]\d?[hd]?", name):
        fold = int(name.strip("cdvh"))
    elif re.fullmatch(r"s([1-9]\d?)?[02468]", name):
        fold = int(name[1:]) // 2
    if not 1 <= fold <= 60:
        raise ValueError(
            f"unknown symmetry {symmetry!r}; choose t, o or i, or cN or dN with N up to 60, or the "
            "Schoenflies name of a group with mirrors, whose rotations then count"
        )
    turns = _about(2, 2 * np.pi * np.arange(fold) / fold)
    return np.concatenate([turns, turns @ FLIP]) if name[0] == "d" else turns


def are_in(group: Array, turns: Array) -> NDArray[np.bool_]:
    """For each of the turns, whether the group has it."""
    return np.asarray(np.einsum("kij,gij->kg", turns, group).max(axis=1) > 3 - 1e-9)
