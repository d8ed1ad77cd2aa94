"""Each kind of set keeps its verdict through each format and front end, or is refused."""

import ctypes
import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
import tdesign
from scipy.spatial.transform import Rotation

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

FORMATS = ["txt", "csv", "npy", "json", "h", "bvec", "h5", "mat", "npz"]
CONTAINERS = {"h5", "mat", "npz"}


def plain(random, points):
    np.savetxt("in.txt", points(tdesign.catalogue(random.integers(4, 12))))
    return "in.txt"


def weighted(random, points):
    rule = tdesign.catalogue(random.integers(6, 14), weighted=True)
    np.savetxt("in.txt", np.c_[points(rule), rule.weights * random.choice([1, 1 / 4 / np.pi, 90])])
    return "in.txt"


def orbits(random, _):
    rule = tdesign.catalogue(random.integers(7, 16), weighted=True, symmetry="oh")
    tdesign.save("in.txt", rule, orbits=True, symmetry="d2h", force=True)
    return "in.txt"


def shells(random, points):
    parts = [points(tdesign.catalogue(t)) for t in (5, random.integers(6, 10))]
    rows = np.c_[np.concatenate(parts), np.repeat([700, 2500], list(map(len, parts)))]
    np.savetxt("in.txt", random.permutation(np.r_[rows, np.zeros((2, 4))]))
    return "in.txt"


def layout(random, points):
    x, y, z = points(tdesign.catalogue(random.integers(4, 10))).T
    speakers = [
        {"Azimuth": a, "Elevation": e, "Channel": 99 - k, "Radius": random.uniform(2, 3)}
        for k, (a, e) in enumerate(np.degrees([np.arctan2(y, x), np.arcsin(z)]).T)
    ]
    speakers.insert(3, {"Azimuth": 0, "Elevation": -90, "IsImaginary": True})
    Path("in.json").write_text(json.dumps({"LoudspeakerLayout": {"Loudspeakers": speakers}}))
    return "in.json"


class File(ctypes.Structure):
    _fields_ = [
        ("bytes", ctypes.POINTER(ctypes.c_char)),
        ("size", ctypes.c_size_t),
        ("warnings", ctypes.POINTER(ctypes.c_char_p)),
    ]


def by_command(root, source, target, as_orbits):
    """Each front end gives its warnings, or raises ValueError for a refusal."""
    command = [root / "build/bin/tdesign", "export", source, "-o", target, "--json"]
    result = subprocess.run(command + ["--orbits"] * as_orbits, capture_output=True, text=True)
    if result.returncode == 2:
        raise ValueError(result.stderr)
    return json.loads(result.stdout)["warnings"]


def by_python(_, source, target, as_orbits):
    tdesign.save(target, tdesign.load(source), orbits=as_orbits)


def by_c(root, source, target, as_orbits):
    """The web page calls the same function."""
    c, made = ctypes.CDLL(root / "build/app/c/libtdesign.so"), ctypes.POINTER(File)()
    c.tdesign_options_new.restype, c.tdesign_last_error.restype = ctypes.c_void_p, ctypes.c_char_p
    options, data = ctypes.c_void_p(c.tdesign_options_new()), Path(source).read_bytes()
    c.tdesign_option_integer(options, b"orbits", ctypes.c_int64(as_orbits))
    names = source.encode(), target.encode()
    status = c.tdesign_convert(
        data, ctypes.c_size_t(len(data)), *names, options, ctypes.byref(made)
    )
    c.tdesign_options_free(options)
    if status != 0:
        raise ValueError(c.tdesign_last_error().decode())
    Path(target).write_bytes(made[0].bytes[: made[0].size])
    warnings = []
    while (warning := made[0].warnings[len(warnings)]) is not None:
        warnings.append(warning.decode())
    c.tdesign_file_free(made)
    return warnings


def findings(design):
    return design.count, design.degree, design.strength, design.verdict, design.weighted is None


@pytest.mark.parametrize("convert", [by_command, by_python, by_c])
@pytest.mark.parametrize("kind", [plain, weighted, orbits, shells, layout])
def test_a_set_comes_back_the_same_or_is_refused(root, kind, convert):
    random = np.random.default_rng(1)
    for case in range(3):
        # The last case is a damaged set, which must go on failing.
        def points(design, noise=3e-6 * (case == 2)):
            turned = Rotation.random(random_state=random).apply(design.points)
            turned += noise * random.normal(size=turned.shape)
            return turned / np.linalg.norm(turned, axis=1, keepdims=True)

        source = kind(random, points)
        given = tdesign.load(source)
        assert given.verdict == ("approximate" if case == 2 and kind != orbits else "design")
        for extension in set(FORMATS) - (CONTAINERS if convert == by_c else set()):
            target, as_orbits = (
                f"{case}.{extension}",
                kind == orbits and extension not in CONTAINERS,
            )
            if extension == "bvec" and given.weighted:
                with pytest.raises(ValueError, match=r"equal.weights"):
                    convert(root, source, target, as_orbits)
                assert not Path(target).exists()
                continue
            convert(root, source, target, as_orbits)
            unnamed = as_orbits and extension in ("csv", "npy")
            lone_bvec = convert == by_c and extension == "bvec"
            back = tdesign.load(target, expand="d2h" if unnamed else None, skip_empty=lone_bvec)
            assert findings(back) == findings(given), target
            assert np.allclose(back.points, given.points, rtol=0, atol=1e-14)
            assert np.allclose(back.weights, given.weights, rtol=1e-14, atol=0)
            if extension != "json" and not lone_bvec:
                assert np.array_equal(back.b_values, given.b_values)


@pytest.mark.parametrize("kind", [weighted, shells, layout])
def test_c_gives_the_warnings_of_the_command(root, kind):
    source = kind(np.random.default_rng(1), lambda design: np.tile(design.points, (1, 1)))
    if kind == weighted:
        np.savetxt(source, np.loadtxt(source) * [2, 2, 2, 0.3], header="x y z w")
    target = "out.json" if kind == shells else "out.csv"
    expected = by_command(root, source, target, False)
    assert len(expected) == 2 and by_c(root, source, target, False) == expected
