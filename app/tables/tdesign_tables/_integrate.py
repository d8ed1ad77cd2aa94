"""Integrals over the sphere to a tolerance, with NumPy alone.

Rules of rising degree are the cheapest way while their results draw together quickly, or while the
function still oscillates between their points. Otherwise it is rough somewhere, and cells take
over.

The packages tdesign and tdesign_tables both hold this file and those that it imports.
"""

from __future__ import annotations

import math
import operator
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._cells import NODES, TO_SERIES, by_cells
from ._groups import Array, Group, point_group
from ._harmonics import checked_points, normalised
from ._integrand import Estimate, Function, Integrand

Rules = Callable[[int], tuple[Array, Array]]

# The degrees of the rules that are tried in turn. Each has about 1.6 times as many points as the
# one before. They go on in that way beyond the tables.
_DEGREES = (14, 19, 25, 32, 41, 52, 65, 83, 104, 131, *(round(131 * 1.29**k) for k in range(1, 18)))
LAST_IN_TABLES = 131
# From this degree on, a rule must be clearly better than the one before.
_FIRST_JUDGED = 52
# A cap of this radius, divided by a rule's degree, always holds one of its points.
_WIDEST_GAP = 5.2


@dataclass(frozen=True, eq=False)
class Integral:
    """What `integrate` has found. `value` and `error` have the shape of one value of f."""

    value: Any
    """The integral over the unit sphere, whose area is 4 pi."""
    error: Any
    """An estimate, and no bound, of the absolute error."""
    converged: bool
    """Whether that estimate meets the tolerance, with samples as close as `resolution` asks."""
    degree: int
    """The degree of the last rule that was applied, even if cells then took over. It may be 0."""
    evaluations: int
    """The number of points at which f was evaluated."""


def _turned(points: Array, degree: int) -> Array:
    """Rules that share a symmetry with f, or with each other, would make the same error. So each
    is turned about the three axes, by irrational parts of a turn that its degree fixes."""
    x, y, z = points.T
    for root in (2, 3, 5):
        angle = 2 * math.pi * (degree * math.sqrt(root) % 1)
        cosine, sine = math.cos(angle), math.sin(angle)
        x, y, z = z, cosine * x - sine * y, sine * x + cosine * y
    return np.stack([x, y, z], axis=1)


def _gauss(first: float, last: float, waves: float) -> tuple[Array, Array]:
    """Gauss's nodes and weights on an interval, in which a function's phase grows by `waves`."""
    nodes, weights = np.polynomial.legendre.leggauss(math.ceil(waves / 4 + 1.5 * waves ** (1 / 3)))
    return first + (last - first) * (nodes + 1) / 2, weights * (last - first) / 2


