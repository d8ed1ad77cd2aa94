"""The installed forms, made from the tested build. tests/install/run starts from a clean clone."""

import os
import re
import subprocess
from pathlib import Path

import pytest

# Each writes into the build folder.
pytestmark = pytest.mark.xdist_group("install")


def output_of(*command):
    return subprocess.check_output([str(word) for word in command], text=True)


def test_a_program_builds_against_the_installed_package(root):
    output_of("cmake", "--install", root / "build", "--prefix", "first")
    prefix = Path("first").rename("moved").resolve()
    output_of("cmake", "-S", root / "docs/examples", "-B", "b", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", "b", "--parallel", 2)
    assert output_of("b/example_design") == "design of degree 20\n"
    assert output_of("b/example_eigen") == "degree 10, orthonormal\n"
    assert all(abs(float(x) - 1) < 1e-4 for x in output_of("b/example_minimise").split()[:2])
    assert len(list((prefix / "share/tdesign/catalogue").iterdir())) == 100
    assert "24 points" in output_of(prefix / "bin/tdesign", "catalogue", "-t", 7)

    headers = sorted((prefix / "include").rglob("*.hpp"))
    assert len(headers) <= 22
    Path("all.cpp").write_text("".join(f'#include "{header}"\n' for header in headers))
    output_of("c++", "-std=c++20", "-fsyntax-only", "-I", prefix / "include", "all.cpp")


def test_c_and_fortran_build_by_pkg_config_alone(root, monkeypatch):
    output_of("cmake", "--install", root / "build", "--prefix", "first")
    (library,) = Path("first").rename("moved").resolve().rglob("libtdesign.so.2")
    monkeypatch.setenv("PKG_CONFIG_PATH", str(library.parent / "pkgconfig"))
    monkeypatch.setenv(
        "LD_LIBRARY_PATH",
        str(library.parent),
        prepend=os.pathsep if "LD_LIBRARY_PATH" in os.environ else None,
    )
    flags = output_of("pkg-config", "--cflags", "--libs", "tdesign").split()
    flags += ["-Wall", "-Wextra", "-pedantic", "-Werror"]
    output_of("cc", "-std=c99", root / "docs/examples/design.c", *flags)
    assert output_of("./a.out", 30) == "961 points: design of degree 30\n"
    output_of("gfortran", "-std=f2008", root / "docs/examples/rule.f90", *flags)
    assert float(output_of("./a.out")) == pytest.approx(2.513274122872, abs=1e-12)

    declared = re.findall(r"(tdesign_\w+)\(", (root / "app/c/tdesign.h").read_text())
    exported = re.findall(r" [^A] (\w+)", output_of("nm", "-D", "--defined-only", library))
    assert set(exported) == set(declared)
    assert not re.search("hdf5|matio|zip|flint", output_of("ldd", library))


@pytest.mark.parametrize("threads", ["omp", "threads"])
def test_a_host_may_plan_fftw_transforms_on_another_thread(root, threads):
    library = root / "build/app/c"
    flags = ["-I", root / "build/include", "-L", library, f"-Wl,-rpath,{library}", "-ltdesign"]
    flags += ["-Wl,--no-as-needed", f"-lfftw3_{threads}", f"-lfftw3f_{threads}"]
    output_of("cc", root / "tests/project/fftw_host.c", *flags, "-lfftw3", "-lfftw3f", "-pthread")
    assert [output_of("./a.out") for _ in range(3)] == 3 * ["40 designs\n"]


def test_code_for_wider_vectors_cannot_reach_an_older_processor(root):
    """The linker could put any shared symbol of these objects in the place of the plain one."""
    objects = list((root / "build").glob("*/CMakeFiles/*_level[34].dir/**/*.o"))
    if not objects:
        pytest.skip("only GCC on x86-64 compiles for several instruction sets")
    for path in objects:
        symbols = output_of("nm", "--demangle", "--defined-only", "--extern-only", path)
        code = re.findall(r" [TWi] (.*)", symbols)
        assert code and all("compiled_for" in name for name in code), path
        assert ".init_array" not in output_of("readelf", "--sections", "--wide", path), path


def test_a_missing_library_is_named_and_is_not_fatal_to_a_quiet_search(root):
    output_of("cmake", "--install", root / "build", "--prefix", "prefix")
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(user CXX)\n"
        "find_package(tdesign QUIET)\n"
        'message(STATUS "found ${tdesign_FOUND}: ${tdesign_NOT_FOUND_MESSAGE}")\n'
    )
    ours = f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}"
    assert "found 1" in output_of("cmake", "-B", "b", ours)
    hidden = ["-DCMAKE_FIND_ROOT_PATH=/nowhere", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"]
    output = output_of("cmake", "-B", "b", "-UTDESIGN_*", *hidden)
    assert "found 0" in output and "matio 1.5.21 or later" in output


def test_the_deb_names_its_libraries(root):
    output_of("cpack", "--config", root / "build/CPackConfig.cmake")
    (package,) = Path().glob("*.deb")
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libhwy", "libhdf5", "libflint"))
    output_of("dpkg-deb", "--extract", package, "unpacked")
    assert "20-design" in output_of("unpacked/usr/bin/tdesign", "generate", "-t", 20)


def test_add_subdirectory_brings_no_tests(root):
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(parent CXX)\n"
        f'add_subdirectory("{root}" tdesign)\n'
        f'add_executable(own "{root}/docs/examples/minimise.cpp")\n'
        "target_link_libraries(own tdesign::optimize)\n"
    )
    (ducc,) = (root / "build/ducc").glob("ducc0-*/")
    # Optimising would take long.
    output_of("cmake", "-B", "b", "-DCMAKE_BUILD_TYPE=Plain", f"-DTDESIGN_DUCC_DIR={ducc}")
    assert "unit_tests" not in output_of("cmake", "--build", "b", "--target", "help")
    output_of("cmake", "--build", "b", "--target", "own", "--parallel", 2)
    assert "iterations" in output_of("b/own")


def test_no_form_of_the_program_loads_libraries_from_the_current_folder(root, program):
    output_of("cmake", "--install", root / "build", "--prefix", "prefix")
    Path("libz.so.1").write_text("not a library")
    for path in (program.path, program.folder / "tdesign-mpi", "prefix/bin/tdesign"):
        assert output_of(path, "--version").startswith("tdesign ")


def test_the_installed_program_looks_for_libraries_where_the_built_one_does(root, program):
    output_of("cmake", "--install", root / "build", "--prefix", "prefix")
    built, installed = (
        [line for line in output_of("readelf", "-d", path).splitlines() if "PATH)" in line]
        for path in (program.path, "prefix/bin/tdesign")
    )
    assert installed == built


@pytest.mark.parametrize("status", [0, 1])
def test_the_set_up_shows_the_log_of_apt_only_if_it_fails(root, status):
    for name, script in {
        "apt-get": f"seq 200; seq 200 >&2; exit {status}",
        "dpkg-query": "exit 1",
        "sudo": 'exec "$@"',
    }.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    command = ["bash", "-euc", 'PATH=$PWD:$PATH; source "$0"; need_packages a b']
    result = subprocess.run([*command, root / "app/setup.sh"], capture_output=True, text=True)
    assert result.returncode == 2 * status and "installing a b" in result.stderr
    assert (result.stderr.count("\n") > 200) if status else (result.stderr.count("\n") < 5)
