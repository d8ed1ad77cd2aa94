"""What the functions return."""

from dataclasses import InitVar, dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _core


class Progress(NamedTuple):
    """The state of a running `generate` or `prove`."""

    stage: str
    """It is `start`, `solve`, `spread`, `search`, `verify`, or a step of a proof."""
    points: int
    """The number of points that is being tried."""
    iteration: int
    """The iterations so far."""
    residual: float | None
    """The present residual, if there is one."""
    seconds: float
    """The time so far."""
    seconds_left: float | None
    """An estimate of the time that is still needed."""


@dataclass(frozen=True)
class WeightedReport:
    """The figures of a rule's weights, with a copy of its findings. JSON calls it "weighted"."""

    degree: int
    """The degree at which the rule was judged."""
    strength: int | None
    """The highest degree within the tolerance."""
    residual: float
    """The residual with the weights, on the same scale as that of a design."""
    verdict: str
    """It is `exact`, `approximate` or `not exact`, by the same thresholds as for a design."""
    sum: float
    """The sum of the weights as they were given."""
    min: float
    """The least weight, divided by the mean."""
    max: float
    """The largest weight, divided by the mean."""
    negative: int
    """The number of negative weights."""
    explained_by_rounding: bool | None
    """Whether the file's few digits account for the residual."""
    explained_by_symmetry: str | None = None
    """The symmetry that alone accounts for the degree, if one does."""
    reachable_degree: int | None = None
    """In that case, about the degree that so many points could reach."""


