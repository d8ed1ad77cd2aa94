"""Integration by cells that are halved wherever the function is rough.

A cell is a rectangle in the azimuth and in the share of the wedge's depth. Its 9 x 9 samples give
a series of Legendre polynomials. The first coefficient is the cell's integral, and those of the two
highest degrees show its error in each direction.
"""

from __future__ import annotations

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._groups import Array, Group
from ._integrand import Estimate, Integrand

# These are Clenshaw and Curtis's nodes. They reach the edge of a cell, so a jump cannot slip past
# it as it can with Gauss's. They stay just inside, since f may be 0/0 on a mirror or at a pole.
NODES = -np.cos(np.arange(9) * math.pi / 8) * (1 - 2.0**-13)
TO_SERIES = np.linalg.inv(
    np.polynomial.legendre.legvander(NODES, 8) * np.sqrt(2 * np.arange(9) + 1)
)
_SAMPLES = len(NODES) ** 2

# A cap with this share of a cell's width as its radius always holds one of the cell's nodes.
_WIDEST_GAP = 0.136
# The cells at a named peak get this small, in radians. The cosine of a smaller angle is 1.
_AT_PEAKS = 1e-8


def _share(part: Array, whole: Array) -> Array:
    """The quotient, but at most 1."""
    return part / np.maximum(np.maximum(part, whole), 1e-300)


def _halved(boxes: Array, times: NDArray[Any]) -> tuple[Array, NDArray[np.intp]]:
    """The parts of the boxes, halved so many times in each direction, and the box of each part.

    A box has a row for each direction, with its middle and half its width.
    """
    parents = np.arange(len(boxes))
    for axis, done in itertools.product((0, 1), range(int(times.max(initial=0)))):
        cut = times[parents, axis] > done
        lower = boxes[cut]
        lower[:, axis, 1] /= 2
        upper = lower.copy()
        lower[:, axis, 0] -= lower[:, axis, 1]
        upper[:, axis, 0] += upper[:, axis, 1]
        boxes = np.concatenate([boxes[~cut], lower, upper])
        parents = np.concatenate([parents[~cut], parents[cut], parents[cut]])
    return boxes, parents


def _even_boxes(group: Group, width: float) -> Array:
    depth = group.depth(group.azimuths).max()
    rings = math.ceil(depth / width)
    boxes = []
    for ring, (first, last) in itertools.product(
        range(rings), zip(group.azimuths[:-1], group.azimuths[1:])
    ):
        widest = math.sin(np.clip(math.pi / 2, ring * depth / rings, (ring + 1) * depth / rings))
        count = math.ceil((last - first) * widest / width)
        half = (last - first) / count / 2
        boxes += [
            [[(ring + 0.5) / rings, 0.5 / rings], [first + (2 * k + 1) * half, half]]
            for k in range(count)
        ]
    return np.array(boxes)


def _graded(group: Group, boxes: Array, peaks: Array, most: int) -> Array:
    """Halves the boxes around the peaks again and again, unless they become more than `most`."""
    done = boxes[:0]
    while len(boxes) and len(done) + len(boxes) <= most:
        middles, areas = group.place(boxes[:, 0, 0], boxes[:, 1, 0])
        depth = group.depth(boxes[:, 1, 0])
        sides = boxes[:, :, 1] * np.stack([depth, areas / depth], axis=1)
        radius = np.hypot(*sides.T)
        near = np.zeros(len(boxes), bool)
        for peak in peaks:
            near |= np.linalg.norm(middles - peak, axis=1) < 1.3 * radius
        near &= radius > _AT_PEAKS
        done = np.concatenate([done, boxes[~near]])
        boxes, _ = _halved(boxes[near], sides[near] > 0.5 * radius[near, None])
    return np.concatenate([done, boxes])


