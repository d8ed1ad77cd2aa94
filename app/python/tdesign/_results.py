"""What the functions return."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _core


class Progress(NamedTuple):
    """The state of a running `generate` or `prove`."""

    stage: str
    """"start", "solve", "spread", "search", "verify", or a step of a proof."""
    points: int
    iteration: int
    residual: float | None
    seconds: float
    seconds_left: float | None


@dataclass(frozen=True)
class WeightedReport:
    """The findings for unequal weights, which the JSON report has under "weighted"."""

    degree: int
    strength: int | None
    residual: float
    verdict: str
    """"exact", "approximate" or "not exact"."""
    sum: float
    min: float
    max: float
    negative: int
    explained_by_rounding: bool | None
    explained_by_symmetry: str | None = None
    reachable_degree: int | None = None

    def __getitem__(self, name: str) -> Any:
        return self.__dict__[name]


@dataclass(frozen=True)
class ShellReport:
    """The findings for the points of one b-value, one length or one label, by themselves."""

    b: float | None
    length: float | None
    points: int
    degree: int
    strength: int
    residual: float
    verdict: str
    explained_by_rounding: bool | None
    label: float | None = None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Design:
    """Points with the verifier's report. A value that was not computed is None.

    The fields are those of the JSON report, except that `points` is the N x 3 array and `count`
    is N. `verdict` says whether the points are a design, with equal weights.
    """

    points: NDArray[np.float64]
    weights: NDArray[np.float64]
    """They add up to 4 pi, and are equal unless `weighted` is set."""
    count: int
    degree: int
    A: float
    residual: float
    residual_by_degree: NDArray[np.float64]
    tolerance: float
    verdict: str
    strength: int | None
    gradient_norm: float | None
    sigma_min: float | None
    sigma_status: str
    certificate: str
    certified_residual: float | None
    separation: float | None
    covering_radius: float | None
    mesh_ratio: float | None
    duplicates: int | None
    rounding_residual: float | None
    explained_by_rounding: bool | None
    warnings: list[str]
    history: NDArray[np.float64]
    """One row an iteration: its number, the residual, objective, gradient norm and seconds."""
    method: str | None = None
    solver: str | None = None
    evaluator: str | None = None
    start: str | None = None
    symmetry: str | None = None
    orbits: int | None = None
    seed: int | None = None
    threads: int | None = None
    iterations: int | None = None
    evaluations: int | None = None
    attempts: int | None = None
    seconds: float | None = None
    stop_reason: str | None = None
    options: str | None = None
    weighted: WeightedReport | None = None
    is_rule: bool = False
    """Whether the weights are part of the result, so that `save` always writes them."""
    distance: float | None = None
    """An estimate of the angle by which a point must move for an exact design."""
    proved: bool | None = None
    """For an entry of the catalogue, whether an exact one has been proved to lie near it."""
    explained_by_symmetry: str | None = None
    """The symmetry that alone accounts for the degree, if one does."""
    reachable_degree: int | None = None
    """In that case, about the degree that so many points could reach."""
    advice: str | None = None
    """For half a sphere or an octant, what completes it."""
    shells: list[ShellReport] = field(default_factory=list)
    point_group: str | None = None
    """The largest group of the points with their weights, in any orientation."""
    b_values: NDArray[np.float64] | None = None
    """For a diffusion table, the b-value of each point, which `save` writes too."""
    _native: _core.Design | None = field(default=None)
    stages: str | None = None
    """Those that were planned for the run, such as "start, solve, even_out"."""

    def __len__(self) -> int:
        return self.count

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.points, dtype=dtype) if copy else np.asarray(self.points, dtype=dtype)

    def __repr__(self) -> str:
        if self.weighted is not None:
            return (
                f"Design(weighted, degree={self.weighted.degree}, count={self.count}, "
                f"verdict={self.weighted.verdict!r}, residual={self.weighted.residual:.1e})"
            )
        return (
            f"Design(degree={self.degree}, count={self.count}, verdict={self.verdict!r}, "
            f"residual={self.residual:.1e})"
        )

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_native": None}


def wrap(native: _core.Design) -> Design:
    fields = native.describe()
    if fields["weighted"] is not None:
        fields["weighted"] = WeightedReport(**fields["weighted"])
    fields["shells"] = [ShellReport(**shell) for shell in fields["shells"]]
    return Design(**fields, _native=native)


class NoDesignError(RuntimeError):
    """`generate` ended without a design. `best` holds the best points that it reached."""

    def __init__(self, message: str, best: Design) -> None:
        super().__init__(message, best)
        self.best = best

    def __str__(self) -> str:
        return str(self.args[0])


class NoWeightsError(NoDesignError):
    """The points allow exact weights only up to `highest_degree`. `best` is that rule."""

    def __init__(self, message: str, best: Design, highest_degree: int = 0) -> None:
        super().__init__(message, best)
        self.highest_degree = highest_degree
