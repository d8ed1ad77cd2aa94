"""Large solves against the last release and on several ranks, in one run.

usage: tests/bench/run speed [release] [even] [few] [rows] [rules] [tight] [tightest] [checks]
       [ranks] [polyhedral] [largest] [sigma] [extremal] [conditioned] [counts]
"""

import json
import math
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from commands import BIN, run_parts, timed

LATEST = BIN.parent / "release-1.3.0/build/bin"


class Run(NamedTuple):
    seconds: float
    memory: float
    residual: float
    mesh_ratio: float
    sigma: float
    certificate: str

    def __str__(self):
        return (
            f"{self.seconds:.2f} s, {self.memory / 1e6:.0f} MB, residual {self.residual:.1e}, "
            f"mesh ratio {self.mesh_ratio:.2f}"
        )


def generate(options, folder=BIN):
    report, seconds, memory = timed(folder / "tdesign", "generate", *options.split(), "-o", "d.h5")
    figures = report["residual"], report["mesh_ratio"], report["sigma_min"] or 0
    return Run(seconds, memory, *figures, report["certificate"])


def side_by_side(options, rounds):
    """The median runs of this build and of release 1.3.0, which take turns, seed after seed, and
    the median ratio of their times."""
    runs = [f"{options} --seed {seed}" for seed in range(1, rounds + 1)]
    pairs = [[generate(run, folder) for folder in (BIN, LATEST)] for run in runs]
    new, old = (statistics.median_low(own) for own in zip(*pairs, strict=True))
    ratio = statistics.median(ours.seconds / theirs.seconds for ours, theirs in pairs)
    print(f"{options}: {new}\n  released: {old}\n  ratio {ratio:.2f}", flush=True)
    return new, old, ratio


def release():
    """The default command, with a four-fold, a five-fold and a three-fold axis."""
    met = []
    for options, rounds, allowed in (("-t 316", 15, 1), ("-t 1000", 5, 0.8), ("-t 1001", 3, 1)):
        new, old, ratio = side_by_side(options, rounds)
        met.append(ratio <= allowed and new.memory <= old.memory and new.mesh_ratio <= 1.75)
    return all(met)


PAPER_DEGREES = (*range(10, 85, 5), 84, 88, 96, 127)


def sigma():
    """The default's certificate at each degree of the paper's table, and its cost at the last."""
    met = []
    for degree in PAPER_DEGREES:
        runs = [generate(f"-t {degree} --seed {seed}") for seed in (1, 2, 3)]
        print(
            f"t = {degree}:", *(f"{run.sigma:.5f} {run.certificate}," for run in runs), flush=True
        )
        met += [run.certificate == "holds" for run in runs]
    seconds, memory = (
        statistics.median(run.seconds for run in runs),
        max(run.memory for run in runs),
    )
    old = statistics.median(
        generate(f"-t 127 --sigma full --seed {s}", LATEST).seconds for s in (1, 2, 3)
    )
    print(
        f"t = 127: {seconds:.1f} s, {seconds / old:.2f} of --sigma full (target: 0.5), "
        f"{memory / 1e6:.0f} MB"
    )
    return all(met) and seconds <= old / 2 and memory <= 600e6


def extremal():
    """Five seeds at each degree of the paper's table from 50."""
    met = []
    for degree in PAPER_DEGREES[PAPER_DEGREES.index(50) :]:
        runs = [generate(f"-t {degree} --start extremal --seed {seed}") for seed in range(1, 6)]
        least, ratio = min(run.sigma for run in runs), max(run.mesh_ratio for run in runs)
        seconds = statistics.median(run.seconds for run in runs)
        print(
            f"t = {degree}: sigma_min {least:.2f}, mesh ratio {ratio:.2f}, {seconds:.1f} s",
            flush=True,
        )
        met.append(least >= 2 and ratio <= 2.2)
    return side_by_side("-t 127 --start extremal", 3)[2] <= 1 / 3 and all(met)


def conditioned():
    """Beyond any table. The first design must interpolate at its own degree."""
    met = []
    for degree, least, minutes in ((300, 2, 5), (500, 1.5, 30)):
        run = generate(f"-t {degree} --start extremal")
        print(f"t = {degree}: sigma_min {run.sigma:.2f}, {run}", flush=True)
        met.append(run.sigma >= least and run.seconds <= 60 * minutes)
        if degree == 300:
            subprocess.run(
                [sys.executable, "-c", INTERPOLATE],
                env={"PYTHONPATH": BIN.parent / "python"},
                check=True,
            )
    return all(met)


INTERPOLATE = """
import numpy as np, tdesign
design = tdesign.load("d.h5", sigma="skip")
values = np.random.default_rng(1).normal(size=design.count)
error = abs(tdesign.synthesise(design, tdesign.analyse(design, values, 300)) - values).max()
print(f"  it interpolates random values to {error:.0e}")
assert error < 1e-8
"""


