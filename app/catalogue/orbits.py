"""Rules whose group contains Th, solved with a singular value decomposition in extended precision.

The program's solvers work with J'J, and so end at a condition number near 1e7. Lebedev's rules pass
that at degree 65.
"""

import itertools
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
LONG = np.longdouble
SIGNS = np.array([np.diag(signs) for signs in itertools.product((1, -1), repeat=3)], LONG)


@cache
def cosets(group: str) -> Array:
    """One element for each coset of the three coordinate mirrors. `group` is th, oh or ih."""
    one = np.eye(3, dtype=LONG)
    cycles = [np.roll(one, k, axis=0) for k in range(3)]
    phi = (1 + np.sqrt(LONG(5))) / 2
    five_fold = np.array([[1, phi, phi - 1], [-phi, phi - 1, 1], [phi - 1, -1, phi]]) / 2
    rest = {
        "th": [one],
        "oh": [one, one[[1, 0, 2]]],
        "ih": [np.linalg.matrix_power(five_fold, k) for k in range(5)],
    }
    return np.array([cycle @ other for other in rest[group] for cycle in cycles])


def elements(group: str) -> Array:
    return np.asarray((SIGNS[:, None] @ cosets(group)).reshape(-1, 3, 3))


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True)))


def even_harmonics(points: Array, degree: int) -> list[Array]:
    """For each even degree, the harmonics with cos(m phi) for even m, whose mean square is 1.

    They are polynomials in x, y and z, so that a complex step gives their derivatives.
    """
    x, y, z = points.T
    real = x.real.dtype
    orders = np.arange(0, degree + 1, 2).astype(real)[:, None]
    cosine, sine, start, starts = np.ones_like(x), np.zeros_like(x), np.sqrt(real.type(2)), []
    for m in np.arange(degree + 1).astype(real):
        starts.append(start * cosine if m else cosine)
        cosine, sine = cosine * x - sine * y, sine * x + cosine * y
        start *= np.sqrt((2 * m + 3) / (2 * m + 2))
    before, now = np.zeros((2, len(orders), len(x)), x.dtype)
    blocks = []
    for n in range(degree + 1):
        m = orders[: (n + 1) // 2]
        rise = np.sqrt((4 * n * n - 1) / (n * n - m * m))
        fall = np.sqrt(((n - 1) ** 2 - m * m) / abs(4 * (n - 1) ** 2 - 1))
        before[: len(m)] = rise * (z * now[: len(m)] - fall * before[: len(m)])
        before, now = now, before
        if n % 2 == 0:
            now[n // 2] = starts[n]
            blocks.append(now[: n // 2 + 1].copy())
    return blocks


class Rule(NamedTuple):
    """One point of each orbit, and the weights of the whole orbits, which add up to 1."""

    group: str
    points: Array
    weights: Array

    @staticmethod
    def folded(group: str, points: Array, weights: Array) -> "Rule":
        """From all the points of a rule that has the group."""
        images = np.einsum("gij,nj->ngi", elements(group).astype(float), points)
        highest = images[np.arange(len(points)), (images @ [0.13, 0.29, 0.95]).argmax(axis=1)]
        keys = highest @ [0.83, 0.47, 0.31]
        order = np.argsort(keys)
        starts = np.flatnonzero(np.diff(keys[order], prepend=-9) > 1e-10)
        shares = np.add.reduceat(weights[order].astype(LONG), starts)
        rule = Rule(group, highest[order[starts]].astype(LONG), shares / shares.sum())
        return rule._replace(points=unit((rule.confiners() @ rule.points[..., None])[..., 0]))

    def images(self) -> Array:
        return np.asarray(np.einsum("gij,nj->ngi", elements(self.group), self.points))

    def stabilisers(self) -> Array:
        return np.asarray(np.abs(self.images() - self.points[:, None]).max(axis=2) < 1e-9)

    def confiners(self) -> Array:
        """The projectors onto each point's mirror or axis."""
        fixing = self.stabilisers().astype(LONG)
        sums = np.einsum("ng,gij->nij", fixing, elements(self.group))
        return np.asarray(sums / fixing.sum(axis=1)[:, None, None])

    def rows(self) -> Array:
        """All the points, each with its weight."""
        rows = []
        for images, weight in zip(self.images().astype(float), self.weights, strict=True):
            alike = np.abs(images[:, None] - images).max(axis=2) < 1e-9
            distinct = images[~np.tril(alike, -1).any(axis=1)]
            rows += [[*image, 4 * np.pi * float(weight) / len(distinct)] for image in distinct]
        return np.array(rows)


class Equations:
    """Those of the invariant harmonics up to a degree, for rules with the orbits of `pattern`."""

    def __init__(self, pattern: Rule, degree: int) -> None:
        self.group, self.degree, self.confiners = pattern.group, degree, pattern.confiners()
        trial = unit(np.random.default_rng(0).normal(size=(degree + 9, 3)))
        self.bases = []
        for block in self.averaged(trial):
            vectors, sizes, _ = np.linalg.svd(block, full_matrices=False)
            self.bases.append(vectors[:, sizes > 1e-6].T)
        counts = [len(basis) for basis in self.bases]
        self.degrees = np.repeat(np.arange(0, degree + 1, 2), counts)

    def averaged(self, points: Array) -> list[Array]:
        images = np.einsum("gij,nj->ngi", cosets(self.group).astype(points.dtype), points)
        blocks = even_harmonics(images.reshape(-1, 3), self.degree)
        return [block.reshape(len(block), len(points), -1).mean(axis=2) for block in blocks]

    def invariants(self, points: Array) -> Array:
        pairs = zip(self.bases, self.averaged(points), strict=True)
        return np.concatenate([basis @ block for basis, block in pairs])

    def residuals(self, rule: Rule) -> Array:
        sums = [block @ rule.weights for block in self.averaged(rule.points)]
        sums[0] -= 1
        pairs = zip(self.bases, sums, strict=True)
        return np.concatenate([basis @ part.astype(float) for basis, part in pairs])

    def misfit(self, rule: Rule) -> float:
        return float(np.linalg.norm(self.residuals(rule)))

    def linearised(self, rule: Rule) -> tuple[Array, Array]:
        """The Jacobian, and the direction in which each of its first columns moves each point.

        A point moves in units of the spacing, and a weight by its logarithm.
        """
        points, weights = rule.points.astype(float), rule.weights.astype(float)
        tangential = self.confiners.astype(float) - points[:, :, None] * points[:, None]
        sizes, vectors = np.linalg.eigh(tangential)
        tangents = (vectors * (sizes[:, None] > 0.5)).transpose(2, 0, 1)[1:] / self.degree
        values = [self.invariants(points + 1e-30j * tangent) for tangent in tangents]
        blocks = [*(value.imag * 1e30 for value in values), values[0].real]
        return np.concatenate([block * weights for block in blocks], axis=1), tangents

    def moved(self, rule: Rule, tangents: Array, step: Array) -> Rule:
        *moves, growth = step.reshape(3, -1).astype(LONG)
        points = rule.points + (tangents * np.array(moves)[..., None]).sum(axis=0)
        points = unit((self.confiners @ points[..., None])[..., 0])
        return Rule(rule.group, points, rule.weights * np.exp(growth.clip(-1, 1)))

    def stepped(self, rule: Rule, damping: float) -> Rule:
        """One step of Levenberg-Marquardt, with a correction for its curvature."""
        jacobian, tangents = self.linearised(rule)
        left, values, right = np.linalg.svd(jacobian, full_matrices=False)
        inverse = left * (values / (values**2 + damping**2)) @ right
        here = self.residuals(rule)
        step = -here @ inverse
        ahead, behind = (self.residuals(self.moved(rule, tangents, s * step)) for s in (1, -1))
        bend = -(ahead + behind - 2 * here) / 2 @ inverse
        return self.moved(rule, tangents, step + bend * (bend @ bend < step @ step))

    def solved(self, rule: Rule, patience: int = 12) -> Rule | None:
        """An exact rule, unless so many steps in a row gain less than a fifth.

        A long step along a small singular vector leaves the floor of a curved valley. So it is
        judged only after more damped steps, each with a new Jacobian, have led back to the floor.
        """
        size = self.misfit(rule)
        damping, history = size, [np.inf] * patience
        while size > 2e-19 * self.degree and size < 0.8 * history[-patience]:
            history.append(size)
            trial, corrections = self.stepped(rule, damping), 0
            while (left := self.misfit(trial)) >= size and corrections < 8:
                trial = self.stepped(trial, max(damping, 0.01 * left**0.5))
                corrections += 1
            if left < size:
                rule, size = trial, left
                damping /= 5 if corrections < 2 else 2 if corrections < 5 else 1
            elif size < 1e-16:
                break
            else:
                damping *= 3
        return rule if size < 1e-15 else None
