#!/usr/bin/env python3
"""Draw the manual's pictures. `docs/build --refresh` runs this.

The two charts of the paper's experiments come from `tests/bench/run paper` instead.
"""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import tdesign
import tdesign_tables
from matplotlib.patches import Circle, FancyBboxPatch
from numpy.typing import NDArray

FOLDER = Path(__file__).resolve().parent
BLUE, ORANGE, GREY = "#1f62b0", "#d9600a", "#7a7a7a"
Array = NDArray[np.float64]
# The rows point to the right, upwards and at the viewer.
VIEW = np.array([[-0.469, 0.883, 0], [-0.331, -0.176, 0.927], [0.819, 0.435, 0.375]])
RANDOM = np.random.default_rng(3).normal(size=(121, 3))
RANDOM /= np.linalg.norm(RANDOM, axis=1, keepdims=True)


@contextmanager
def picture(name: str, panels: int = 1, height: float = 2.7) -> Iterator[Any]:
    figure, axes = plt.subplots(1, panels, figsize=(7, height), layout="constrained")
    yield axes
    figure.savefig(FOLDER / f"{name}.svg", metadata={"Date": None, "Creator": None})


def globe(axes: Any, title: str, points: Array, size: Any, view: Array = VIEW) -> None:
    """The near half of the points. `size` is a dot's area, for all or for each."""
    axes.set(title=title, aspect="equal", xlim=(-1.06, 1.06), ylim=(-1.06, 1.06))
    axes.axis("off")
    axes.add_patch(Circle((0, 0), 1, facecolor="#f1f5fa", edgecolor=GREY, linewidth=0.7))
    x, y, depth = view @ points.T
    near = depth > 0
    areas, shades = np.broadcast_to(size, len(points))[near], 0.3 + 0.7 * depth[near]
    axes.scatter(x[near], y[near], areas, BLUE, alpha=shades, linewidths=0, zorder=3)


def circle(axes: Any, centre: Array, angle: float, view: Array = VIEW, **style: Any) -> None:
    """The near part of the circle with this angular radius."""
    frame = np.linalg.svd(centre[None])[2]
    turn = np.linspace(0, 2 * np.pi, 200)[:, None]
    ring = np.cos(turn) * frame[1] + np.sin(turn) * frame[2]
    x, y, depth = view @ (np.cos(angle) * centre / np.linalg.norm(centre) + np.sin(angle) * ring).T
    axes.plot(np.where(depth > 0, x, np.nan), y, **style)


def kinds() -> None:
    sets = {
        "A design": tdesign.catalogue(21),
        "A weighted rule": tdesign.catalogue(21, weighted=True),
        "A rule with nine mirrors": tdesign.catalogue(21, weighted=True, symmetry="oh"),
    }
    with picture("kinds", 3, 3) as panels:
        for axes, (name, found) in zip(panels, sets.items(), strict=True):
            areas = 26 * (found.weights / found.weights.mean()) ** 2
            globe(axes, f"{name}\n{found.count} points, degree 21", found.points, areas)


def residual(design: tdesign.Design) -> None:
    sets = {"random points": RANDOM, "rounded": design.points.round(5), "design": design.points}
    with picture("residual") as axes:
        for (name, points), colour in zip(sets.items(), (GREY, ORANGE, BLUE), strict=True):
            shares = tdesign.verify(points, 14, sigma="skip").residual_by_degree[:14]
            axes.semilogy(range(1, 15), shares, "o-", color=colour, label=name, markersize=4)
        axes.axhline(1e-8, color="black", linewidth=0.7, linestyle=":", label="tolerance")
        axes.set(xlabel="degree", ylabel="residual of that degree", title="121 points")
        axes.legend(loc="lower right")


def mesh_ratio(design: tdesign.Design) -> None:
    with picture("mesh-ratio", 2, 3.3) as panels:
        names = ("Random points", "A design")
        for axes, name, points in zip(panels, names, (RANDOM, design.points), strict=True):
            probes = tdesign_tables.design(100)
            gap = probes[np.argmin((probes @ points.T).max(axis=1))]
            cosines = np.triu(points @ points.T, 1)
            pair = points[list(np.unravel_index(cosines.argmax(), cosines.shape))]
            view = np.linalg.svd((gap + pair[0])[None])[2][::-1]
            view *= np.sign(view[2] @ gap)
            ratio = tdesign.verify(points, sigma="skip").mesh_ratio
            globe(axes, f"{name}: mesh ratio {ratio:.1f}", points, 16, view)
            circle(
                axes, gap, np.arccos((points @ gap).max()), view, color=ORANGE, label="largest gap"
            )
            axes.plot(*view[:2] @ pair.T, "o-", color="black", markersize=5, label="closest pair")
        panels[0].figure.legend(
            *axes.get_legend_handles_labels(), loc="outside lower center", ncols=2
        )