def _wedge_rule(group: Group, degree: int) -> tuple[Array, Array]:
    """A product rule on the group's wedge that is about as good as a whole rule of this degree."""
    first, last = group.azimuths[[0, -1]]
    depth = group.depth(group.azimuths).max()
    if group.end in ("pole", "equator"):
        count = math.floor(degree * (last - first) / (2 * math.pi)) + 1
        phi, across = first + (last - first) * (np.arange(count) + 0.5) / count, np.ones(count)
        z, down = np.polynomial.legendre.leggauss(2 * (degree // 4 + 1))
        inside = np.arccos(z) < depth
        share, down = np.arccos(z[inside]) / depth, (down / np.sqrt(1 - z * z))[inside]
    else:
        parts = [
            _gauss(a, b, degree * (b - a) * math.sin(depth))
            for a, b in zip(group.azimuths[:-1], group.azimuths[1:])
        ]
        phi, across = np.concatenate(parts, axis=1)
        share, down = _gauss(0, 1, degree * depth)
    points, areas = group.place(share[:, None], phi)
    weights = (areas * down[:, None] * across).ravel()
    return points.reshape(-1, 3), weights * (4 * math.pi / weights.sum())


def _scattered(group: Group, count: int) -> tuple[Array, Array]:
    """The shares of its depth and the azimuths of some points that are spread over the wedge."""
    first, last = group.azimuths[[0, -1]]
    return (np.arange(count) + 2) / (count + 3), first + (last - first) * (
        (np.arange(count) + 1) * 0.618 % 1
    )


def _confirm_symmetry(f: Integrand, group: Group, name: str) -> None:
    points, _ = group.place(*_scattered(group, 6))
    values = f(np.concatenate([points, *(points @ g.T for g in group.generators)]))
    images = values.reshape(-1, len(points), values.shape[1])
    allowed = max(f.rtol, 1e4 * f.epsilon) * abs(values).max(axis=0) + f.atol / (4 * math.pi)
    for image, row, column in np.argwhere(abs(images - images[0]) > allowed)[:1]:
        raise ValueError(
            f"f does not have the symmetry {name!r}: it is {images[0, row, column]} at "
            f"{points[row].tolist()}, but {images[image, row, column]} at that point's image "
            f"{(group.generators[image - 1] @ points[row]).tolist()}"
        )


def _oscillates(f: Integrand, group: Group, degree: int) -> tuple[bool, bool]:
    """Whether f has waves of about this degree in most places, along meridians and across them."""
    share, phi = (column[:, None] for column in _scattered(group, 9))
    _, area = group.place(share, phi)
    steps, depth = NODES * 8 / degree, group.depth(phi)
    arcs = [
        group.place(share + steps / depth, phi)[0],
        group.place(share, phi + steps * depth / area)[0],
    ]
    values = f(np.reshape(arcs, (-1, 3))).T.reshape(-1, 2, len(share), len(NODES))
    series = abs(values @ TO_SERIES.T)
    noise = 1e3 * f.epsilon * abs(values).max(axis=-1)
    wavy = series[..., 7:].sum(axis=-1) > 0.003 * series[..., 1:].sum(axis=-1) + noise
    along, across = wavy.any(axis=0).mean(axis=1) > 0.4
    return along, across


def _bandwidth(f: Integrand, allowed: Array, least: int, most: int) -> int:
    """The highest degree at which f matters on three great circles, or 0 if above `most`."""
    count = 2 ** math.ceil(math.log2(4 * least))
    while count < 4 * most + 8 and 3 * count < f.left / 4:
        angles = 2 * math.pi * np.arange(count) / count
        circle = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1)
        circles = np.concatenate([_turned(np.roll(circle, k, axis=1), 1) for k in range(3)])
        values = np.concatenate(list(f.weighted(circles, np.full(3 * count, 1 / count))), axis=1)
        heights = abs(np.fft.fft(values.reshape(-1, 3, count))).max(axis=1)
        matters = (heights > allowed[:, None] / 10).any(axis=0)
        highest = int(abs(np.fft.fftfreq(count, 1 / count))[matters].max(initial=0))
        if highest < 0.45 * count:
            return highest * (highest <= most)
        count *= 2
    return 0


class _Climb:
    """Applies ever larger rules, for as long as that promises to be the cheaper way."""

    def __init__(self, f: Integrand, group: Group, rules: Rules | None) -> None:
        self._f, self._group, self._rules = f, group, rules
        self._changes: list[Array] = []
        self.found: Estimate | None = None
        self.degree = 0

    def _apply(self, degree: int) -> Estimate | None:
        # A rule is not even made if it is bound to be too large.
        if self._rules is not None and (degree + 1) ** 2 / 3 > self._f.left:
            return None
        points, weights = self._rules(degree) if self._rules else _wedge_rule(self._group, degree)
        if len(points) > self._f.left:
            return None
        batches = self._f.weighted(_turned(points, degree) if self._rules else points, weights)
        value, size = np.sum([(part.sum(axis=1), abs(part).sum(axis=1)) for part in batches], 0)
        self._changes.append(abs(value - self.found.value) if self.found else size.real)
        # The last change is about the error of the smaller rule. But two rules can agree by chance,
        # so it counts for no less than the two changes before it would predict.
        earliest, earlier, last = ([size.real] * 2 + self._changes)[-3:]
        predicted = earlier * (earlier / np.maximum(np.maximum(earliest, earlier), 1e-300))
        self.degree, self.found = (
            degree,
            Estimate(value, 2 * np.maximum(last, predicted), size.real),
        )
        return self.found

    def _has_fallen(self, found: Estimate, factor: float, steps: int) -> bool:
        """Whether each component's change is rounding, or so much below one of the `steps`."""
        bounds = [self._changes[-1 - k] / factor**k for k in range(1, steps + 1)]
        return bool(np.all(self._changes[-1] <= np.max([self._f.rounding(found.size), *bounds], 0)))

    def run(self, max_degree: int, resolution: float) -> bool:
        """Returns whether the last rule's result can be trusted."""
        f, wavy, has_leapt = self._f, False, False
        degrees = [own for own in _DEGREES if 1.15 * own < max_degree] + [max_degree]
        while degrees:
            degree = degrees.pop(0)
            is_dense = degree * resolution >= _WIDEST_GAP
            if (
                not is_dense
                and self.found
                and np.all(self.found.error <= f.rounding(self.found.size))
            ):
                continue
            if (found := self._apply(degree)) is None:
                return False
            if len(self._changes) < 3:
                continue
            # Once the rules pass the degree of f's waves, they agree too well for it to be chance.
            if wavy and self._has_fallen(found, 1e3, 1):
                self.found = found = found._replace(error=2 * self._changes[-1])
            is_quick = self._has_fallen(found, 3, 2)
            if is_quick and is_dense and f.is_settled(found):
                return True
            if degree >= _FIRST_JUDGED and not is_quick:
                along, across = (
                    _oscillates(f, self._group, degree) if f.left > 200 else (False, False)
                )
                # Cells follow waves that line up with the axis of a wedge with fewer points.
                wavy = (along and across) or ((along or across) and self._rules is not None)
                if not wavy:
                    return False
                if self._rules is not None and not has_leapt:
                    degrees, has_leapt = self._leap(found, max_degree) or degrees, True
        return False

    def _leap(self, found: Estimate, max_degree: int) -> list[int]:
        """The degrees to go on with, if the rules in between are bound to fail. The second is close
        to the first, since it only has to confirm it."""
        allowed = np.maximum(self._f.allowed(found), 10 * self._f.rounding(found.size))
        least = 1.05 * _bandwidth(self._f, allowed, self.degree, max_degree)
        halfway = [round(math.sqrt(_DEGREES[k] * b)) for k, b in enumerate(_DEGREES[1:])]
        fine = [own for own in sorted([*_DEGREES, *halfway]) if least <= own < max_degree / 1.05]
        return [*fine[:3], *fine[4::2], max_degree] if fine and least > self.degree else []


def integral(
    function: Function,
    rules: Rules,
    limit: int,
    *,
    rtol: float,
    atol: float,
    max_degree: int,
    symmetry: str | None,
    peaks: ArrayLike | None,
    resolution: float,
    max_evaluations: int,
) -> Integral:
    """This is `integrate`, with the `rules` of one package, which go up to the degree `limit`."""
    if not (0 <= rtol < math.inf and 0 <= atol < math.inf):
        raise ValueError(f"rtol and atol must be finite and not negative, not {rtol} and {atol}")
    if not _DEGREES[2] <= operator.index(max_degree) <= limit:
        raise ValueError(f"max_degree must be from {_DEGREES[2]} to {limit}, not {max_degree}")
    if not resolution > 0:
        raise ValueError(f"the resolution must be a positive angle in radians, not {resolution}")
    if not 300 <= max_evaluations < math.inf:
        raise ValueError(f"max_evaluations must be finite and at least 300, not {max_evaluations}")
    f, group = Integrand(function, rtol, atol, int(max_evaluations)), point_group(symmetry)
    named = (
        np.empty((0, 3))
        if peaks is None or np.size(peaks) == 0
        else normalised(checked_points(np.atleast_2d(peaks)))
    )
    is_symmetric = len(group.elements()) > 1
    if is_symmetric:
        _confirm_symmetry(f, group, str(symmetry))

    climb = _Climb(f, group, None if is_symmetric else rules)
    trusted = len(named) == 0 and climb.run(max_degree, resolution)
    found = climb.found
    refined = None if trusted else by_cells(f, group, named, resolution)
    # Cells that have run out of evaluations may be further off than the last rule was.
    if refined and (
        f.is_settled(refined[0]) or found is None or refined[0].error.max() < found.error.max()
    ):
        found, trusted = refined
    if found is None:
        raise ValueError(
            f"the cells around the peaks need more than max_evaluations={max_evaluations}"
        )

    error = np.maximum(found.error, f.rounding(found.size) / 16)
    converged = trusted and found.size.any() and np.all(error <= f.allowed(found))
    if not converged:
        warnings.warn(
            f"the integral has not converged: {_cause(f, found, trusted)}",
            RuntimeWarning,
            stacklevel=3,
        )
    shape = f.shape or ()
    return Integral(
        found.value.reshape(shape)[()],
        error.reshape(shape)[()],
        bool(converged),
        climb.degree,
        f.evaluations,
    )


def _cause(f: Integrand, found: Estimate, trusted: bool) -> str:
    if not found.size.any():
        return f"f was zero at all {f.evaluations} points; name its peaks, or lower the resolution"
    if not f.is_settled(found):
        return (
            f"its error may be {found.error.max():.1e} after {f.evaluations} evaluations; raise "
            "max_evaluations or rtol, or give atol if the integral is near zero"
        )
    if not trusted:
        return "max_evaluations does not allow samples as close as the resolution asks"
    return "the tolerance is below the rounding of the values of f"