class _Cells:
    """Sampled boxes. Each array has the cells as its last axis, and the components before that."""

    def __init__(self, f: Integrand, group: Group, order: int, boxes: Array) -> None:
        share, phi = boxes.transpose(1, 0, 2)[..., :1] + boxes.transpose(1, 0, 2)[..., 1:] * NODES
        points, weights = group.place(share[:, :, None], phi[:, None, :])
        weights = weights * (4 * order * boxes[:, :, 1].prod(axis=1))[:, None, None]
        batches = f.weighted(points.reshape(-1, 3), weights.ravel(), _SAMPLES)
        parts = [self._measured(batch.reshape(len(batch), -1, 9, 9)) for batch in batches]
        self.value, self.size, tails, rates = (
            np.concatenate(part, axis=-1) for part in zip(*parts)
        )
        tails[tails <= f.rounding(self.size) / 4] = 0
        self.boxes = boxes.T
        # Where the coefficients fall quickly, the next ones, which make the error, are smaller yet.
        # Those of a kink fall by no more than a factor of five.
        self.errors = tails * np.minimum(5 * rates, 1) ** 4
        # A cell is rough along a direction if its series does not fall away there.
        self.rough = self.errors > tails.sum(axis=0) / 4
        self.flat = (self.rough & (rates > 0.8)).any(axis=1)
        self.height = tails.sum(axis=0) / weights.max(axis=(1, 2))
        # One sample that stands out from the rest makes the series flat in both directions.
        self.spiky = (self.rough & (rates > 0.7)).all(axis=0)
        self.suspect = self.spiky.any(axis=0)

    @staticmethod
    def _measured(samples: NDArray[Any]) -> tuple[NDArray[Any], Array, Array, Array]:
        """The integrals of f and |f|. Then, for each direction, the size of the last two
        coefficients, and the ratio of each such pair to the one before."""
        series = TO_SERIES @ samples @ TO_SERIES.T
        by_degree = np.stack([np.hypot.reduce(abs(series), axis) for axis in (3, 2)])
        last, before, earlier = (np.hypot.reduce(by_degree[..., k : k + 2], -1) for k in (7, 5, 3))
        # A pair can be small by chance, so the slower of two rates counts (Berntsen and Espelid,
        # 1991).
        rate = np.maximum(_share(last, before), _share(before, earlier))
        size = abs(samples) @ TO_SERIES[0] @ TO_SERIES[0]
        return series[..., 0, 0], size, np.maximum(last, rate * before), rate

    def worst(self, allowed: Array) -> tuple[NDArray[np.intp], NDArray[Any]]:
        """The cells that hold half of the error, and how often to halve each in each direction."""
        scores = (self.errors / np.maximum(allowed, 1e-300)[:, None]).max(axis=1) * (
            self.boxes[1] > 1e-14
        )
        order = np.argsort(-scores.sum(axis=0), kind="stable")
        running = np.cumsum(scores.sum(axis=0)[order])
        chosen = order[: np.searchsorted(running, running[-1] / 2) + (running[-1] > 0)]
        along = scores[:, chosen] >= scores[:, chosen].max(axis=0) / 3
        # A series that has not begun to fall in its one bad direction needs two halvings at least.
        return chosen, (along * (1 + (self.flat[:, chosen] & ~along[::-1]))).T

    def replace(self, chosen: NDArray[np.intp], parts: _Cells) -> None:
        for name, old in vars(self).items():
            setattr(self, name, np.concatenate([np.delete(old, chosen, -1), vars(parts)[name]], -1))

    def beside_finer_rough_cells(self, period: float) -> NDArray[np.intp]:
        """A jump that a small cell has met may go on between the nodes of a larger neighbour."""
        (middles, halves), rough = self.boxes, self.boxes[..., self.rough.any(axis=(0, 1))]
        found = np.zeros(middles.shape[1], bool)
        for first in range(0, rough.shape[2], 64):
            places, sizes = rough[..., first : first + 64, None]
            larger = np.flatnonzero((halves > 6 * sizes.min(axis=1)).any(axis=0))
            apart = abs(places - middles[:, None, larger])
            apart[1] = np.minimum(apart[1], period - apart[1])
            gap = apart - sizes - halves[:, None, larger]
            shares_edge = (gap < -sizes) & (gap[::-1] < sizes[::-1] / 8)
            found[larger] |= (shares_edge & (halves[:, None, larger] > 6 * sizes)).any(axis=(0, 1))
        return np.flatnonzero(found)

    def estimate(self) -> Estimate:
        """The errors of different cells have independent signs, so they add up as squares. But a
        row of cells along a parallel or a meridian all err alike if f changes only across that
        row."""
        parts = [self.errors.sum(axis=0)]
        for middles, own, other in zip(self.boxes[0], self.errors, self.errors[::-1]):
            order = np.argsort(middles, kind="stable")
            starts = np.flatnonzero(np.diff(middles[order], prepend=-math.inf))
            parts.append(np.add.reduceat(np.maximum(own - 20 * other, 0)[:, order], starts, axis=1))
        error = np.sum([np.hypot.reduce(part, 1) for part in parts], axis=0)
        return Estimate(self.value.sum(axis=1), error, self.size.sum(axis=1))


def by_cells(
    f: Integrand, group: Group, peaks: Array, resolution: float
) -> tuple[Estimate, bool] | None:
    """The integral, and whether all that looked rough was followed up.

    There is none if the first cells would take more evaluations than are left.
    """
    elements, width = group.elements(), min(resolution / _WIDEST_GAP, 0.8)
    if 4 * math.pi / width**2 / len(elements) > f.left / _SAMPLES:
        return None
    images = (peaks @ elements).reshape(-1, 3)
    boxes = _graded(group, _even_boxes(group, width), images, f.left // _SAMPLES)
    if len(boxes) > f.left // _SAMPLES:
        return None
    cells = _Cells(f, group, len(elements), boxes)
    while True:
        found = cells.estimate()
        # A spiky cell may show only the foot of a narrow peak, however small its error seems. So it
        # is quartered once, and again for as long as the spike grows.
        chosen = np.flatnonzero(cells.suspect)
        times = np.ones((cells.boxes.shape[-1], 2), int)
        if len(chosen) == 0 and f.is_settled(found):
            chosen = cells.beside_finer_rough_cells(float(np.ptp(group.azimuths)))
        elif len(chosen) == 0:
            chosen, times = cells.worst(np.maximum(f.allowed(found), f.rounding(found.size)))
        if len(chosen) == 0 or f.left < 4 * _SAMPLES:
            return found, len(chosen) == 0
        chosen = chosen[: f.left // (4 * _SAMPLES)]
        boxes, parents = _halved(cells.boxes.T[chosen], times[: len(chosen)])
        parts = _Cells(f, group, len(elements), boxes)
        grown = parts.spiky & (parts.height > 4 * cells.height[:, chosen[parents]])
        parts.suspect = cells.suspect[chosen[parents]] & grown.any(axis=0)
        cells.replace(chosen, parts)
