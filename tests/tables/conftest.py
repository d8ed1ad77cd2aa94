import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def built(root, tmp_path_factory):
    """A folder with the sdist, and the wheel that is built from it alone."""
    folder = tmp_path_factory.mktemp("dist")
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder]
    subprocess.run(command, cwd=root / "app/tables", check=True)
    return folder


@pytest.fixture(scope="session")
def tables(built):
    """The package, imported from its wheel."""
    sys.path.insert(0, str(next(built.glob("*.whl"))))
    import tdesign_tables

    return tdesign_tables


@pytest.fixture
def export(built):
    def run(*arguments, status=0):
        command = [sys.executable, "-m", "tdesign_tables", *map(str, arguments)]
        environment = {"PYTHONPATH": str(next(built.glob("*.whl")))}
        result = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert result.returncode == status, result.stderr
        return result.stderr

    return run
