"""The tables in each language against the program's catalogue, and their manual."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import lebedev_rule
from scipy.io import loadmat

HERE = Path(__file__).parent
WARNINGS = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
C_FLAGS = [*WARNINGS, "-Wconversion", "-Wshadow", "-fsanitize=address,undefined", "-I."]
FORTRAN = ["gfortran", "-std=f2008", "-fcheck=all", *WARNINGS, "tdesign_tables.f90"]
OCTAVE = ["octave-cli", "--norc", "--eval"]


def labelled(is_rule, degree, table):
    rows = np.zeros((len(table), 6))
    rows[:, :2], rows[:, 2 : 2 + table.shape[1]] = (is_rule, degree), table
    return rows


@pytest.fixture(scope="session")
def catalogue(root, tmp_path_factory):
    """Rows of each point's kind, degree, x, y, z and weight, from `tdesign catalogue`."""
    file, parts = tmp_path_factory.mktemp("entries") / "entry.npy", []
    for is_rule, flags in enumerate(([], ["--weighted"])):
        for entry in sorted(
            (root / "designs/catalogue/data" / ("weighted" * is_rule)).glob("t[0-9]*")
        ):
            degree = int(entry.stem[1:])
            command = [root / "build/bin/tdesign", "catalogue", "-t", str(degree), *flags]
            subprocess.run([*command, "-o", file, "--force", "-q"], check=True)
            parts.append(labelled(is_rule, degree, np.load(file)))
    return np.concatenate(parts)


def assert_same(found, expected):
    rows = found.reshape(-1, 6)
    assert rows.shape == expected.shape
    assert np.abs(rows - expected).max() <= 1e-15


def assert_refuses_degree_500(command, top=131):
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 1
    assert f"1 to {top}, not 500; others are made by: tdesign generate -t T --w" in result.stderr


def test_python_has_the_catalogue(tables, catalogue):
    parts = [labelled(0, t, tables.design(t)) for t in tables.sizes("design")]
    parts += [labelled(1, t, np.column_stack(tables.rule(t))) for t in tables.sizes("rule")]
    assert_same(np.concatenate(parts), catalogue)
    assert list(map(len, parts)) == [
        *tables.sizes("design").values(),
        *tables.sizes("rule").values(),
    ]


@pytest.mark.parametrize("compiler", [["cc", "-std=c99"], ["c++", "-x", "c++", "-std=c++11"]])
def test_c_has_the_catalogue(export, catalogue, compiler):
    export("c", ".")
    Path("other.c").write_text('#include "tdesign_tables.h"\n' * 2)
    subprocess.run([*compiler, *C_FLAGS, HERE / "dump.c", "other.c", "-lm"], check=True)
    assert_same(np.frombuffer(subprocess.check_output("./a.out")), catalogue)


def test_fortran_has_the_catalogue(export, catalogue):
    export("fortran", ".")
    subprocess.run([*FORTRAN, HERE / "dump.f90"], check=True)
    assert_refuses_degree_500("./a.out")
    assert_same(np.fromfile("rows.bin"), catalogue)


@pytest.mark.parametrize("top", [131, 12])
def test_matlab_has_the_catalogue_up_to_the_chosen_degree(export, catalogue, root, top):
    export("matlab", "some folder", "--max-degree", top)
    assert len(list(Path("some folder").iterdir())) == 7
    assert "Keep the seven files" in (root / "docs/tasks/languages.md").read_text()
    shutil.copy(HERE / "dump.m", ".")
    assert_refuses_degree_500([*OCTAVE, "addpath('some folder'); dump"], top)
    assert_same(np.fromfile("rows.bin"), catalogue[catalogue[:, 1] <= top])
    # The file holds nothing else. A catalogue of odd degrees serves 12 by its 13.
    held = loadmat("some folder/tdesign_tables.mat")
    (_, degrees, _, _, run_counts), orders = held["entries"], held["runs"][1]
    assert degrees.max() == top | 1
    assert run_counts.sum() == len(orders)
    matrices, orders, rows, counts = np.hstack([held["runs"], held["cosets"][2:]])
    used = np.zeros(held["numbers"].size, bool)
    for first, size in zip([*matrices, *rows], [*9 * orders, *4 * counts], strict=True):
        used[int(first) : int(first + size)] = True
    assert used.all()


@pytest.mark.parametrize("group", ["th", "oh"])
def test_the_rules_of_one_symmetry_are_the_programs(tables, program, group):
    assert list(tables.sizes("rule", symmetry=group)) == list(range(1, 132, 2))
    for t in (1, 8, 29, 131):
        rows = program.run(
            "catalogue", "--weighted", "--symmetry", group, "-t", t, "-o", "-"
        ).stdout
        theirs = np.loadtxt(rows.splitlines())
        assert np.allclose(np.column_stack(tables.rule(t, symmetry=group)), theirs, 0, 1e-15)