@dataclass(frozen=True)
class ShellReport:
    """The findings for the points of one b-value, one length or one label, by themselves."""

    b: float | None
    """The shell's b-value, if shells are told apart by that."""
    length: float | None
    """The length of its vectors, if they are told apart by that."""
    points: int
    """The number of its points."""
    degree: int
    """The degree at which it was judged."""
    strength: int
    """The highest degree within the tolerance."""
    residual: float
    """Its residual."""
    verdict: str
    """Its verdict, as for a whole set."""
    explained_by_rounding: bool | None
    """Whether the file's few digits account for the residual."""
    label: float | None = None
    """Its number, if a column numbers the shells."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Design:
    """Points with the verifier's report. A value that was not computed is None.

    The fields are those of the JSON report, except that `points` is the N x 3 array and `count`
    is N. All findings are about the points with their weights.
    """

    points: NDArray[np.float64]
    """N x 3 unit vectors."""
    weights: NDArray[np.float64]
    """They add up to 4 pi, and are equal unless `weighted` is set."""
    count: int
    """The number of points, N."""
    degree: int
    """The degree t at which the points were judged."""
    A: float
    """The square of the residual, which is what Xu and An minimise."""
    residual: float
    """The worst error in the mean of a polynomial of degree t whose mean square is 1."""
    residual_by_degree: NDArray[np.float64]
    """What each degree adds, from degree 1. Up to t, the squares add up to `A`."""
    tolerance: float
    """The largest residual that counts as a design."""
    verdict: str
    """It is `design` if the set is exact with its weights, or else `approximate` or `not a design`.
    A degree that symmetry alone gives, below half of `reachable_degree`, passes only if asked
    for."""
    strength: int | None
    """From `verify`, the highest degree within the tolerance."""
    gradient_norm: float | None
    """The norm of the gradient of `A` along the sphere, for equal weights."""
    sigma_min: float | None
    """The least singular value of the matrix of harmonics at the points. Below (t+1)^2 points it is
    the N-th singular value."""
    sigma_status: str
    """That value is `exact` or `converged`. There is none if it was `skipped`, or if the search
    ended with only an `upper_bound`."""
    certificate: str
    """Xu and An's test, which the verdict does not need. It `holds` if `sigma_min` is known,
    `certified_residual` is at most 1e-3, and the verdict is not `not a design`; otherwise it
    `fails`. It is `unknown` without `sigma_min`, and `not_applicable` to a rule or
    below (t+1)^2 points."""
    certified_residual: float | None
    """The bound on the residual that follows from the gradient and `sigma_min`."""
    separation: float | None
    """The angle between the two closest points, in radians."""
    covering_radius: float | None
    """The radius of the largest cap without a point, in radians."""
    mesh_ratio: float | None
    """Twice the covering radius, divided by the separation. There is none if points coincide."""
    duplicates: int | None
    """The number of points within 1e-9 of an earlier one."""
    rounding_residual: float | None
    """The residual that rounding to the file's digits would cause."""
    explained_by_rounding: bool | None
    """Whether that accounts for the residual."""
    warnings: list[str]
    """The warnings, as the command prints them."""
    history: NDArray[np.float64]
    """One row for each iteration: its number, residual, objective, gradient norm and seconds."""
    method: str | None = None
    """From `generate`, as the next fields are: `auto` or `paper`."""
    solver: str | None = None
    """The last solver that was used."""
    evaluator: str | None = None
    """The last evaluator that was used."""
    start: str | None = None
    """How the first points were made, or `catalogue` if a search fell back on that."""
    symmetry: str | None = None
    """The group that the points were given."""
    orbits: int | None = None
    """The number of its orbits."""
    seed: int | None = None
    """The seed of the random starts."""
    threads: int | None = None
    """The number of threads that the work was laid out for."""
    iterations: int | None = None
    """Those of the solves that led to the points, without making the start or spreading."""
    evaluations: int | None = None
    """The evaluations of the objective, counted in the same way."""
    attempts: int | None = None
    """How many starts were tried."""
    seconds: float | None = None
    """The time that the run took."""
    stop_reason: str | None = None
    """It is `converged`, `stalled`, `max_iterations`, `time_limit` or `interrupted`, or one of the
    paper's tests: `gradient_tolerance`, `value_change` or `step_length`."""
    options: str | None = None
    """The options that repeat the run. They name files without their folders."""
    weighted: WeightedReport | None = None
    """For a rule, the figures of its weights."""
    is_rule: bool = False
    """Whether the weights are part of the result, so that `save` writes them."""
    distance: float | None = None
    """An estimate, and no bound, of the angle by which a point must move for an exact design. Only
    a set that is nearly a design has one."""
    proved: bool | None = None
    """For an entry of the catalogue, whether an exact one has been proved to lie near it."""
    explained_by_symmetry: str | None = None
    """The symmetry that alone accounts for the degree, if one does."""
    reachable_degree: int | None = None
    """In that case, about the degree that so many points could reach."""
    advice: str | None = None
    """For a set of no degree, the options that would complete it, as for half a sphere or an
    octant."""
    shells: list[ShellReport] = field(default_factory=list)
    """The findings for each shell of a diffusion table, by itself."""
    point_group: str | None = None
    """From `verify`, the largest group of the points with their weights, in any orientation."""
    b_values: NDArray[np.float64] | None = None
    """For a diffusion table, the b-value of each point, which `save` writes too.
    `dataclasses.replace(design, b_values=b)` gives them to any other set."""
    _native: InitVar[_core.Design | None] = None
    stages: str | None = None
    """The stages that were planned for the run, such as `start, solve, even_out`."""

    largest_move: float | None = None
    """The largest angle by which a point of a start file has moved, in radians."""

    def __post_init__(self, _native: _core.Design | None) -> None:
        # It is no field, so that dataclasses.asdict passes over it. dataclasses.replace keeps it.
        object.__setattr__(self, "_native", _native)

    def __len__(self) -> int:
        return self.count

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.points, dtype=dtype) if copy else np.asarray(self.points, dtype=dtype)

    def __repr__(self) -> str:
        kind = "weighted, " if self.weighted else ""
        return (
            f"Design({kind}degree={self.degree}, count={self.count}, "
            f"verdict={self.verdict!r}, residual={self.residual:.1e})"
        )

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_native": None}


def native_of(design: Design) -> _core.Design | None:
    """The native half that made the design, which holds its labels. A pickled design has none."""
    native: _core.Design | None = vars(design)["_native"]
    return native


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
