"""Time and memory of whole commands, against their targets.

It imports no large package, since a child's peak memory starts from its parent's.

usage: tests/bench/run commands [scaling] [targets] [spread] [fewest] [counts] [womersley] [proofs]
       [rules] [mirrors] [paper] [ranks]
"""

import itertools
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BIN = Path(__file__).resolve().parents[2] / "build/bin"


def timed(*command):
    """The JSON report, seconds and peak bytes of one command."""
    start = time.perf_counter()
    process = subprocess.Popen([*map(str, command), "--json", "--force"], stdout=subprocess.PIPE)
    report = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return json.loads(report), time.perf_counter() - start, usage.ru_maxrss * 1024


def generate(options):
    report, seconds, memory = timed(BIN / "tdesign", "generate", *options.split(), "-o", "d.h5")
    print(
        f"generate {options}: {seconds:.1f} s, {memory / 1e6:.0f} MB, N = {report['points']}, "
        f"{report['evaluations']} evaluations, residual {report['residual']:.1e}, "
        f"mesh ratio {report['mesh_ratio']:.2f}, sigma_min {report['sigma_min']}",
        flush=True,
    )
    return seconds, memory


def scaling():
    runs = [(t, *generate(f"-t {t}")) for t in (100, 316, 1000, 3000)]
    return runs[-1][2] <= 10e9 and all(
        b[1] / a[1] <= (b[0] / a[0]) ** 3 and b[2] / a[2] <= ((b[0] + 1) / (a[0] + 1)) ** 2
        for a, b in itertools.pairwise(runs)
    )


def targets():
    limits = {
        "-t 127": 5,
        "-t 200 -N 21000": 30,
        "-t 200 -N 21000 --symmetry none": float("inf"),
        "-t 20 -N 222": 120,
        "-t 31 -N 498": 120,
        "-t 50 -N 1302": 120,
    }
    met = [generate(options)[0] <= limit for options, limit in limits.items()]
    return all(met)


def spread():
    """The default's mesh ratio, and the price of a lower one."""
    solves = [
        timed(BIN / "tdesign", "generate", "-t", t, "--sigma", "skip", "-o", "d.h5")[0]
        for t in range(5, 61)
    ]
    ratio, seconds = (max(report[key] for report in solves) for key in ("mesh_ratio", "seconds"))
    print(f"t = 5 to 60: mesh ratio at most {ratio:.3f}, solve at most {seconds:.2f} s")
    met = [ratio <= 1.6, seconds <= 1]
    for t in (20, 50, 100, 200):
        limit = max(10 * generate(f"-t {t}")[0], 3)
        met.append(generate(f"-t {t} --max-mesh-ratio 1.5")[0] <= limit)
    generate("-t 1000 --max-mesh-ratio 1.7")
    return all(met)


def fewest():
    """The search against the published tables, where some counts have hardly any designs."""
    met = []
    for t, published in ((62, 1980), (64, 2112), (70, 2520), (84, 3612)):
        report, seconds, _ = timed(
            BIN / "tdesign", "generate", "-t", t, "-N", "fewest", "-o", "d.h5"
        )
        print(f"t = {t}: N = {report['points']} against {published}, {seconds:.0f} s", flush=True)
        met.append(report["points"] <= published)
    return all(met)


def counts():
    """Each count of the catalogue up to t = 60 succeeds. `timed` ends the run at any failure."""
    listing = json.loads(subprocess.check_output([BIN / "tdesign", "catalogue", "--json"]))
    for entry in listing["entries"][:60]:
        generate(f"-t {entry['degree']} -N {entry['points']} --sigma skip")
    return True


def womersley():
    """The search against Womersley's largest tables, of 16,382 and 52,978 points."""
    met = []
    for t, most, limit in ((180, 16_382, 300), (325, 52_978, 540)):
        options = f"-t {t} -N fewest --time-limit {limit - 20} -o d.h5"
        report, seconds, memory = timed(BIN / "tdesign", "generate", *options.split())
        count, ratio = report["points"], report["mesh_ratio"]
        print(
            f"t = {t}: N = {count} under {report['symmetry']}, mesh ratio {ratio:.2f}, "
            f"{seconds:.0f} s, {memory / 1e6:.0f} MB",
            flush=True,
        )
        met.append(count <= most and ratio <= 2.1 and seconds <= limit)
    return all(met)


def proofs():
    """The slowest entries of the catalogue, and two large designs."""
    met = []
    for source, limit in (
        ("catalogue -t 49", 5),
        ("catalogue -t 97", 120),
        ("catalogue -t 131 --weighted", 120),
        ("generate -t 127 --symmetry none", 600),
        ("generate -t 500 -N 126960 --symmetry icosahedral", 600),
    ):
        timed(BIN / "tdesign", *source.split(), "--sigma", "skip", "-o", "d.h5")
        report, seconds, memory = timed(BIN / "tdesign", "prove", "d.h5")
        print(
            f"prove of {source}: {seconds:.1f} s, {memory / 1e6:.0f} MB, "
            f"{report['equations']} equations, radius {report['radius']:.0e}",
            flush=True,
        )
        met.append(seconds <= limit and memory <= 6e9)
    return all(met)


