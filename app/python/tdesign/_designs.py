"""Generating, verifying, reading and writing."""

import operator
import os
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._results import Design, NoDesignError, NoWeightsError, Progress, native_of, wrap

FileName = str | os.PathLike[str]
Sigma = Literal["auto", "full", "skip"]
_OPTIONS = {
    name: row
    for row in _core.options()
    for name in (row["name"], row["alias"])
    if name and row["purpose"] == "generate"
}
_READING = {"weighted", *(row["name"] for row in _core.options() if row["purpose"] == "read")}
_NAMED_STARTS = _OPTIONS["start"]["choices"].split(", ")


def _warn(messages: list[str], depth: int) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=depth + 1)


def _relay(progress: Callable[[Progress], object] | None) -> Callable[..., object] | None:
    """The native half reports a Progress as its bare fields."""
    return None if progress is None else lambda *state: progress(Progress(*state))


def _real_array(values: ArrayLike, what: str) -> tuple[NDArray[np.float64], bool]:
    """The values as doubles, and whether they were of single precision."""
    if np.ma.is_masked(values):
        raise ValueError(f"some of the {what} are masked; leave them out first")
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        raise TypeError(f"{what} must be real numbers, not {array.dtype}")
    return np.asarray(array, np.float64, order="C"), array.dtype.kind == "f" and array.itemsize <= 4


def _reading(arguments: dict[str, Any]) -> dict[str, Any]:
    """Those of a function's arguments that say how to read points."""
    return {name: value for name, value in arguments.items() if name in _READING}


def _point_set(
    points: ArrayLike | FileName, weights: ArrayLike | None = None, **reading: object
) -> _core.PointSet:
    """Arrays take the same path as files, with the same checks."""
    if isinstance(points, str | os.PathLike):
        result = _core.read(points, reading)
    else:
        array, single = _real_array(points, "points")
        if array.ndim != 2:
            raise ValueError(f"points must be an N x 3 array, not one of shape {array.shape}")
        result = _core.from_array(array, single, reading)
    if weights is None and isinstance(points, Design) and np.ptp(points.weights) > 0:
        weights = np.tile(points.weights / 2, 2) if reading.get("axes") else points.weights
    if weights is not None and not reading.get("equal_weights"):
        array, single = _real_array(weights, "weights")
        if array.ndim == 0 or array.size != max(array.shape):
            raise ValueError(f"weights must be a vector, not of shape {array.shape}")
        result.set_weights(array.ravel(), single)
    if isinstance(points, Design) and (native := native_of(points)) is not None:
        result.take_labels(native)
    if isinstance(points, Design) and points.b_values is not None and not reading.get("expand"):
        b_values, _ = _real_array(points.b_values, "b-values")
        result.set_b_values(np.tile(b_values.ravel(), 2 if reading.get("axes") else 1))
    _warn(result.warnings, 3)
    return result


def _claims(design: object, equal_weights: bool = False) -> dict[str, object]:
    """What a fresh report should test, if this is a Design and it is still the same set."""
    if not isinstance(design, Design) or (equal_weights and design.weighted is not None):
        return {}
    # To ask for a degree that only symmetry has given would turn a failure into a pass.
    owed_to_symmetry = design.verdict == "not a design" and design.explained_by_symmetry
    return {"degree": None if owed_to_symmetry else design.degree, "is_rule": design.is_rule}


def _degree(degree: int | None, order: int | None) -> int | None:
    if degree is not None and order is not None:
        raise ValueError("give a degree or an order, not both")
    if order is not None:
        degree = 2 * operator.index(order)
    if degree is not None and not 1 <= operator.index(degree) <= 10_000:
        raise ValueError(f"the degree must be from 1 to 10000, not {degree}")
    return degree


