"""Use the installed wheel, from Python and from the command, and see which libraries that loads.

usage: try_wheel.py [MODULE..], which are imported first, in this order
"""

import importlib
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# What manylinux lets a wheel take from the system.
ALLOWED = r"(ld-linux.*|lib(c|m|dl|rt|util|pthread|gcc_s|stdc\+\+|z))\.so"


def mapped():
    return set(re.findall(r"/\S+\.so\S*", Path("/proc/self/maps").read_text()))


def check_libraries(paths):
    paths = {Path(path).resolve() for path in paths}
    own = {path for path in paths if path.is_relative_to(Path(sys.prefix).resolve())}
    assert [path for path in paths - own if not re.match(ALLOWED, path.name)] == []
    assert any("tdesign.libs/libhdf5" in str(path) for path in own)


def try_python(others):
    if not others:
        importlib.import_module("numpy")
        importlib.import_module("decimal")
    before = mapped()
    tdesign = importlib.import_module("tdesign")
    design = tdesign.generate(20)
    for name in ("p.h5", "p.mat", "p.npz"):
        tdesign.save(name, design)
        assert tdesign.verify(name).verdict == "design"
    assert tdesign.prove(design).proved
    tdesign.plot("p.svg", design)
    assert "<svg" in Path("p.svg").read_text()
    if not others:
        return check_libraries(mapped() - before)
    with sys.modules["h5py"].File("p.h5") as file:
        points = file["points"][:]
    assert abs(sys.modules["scipy.linalg"].svdvals(points) ** 2 - 441 / 3).max() < 1e-10
    assert tdesign.prove(points).proved


def try_command():
    loaded = set()
    for words in ("generate -t 20 -o c.h5", "verify c.h5", "prove c.h5", "plot c.h5 -o c.svg"):
        command = [Path(sys.prefix) / "bin/tdesign", *words.split()]
        environment = {**os.environ, "LD_DEBUG": "files"}
        log = subprocess.run(
            command, env=environment, capture_output=True, text=True, check=True
        ).stderr
        after_python = log[log.index("file=libhdf5") :]
        loaded |= set(re.findall(r"calling init: (\S+)", after_python))
    check_libraries(loaded)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        importlib.import_module(name)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try_python(sys.argv[1:])
        try_command()
