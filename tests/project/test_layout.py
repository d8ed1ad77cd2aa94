"""Includes point one way, as docs/architecture.md draws them."""

import re

# From the bottom. A file may include its own folder, those before it, and the installed headers.
FOLDERS = """
    lib/machine lib lib/dense lib/dense/levels lib/minimise
    harmonics designs
    designs/core designs/geometry designs/symmetry designs/verify
    designs/expansion designs/rotations designs/catalogue
    designs/generate/solve designs/generate/spread designs/generate/start
    designs/generate/plan designs/generate/search designs/generate/run
    designs/io/table designs/io/files designs/io/text designs/io/meaning designs/io/formats
    designs/io/containers designs/io/report designs/io designs/io/plot
    designs/proof app
""".split()  # noqa: SIM905
# Reading and writing know nothing of the solver, and the kernels nothing of their callers.
APART = [("designs/io/", "designs/generate/"), ("harmonics/kernels/", "harmonics/fast/")]


def layer(name):
    folder = max((folder for folder in FOLDERS if name.startswith(folder + "/")), key=len)
    return FOLDERS.index(folder)


def includes(root):
    for folder in ("lib", "harmonics", "designs", "app"):
        for file in (root / folder).rglob("*.[ch]pp"):
            names = re.findall(r'#include "tdesign/(.*)"', file.read_text())
            yield str(file.relative_to(root)), names


def test_includes_point_one_way(root):
    pairs = [(file, name) for file, names in includes(root) for name in names]
    assert len(pairs) > 300
    assert [(file, name) for file, name in pairs if layer(name) > layer(file)] == []
    for apart in APART:
        assert [pair for pair in pairs if all(map(re.match, apart, pair))] == []


def test_an_outside_library_stays_in_the_target_that_links_it(root):
    homes = {
        "hdf5|matio|zip|zlib": "designs/io/containers/",
        "flint|arb|mpfr|gmp": "designs/proof/",
        "nlohmann": "designs/io/",
    }
    for file, _ in includes(root):
        for headers, home in homes.items():
            if re.search(f"<({headers})[./]", (root / file).read_text()):
                assert file.startswith((home, "app/cli/")), file


def test_only_lib_machine_knows_the_operating_system(root):
    system = r"<(unistd|pthread|fcntl|dlfcn|poll|sched|windows|io|omp|sys/\w+)\.h>|_WIN32|__linux__"
    found = [file for file, _ in includes(root) if re.search(system, (root / file).read_text())]
    assert len(found) > 5
    assert [
        file for file in found if not re.match(r"lib/machine/(posix/|windows/|openmp)", file)
    ] == []


def test_eigen_stays_out_of_the_kernels_and_the_installed_headers(root):
    files = [file for file in root.glob("designs/*pp") if file.name != "eigen.hpp"]
    assert {file.suffix for file in files} == {".hpp"}
    files += (root / "harmonics/kernels").iterdir()
    assert len(files) > 30
    assert [file for file in files if re.search("#include.*[eE]igen", file.read_text())] == []


def test_the_source_leans_on_nothing_that_current_systems_lack(root):
    """Apple's long double is a double, and fmt has moved what its smaller headers gave."""
    folders = ("lib", "harmonics", "designs", "app")
    texts = {p: p.read_text() for folder in folders for p in (root / folder).rglob("*.[ch]pp")}
    assert [p.name for p, text in texts.items() if "long double" in text] == ["extended.hpp"]
    for use, header in (("fmt::", "<fmt/format.h>"), ("fmt::join", "<fmt/ranges.h>")):
        assert [p for p, text in texts.items() if use in text and header not in text] == []
