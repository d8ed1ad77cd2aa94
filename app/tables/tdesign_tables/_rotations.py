"""The smallest set of rotations: a union of cosets, or a rule on the sphere times spins.

designs/catalogue/rotation_sets.cpp makes the same choice, and a test holds the two together.
"""

from __future__ import annotations

import operator
from typing import NamedTuple

import numpy as np

from ._data import Array, CosetEntry, Tables
from ._groups import FLIP
from ._turns import angles_of, are_in, matrices_of


class Cosets(NamedTuple):
    """The rotations Rz(2 pi k / spins) R h, for each row R and each h of the group."""

    rows: Array  # Euler angles, and the weight of the coset.
    group: Array
    spins: int

    @staticmethod
    def of(tables: Tables, entry: CosetEntry, degree: int, particle: Array) -> Cosets:
        matrix, order, row, count = entry["run"]
        rows = np.full((count, 4), 1 / count)
        width = 3 + entry["weighted"]
        rows[:, :width] = tables.numbers[row : row + width * count].reshape(count, width)
        # Elements that differ by a rotation of the particle give the same value.
        left, kept = tables.matrices(matrix, order), []
        while len(left):
            kept.append(left[0])
            left = left[~are_in(particle, left[0].T @ left)]
        return Cosets(rows, np.array(kept), min(entry["spins"], degree + 1))

    def size(self) -> int:
        return len(self.rows) * len(self.group) * self.spins

    def expanded(self) -> tuple[Array, Array]:
        turns = (matrices_of(self.rows)[:, None] @ self.group).reshape(-1, 3, 3)
        spins = np.outer(2 * np.pi * np.arange(self.spins) / self.spins, [1, 0, 0])
        each = len(self.group) * self.spins
        angles = angles_of(turns)[:, None] + spins
        return angles.reshape(-1, 3), np.repeat(self.rows[:, 3] / each, each)


class Product(NamedTuple):
    """The points of a rule as the first two Euler angles, with equally spaced third ones."""

    points: Array
    weights: Array
    fold: int
    spins: int

    @staticmethod
    def of(tables: Tables, catalogue: str, degree: int, particle: Array) -> Product:
        """An n-fold axis shortens the spins n times.

        After them, a two-fold axis across it makes the function even on the sphere, so that half of
        an antipodal rule is enough.
        """
        points, weights = tables.expand(catalogue, degree)
        last = min(degree + 5, tables.catalogues[catalogue][-1]["degree"])
        for odd in range(degree | 1, last + 1, 2) if are_in(particle, FLIP[None])[0] else []:
            pairs, theirs = tables.expand(catalogue, odd)
            # No point of an entry lies on this plane.
            heights = pairs @ [0.31, 0.57, 0.76]
            antipodal = np.abs(np.sort(heights) - np.sort(-heights)).max() < 1e-12
            if antipodal and len(pairs) < 2 * len(points):
                points, weights = pairs[heights > 0], theirs[heights > 0]
        fold = int((particle[:, 2, 2] > 1 - 1e-9).sum())
        weights = weights if catalogue == "rule" else np.ones(len(points))
        return Product(points, weights, fold, degree // fold + 1)

    def size(self) -> int:
        return len(self.points) * self.spins

    def expanded(self) -> tuple[Array, Array]:
        x, y, z = self.points.T
        angles = np.empty((len(x), self.spins, 3))
        angles[..., 0] = np.arctan2(y, x)[:, None]
        angles[..., 1] = np.arctan2(np.hypot(x, y), z)[:, None]
        angles[..., 2] = 2 * np.pi * np.arange(self.spins) / (self.spins * self.fold)
        shares = self.weights / (self.weights.sum() * self.spins)
        return angles.reshape(-1, 3), np.repeat(shares, self.spins)


def smallest(tables: Tables, degree: int, weighted: bool, particle: Array) -> Cosets | Product:
    degree = operator.index(degree)
    best: Cosets | Product = Product.of(tables, "rule" if weighted else "design", degree, particle)
    for entry in tables.cosets:
        _, order, _, count = entry["run"]
        least = count * min(entry["spins"], degree + 1) * max(order // len(particle), 1)
        if (
            entry["degree"] >= degree
            and (weighted or not entry["weighted"])
            and least < best.size()
        ):
            cosets = Cosets.of(tables, entry, degree, particle)
            best = cosets if cosets.size() < best.size() else best
    return best
