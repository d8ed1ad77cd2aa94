"""Repeat the tests for many seeds, instruction sets and thread counts.

The quick C++ tests run for every combination. The slow ones and those of the program, of Python
and of the manual run once for each seed, and take the other settings in turn. A failure is printed
with the command that repeats it.
"""

import argparse
import itertools
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
UNIT_TESTS = "build/bin/unit_tests"
# The other files generate nothing whose points could matter.
PYTEST_FILES = ["docs", "generate", "mpi", "proof_gaps", "proofs", "python", "weighted_rules"]
PYTEST_FILES += ["meanings", "requests", "shells_and_orbits"]
PARTS = {
    "quick": [UNIT_TESTS, "~[slow]"],
    "slow": [UNIT_TESTS, "[slow]"],
    "pytest": [
        *("build/venv/bin/python", "-m", "pytest", "-q", "-p", "no:cacheprovider"),
        *(str(file) for name in PYTEST_FILES for file in ROOT.glob(f"tests/*/test_{name}.py")),
    ],
}


def settings(seed, simd, threads):
    return {
        "TDESIGN_TEST_SEED": str(seed),
        "TDESIGN_TEST_SIMD": simd,
        "OMP_NUM_THREADS": str(threads),
        "LD_PRELOAD": str(ROOT / "build/bin/narrow_simd.so"),
        "PYTHONPATH": str(ROOT / "build/python"),
    }


def instruction_sets(environment=()):
    """Those that the kernels can use here, widest first."""
    command = [ROOT / "build/bin/simd_targets"]
    return subprocess.check_output(command, env=os.environ | dict(environment), text=True).split()


def passes(part, *combination):
    environment = settings(*combination)
    run = subprocess.run(
        PARTS[part], cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )
    line = "{}, seed {}, {}, {} threads".format(part, *combination)
    if run.returncode == 0:
        print(f"passed: {line}", flush=True)
    else:
        again = shlex.join([*(f"{k}={v}" for k, v in environment.items()), *PARTS[part]])
        print(f"FAILED: {line}\n{again}\n{run.stdout}{run.stderr}", flush=True)
    return run.returncode == 0


def main():
    available = instruction_sets()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=range(1, 21))
    parser.add_argument("--simd", nargs="+", choices=available, default=available)
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2, 5])
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--all", action="store_true", help="every combination for every part")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs at once")
    arguments = parser.parse_args()
    for simd in arguments.simd:
        if instruction_sets(settings(1, simd, 1))[0] != simd:
            sys.exit(f"the kernels cannot be held to {simd}: is Highway linked statically?")

    machines = list(itertools.product(arguments.simd, arguments.threads))
    runs = [
        (part, seed, *machine)
        for part in arguments.parts
        for seed in arguments.seeds
        for k, machine in enumerate(machines)
        if part == "quick" or arguments.all or k == seed % len(machines)
    ]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = sum(pool.map(lambda run: passes(*run), runs))
    print(f"{passed} of {len(runs)} runs passed")
    return 0 if passed == len(runs) else 1


if __name__ == "__main__":
    sys.exit(main())