def even():
    """The default's worst mesh ratio and residual over five seeds."""
    met = []
    for degree in (63, 64, 85, 101, 102, 103, 127, 150, 201, 316, 433, 500, 750, 1000, 1413, 2000):
        runs = [generate(f"-t {degree} --sigma skip --seed {seed}") for seed in range(1, 6)]
        ratio, residual = max(run.mesh_ratio for run in runs), max(run.residual for run in runs)
        seconds = sorted(run.seconds for run in runs)
        print(
            f"t = {degree}: mesh ratio {ratio:.3f} (target: 1.75), residual {residual:.1e}, "
            f"{seconds[0]:.2f} to {seconds[-1]:.2f} s",
            flush=True,
        )
        met.append(ratio <= 1.75 and residual <= 1e-15 * (degree + 10))
    return all(met)


def counts():
    """The worst mesh ratio at counts other than (t+1)^2, without an axis, and for rules."""
    met = []
    for degree in (100, 200, 500, 1000):
        sizes = [f"-N {math.ceil(share * (degree + 1) ** 2)}" for share in (0.6, 0.75, 0.9)]
        for options in (*sizes, "--symmetry none", "--weighted"):
            runs = [f"-t {degree} {options} --sigma skip --seed {seed}" for seed in (1, 2, 3)]
            pairs = [[generate(run, folder) for folder in (BIN, LATEST)] for run in runs]
            worst = max(new.mesh_ratio for new, _ in pairs)
            ratio = statistics.median(new.seconds / old.seconds for new, old in pairs)
            print(
                f"-t {degree} {options}: mesh ratio {worst:.2f}, {ratio:.2f} of the time",
                flush=True,
            )
            met.append(worst <= (2 if "weighted" in options else 1.8) and ratio <= 2)
    return all(met)


def few():
    """Large designs with few points, under the icosahedral group."""
    met = []
    for degree, count, allowed in ((325, 53_500, 1.1), (1000, 520_000, 1.1), (1000, 504_000, 0.7)):
        new, _, ratio = side_by_side(f"-t {degree} -N {count}", 1)
        met.append(ratio <= allowed and new.residual <= 1e-15 * (degree + 10))
    return all(met)


def rows():
    """Each route of the solver against release 1.3.0: the median ratio over seeds."""
    met = []
    for options, seeds in (
        *((f"-t {t}", 41 if t < 50 else 15) for t in (5, 20, 60, 100, 127)),
        ("-t 20 -N 222", 15),
        ("-t 31 -N 498", 15),
        ("-t 50 -N 1302", 15),
        ("-t 200 -N 21000", 3),
        ("-t 200 -N 21000 --symmetry none", 3),
        ("-t 50 --max-mesh-ratio 1.5", 9),
        ("-t 20 --start extremal", 9),
        ("-t 50 --start extremal", 3),
        ("-t 20 --method paper", 9),
        ("-t 60 --weighted", 15),
        ("-t 131 --weighted", 25),  # Its time varies ninefold with the seed.
        ("-t 60 --weighted --symmetry th", 9),
        ("-t 131 --symmetry d2h --off-mirrors", 9),
    ):
        # This release resolves sigma_min where the last gave it up, which `sigma` measures.
        skip = "--sigma skip" * (options.split()[1] in ("100", "127"))
        runs = [f"{options} {skip} --seed {seed}" for seed in range(1, seeds + 1)]
        pairs = [[generate(run, folder).seconds for folder in (BIN, LATEST)] for run in runs]
        ratio = statistics.median(new / old for new, old in pairs)
        seconds = statistics.median(new for new, _ in pairs)
        print(f"{options}: {seconds:.2f} s, {ratio:.2f} of 1.3.0 (target: 1.1)", flush=True)
        met.append(ratio <= 1.1)
    return all(met)


def rules():
    """Large weighted rules, against the design of their degree."""
    runs = [f"-t 301 --seed {seed}" for seed in range(1, 6)]
    pairs = [(generate(f"{run} --weighted").seconds, generate(run).seconds) for run in runs]
    ratios = sorted(rule / design for rule, design in pairs)
    print(f"t = 301: a rule takes {ratios[0]:.2f} to {ratios[-1]:.2f} times a design (target: 3)")
    report, seconds, memory = timed(
        BIN / "tdesign", "generate", "-t", 1000, "--weighted", "-o", "r.h5"
    )
    least = report["weighted"]["min"]
    print(
        f"t = 1000: N = {report['points']}, {seconds:.1f} s (target: 60), {memory / 1e6:.0f} MB, "
        f"least weight {least:.2f} of the mean"
    )
    return ratios[-1] <= 3 and seconds < 60 and least > 0


