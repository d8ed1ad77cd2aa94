import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
# What tests/sweep/run adds to every seed.
# The tests run in several processes. NumPy's own threads would spin against each other's.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
SEED_SHIFT = 1000 * (int(os.environ.get("TDESIGN_TEST_SEED", "1")) - 1)


class Program:
    """The built program, run in the test's own folder."""

    folder = ROOT / "build/bin"
    path = folder / "tdesign"

    @staticmethod
    def seeded(arguments):
        """As text, and with the sweep's seed if they generate from the default one."""
        words = list(map(str, arguments))
        if SEED_SHIFT and words[:1] == ["generate"] and not {"--seed", "--resume"} & set(words):
            words[1:1] = ["--seed", str(1 + SEED_SHIFT)]
        return words

    def run(self, *arguments, status=0, **options):
        command = [self.path, *self.seeded(arguments)]
        result = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
        assert result.returncode == status, result.stderr
        return result

    def report(self, *arguments, status=0):
        return json.loads(self.run(*arguments, "--json", status=status).stdout)

    def outcome(self, *arguments):
        """The report of a run that may end with a yes or a no, with its exit `status`."""
        command = [self.path, *self.seeded(arguments), "--json"]
        result = subprocess.run(command, capture_output=True, text=True, timeout=300)
        assert result.returncode in (0, 1), result.stderr
        return json.loads(result.stdout) | {"status": result.returncode}

    def refusal(self, *arguments, **options):
        """The one line of a run that ends with status 2."""
        result = self.run(*arguments, status=2, **options)
        assert result.stdout == ""
        assert result.stderr.count("\n") == 1
        return result.stderr

    def start(self, *arguments, **options):
        # Tests in a background job inherit an ignored SIGINT.
        options.setdefault("preexec_fn", lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        return subprocess.Popen([self.path, *self.seeded(arguments)], **options)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def with_shifted_seeds(monkeypatch):
    if SEED_SHIFT:
        import tdesign

        default_rng = np.random.default_rng
        monkeypatch.setitem(tdesign.generate.__kwdefaults__, "seed", 1 + SEED_SHIFT)
        monkeypatch.setattr(np.random, "default_rng", lambda seed: default_rng(seed + SEED_SHIFT))


@pytest.fixture
def program():
    return Program()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture
def design(program):
    """The name of a file with a 9-design of 100 points."""
    program.run("generate", "-t", 9, "-o", "design.h5")
    return "design.h5"


@pytest.fixture
def rule():
    """Points and weights, with a sum of 1, of a product rule of degree 9: Gauss by trapezoid."""
    z, weights = np.polynomial.legendre.leggauss(5)
    z, phi = np.repeat(z, 10), np.tile(np.arange(10) * np.pi / 5 + 0.1, 5)
    ring = np.sqrt(1 - z * z)
    return np.c_[ring * np.cos(phi), ring * np.sin(phi), z], np.repeat(weights, 10) / 20


@pytest.fixture(scope="session")
def shared():
    """Reference data that is not part of the project."""
    folder = ROOT.parent / "shared"
    if not (folder / "data/published").is_dir():
        pytest.skip("the reference data in ../shared is absent")
    return folder


@pytest.fixture
def environment(program):
    """As after installing the command and both Python packages."""
    folders = f"{program.folder}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    packages = f"{ROOT}/build/python:{ROOT}/app/tables:{ROOT}/docs/reference"
    return {**os.environ, "PATH": folders, "PYTHONPATH": packages}


@pytest.fixture
def run_examples(program, environment):
    """Runs a page's shell and Python examples. The tables' and the page's tests run the others."""

    def run(page):
        blocks = re.findall(r"```(sh|python)\n(.*?)```", page, re.DOTALL)
        assert blocks
        seeded, session = " ".join(program.seeded(["generate"])), "import subprocess\n"
        for language, code in blocks:
            script = re.sub(r"tdesign generate(?!.*(--seed|--resume))", f"tdesign {seeded}", code)
            shell = f"subprocess.run(['bash', '-ec', {script!r}], check=True)\n"
            session += code if language == "python" else shell
        subprocess.run([sys.executable, "-c", session], env=environment, check=True)

    return run


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.01)

    return wait
