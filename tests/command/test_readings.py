"""Every array and column that could be points or weights is used, or is named."""

import json
import warnings
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest
import scipy.io
import scipy.sparse
import tdesign


def save_hdf5(name, arrays):
    with h5py.File(name, "w") as file:
        file.update(arrays)


def save_netcdf(name, arrays, kind):
    with netCDF4.Dataset(name, "w", format=kind) as file:
        for key, values in arrays.items():
            sides = [f"n{side}" for side in values.shape]
            for side, length in zip(sides, values.shape, strict=True):
                if side not in file.dimensions:
                    file.createDimension(side, length)
            file.createVariable(key, values.dtype, sides)[:] = values


def save_source(name, arrays, pattern, brackets="[]"):
    lists = (pattern.format(key, values.astype(float).tolist()) for key, values in arrays.items())
    Path(name).write_text("\n".join(lists).translate(str.maketrans("[]<>", brackets + "[]")))


FLOATS, ALL_FLOATS = ["f8", "f4"], ["f8", "f4", "f2", np.longdouble, ">f8"]
FORMATS = {
    "a.h5": (save_hdf5, ALL_FLOATS),
    "a.npz": (lambda name, arrays: np.savez(name, **arrays), ALL_FLOATS),
    "a.mat": (scipy.io.savemat, FLOATS),
    "3.nc": (lambda *file: save_netcdf(*file, "NETCDF3_CLASSIC"), FLOATS),
    "5.nc": (lambda *file: save_netcdf(*file, "NETCDF3_64BIT_DATA"), FLOATS),
    "4.nc": (lambda *file: save_netcdf(*file, "NETCDF4"), FLOATS),
    "a.json": (
        lambda name, arrays: Path(name).write_text(json.dumps(arrays, default=np.ndarray.tolist)),
        FLOATS,
    ),
    "a.py": (lambda *file: save_source(*file, "{} = np.array({})"), FLOATS),
    "a.h": (lambda *file: save_source(*file, "const double {}<> = {};", "{}"), FLOATS),
}