def generate(
    degree: int | None = None,
    points: int | Literal["fewest"] | None = None,
    *,
    order: int | None = None,
    method: Literal["auto", "paper"] = "auto",
    solver: str | None = None,
    evaluator: Literal["pairwise", "direct", "fast"] | None = None,
    start: ArrayLike | FileName | None = None,
    symmetry: str | None = None,
    keep: ArrayLike | FileName | None = None,
    seed: int = 1,
    tol: float | None = None,
    max_mesh_ratio: float | None = None,
    max_iterations: int | None = None,
    time_limit: float | None = None,
    sigma: Sigma = "auto",
    threads: int | None = None,
    checkpoint: FileName | None = None,
    resume: FileName | None = None,
    force: bool = False,
    progress: Callable[[Progress], object] | None = None,
    weighted: bool = False,
    off_mirrors: bool = False,
    min_sigma: float | None = None,
    equal_weights: bool = False,
    **others: Any,
) -> Design:
    """Find and verify a design of `points` points, by default (degree + 1)^2.

    `points="fewest"` searches for the smallest number. With `weighted`, find positive weights too,
    for about a third as many points. An Ambisonics or harmonic `order` means degree 2 * order.

    The other options are those of `tdesign generate`, by their names or by their flags with
    underscores. `start` and `keep` also take arrays and Designs; if those have unequal weights, the
    result is a rule, unless you give `equal_weights`. `progress` gets a Progress as each stage
    begins, and then up to 20 times a second. It stops the run by returning False. Raises
    NoDesignError if no design is found.
    """
    options = {name: value for name, value in locals().items() if name in _OPTIONS}
    for name, value in others.items():
        if name not in _OPTIONS:
            raise TypeError(f"generate() got an unexpected keyword argument {name!r}")
        own = {"tolerance": "tol"}.get(name, _OPTIONS[name]["name"])
        if options.get(own) is not None:
            raise TypeError(f"generate() got both {own} and {name}, which are the same option")
        options[own] = value
    options["degree"] = _degree(degree, order)
    if options["degree"] is None and resume is None:
        raise TypeError("generate() needs a degree or an order")
    if isinstance(options["points"], str):
        if options["points"] != "fewest":
            raise ValueError(f"points must be a number or 'fewest', not {options['points']!r}")
        options |= {"points": None, "fewest": True}
    if seed < 0:
        raise ValueError(f"the seed cannot be negative, as {seed} is")
    if seed >= 2**63:
        raise ValueError("seed must be from 0 to 2^63 - 1")
    taken = checkpoint is not None and checkpoint != resume and os.path.exists(checkpoint)
    if taken and not force:
        raise FileExistsError(f"{checkpoint} exists; resume from it, or pass force=True")
    if start is not None and not (isinstance(start, str) and start in _NAMED_STARTS):
        options |= {"start": None, "start_points": start}
    for name, value in options.items():
        if name in _OPTIONS and _OPTIONS[name]["kind"] == "points" and value is not None:
            options[name] = _point_set(value, weighted=weighted, equal_weights=equal_weights)
    native, failure = _core.generate(options, _relay(progress))
    design = wrap(native)
    if failure is not None:
        raise NoDesignError(failure, design)
    _warn(design.warnings, 2)
    return design


def verify(
    points: ArrayLike | FileName,
    degree: int | None = None,
    *,
    order: int | None = None,
    tol: float = 1e-8,
    sigma: Sigma = "auto",
    columns: str | None = None,
    dataset: str | None = None,
    normalise: bool = False,
    threads: int | None = None,
    weights: ArrayLike | None = None,
    skip_empty: bool = False,
    axes: bool = False,
    expand: str | None = None,
    weighted: bool = False,
    equal_weights: bool = False,
) -> Design:
    """Report on an array, a Design or a file, at `degree` or else the stored or detected one.

    The set is judged with its `weights`, or with those that `points` brings.
    The other options are those of `tdesign verify`.
    """
    options: dict[str, object] = {"degree": _degree(degree, order)}
    if options["degree"] is None:
        options = _claims(points, equal_weights)
    point_set = _point_set(points, weights, **_reading(locals()))
    return wrap(
        _core.verify(point_set, {**options, "tol": tol, "sigma": sigma, "threads": threads})
    )


