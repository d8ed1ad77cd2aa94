"""Points as programs, JSON and Markdown list them."""

import json
from pathlib import Path

import numpy as np
import pytest
import tdesign


def rows(pattern, points, joint=",\n"):
    return joint.join(pattern.format(*row) for row in points.tolist())


def load(text, **options):
    Path("a.txt").write_text(text)
    return tdesign.load("a.txt", **options)


# The text, with @ for the rows; a row; and what stands between two.
SOURCES = [
    (
        '"""Not [1, 2]."""\nimport numpy as np\n\nP = np.array([\n@,\n], dtype=float)\n',
        "[{}, {}, {}]",
    ),
    ("P: list[tuple[float, ...]] = [  # x y z\n@]\nprint(P[0], (8, 6))\n", "({}, {}, {})"),
    ("P = (\n@,\n)\n", "({}, {}, {})"),
    ("def grid():\n    return [@]\n", "[{}, {}, {}]"),
    ("grid = {'name': 'a', 'points': [@]}\n", "[{}, {}, {}]"),
    ("[@,]", "[{}, {}, {}]"),
    ("[@]", "{}, {}, {}"),
    ("array([@])", "[{}, {}, {}]"),
    ("[@]", "[{: .17e} {: .17e} {: .17e}]", "\n "),
    ("@\n", "[{}, {}, {}]"),
    ("export const points = [\n@\n];\n", "new THREE.Vector3({}, {}, {})"),
    ("const points = [@];", "{{z: {2}, x: {0}, y: {1}}}"),
    ("export default [@];", "[{}, {}, {}]"),
    ("let p = new Float64Array([@]);", "{}, {}, {}"),
    ("function X = grid()\n% It's a grid.\nX = [ ... \n@ % last\n];\nend\n", "{} {} {}", "\n"),
    ("X = [@]';\n", "{}, {}, {}", "; ...\n"),
    ("X = [@];", "{} {} {}", "; "),
    ("static readonly Vector3[] P = new Vector3[] {\n@\n};", "new Vector3({}f, {}f, {}f)"),
    ("double[,] p = new double[50, 3] {@};", "{{{}d, {}d, {}d}}"),
    ("var p = new List<V> {@};", "new({}, {}, {})"),
    ("double[][] p = {@};", "new[] {{{}, {}, {}}}"),
    (
        "#version 330\nconst vec3 p[50] = vec3[50](\n@\n);\nvoid main() { f(p[0]); }",
        "vec3({}, {}, {})",
    ),
    ("const vec3[] p = vec3[](@);", "vec3({}, {}, {})"),
    ("Here are 50 points:\n\n```text\n@\n```\n\nThat is all.\n", "{} {} {}", "\n"),
    ("```python\np = [@]\n```", "[{}, {}, {}]"),
    ('```json\n{"grid": {"xyz": [@]}}\n```', "[{}, {}, {}]"),
    ("[@]", '{{"x": {}, "y": {}, "z": {}, "name": "a"}}'),
    ('{"nodes": [@]}', '{{"id": 1, "at": [{}, {}, {}]}}'),
]


@pytest.mark.parametrize("source", SOURCES, ids=range(len(SOURCES)))
def test_lists_are_read_whole_or_not_at_all(rule, source):
    frame, pattern, *joint = source
    text = frame.replace("@", rows(pattern, rule[0], *joint))
    assert np.array_equal(load(text).points, rule[0])
    middle = text.index(f"{abs(rule[0][30, 2]):.17e}"[2:9].lstrip("0"))
    for damaged in (text[:middle], text[:middle] + " * k + " + text[middle:]):
        with pytest.raises(ValueError, match=r"a\.txt"):
            load(damaged)


def test_weights_in_a_fourth_column_or_a_list_of_their_own(rule):
    table, weights = np.column_stack(rule), rule[1].tolist()
    points = rows("[{}, {}, {}]", rule[0])
    for text in (
        "X = [\n" + rows("{} {} {} {}", table, "\n") + "\n];",
        "X = [" + rows("{} " * 50, table.T, "\n") + "];",
        f"p = [{points}]\nw = np.array({weights})\n",
        f"const g = {{points: [{points}], weights: {weights}}};",
        f"p = [{points}];\nw = [{'; '.join(map(str, weights))}];",
        json.dumps({"degree": 9, "points": rule[0].tolist(), "weights": weights}),
        json.dumps([dict(zip("xyzw", row, strict=True)) for row in table.tolist()]),
    ):
        assert load(text).weighted.strength == 9


def test_what_a_list_does_not_show_is_refused(rule):
    points = rows("[{}, {}, {}]", rule[0])
    for text, cause in (
        (f"p = 1 - np.array([{points}])", "expression"),
        (f"p = np.array([{points}]) ** 2", "expression"),
        (f"p = np.cos([{points}])", "expression"),
        (f"p = np.array([{points}]).T * scale", "expression"),
        (f"p = 2 / np.array([{points}])", "expression"),
        ("phi = [0 0.5 1 1.5 0 0]' * pi;\ntheta = [1 1 1 1 0 2]' * pi / 2;", "expression"),
        ("phi = pi * [0 0.5 1 1.5 0 0];\ntheta = [1.5 1.5 1.5 1.5 0 3];", "expression"),
        ("phi = [0 0.5 1 1.5 0 0] .* pi;\ntheta = [1.5 1.5 1.5 1.5 0 3];", "expression"),
        (np.array2string(rule[0], threshold=10), "'...'|JSON"),
        (f"points = [[nan, 0, 1], {points}]\nq = [{points}]", r"points \(50 x 3\), q"),
        (f"p = [{points}, [0, 1]]", "a row has 2 numbers"),
        (f"p = [{points}]\nq = [{points}]", r"p \(50 x 3\), q"),
        (f'{{"points": [{points}, [0, null, 1]]}}', "row 51"),
        (f'{{"points": [{points}], "wei', "not valid JSON"),
        ("```\n1 0 0\n```\n```\n0 1 0\n```\n", "several fenced"),
    ):
        with pytest.raises(ValueError, match=cause):
            load(text)


def test_a_comma_too_many_in_a_layout_is_named_as_a_fault_of_its_json():
    speakers = [{"Azimuth": a, "Elevation": 0, "IsImaginary": False} for a in (0, 120, 240)]
    text = json.dumps({"Loudspeakers": speakers}, indent=1)
    Path("room.json").write_text(text.replace("}\n ]", "},\n ]"))
    with pytest.raises(ValueError, match=r"not valid JSON.*line 18.*unexpected '\]'"):
        tdesign.load("room.json")


def test_a_list_in_a_title_is_not_the_table(rule):
    title = f"settings = {list(range(15))}\n"
    table = rows("{} {} {}", rule[0], "\n")
    with pytest.raises(ValueError, match="line"):
        load(title + table + "\n1 0\n")