def tight():
    """Gauss-Newton against L-BFGS, with hardly more unknowns than equations: three seeds each."""
    met = []
    for problem in ("-t 30 -N 484", "-t 50 -N 1302", "-t 100 -N 5160", "-t 200 -N 20400"):
        runs = [f"{problem} --sigma skip --seed {seed} --solver" for seed in (1, 2, 3)]
        newton, lbfgs = (
            sum(generate(f"{run} {solver}").seconds for run in runs) / 3
            for solver in ("gn", "lbfgs")
        )
        print(f"{problem}: gn {newton:.1f} s, lbfgs {lbfgs:.1f} s", flush=True)
        met.append(newton <= 1.5 * lbfgs)
    return all(met)


def tightest():
    """Gauss-Newton with one unknown to spare, and no symmetry to shrink the problem."""
    problem = "-t 50 -N 1302 --solver gn --symmetry none --seed"
    seconds = sorted(generate(f"{problem} {seed}").seconds for seed in range(1, 6))
    print(f"{problem} 1 to 5: {', '.join(f'{s:.0f}' for s in seconds)} s (target: a median of 10)")
    return seconds[2] < 10


def seconds_to_verify(name):
    start = time.perf_counter()
    subprocess.run([BIN / "tdesign", "verify", name, "-q"], check=False)
    return time.perf_counter() - start


def checks():
    """verify against generate, and on a product grid against a design without an axis."""
    met = []
    for options in ("-t 316", "-t 1000", "-t 1000 --symmetry none"):
        making, checking = generate(options).seconds, seconds_to_verify("d.h5")
        print(f"{options}: verify takes {checking:.2f} s, {checking / making:.2f} of generate")
        met.append(checking <= making / 2)
    z, weights = np.polynomial.legendre.leggauss(707)
    z, phi = np.repeat(z, 1414), np.tile(np.arange(1414) * np.pi / 707, 707)
    ring = np.sqrt(1 - z * z)
    weights = np.repeat(weights, 1414) / 2828
    np.save("grid.npy", np.c_[ring * np.cos(phi), ring * np.sin(phi), z, weights])
    seconds = seconds_to_verify("grid.npy")
    print(f"a product grid: {seconds:.1f} s, {seconds / checking:.1f} times a design (target: 3)")
    return all(met) and seconds <= 3 * checking


def memory_of_ranks(launcher):
    """The resident bytes of the largest of mpirun's children."""
    sizes = [0]
    try:
        for child in Path(f"/proc/{launcher}/task/{launcher}/children").read_text().split():
            words = Path(f"/proc/{child}/status").read_text().split("VmRSS:")[1:]
            sizes += [1024 * int(rest.split()[0]) for rest in words]
    except OSError:  # They have just ended.
        pass
    return max(sizes)


def on_ranks(count, problem):
    """Seconds, and the most memory of a rank during the solve."""
    options = f"generate {problem} --sigma skip --threads 1 -o d.h5 --force --json"
    command = [
        "mpirun",
        "--allow-run-as-root",
        "-n",
        str(count),
        BIN / "tdesign-mpi",
        *options.split(),
    ]
    start, samples = time.perf_counter(), []
    with open("report.json", "w") as report, subprocess.Popen(command, stdout=report) as run:
        while run.poll() is None:
            samples.append(memory_of_ranks(run.pid))
            time.sleep(0.1)
    if json.loads(Path("report.json").read_text())["verdict"] != "design":
        sys.exit(f"no design on {count} ranks")
    seconds = time.perf_counter() - start
    # The start has ended after half of the time, and the checks take less than the last fifth.
    solving = max(samples[len(samples) // 2 : len(samples) * 4 // 5])
    print(f"{count} single-thread ranks: {seconds:.1f} s, each with {solving / 1e6:.0f} MB", end="")
    print(f" during the solve and {max(samples) / 1e6:.0f} MB at most", flush=True)
    return seconds, solving


def ranks():
    """With the default axis, the program and the whole set take much of the memory. So only a
    set without one must fit in 0.65 of it."""
    met = []
    for problem, allowed in (("-t 1000 --symmetry none", 0.65), ("-t 1000", 1)):
        pairs = [(on_ranks(1, problem), on_ranks(2, problem)) for _ in range(3)]
        speed = statistics.median(one[0] / two[0] for one, two in pairs)
        memory = max(two[1] / one[1] for one, two in pairs)
        print(f"{problem}: {speed:.2f} times as fast (target: 1.7), in {memory:.2f} of the memory")
        met.append(speed >= 1.7 and memory <= allowed)
    return all(met)


def polyhedral():
    one, two = (on_ranks(count, "-t 1000 -N 520000")[0] for count in (1, 2))
    print(f"{one / two:.2f} times as fast (target: 1.5)")
    return one / two >= 1.5


def largest():
    run = generate("-t 5000")
    print(f"-t 5000: {run}")
    return run.memory <= 4e9


if __name__ == "__main__":
    parts = (release, even, few, rows, rules, tight, tightest, checks, ranks, polyhedral, largest)
    sys.exit(run_parts((*parts, sigma, extremal, conditioned, counts), __doc__))