def test_what_is_not_there_is_refused(tables):
    for call, top in ((tables.design, 100), (tables.rule, 131), (tables.rotations, 131)):
        for degree in (-1, 0, top + 1, 10**30):
            with pytest.raises(ValueError, match=f"1 to {top}, not {degree}.*tdesign generate"):
                call(degree)
        with pytest.raises(TypeError):
            call(7.5)
    with pytest.raises(ValueError, match="symmetry 'c99'"):
        tables.rule(5, symmetry="c99")
    with pytest.raises(ValueError, match="'design' or 'rule'"):
        tables.sizes("rules")


def test_a_result_is_the_callers_own(tables):
    for array in (*tables.rule(np.int8(9)), tables.design(9)):
        assert array.flags.c_contiguous and array.dtype == float
        array[:] = 0
    assert tables.rule(9)[1].all() and tables.design(9).any()


def test_export_replaces_no_file_unasked(export):
    export("c", ".", "--max-degree", 3)
    export("c", ".", "--max-degree", 3)
    before = Path("tdesign_tables.h").read_text()
    assert "Permission is hereby granted" in before
    assert "--force" in export("c", ".", "--max-degree", 4, status=2)
    assert Path("tdesign_tables.h").read_text() == before
    export("c", ".", "--max-degree", 4, "--force")
    assert "at least 1" in export("c", ".", "--max-degree", 0, status=2)
    assert "cannot write" in export("c", "tdesign_tables.h/inside", status=2)


def test_a_further_catalogue_is_data_alone(root, tables):
    """The octahedron and the cube, as orbits on the mirrors of Th, are a rule of degree 5."""
    from tdesign_tables import _data, _export, _pack

    source = Path("designs/catalogue/data")
    (source / "weighted/th").mkdir(parents=True)
    shutil.copy(root / "LICENSE", ".")
    shutil.copy(root / source / "groups.json", source)
    for name in ("t001.txt", "weighted/t001.txt"):
        shutil.copy(root / source / name, source / name)
    rows = f"0 0 1 {4 * np.pi / 15}\n" + f"{3**-0.5} " * 3 + f"{0.3 * np.pi}\n"
    (source / "weighted/th/t005.txt").write_text(
        "# degree: 5\n# points: 14\n# symmetry: th\n" + rows
    )
    packed = _data.Tables.unpack(_pack.pack(Path()))
    points, weights = packed.expand("rule_th", 4)
    assert weights @ points[:, 0] ** 4 == pytest.approx(4 * np.pi / 5, abs=1e-14)
    for write in _export.LANGUAGES.values():
        for name, content in write(_export.Selection(packed, None)).items():
            Path(name).write_bytes(content)
    Path("a.c").write_text(
        '#define TDESIGN_TABLES_IMPLEMENTATION\n#include "tdesign_tables.h"\n'
        "int main(void) { return tdesign_table_rule_th_size(4); }\n"
    )
    subprocess.run(["cc", *WARNINGS, "a.c", "-lm"], check=True)
    assert subprocess.run("./a.out").returncode == 14
    subprocess.run([*FORTRAN, "-c"], check=True)
    subprocess.run([*OCTAVE, "assert(rows(tdesign_rule_th(4)), 14)"], check=True)


def test_the_manuals_examples_run(root, tables, export):
    pages = [root / "docs/tasks/languages.md", root / "app/tables/README.md"]

    def blocks(language, page=pages[0]):
        return "".join(re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL))

    scope = {}
    exec(blocks("python", pages[1]), scope)
    assert scope["result"].value == pytest.approx(4 * np.pi / 3, abs=1e-14)
    for line in blocks("sh").splitlines():
        export(*line.split("#")[0].split()[3:])
    Path("main.c").write_text(blocks("c"))
    Path("main.f90").write_text(blocks("fortran"))
    subprocess.run(["cc", "-std=c99", *C_FLAGS, "main.c", "-o", "c", "-lm"], check=True)
    subprocess.run([*FORTRAN, "main.f90", "-o", "fortran"], check=True)
    for command in ("./c", "./fortran", [*OCTAVE, blocks("matlab")]):
        assert float(subprocess.check_output(command)) == pytest.approx(4 * np.pi / 5, abs=1e-4)


def test_the_version_and_the_licence_are_the_projects(program, root, tables):
    assert tables.__version__ == program.run("--version").stdout.split()[1]
    assert (root / "app/tables/LICENSE").read_text() == (root / "LICENSE").read_text()


def test_lebedev_rule_stands_in_for_scipys(tables):
    for n in (3, 11, 29, 59, 131):
        (points, weights), (his_points, his_weights) = tables.lebedev_rule(n=n), lebedev_rule(n)
        assert (points.shape, weights.shape) == (his_points.shape, his_weights.shape)
        assert np.sort(weights) == pytest.approx(np.sort(his_weights), rel=1e-11)
    for symmetry in ("oh", "th"):
        points, weights = tables.lebedev_rule(33, symmetry=symmetry)
        assert len(weights) == tables.sizes("rule", symmetry=symmetry)[33]
        assert weights @ points[2] ** 32 == pytest.approx(4 * np.pi / 33, abs=1e-14)
    for n in (-1, 4, 133, 3.5):
        with pytest.raises(NotImplementedError, match="odd, from 1 to 131"):
            tables.lebedev_rule(n)
    with pytest.raises(ValueError, match="'oh' or 'th'"):
        tables.lebedev_rule(5, symmetry=None)
