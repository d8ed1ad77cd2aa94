"""No setting of the environment, no limit and no fork makes tdesign hang."""

import itertools
import json
import os
import resource
import subprocess
import sys
from pathlib import Path

import pytest

PATIENCE = 60
# Through the Cholesky factorisation, the fast transform, the pair sum and a search.
JOBS = ["-t 40", "-t 16 --method paper", "-t 15 -N fewest"]


def generate(program, options, environment=(), before=None):
    settings = {k: v for k, v in os.environ.items() if not k.startswith("OMP_")} | dict(environment)
    command = [program.path, "generate", *options.split(), "--force", "--json"]
    return subprocess.run(
        command, env=settings, preexec_fn=before, capture_output=True, text=True, timeout=PATIENCE
    )


def report_of(result):
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def one_core():
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])


def two_cores():
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])


def limit(kind, megabytes):
    return lambda: resource.setrlimit(kind, (megabytes * 1_024_000,) * 2)


@pytest.mark.parametrize("job", JOBS)
def test_the_points_do_not_depend_on_the_threads_that_are_granted(program, job):
    job += " --threads 2 -o d.txt"
    report_of(generate(program, job))
    expected = Path("d.txt").read_text()
    for environment, before in [
        ({"OMP_THREAD_LIMIT": "1"}, None),
        ({"OMP_DYNAMIC": "true", "OMP_NUM_THREADS": "2"}, one_core),
        ({"OMP_MAX_ACTIVE_LEVELS": "0"}, None),
        ({"OMP_NUM_THREADS": "2,2", "OMP_MAX_ACTIVE_LEVELS": "4"}, one_core),
    ]:
        report_of(generate(program, job, environment, before))
        assert Path("d.txt").read_text() == expected, environment


def test_copies_that_share_two_cores_end(program):
    command = ["generate", "-t", 20, "--method", "paper", "--threads", 2, "-q", "-o"]
    runs = [program.start(*command, f"{k}.txt", preexec_fn=two_cores) for k in range(3)]
    try:
        assert [run.wait(PATIENCE) for run in runs] == [0, 0, 0]
    finally:
        for run in runs:
            run.kill()
    assert Path("0.txt").read_text() == Path("1.txt").read_text() == Path("2.txt").read_text()


def test_the_default_follows_the_cores_and_a_setting_wins(program):
    def threads(options="", environment=(), before=None):
        return report_of(generate(program, "-t 5 " + options, environment, before))["threads"]

    assert threads(before=one_core) == 1
    assert threads(environment={"OMP_THREAD_LIMIT": "1"}) == 1
    assert threads(environment={"OMP_NUM_THREADS": "3"}, before=one_core) == 3
    assert threads("--threads 5", {"OMP_NUM_THREADS": "3"}, one_core) == 5


SMALL_JOBS = ["-t 20 --threads 1", "-t 40", "-t 14 -N 114 --threads 64"]


@pytest.mark.parametrize("job", SMALL_JOBS)
@pytest.mark.parametrize("megabytes", range(200, 1001, 100))
def test_a_limit_on_address_space_leaves_a_design(program, job, megabytes):
    result = generate(program, job, before=limit(resource.RLIMIT_AS, megabytes))
    assert report_of(result)["verdict"] == "design"


@pytest.mark.parametrize("job", SMALL_JOBS)
def test_a_job_is_refused_until_the_address_space_holds_it(program, job):
    def under(megabytes, options):
        return generate(program, options, before=limit(resource.RLIMIT_AS, megabytes))

    loads = next(size for size in range(20, 200, 10) if under(size, "--help").returncode == 0)
    results = [under(size, job) for size in range(loads, loads + 70, 10)]
    refusals = list(itertools.takewhile(lambda result: result.returncode == 2, results))
    assert 0 < len(refusals) < len(results)
    assert all("needs about" in refusal.stderr for refusal in refusals)
    assert all(report_of(result)["verdict"] == "design" for result in results[len(refusals) :])


def test_a_search_on_200_threads_ends(program):
    result = generate(program, "-t 25 -N 328 --threads 200")
    assert report_of(result)["verdict"] == "design" and result.stderr == ""


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_job_beyond_the_limit_is_refused(program, kind):
    program.run("--version", preexec_fn=limit(kind, 200))
    assert "needs about" in program.refusal("generate", "-t", 2000, preexec_fn=limit(kind, 300))


POOLS = """
import concurrent.futures, multiprocessing, os, threading
import tdesign

def work(degree):
    design = tdesign.generate(degree, start="extremal" if degree < 20 else None)
    name = f"{os.getpid()}-{threading.get_ident()}.h5"
    tdesign.save(name, design, force=True)
    return tdesign.load(name).strength

def forks():
    with multiprocessing.get_context("fork").Pool(2) as pool:
        return pool.map(work, degrees)

degrees = [16, 34, 17, 35]
assert tdesign.generate(40, threads=2).verdict == "design"
assert forks() == degrees
with concurrent.futures.ThreadPoolExecutor(3) as threads:
    busy = threads.map(work, degrees)
    assert forks() == degrees  # While other threads are within the library.
    assert list(busy) == degrees
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
assert tdesign.generate(40).threads == 1
"""


def test_pools_of_forks_and_threads_give_designs(root):
    subprocess.run(
        ["timeout", "-s", "KILL", str(2 * PATIENCE), sys.executable, "-c", POOLS],
        env={"PYTHONPATH": root / "build/python"},
        check=True,
    )


PROVING_THREADS = """
import resource, threading
import tdesign

def resident_after(count):
    for _ in range(count):
        thread = threading.Thread(target=lambda: proofs.append(tdesign.prove(design).proved))
        thread.start()
        thread.join()
    with open("/proc/self/statm") as pages:
        return int(pages.read().split()[1]) * resource.getpagesize()

design, proofs = tdesign.generate(8), []
before = resident_after(20)
print(resident_after(100) - before)
assert proofs == [True] * 120
"""


def test_a_thread_that_has_proved_leaves_no_memory_behind(root):
    growth = subprocess.check_output(
        [sys.executable, "-c", PROVING_THREADS], env={"PYTHONPATH": root / "build/python"}
    )
    assert int(growth) < 4e6  # FLINT's caches take about 0.2 MB a thread.