def write_spiral(name, count):
    with open(name, "w") as file:
        for k in range(count):
            print(
                k * math.pi * (3 - 5**0.5) % math.tau, math.acos(1 - (2 * k + 1) / count), file=file
            )


def rules():
    """Weighted rules without -N, and weights for twice as many spiral points as harmonics."""
    met = []
    for t, limit in [*((t, 10) for t in range(1, 61)), (131, 120), (301, 600)]:
        report, seconds, memory = timed(
            BIN / "tdesign", "generate", "-t", t, "--weighted", "-o", "r.h5"
        )
        count, found = report["points"], report["weighted"]
        print(
            f"t = {t}: N = {count}, {seconds:.1f} s, {memory / 1e6:.0f} MB, "
            f"residual {found['residual']:.1e}",
            flush=True,
        )
        met.append(seconds <= limit and memory <= 2e9 and count <= 1.03 * (t + 1) ** 2 / 3 + 12)
    for t in (30, 500):
        write_spiral("s.txt", 2 * (t + 1) ** 2)
        report, seconds, _ = timed(BIN / "tdesign", "weights", "s.txt", "-t", t, "-o", "r.h5")
        print(f"weights at t = {t}: {seconds:.1f} s, residual {report['weighted']['residual']:.1e}")
        met.append(seconds <= 60 and report["weighted"]["residual"] <= 1e-15 * (t + 10))
    return all(met)


def mirrors():
    """Rules under three groups with the coordinate mirrors, and designs that keep off them."""
    met = []
    kinds = [(group, "--weighted") for group in ("d2h", "th", "oh")] + [("d2h", "--off-mirrors")]
    for group, kind in kinds:
        command = (BIN / "tdesign", "generate", "--symmetry", group, kind, "-o", "r.h5", "-t")
        slowest = max((timed(*command, t, "--sigma", "skip")[1], t) for t in range(1, 61))
        report, seconds, _ = timed(*command, 131, "--sigma", "skip")
        print(
            f"{group} {kind}: up to t = 60, {slowest[0]:.1f} s at {slowest[1]}; "
            f"t = 131, {seconds:.1f} s and N = {report['points']}",
            flush=True,
        )
        met.append(slowest[0] < 10 and seconds < 120)
    return all(met)


def well_conditioned(options, least, limit):
    command = (BIN / "tdesign", "generate", *options.split(), "-o", "e.h5")
    report, seconds, memory = timed(*command)
    print(
        f"{options}: {seconds:.1f} s, {memory / 1e6:.0f} MB, sigma_min {report['sigma_min']:.4f} "
        f"({report['sigma_status']}), mesh ratio {report['mesh_ratio']:.2f}, "
        f"A {report['A']:.1e}, gradient {report['gradient_norm']:.1e}, "
        f"{report['iterations']} iterations, ended by {report['stop_reason']}",
        flush=True,
    )
    holds = report["certificate"] == "holds" and report["sigma_min"] >= least
    even = "paper" in options or report["mesh_ratio"] <= 2.2
    return holds and even and seconds <= limit and memory <= 3e9


def paper():
    """The paper's whole pipeline at its largest degree, from no file: 15 to 20 minutes."""
    return well_conditioned("-t 127 --method paper", 0.7, 3600)


def ranks():
    """The median over pairs of runs of 200 iterations, which cancels slow drifts in speed."""
    job = "generate -t 50 --method paper --start relaxed --max-iterations 200 --tol 0.5"
    options = [*job.split(), "--threads", 1, "--sigma", "skip", "-o", "d.h5"]

    def seconds(count):
        launch = ["mpirun", "--allow-run-as-root", "-n", count, BIN / "tdesign-mpi"]
        return timed(*launch, *options)[0]["seconds"]

    ratios = sorted(seconds(1) / seconds(2) for _ in range(7))
    print(f"two single-thread ranks against one: {ratios[3]:.2f} (target: at least 1.7)")
    print(f"  range {ratios[0]:.2f} to {ratios[-1]:.2f}")
    return ratios[3] >= 1.7


def run_parts(parts, usage):
    parts = {part.__name__: part for part in parts}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(usage)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        missed = [name for name in sys.argv[1:] or parts if not parts[name]()]
    return f"targets missed: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    solves = (scaling, targets, spread, fewest, counts, womersley)
    sys.exit(run_parts((*solves, proofs, rules, mirrors, paper, ranks), __doc__))
