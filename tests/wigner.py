"""Wigner's matrices by their recurrence in the degree, in extended precision.

The product takes them from transforms on the sphere, and its search from eigenvectors.
"""

import math

import numpy as np

LONG = np.longdouble


def euler_angles(matrices):
    r = np.asarray(matrices, LONG)
    alpha = np.arctan2(r[:, 1, 2], r[:, 0, 2])
    row = np.cos(alpha)[:, None] * r[:, 1] - np.sin(alpha)[:, None] * r[:, 0]
    beta = np.arctan2(np.hypot(r[:, 0, 2], r[:, 1, 2]), r[:, 2, 2])
    return np.stack([alpha, beta, np.arctan2(row[:, 0], row[:, 1])], axis=1)


def wigner_sums(angles, weights, degree, step=1):
    """For l from 1, the orders m that are multiples of `step`, and those rows of sum w D^l."""
    alpha, beta, gamma = np.asarray(angles, LONG).T
    n = np.arange(-degree, degree + 1)
    m = n[n % step == 0, None]
    # Rotations with the same beta share their d.
    betas, which = np.unique(beta, return_inverse=True)
    left = np.exp(-1j * np.outer(alpha, m)) * np.asarray(weights)[:, None]
    right = np.exp(-1j * np.outer(gamma, n))
    left, right = left.astype(complex), right.astype(complex)
    phases = np.array([left[which == k].T @ right[which == k] for k in range(len(betas))])
    b, first = betas[:, None, None], np.maximum(abs(m), abs(n))
    factorials = np.array([LONG(str(math.factorial(k))) for k in range(2 * degree + 1)])
    seeds = np.sqrt(factorials[2 * first] / factorials[abs(m - n)] / factorials[abs(m + n)])
    seeds = seeds * (-1) ** np.maximum(m - n, 0)
    seeds = seeds * np.sin(b / 2) ** abs(m - n) * np.cos(b / 2) ** abs(m + n)
    before, now = np.zeros_like(seeds), seeds * (first == 0)
    for k in range(1, degree + 1):
        rows = np.flatnonzero(abs(m) <= k)
        part = np.s_[..., rows[0] : rows[-1] + 1, degree - k : degree + k + 1]
        p, q = m[rows].astype(LONG), n[degree - k : degree + k + 1].astype(LONG)
        back = np.sqrt(np.abs(((k - 1) ** 2 - p**2) * ((k - 1) ** 2 - q**2)))
        rising = (2 * k - 1) * (k * np.cos(b) - p * q / max(k - 1, 1)) * now[part]
        rising -= k * back / max(k - 1, 1) * before[part]
        rising /= np.sqrt(np.maximum((k * k - p**2) * (k * k - q**2), 1))
        before[part] = np.where(first[part] == k, seeds[part], rising)
        before, now = now, before
        yield m[rows, 0], (now[part].astype(float) * phases[part]).sum(axis=0)


def projectors(group, degree):
    """Onto the harmonics of each degree that the group's matrices leave alone."""
    mean = np.full(len(group), 1 / len(group))
    return [matrix for _, matrix in wigner_sums(euler_angles(group), mean, degree)]


def residuals(angles, weights, degree, invariants=None, step=1):
    """Each degree's share of the residual. `step` is a number of spins about z that follow."""
    sums = wigner_sums(angles, np.asarray(weights) / math.fsum(weights), degree, step)
    return np.array(
        [
            math.sqrt(2 * k + 3) * np.linalg.norm(s @ invariants[k] if invariants else s)
            for k, (_, s) in enumerate(sums)
        ]
    )
