"""Includes point one way, as docs/architecture.md draws them."""

import re

# From the bottom. A file may include its own layer and those below. The first fit counts.
LAYERS = [
    "lib/machine/",
    "lib/",
    "harmonics/",
    r"designs/(errors|design|symmetry|options|eigen)\.|designs/base/",
    r"designs/(geometry|verify)\.|designs/checks/",
    r"designs/(expansion|rotations)[./]",
    r"designs/catalogue[./]",
    "designs/io/[^/]+$",
    "designs/io/files/",
    "designs/io/text/",
    "designs/io/meaning/",
    "designs/io/formats/",
    "designs/io/containers/",
    "designs/report/",
    r"designs/(read|start_from|write|write_matrix)\.",
    "designs/descent/",
    "designs/start/",
    "designs/search/",
    "designs/run/",
    r"designs/(proof/|prove\.)",
    r"designs/(generate|weights|file_options|plot|tdesign)[./]",
    "app/",
]
# The numerical layers know nothing of files, and the kernels nothing of the stages that call them.
APART = [
    ("designs/(descent|start|search)/", r"designs/(io/|read\.|write\.)"),
    ("harmonics/kernels/", "harmonics/fast/"),
]


def layer(name):
    (first, *_) = [k for k, pattern in enumerate(LAYERS) if re.match(pattern, name)]
    return first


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


def sources_of_targets(root):
    text = (root / "designs/CMakeLists.txt").read_text()
    found = re.findall(r"tdesign_library\((\w+)\s+SOURCES(.*?)UNITS", text, re.DOTALL)
    return {
        name: {file for pattern in globs.split() for file in (root / "designs").glob(pattern)}
        for name, globs in found
    }


def test_each_target_includes_only_what_it_links(root):
    targets = sources_of_targets(root)
    owner = {str(f.relative_to(root))[:-4]: name for name in targets for f in targets[name]}
    folders = {key.rpartition("/")[0]: name for key, name in owner.items()} | {"designs": "core"}
    folders["designs/io/containers/linked"] = "files"
    owner |= {"designs/plot": "formats", "designs/tdesign": "designs"}
    assert sum(map(len, targets.values())) + 1 == len(list((root / "designs").rglob("*.cpp")))

    def target(name):
        return owner.get(name[:-4]) or folders[name.rpartition("/")[0]]

    linked = {"core": [], "formats": ["core"], "files": ["formats", "core"]}
    linked |= {"proofs": linked["files"], "designs": list(targets), "c": linked["files"]}
    outside = {
        "files": "hdf5|matio|zip|zlib",
        "proofs": "flint|arb|mpfr|gmp",
        "formats": "nlohmann",
    }
    for file, names in includes(root):
        if file.startswith(("designs/", "app/c/")):
            own = "c" if file.startswith("app/") else target(file)
            used = {target(name) for name in names if name.startswith("designs/")}
            assert used <= {own, *linked[own]}, file
            for name, headers in outside.items():
                assert name == own or not re.search(f"<({headers})[./]", (root / file).read_text())


def test_only_lib_machine_knows_the_operating_system(root):
    system = r"<(unistd|pthread|fcntl|dlfcn|poll|sched|windows|io|omp|sys/\w+)\.h>|_WIN32|__linux__"
    found = [file for file, _ in includes(root) if re.search(system, (root / file).read_text())]
    assert len(found) > 5
    assert [
        file for file in found if not re.match(r"lib/machine/(posix/|windows/|openmp)", file)
    ] == []


def test_eigen_stays_out_of_the_kernels_and_the_installed_headers(root):
    rules = (root / "app/packaging/install.cmake").read_text()
    installed = re.search(r"set\(headers(.*?)\)", rules, re.DOTALL)[1].split()
    files = [root / f"{name}.hpp" for name in installed if name != "designs/eigen"]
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
