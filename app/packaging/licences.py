"""Add to an unpacked wheel the licence of each library that it carries or has compiled in.

usage: licences.py FOLDER
"""

import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

COMPILED_IN = (
    "libcli11-dev",
    "libeigen3-dev",
    "libfast-float-dev",
    "libnanoflann-dev",
    "nlohmann-json3-dev",
)
NOTICE = """\
tdesign's source is under the MIT licence. This wheel also holds the libraries below, as Debian
has packaged them; HDF5 and libzip are built without their parts for networks and encryption.
FFTW is under the GPL, version 2 or later, so the GPL binds the wheel as a whole.
`apt-get source NAME=VERSION` fetches the source of each.

"""


def output_of(*command: str) -> str:
    return subprocess.check_output(command, text=True)


def package_of(library: Path) -> str:
    """auditwheel has put a hash into the library's name."""
    stem = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name).partition(".so")[0]
    return output_of("dpkg-query", "--search", f"*-linux-gnu/*{stem}.so*").split(":")[0]


def main(wheel: Path) -> None:
    (information,) = wheel.glob("*.dist-info")
    folder = information / "licenses"
    folder.mkdir(exist_ok=True)
    packages = {*COMPILED_IN, *map(package_of, (wheel / "tdesign.libs").iterdir())}
    sources = set()
    for package in sorted(packages):
        source = output_of(
            "dpkg-query", "-W", "-f", "${source:Package}=${source:Version}\n", package
        ).split()[0]
        sources.add(source)
        text = Path("/usr/share/doc", package, "copyright").read_text()
        (folder / f"{source.partition('=')[0]}.txt").write_text(text)
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", text):
            if (common := Path("/usr/share/common-licenses", name)).exists():
                shutil.copyfile(common, folder / name)
    files = {file.name: file for file in metadata.files("nanobind") or []}
    notices = [files["LICENSE"].read_text(), files["robin_map.h"].read_text().partition("*/")[0]]
    (folder / "nanobind.txt").write_text("\n".join(notices))
    (folder / "NOTICE").write_text(NOTICE + "\n".join(sorted(sources)) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
