"""The equations of a set of rotations that is a union of cosets, and their solution.

The set is Rz(2 pi k / s) R_i h, for k below the number s of spins, and h in a group H. Its Wigner
sums vanish by themselves, except in the rows m that are multiples of s and on the vectors that H
leaves alone. A row of unknowns holds the Euler angles of R_i and the logarithm of its weight.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray
from tdesign_tables._turns import angles_of

Array = NDArray[np.float64]
Complex = NDArray[np.complex128]


def phases(angles: Array, degree: int) -> Complex:
    """exp(-i m angle) for m from -degree to degree. A product in doubles would lose two digits."""
    turns = np.outer(angles.astype(np.longdouble), np.arange(-degree, degree + 1))
    return np.asarray(np.exp(-1j * turns), np.complex128)


@cache
def eigenvectors(degree: int) -> Complex:
    """E, such that Wigner's matrix d(beta) is E diag(exp(-i m beta)) E^H."""
    m = np.arange(-degree, degree)
    raising = np.diag(np.sqrt((degree - m) * (degree + m + 1.0)), -1)
    return np.asarray(np.linalg.eigh((raising - raising.T) / 2j)[1], np.complex128)


class Group:
    """A group of rotations, with the harmonics of each degree that it leaves alone."""

    def __init__(self, matrices: Array, degree: int) -> None:
        self.order = len(matrices)
        cosines = (np.trace(matrices, axis1=1, axis2=2) - 1) / 2
        terms = np.cos(np.outer(np.arange(degree + 1), np.arccos(cosines.clip(-1, 1))))
        self.counts = [round(n) for n in (2 * terms.cumsum(axis=0) - 1).mean(axis=1)]
        # The rotations that commute with the group turn one solution into another.
        self.gauge = {0: 0, 1: 1, 3: 3}[self.counts[1]]
        self.angles = angles_of(matrices)
        self.bases: dict[int, Complex] = {}

    def invariants(self, degree: int) -> Complex:
        """An orthonormal basis, from the group's mean of random vectors."""
        if degree not in self.bases:
            count, e = self.counts[degree], eigenvectors(degree)
            trial = np.random.default_rng(0).normal(size=(2 * degree + 1, 2 * count + 4))
            a, b, c = (phases(column, degree)[:, :, None] for column in self.angles.T)
            mean = (a * (e @ (b * (e.conj().T @ (c * trial))))).mean(axis=0)
            self.bases[degree] = np.linalg.svd(mean, full_matrices=False)[0][:, :count]
        return self.bases[degree]

    def equations(self, degree: int, spins: int) -> int:
        return sum(self.counts[n] * (2 * (n // spins) + 1) for n in range(1, degree + 1))


class Cosets:
    def __init__(self, group: Group, degree: int, spins: int) -> None:
        self.group, self.degree, self.spins = group, degree, spins

    def terms(self, rows: Array, slopes: bool) -> tuple[Array, Array]:
        """Each coset's share of each equation, and the degrees of the equations.

        The first index of the shares is the derivative by alpha, beta and gamma, and then the share
        itself, or else that alone.
        """
        t, blocks, degrees = self.degree, [], []
        alpha, beta, gamma = (phases(column, t) for column in rows.T[:3])
        for n in (n for n in range(1, t + 1) if self.group.counts[n]):
            v, e = self.group.invariants(n), eigenvectors(n)
            used = np.flatnonzero(np.abs(v).max(axis=1) > 1e-9)
            v, back, turn = v[used], e[used].conj().T, gamma[:, t - n + used]
            by_order = -1j * np.arange(-n, n + 1)
            for m in range(0, n + 1, self.spins):
                left = alpha[:, t + m, None] * e[n + m] * beta[:, t - n : t + n + 1]
                row = left @ back * turn
                block = [row @ v]
                if slopes:
                    by_beta = (left * by_order) @ back * turn @ v
                    block = [-1j * m * block[0], by_beta, row * by_order[used] @ v, block[0]]
                # Row -m is the conjugate of row m.
                blocks.append(np.array(block) * np.sqrt((2 * n + 1) * (2 if m else 1)))
                degrees += [n] * 2 * v.shape[1]
        weights = np.exp(rows[:, 3:]) / np.exp(rows[:, 3]).sum()
        if not blocks:
            return np.zeros((4, len(rows), 0)), np.zeros(0)
        return np.concatenate(blocks, axis=2).view(np.float64) * weights, np.array(degrees, float)

    def residual(self, rows: Array) -> float:
        return float(np.linalg.norm(self.terms(rows, False)[0][-1].sum(axis=0)))

    def solve(self, rows: Array, free: Sequence[int], steps: int) -> Array:
        """Levenberg-Marquardt in these columns of the rows. It ends early if it stalls."""
        damping, history = 0.1, [np.inf] * 25
        for _ in range(steps):
            terms, degrees = self.terms(rows, True)
            # Dividing by the degree makes the Jacobian's rows alike in length.
            f = terms[3].sum(axis=0) / degrees
            history.append(size := float(np.linalg.norm(f)))
            if size == 0 or size > (0.9 * history[-25] if size > 1e-14 else 0.7 * history[-2]):
                break
            terms[3] -= np.outer(np.exp(rows[:, 3]) / np.exp(rows[:, 3]).sum(), f * degrees)
            jacobian = terms[list(free)].reshape(-1, len(f)) / degrees
            normal, gradient = jacobian @ jacobian.T, jacobian @ f
            floor = 1e-13 * normal.diagonal().max()
            for _ in range(8):
                shift = max(damping * size / len(rows), floor) * np.eye(len(normal))
                trial = rows.copy()
                step = np.linalg.solve(normal + shift, gradient).clip(-1, 1)
                trial[:, free] -= step.reshape(len(free), -1).T
                # Angles near zero keep more digits.
                trial[:, :3] -= 2 * np.pi * np.round(trial[:, :3] / (2 * np.pi))
                if np.linalg.norm(self.terms(trial, False)[0][0].sum(axis=0) / degrees) < size:
                    rows, damping = trial, damping / 3
                    break
                damping *= 4
            else:
                break
        return rows