def weights(
    points: ArrayLike | FileName,
    degree: int | None = None,
    *,
    order: int | None = None,
    tol: float = 1e-8,
    max_gain: float = 2,
    threads: int | None = None,
    columns: str | None = None,
    dataset: str | None = None,
    normalise: bool = False,
    skip_empty: bool = False,
    axes: bool = False,
    expand: str | None = None,
    weighted: bool = False,
    equal_weights: bool = False,
) -> Design:
    """The points with the exact weights that are nearest to equal.

    Raises NoWeightsError if the points do not allow the degree, or only with negative weights that
    make the sum of |w| more than `max_gain` times the sum of w.
    """
    degree = _degree(degree, order)
    if degree is None:
        raise TypeError("weights() needs a degree or an order")
    point_set = _point_set(points, **_reading(locals()))
    native, failure, reached = _core.weights(
        point_set, {"degree": degree, "tol": tol, "max_gain": max_gain, "threads": threads}
    )
    rule = wrap(native)
    if failure is not None:
        raise NoWeightsError(failure, rule, reached)
    _warn(rule.warnings, 2)
    return rule


def load(
    path: FileName,
    *,
    columns: str | None = None,
    dataset: str | None = None,
    normalise: bool = False,
    sigma: Sigma = "skip",
    skip_empty: bool = False,
    axes: bool = False,
    expand: str | None = None,
    weighted: bool = False,
    equal_weights: bool = False,
) -> Design:
    """Read a file of any supported format. The report is computed afresh, never trusted."""
    point_set = _point_set(os.fspath(path), **_reading(locals()))
    return wrap(_core.verify(point_set, {"sigma": sigma}))


def _judged(design: Design | ArrayLike, equal_weights: bool = False) -> _core.Design:
    """The native half of a Design, with a fresh report if the old one is about another set."""
    native = native_of(design) if isinstance(design, Design) and not equal_weights else None
    if native is not None:
        then = native.describe()
        if all(
            np.array_equal(then[k], getattr(design, k)) for k in ("points", "weights", "b_values")
        ):
            return native
    point_set = _point_set(design, equal_weights=equal_weights)
    return _core.verify(point_set, {**_claims(design, equal_weights), "sigma": "skip"})


def plot(
    path: FileName, design: Design | ArrayLike, *, title: str | None = None, force: bool = False
) -> None:
    """Draw a Design or an array of points, as .svg or as an .html page with a globe that turns."""
    name = os.path.splitext(os.path.basename(path))[0]
    _core.plot(path, _judged(design), name if title is None else title, bool(force))


def save(
    path: FileName,
    design: Design | ArrayLike,
    *,
    format: str | None = None,
    columns: str | None = None,
    weights: Literal["4pi", "1", 1] | None = None,
    digits: int | None = None,
    force: bool = False,
    weighted: bool = False,
    orbits: bool = False,
    symmetry: str | None = None,
    equal_weights: bool = False,
) -> None:
    """Write a Design with its weights, or an array, atomically. The extension chooses the format.

    The options are those of `tdesign export`, where `columns` is called `--as`. With `orbits`,
    write one point of each orbit of `symmetry`, with the orbit's whole weight. An existing file is
    replaced only with `force`.
    """
    options = {
        "format": format,
        "columns": columns,
        "weights": None if weights is None else str(weights),
        "digits": digits,
        "force": force,
        "weighted": weighted,
        "orbits": orbits,
        "symmetry": symmetry,
    }
    _warn(_core.write(path, _judged(design, equal_weights), options), 2)


def catalogue(
    degree: int | None = None,
    *,
    order: int | None = None,
    weighted: bool = False,
    symmetry: str | None = None,
) -> Design:
    """The smallest design found so far, up to degree 100, or weighted rule, up to degree 131.

    A `symmetry`, "th" or "oh", takes a rule with the coordinate mirrors, of the next odd degree.
    """
    degree = _degree(degree, order)
    if degree is None:
        raise TypeError("catalogue() needs a degree or an order")
    native, proved = _core.catalogue(degree, bool(weighted), {"symmetry": symmetry})
    return replace(wrap(native), proved=proved)
