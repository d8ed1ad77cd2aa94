"""Run clang-tidy on all of the project's C++, by the units of a build folder."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TIDY = Path(sys.executable).with_name("clang-tidy")
NOT_OURS = ("site-packages", "catch_main", "catalogue_texts")
FLAGS = ["-w", "-DHWY_COMPILE_ONLY_STATIC", "-DCATCH_CONFIG_FAST_COMPILE"]
# It comes without the headers of OpenMP and libFuzzer, which the system's LLVM has.
FLAGS += [f"-idirafter{folder}" for folder in Path("/usr/lib").glob("llvm-*/lib/clang/*/include")]


def main():
    build = Path(sys.argv[1]).resolve()
    commands = json.loads((build / "compile_commands.json").read_text())
    # The copies for wider instruction sets have the same source, and flags that only GCC knows.
    commands = [c for c in commands if not re.search(r"_level[34]", c["command"])]
    (build / "tidy").mkdir(exist_ok=True)
    (build / "tidy/compile_commands.json").write_text(json.dumps(commands))
    units = [c["file"] for c in commands if not any(word in c["file"] for word in NOT_OURS)]
    units += map(str, (ROOT / "tests/fuzz").glob("*.cpp"))
    units += map(str, (ROOT / "lib/machine").glob("[ns]*/*.cpp"))  # none and stdio
    units.append(str(ROOT / "app/web/exports.cpp"))
    ours = f"^({ROOT}|{build}/include/tdesign)/(lib|harmonics|designs|app|tests|docs)/"
    tidy = [TIDY, "--quiet", f"-p={build}/tidy", f"--config-file={ROOT / '.clang-tidy'}"]
    # The fuzz targets are not in the build, which would tell them where HDF5 is.
    hdf5 = subprocess.check_output(["pkg-config", "--cflags-only-I", "hdf5"], text=True).split()
    tidy += [f"--header-filter={ours}", *(f"--extra-arg={flag}" for flag in FLAGS + hdf5)]

    def check(unit):
        run = subprocess.run([*tidy, unit], capture_output=True, text=True, check=False)
        if run.returncode != 0:
            print(run.stdout or run.stderr, flush=True)
        return run.returncode

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 1 if any(list(pool.map(check, units))) else 0


if __name__ == "__main__":
    sys.exit(main())