def load(name, **options):
    """The set, and its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return tdesign.load(name, **options), " ".join(str(w.message) for w in caught)


def layouts_of(points):
    x, y, z = points.T
    phi, theta = np.arctan2(y, x), np.arccos(z)
    return [
        {"points": points},
        {"dirs_a": points.T},
        {"xCell": x, "yCell": y, "zCell": z},
        {"phi": phi, "theta": theta},
        {"lat": 90 - np.degrees(theta), "lon": np.degrees(phi)},
    ]


def random_points(random, count):
    points = random.normal(size=(count, 3))
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def pick(random, choices):
    return choices[random.integers(len(choices))]


@pytest.mark.parametrize("name", FORMATS)
def test_every_array_is_used_or_named(name):
    save, types = FORMATS[name]
    random, read = np.random.default_rng(1), 0
    for _ in range(60):
        count = random.integers(20, 40)
        sets = [random_points(random, count), random_points(random, pick(random, [8, count, 50]))]
        layouts = [pick(random, layouts_of(sets[0])), {"spare": sets[1]}][: random.integers(1, 3)]
        vectors = {}
        for key in random.choice(["weights", "area", "quad_w", "vol"], random.integers(3), False):
            values = random.uniform(1, 2, count)
            vectors[key] = values * pick(random, [1 / values.sum(), 7, 1000])
        arrays = {k: v for part in (*layouts, vectors) for k, v in part.items()}
        arrays = {key: values.astype(pick(random, types)) for key, values in arrays.items()}
        arrays |= {"ids": np.arange(count, dtype="i4")}
        save(name, arrays)
        listed = [*layouts[0], *list(vectors)[:1]] if random.random() < 0.3 else None
        try:
            found, said = load(name, dataset=listed and ",".join(listed))
        except ValueError as error:
            assert len(layouts) == 2 and not listed, error
            assert all(key in str(error) for layout in layouts for key in layout)
            continue
        read += 1
        used = [p.shape == found.points.shape and np.allclose(p, found, atol=0.02) for p in sets]
        assert used[0] or (used[1] and not listed)
        for layout, is_used in zip(layouts, used, strict=False):
            assert is_used or listed or all(key in said for key in layout)
        for key, values in vectors.items():
            shares = 4 * np.pi * values / values.sum()
            is_used = len(found) == count and np.allclose(found.weights, shares, rtol=0.01)
            if listed:
                assert is_used == (key in listed)
            else:
                assert is_used or key in said or len(found) != count
    assert read > 20


@pytest.mark.parametrize("name", FORMATS)
def test_two_axes_are_a_grid_and_gauss_weights_go_with_the_latitudes(name):
    z, weights = np.polynomial.legendre.leggauss(6)
    for count in (6, 12):
        lat, lon = np.degrees(np.arcsin(z)), np.arange(count) * 360 / count
        if name.endswith(".nc") and count == 6:
            continue  # One dimension for both would make them a list.
        area = np.outer(weights, np.ones(count)) * 1e12
        for extra in ({"gw": weights}, {"weights": area}, {"weights": area.T}):
            FORMATS[name][0](name, {"lat": lat, "lon": lon} | extra)
            for dataset in (None, "lon,lat," + next(iter(extra))):
                found, _ = load(name, dataset=dataset)
                assert (len(found), found.weighted.strength) == (6 * count, count - 1)


def test_lists_of_angles_are_no_grid_and_meshes_of_them_are_points(program, rule):
    angles = layouts_of(rule[0])[4]
    np.savez("a.npz", **angles)
    assert len(tdesign.load("a.npz")) == 50
    np.savez("a.npz", lat=angles["lat"][1:], lon=angles["lon"])
    assert "lat (49)" in program.refusal("verify", "a.npz")
    np.savez("a.npz", **{k: v.reshape(5, 10) for k, v in (angles | {"w": rule[1]}).items()})
    assert tdesign.load("a.npz").weighted.strength == 9


def test_a_grid_beyond_the_limit_is_refused(program):
    np.savez("a.npz", lat=np.linspace(-90, 90, 20_000), lon=np.linspace(0, 359, 20_000))
    assert "400000000 points, beyond the limit" in program.refusal("verify", "a.npz")


def test_sets_of_vectors_are_told_apart_by_their_names(program, rule):
    arrays = {f"{c}{k}": k * rule[0][:, i] for k in (1, 2) for i, c in enumerate("xyz")}
    np.savez("a.npz", **arrays)
    assert "x1,y1,z1 (50), x2,y2,z2 (50)" in program.refusal("verify", "a.npz")


def test_columns_are_used_or_named(rule):
    np.savetxt("a.csv", np.c_[rule[0], 9e9 * rule[1]], delimiter=",", header="x,y,z,area")
    found, said = load("a.csv")
    assert found.strength == 9
    assert load("a.csv", dataset="x,y,z,area")[0].weighted.strength == 9
    np.savetxt("a.csv", np.c_[rule[0], 9e9 * rule[1] ** 2], delimiter=",", header="x,y,z,gain")
    found, said = load("a.csv")
    assert found.weighted is None and "'gain' is left out" in said
    np.savez("a.npz", p=np.c_[rule[0], rule[1][::-1] ** 2], w=rule[1])
    found, said = load("a.npz")
    assert found.weighted.strength == 9 and "column 4 is left out" in said


def test_arrays_of_other_types_are_named_and_block_nothing(program, rule):
    points, weights = rule
    records = np.zeros(50, dtype=[("shape", "f8"), ("descr", "i4")])
    np.savez("a.npz", p=points, table=records)
    save_hdf5("a.h5", {"p": points, "table": records})
    scipy.io.savemat("a.mat", {"p": points, "table": scipy.sparse.csc_array(weights[:, None])})
    scipy.io.savemat("b.mat", {"p": points, "table_w": weights + 0j})
    with h5py.File("b.h5", "w") as file:
        file["p"] = points
        file.create_dataset("table", (50, 3), "f8")
        file.create_dataset("table2", (50,), "f8")
    reasons = {"a.npz": "records", "a.h5": "records", "a.mat": "sparse", "b.mat": "complex"}
    for name, reason in (reasons | {"b.h5": "empty"}).items():
        found, said = load(name)
        assert len(found) == 50 and "table" in said and reason in said
    np.savez("a.npz", points=records, other=points)
    assert "points (50, which holds" in program.refusal("verify", "a.npz")


def test_quadruple_precision_is_read(rule):
    """As NumPy's long double is on Arm: a double's bits, with a wider exponent."""
    bits = [int(b) for b in (rule[0] + 0).ravel().view("u8")]
    wide = (
        b >> 63 << 127 | (b & 2**63 - 1) + (16383 - 1023 << 52) << 60 if b << 1 else 0 for b in bits
    )
    with open("a.npy", "wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (50, 3)}
        np.lib.format.write_array_header_1_0(file, header | {"descr": "<f16"})
        file.write(b"".join(value.to_bytes(16, "little") for value in wide))
    assert np.array_equal(tdesign.load("a.npy").points, rule[0])


def test_two_arrays_in_one_npy_and_a_free_matlab_header(program, rule):
    with open("a.npy", "wb") as file:
        np.save(file, rule[0])
        np.save(file, rule[1])
    message = program.refusal("verify", "a.npy")
    assert "several arrays" in message and "damaged" not in message
    scipy.io.savemat("a.mat", {"p": rule[0]})
    Path("a.bin").write_bytes(b"Written by hand".ljust(116) + Path("a.mat").read_bytes()[116:])
    assert len(tdesign.load("a.bin")) == 50
