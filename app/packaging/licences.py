"""Add to an unpacked wheel the licence of each library that it carries or has compiled in.

It fails if one is under the GPL without an exception, or is of unknown origin.

usage: licences.py FOLDER WORK, where WORK is the folder of app/packaging/wheel
"""

import json
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

DEBIAN_PACKAGES = (
    "libcli11-dev",
    "libeigen3-dev",
    "libfast-float-dev",
    "libmatio-dev",
    "libnanoflann-dev",
    "nlohmann-json3-dev",
)
# The shared libraries among those, and among the ones that are built from Debian's sources.
BUILT = {"libhdf5_serial", "libmatio", "libzip"}
NOTICE = """\
tdesign's source is under the MIT licence. This wheel also holds the libraries below, none of which
puts it under the GPL. Those under the LGPL are shared libraries in tdesign.libs, and may be
replaced. `apt-get source NAME=VERSION` fetches the source of one from Debian; that of one from
conda-forge is named in its recipe. HDF5 and libzip lack their parts for networks and encryption.

"""


class Library(NamedTuple):
    name: str
    origin: str
    licence: str
    text: str


def is_gpl(licence: str) -> bool:
    """Whether each choice that the expression leaves has the GPL, with no exception to it."""
    if "(" in licence:  # Reduce the innermost brackets to one licence.
        reduced = re.sub(r"\(([^()]*)\)", lambda m: "GPL" if is_gpl(m[1]) else "free", licence)
        return reduced == licence or is_gpl(reduced)
    return all(
        any(
            re.search(r"(?<!l)gpl", term) and "exception" not in term
            for term in re.split(r"\sand\s", choice)
        )
        for choice in re.split(r"\sor\s(?!later)", licence.lower())
    )


def from_debian(name: str, version: str, copyright_file: Path) -> Library:
    text = copyright_file.read_text()
    main = re.search(r"^Files:\s+\*$.*?^License: *([^\n]+)", text, re.MULTILINE | re.DOTALL)
    # A file in free form is judged by its words.
    unstated = "GPL" if re.search(r"\bGPL|GNU General", text) else "see its text"
    return Library(name, f"Debian, {version}", main[1] if main else unstated, text)


def from_package(package: str) -> Library:
    query = ["dpkg-query", "-W", "-f", "${source:Package} ${source:Version}\n", package]
    name, version = subprocess.check_output(query, text=True).split()[:2]
    return from_debian(name, version, Path("/usr/share/doc", package, "copyright"))


def from_source(debian: Path) -> Library:
    name, version = (debian / "changelog").read_text().split()[:2]
    # Debian's file in free form also speaks of its packaging, which is not built.
    notices = [debian / "copyright"]
    if not notices[0].read_text().startswith("Format"):
        notices[:0] = sorted([*debian.parent.glob("LICENSE*"), *debian.parent.glob("COPYING*")])
    return from_debian(name, version.strip("()"), notices[0])


def from_toolchain(stem: str, toolchain: Path) -> Library:
    for file in sorted(toolchain.glob("conda-meta/*.json")):
        package = json.loads(file.read_text())
        owned = (toolchain / path for path in package["files"] if path.startswith(f"lib/{stem}.so"))
        if any(not path.is_symlink() for path in owned):
            texts = sorted(Path(package["extracted_package_dir"], "info/licenses").rglob("*"))
            texts += [toolchain / path for path in package["files"] if "share/licenses/" in path]
            return Library(
                package["name"],
                f"conda-forge, {package['version']}",
                package["license"],
                "\n".join(text.read_text(errors="replace") for text in texts if text.is_file()),
            )
    sys.exit(f"the wheel carries {stem}, whose origin and licence are unknown")


def ducc(work: Path) -> Library:
    """The build takes only files that offer the BSD licence."""
    return Library("ducc0", "its FFT", "BSD-3-Clause", (work / "build/ducc/ducc0.txt").read_text())


def nanobind() -> Library:
    files = {file.name: file for file in metadata.files("nanobind") or []}
    notices = [files["LICENSE"].read_text(), files["robin_map.h"].read_text().partition("*/")[0]]
    return Library(
        "nanobind", metadata.version("nanobind"), "BSD-3-Clause AND MIT", "\n".join(notices)
    )


def libraries_of(wheel: Path, work: Path) -> set[Library]:
    # auditwheel has put a hash into each name.
    names = (re.sub(r"-[0-9a-f]{8}(?=\.)", "", f.name) for f in wheel.glob("tdesign.libs/*"))
    stems = {name.partition(".so")[0] for name in names} - BUILT | {"libstdc++"}
    found = {from_toolchain(stem, work / "toolchain") for stem in stems}
    found |= {
        *map(from_package, DEBIAN_PACKAGES),
        *map(from_source, work.glob("sources/*/*/debian")),
    }
    return found | {nanobind()}


def main(wheel: Path, work: Path) -> None:
    libraries = sorted(libraries_of(wheel, work))
    if bound := [f"{one.name} ({one.licence})" for one in libraries if is_gpl(one.licence)]:
        sys.exit(f"the GPL would bind the wheel, through {', '.join(bound)}")
    libraries = sorted([*libraries, ducc(work)])
    (information,) = wheel.glob("*.dist-info")
    folder = information / "licenses"
    folder.mkdir(exist_ok=True)
    # The LGPL and GCC's exception are additions to the GPL's text.
    common = {"GPL-3", "LGPL-3", "LGPL-2.1"}
    for library in libraries:
        (folder / f"{library.name}.txt").write_text(library.text or library.licence)
        common.update(re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", library.text))
    for name in common:
        if (file := Path("/usr/share/common-licenses", name)).exists():
            shutil.copyfile(file, folder / name)
    lines = (f"{one.name} ({one.origin}): {one.licence}\n" for one in libraries)
    (folder / "NOTICE").write_text(NOTICE + "".join(lines))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
