"""The check that keeps the GPL out of the wheel."""

import json
import runpy
from pathlib import Path

import pytest


@pytest.fixture
def licences(root):
    return runpy.run_path(str(root / "app/packaging/licences.py"))


def test_only_a_gpl_without_an_exception_or_a_choice_binds(licences):
    binding = ["GPL-2+", "GPL-2.0-or-later", "MIT AND GPL-3.0-only", "AGPL-3.0", "GPL 2 or later"]
    binding += ["GPL-2+ or GPL-3", "(MIT OR BSD-3-Clause) AND GPL-2.0-only"]
    free = ["LGPL-3.0-or-later", "GPL-2.0-or-later OR LGPL-3.0-or-later", "MPL-2.0"]
    free += ["GPL-3.0-only WITH GCC-exception-3.1", "MIT AND (GPL-2.0-only OR BSD-3-Clause)"]
    assert [name for name in binding + free if licences["is_gpl"](name)] == binding


def test_a_wheel_with_fftw_or_an_unknown_library_is_refused(licences):
    for name in ("wheel/tdesign.libs", "work/toolchain/conda-meta"):
        Path(name).mkdir(parents=True)
    for name, licence in (("libfftw3", "GPL-2.0-or-later"), ("libstdc++", "MIT")):
        package = {"name": name, "version": "1", "license": licence, "files": [f"lib/{name}.so.3"]}
        text = json.dumps(package | {"extracted_package_dir": "nowhere"})
        Path(f"work/toolchain/conda-meta/{name}.json").write_text(text)
    for library, cause in (("libfftw3", "GPL would bind.*libfftw3"), ("libntl", "libntl.*unknown")):
        Path(f"wheel/tdesign.libs/{library}-0123abcd.so.3").touch()
        with pytest.raises(SystemExit, match=cause):
            licences["main"](Path("wheel"), Path("work"))