def sigma() -> None:
    with picture("sigma") as axes:
        for start, colour in (("relaxed", ORANGE), ("extremal", BLUE)):
            matrix = tdesign.harmonics(tdesign.generate(20, start=start).points, 20)
            values = np.linalg.svd(matrix, compute_uv=False)
            name = "by default" if start == "relaxed" else "--start extremal"
            axes.semilogy(values, color=colour, label=f"{name}: the least is {values[-1]:.2g}")
        axes.set(xlabel="singular values, from the largest to the least")
        axes.legend(loc="lower left")


def symmetry() -> None:
    sides = np.eye(3)
    diagonals = [sides[i] + sign * sides[i - 1] for i in range(3) for sign in (1, -1)]
    groups = {"d2h": list(sides), "th": list(sides), "oh": [*sides, *diagonals]}
    with picture("symmetry", 3, 3) as panels:
        for axes, (group, mirrors) in zip(panels, groups.items(), strict=True):
            orbit = tdesign.verify([[6 / 7, 3 / 7, 2 / 7]], columns="xyz", expand=group).points
            globe(axes, f"{group}: {len(mirrors)} mirrors,\n{len(orbit)} points in all", orbit, 30)
            for normal in mirrors:
                circle(axes, normal, np.pi / 2, color=GREY, linewidth=0.6)


def proof() -> None:
    with picture("proof", height=1.7) as axes:
        axes.set(aspect="equal", xlim=(-1.2, 10.2), ylim=(-1.2, 1.2))
        axes.axis("off")
        given = np.array([[0, 0], [2.6, 0.1], [5.2, -0.1]])
        exact = given + np.array([[0.4, 0.5], [-0.5, -0.3], [0.1, -0.6]])
        for centre in given:
            axes.add_patch(Circle(centre, 1, facecolor="#f1f5fa", edgecolor=GREY))
        axes.plot([0, -1], [0, 0], color=GREY)
        axes.text(-0.5, -0.32, "radius", ha="center")
        axes.plot(*given.T, "o", color=BLUE, label="the file's points")
        axes.plot(*exact.T, "x", color=ORANGE, label="an exact design")
        axes.legend(loc="center right")


def lebedev() -> None:
    text = (FOLDER.parents[1] / "designs/catalogue/data/published.csv").read_text(encoding="utf-8")
    rows = csv.DictReader(text.splitlines())
    his = {int(row["degree"]): int(row["lebedev"]) for row in rows if row["lebedev"]}
    ours = {"oh": ("Oh", BLUE), "th": ("Th", ORANGE), None: ("the smallest", GREY)}
    with picture("lebedev", 2, 3) as (whole, close):
        for group, (name, colour) in ours.items():
            sizes = tdesign_tables.sizes("rule", symmetry=group)
            whole.plot(list(sizes), list(sizes.values()), color=colour, label=name, linewidth=1)
            degrees = [t for t in his if t >= 15]
            shares = [100 * (sizes[t] / his[t] - 1) for t in degrees]
            close.plot(degrees, shares, ".-", color=colour, linewidth=1)
        whole.plot(list(his), list(his.values()), "k+", label="Lebedev")
        whole.set(xlabel="degree", ylabel="points")
        whole.legend()
        close.set(xlabel="degree", ylabel="points beyond Lebedev's, in %")


def architecture() -> None:
    jobs = ["choose", "place", "minimise", "even out", "judge", "write"]
    folders = ["plan/", "start/", "solve/", "spread/", "verify/", "io/"]
    with picture("architecture", height=3) as axes:
        axes.set(xlim=(-0.2, 6), ylim=(-0.15, 4.35))
        axes.axis("off")

        def box(x: float, y: float, width: float, height: float, text: str, colour: str) -> None:
            shape = FancyBboxPatch((x, y), width, height, "round,pad=0.03", color=colour)
            axes.add_patch(shape)
            axes.text(x + width / 2, y + height / 2, text, ha="center", va="center")

        box(0, 3.55, 5.75, 0.6, "app/: the command, Python, C, JavaScript", "#fbe6d5")
        for place, step in enumerate(zip(jobs, folders, strict=True)):
            box(place, 1.9, 0.75, 1.1, "\n".join(step), "#dce8f7")
            start = (place - 0.24, 2.45) if place else (0.37, 3.55)
            end = (place - 0.01, 2.45) if place else (0.37, 3.0)
            axes.annotate("", end, start, arrowprops={"arrowstyle": "->"})
        axes.text(3, 3.15, "designs/", ha="center")
        box(0, 0.9, 5.75, 0.6, "harmonics/: Weyl sums, their Jacobian, transforms", "#ececec")
        box(0, 0, 5.75, 0.6, "lib/: minimisers, dense algebra, threads", "#ececec")


def main() -> None:
    plt.rcParams.update({"svg.hashsalt": "", "svg.fonttype": "none", "axes.titlesize": 10})
    plt.rcParams.update({"axes.spines.top": False, "axes.spines.right": False})
    design = tdesign.generate(10, threads=1)
    tdesign.plot(FOLDER / "tutorial.svg", design.points, title="design", force=True)
    residual(design)
    mesh_ratio(design)
    for draw in (kinds, sigma, symmetry, proof, lebedev, architecture):
        draw()


if __name__ == "__main__":
    main()
