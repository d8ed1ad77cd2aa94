"""Proving that an exact design lies nearby."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal

from numpy.typing import ArrayLike

from . import _core
from ._designs import FileName, _claims, _degree, _point_set, _reading, _relay
from ._results import Progress


@dataclass(frozen=True, kw_only=True)
class Proof:
    """The fields of the JSON report of `tdesign prove`. It is true if the proof succeeded."""

    proved: bool
    """Whether an exact design, or an exact rule with positive weights, has been proved to lie
    nearby."""
    radius: float | None
    """Each exact point lies within this angle of the given one, in radians."""
    reason: str | None
    """Why the proof failed."""
    degree: int
    """The degree of the claim."""
    points: int
    """The number of points."""
    weighted: bool
    """Whether the claim is about a weighted rule."""
    weight_radius: float | None
    """Each exact weight is within this share of the mean weight from the given one."""
    symmetry: str | None
    """The group of the proof, which may be larger than the one that `generate` was given. After a
    failure it is the first that was tried."""
    equations: int | None
    """The number of equations under that group."""
    unknowns: int | None
    """The number of unknowns under that group."""
    residual_bound: float | None
    """The theorem's eta. There is none if the symmetry leaves no equations."""
    sigma_bound: float | None
    """The theorem's sigma."""
    lipschitz_bound: float | None
    """The theorem's L."""
    seconds: float
    """The time that the proof took."""
    rows: list[tuple[Decimal, ...]] = field(repr=False)
    """With `digits`: x, y and z of each exact point, and a rule's weights, with a sum of 4 pi."""

    def __bool__(self) -> bool:
        return self.proved


def prove(
    points: ArrayLike | FileName,
    degree: int | None = None,
    *,
    order: int | None = None,
    weighted: bool = False,
    weights: ArrayLike | None = None,
    digits: int | None = None,
    output: FileName | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    columns: str | None = None,
    dataset: str | None = None,
    normalise: bool = False,
    skip_empty: bool = False,
    axes: bool = False,
    expand: str | None = None,
    equal_weights: bool = False,
) -> Proof:
    """Prove that an exact design lies near an array, a Design or a file. A failure is a result.

    Unequal weights make it the proof of a rule with positive weights, and so does `weighted`.
    `output` is a text or CSV file for the exact points, to `digits` digits or else 32.
    """
    claims = _claims(points, equal_weights)
    as_rule = weighted or weights is not None or bool(claims.get("is_rule"))
    point_set = _point_set(points, weights, **_reading(locals()))
    options = {
        "degree": _degree(degree, order) or claims.get("degree"),
        "weighted": as_rule and not equal_weights,
        "digits": digits,
        "output": output,
        "force": force,
        "threads": threads,
    }
    fields = _core.prove(point_set, options, _relay(progress))
    fields["rows"] = [tuple(map(Decimal, row)) for row in fields["rows"]]
    return Proof(**fields)
