"""The point groups, each with a wedge of the sphere that its images cover once."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
FLIP = np.diag([1.0, -1.0, -1.0])

_GOLDEN = (1 + math.sqrt(5)) / 2
_CYCLE = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])
_FIVE_FOLD = (
    np.array([[1, -_GOLDEN, 1 / _GOLDEN], [_GOLDEN, 1 / _GOLDEN, -1], [1 / _GOLDEN, 1, _GOLDEN]])
    / 2
)
_LEVEL_MIRROR, _UPRIGHT_MIRROR = np.diag([1.0, 1, -1]), np.diag([1.0, -1, 1])
_OTHER_NAMES = dict(
    pair.split("=")
    for line in (
        "none=c1 antipodal=s2 ci=s2 cs=c1h tetrahedral=t octahedral=o icosahedral=i",
        "1=c1 -1=s2 2=c2 m=c1h 2/m=c2h 222=d2 mm2=c2v mmm=d2h 4=c4 -4=s4 4/m=c4h 422=d4 4mm=c4v",
        "-42m=d2d 4/mmm=d4h 3=c3 -3=s6 32=d3 3m=c3v -3m=d3d 6=c6 -6=c3h 6/m=c6h 622=d6 6mm=c6v",
        "-6m2=d3h 6/mmm=d6h 23=t m-3=th 432=o -43m=td m-3m=oh 532=i m-3-5=ih",
    )
    for pair in line.split()
)


class Group(NamedTuple):
    """A point group, with its main axis along z and a two-fold axis across that along x.

    Its wedge has the north pole as its tip, and lies between two azimuths. It ends at the south
    pole, at the equator, or at the edge of a face of the cube or the rhombic triacontahedron.
    """

    generators: list[Array]
    azimuths: Array  # They rise from one side of the wedge to the other, past each corner.
    end: str

    def elements(self) -> Array:
        found = [np.eye(3)]
        for element in found:
            for product in (generator @ element for generator in self.generators):
                if np.abs(np.array(found) - product).max(axis=(1, 2)).min() > 1e-9:
                    found.append(product)
        return np.array(found)

    def depth(self, phi: Array) -> Array:
        """The polar angle at which the wedge ends, for each azimuth."""
        cosine, sine = abs(np.cos(phi)), abs(np.sin(phi))
        if self.end == "cube":
            return np.asarray(np.arctan2(1, np.maximum(cosine, sine)))
        if self.end == "triacontahedron":
            return np.asarray(np.arctan2(1, _GOLDEN * cosine + _GOLDEN**2 * sine))
        return np.full_like(phi, math.pi if self.end == "pole" else math.pi / 2)

    def place(self, share: Array, phi: Array) -> tuple[Array, Array]:
        """The points at a share of the wedge's depth and an azimuth, and the area element there."""
        depth = self.depth(phi)
        theta = share * depth
        sine = np.sin(theta)
        xyz = np.broadcast_arrays(sine * np.cos(phi), sine * np.sin(phi), np.cos(theta))
        return np.stack(xyz, axis=-1), sine * depth


def _turn(fold: float) -> Array:
    cosine, sine = math.cos(2 * math.pi / fold), math.sin(2 * math.pi / fold)
    return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])


def _polyhedral(name: str) -> Group:
    extra, first, last = {  # The azimuths are in eighths of a turn.
        "t": ([], 0, 4),
        "td": ([_LEVEL_MIRROR @ _turn(4)], -1, 1),
        "th": ([_LEVEL_MIRROR], 0, 2),
        "o": ([_turn(4)], -1, 1),
        "oh": ([_turn(4), _LEVEL_MIRROR], 0, 1),
        "i": ([_FIVE_FOLD], 0, 4),
        "ih": ([_FIVE_FOLD, _LEVEL_MIRROR], 0, 2),
    }[name]
    azimuths = np.arange(first, last + 1) * math.pi / 4
    return Group([FLIP, _CYCLE, *extra], azimuths, "triacontahedron" if name[0] == "i" else "cube")


def _axial(family: str, fold: int) -> Group:
    turned_mirror = _LEVEL_MIRROR @ _turn(2 * fold)
    extra, first, last = {  # The azimuths are in units of pi / fold.
        "c": ([], 0, 2),
        "cv": ([_UPRIGHT_MIRROR], 0, 1),
        "ch": ([_LEVEL_MIRROR], 0, 2),
        "s": ([turned_mirror], 0, 2),
        "d": ([FLIP], 0, 2),
        "dh": ([FLIP, _LEVEL_MIRROR], 0, 1),
        "dd": ([FLIP, turned_mirror], -0.5, 0.5),
    }[family]
    azimuths = np.array([first, last]) * math.pi / fold
    return Group([_turn(fold), *extra], azimuths, "pole" if family in ("c", "cv") else "equator")


def point_group(symmetry: str | None) -> Group:
    """The group with this Schoenflies name, in either case, or this Hermann-Mauguin symbol."""
    name = _OTHER_NAMES.get(str(symmetry).lower(), str(symmetry).lower())
    if re.fullmatch("t[dh]?|[oi]h?", name):
        return _polyhedral(name)
    if re.fullmatch(r"c[1-9]\d?[vh]?|d[1-9]\d?[hd]?|s([1-9]\d?)?[02468]", name):
        fold = int(name.strip("cdsvh")) // (2 if name[0] == "s" else 1)
        if 1 <= fold <= 60:
            return _axial(re.sub(r"\d", "", name), fold)
    raise ValueError(
        f"unknown symmetry {symmetry!r}; choose cs, ci, t, td, th, o, oh, i, ih, "
        "cN, cNv, cNh, s2N, dN, dNh or dNd with N up to 60, or a crystal class such as m-3m"
    )
