"""netCDF files as netCDF's own library writes them."""

from pathlib import Path

import netCDF4
import numpy as np
import pytest
import tdesign

CLASSIC = ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA"]
every_kind = pytest.mark.parametrize("kind", [*CLASSIC, "NETCDF4"])


def add(file, name, values, sides=("n",), kind="f8", fill=None, **attributes):
    variable = file.createVariable(name, kind, sides, fill_value=fill)
    variable.setncatts(attributes)
    variable[:] = values


@every_kind
@pytest.mark.parametrize("length", [50, None])
def test_fixed_and_record_variables_are_read_by_their_units(rule, kind, length):
    x, y, z = rule[0].T
    with netCDF4.Dataset("a.nc", "w", format=kind) as file:
        file.title = "odd"
        file.createDimension("n", length)
        file.createDimension("unused", 50)
        add(file, "mask", np.arange(50) % 2, kind="i1")
        add(file, "xc", np.degrees(np.arctan2(y, x)), units="degrees_east")
        add(file, "clat", np.degrees(np.arcsin(z)), units="degree", standard_name="latitude")
        add(file, "w", rule[1])
    found = tdesign.load("a.nc")
    assert np.allclose(found.points, rule[0], rtol=0, atol=2e-15)
    assert (found.weighted.strength, found.warnings) == (9, [])


@every_kind
def test_packed_values_are_unpacked_and_count_as_rounded(kind):
    points = tdesign.catalogue(7).points
    with netCDF4.Dataset("a.nc", "w", format=kind) as file:
        file.createDimension("n", None)
        file.createDimension("three", 3)
        add(file, "p", points, ("n", "three"), "i2", scale_factor=1 / 15000, add_offset=1 / 7)
    found = tdesign.load("a.nc")
    assert np.allclose(found.points, points, rtol=0, atol=1e-4)
    assert (found.degree, found.explained_by_rounding) == (7, True)


@every_kind
@pytest.mark.parametrize(
    "mark",
    [{}, {"fill": -999.0}, {"kind": "f4"}, {"kind": "f4", "missing_value": np.float32(1e20)}],
)
def test_a_fill_value_is_a_missing_number(program, rule, kind, mark):
    for holes in ("w", "pw"):
        with netCDF4.Dataset("a.nc", "w", format=kind) as file:
            file.createDimension("n", 50)
            file.createDimension("three", 3)
            add(file, "p", rule[0], ("n", "three"), **mark)
            add(file, "w", rule[1], **mark)
            for name in holes:
                file[name][6] = np.ma.masked
        assert "row 7: a value is missing; the file has its fill" in program.refusal(
            "verify", "a.nc"
        )
    assert program.report("verify", "a.nc", "--skip-empty", status=1)["points"] == 49


@every_kind
def test_dimensions_tell_a_grid_from_a_list(kind):
    z, weights = np.polynomial.legendre.leggauss(8)
    for sides, count in ((("lat", "lon"), 64), (("n", "n"), 8)):
        with netCDF4.Dataset("a.nc", "w", format=kind) as file:
            for side, length in (dict.fromkeys(sides, 8) | {"two": 2}).items():
                file.createDimension(side, length)
            add(file, "lat", np.degrees(np.arcsin(z)), sides[:1])
            add(file, "lon", np.arange(8) * 45, sides[1:])
            add(file, "lat_bnds", np.ones((8, 2)), (sides[0], "two"))
            add(file, "w", weights / 2, sides[:1])
        found = tdesign.load("a.nc")
        assert (len(found), found.weighted.strength) == (count, 7 if count == 64 else 0)


@every_kind
def test_a_climate_models_fields_are_not_its_points(kind):
    z, weights = np.polynomial.legendre.leggauss(8)
    with netCDF4.Dataset("a.nc", "w", format=kind) as file:
        for side, length in {"time": None, "lev": 3, "lat": 8, "lon": 16}.items():
            file.createDimension(side, length)
        add(file, "lat", np.degrees(np.arcsin(z)), ["lat"])
        add(file, "lon", np.arange(16) * 22.5, ["lon"])
        add(file, "gw", weights, ["lat"])
        add(file, "means", np.full((2, 3), 0.5), ["time", "lev"])
        add(file, "PHIS", np.ones((8, 16)), ["lat", "lon"])
        add(file, "T", np.ones((2, 3, 8, 16)), ["time", "lev", "lat", "lon"])
    with pytest.warns(UserWarning, match="means .* could be points too"):
        assert tdesign.load("a.nc").weighted.strength == 15


@pytest.mark.parametrize("kind", CLASSIC)
def test_no_part_of_a_classic_file_passes_for_the_whole(program, rule, kind):
    with netCDF4.Dataset("a.nc", "w", format=kind) as file:
        file.createDimension("n", None)
        file.createDimension("three", 3)
        add(file, "p", rule[0], ("n", "three"))
    whole = Path("a.nc").read_bytes()
    with open("a.nc") as stream:
        assert "50 points" in program.run("verify", "-", stdin=stream, status=1).stdout
    for size in (*range(4, 130), len(whole) - 24, len(whole) - 1):
        Path("b.nc").write_bytes(whole[:size])
        with pytest.raises(ValueError, match="truncated"):
            tdesign.load("b.nc")


@every_kind
@pytest.mark.parametrize(
    ("stored", "spare", "attributes"),
    [
        ("i2", None, {}),
        ("i4", None, {}),
        ("u2", None, {}),
        ("u4", None, {}),
        ("i2", 999, {"valid_range": np.int16([0, 360])}),
        ("f4", -999, {"valid_min": 0.0}),
        ("f8", 999, {"valid_max": 360.0}),
        ("i2", 999, {"valid_range": np.int16([0, 720]), "scale_factor": 0.5}),
        ("i2", 999, {"valid_range": np.float32([0, 360]), "scale_factor": 0.5}),
    ],
)
def test_default_fills_and_invalid_values_are_missing(program, kind, stored, spare, attributes):
    if stored[0] == "u" and kind in CLASSIC[:2]:
        stored = "i" + stored[1]
    theta, phi = np.meshgrid(np.arange(12) * 15 + 7, np.arange(12) * 30)
    with netCDF4.Dataset("a.nc", "w", format=kind) as file:
        file.createDimension("n", 145)
        for name, angles in (("theta", theta), ("phi", phi)):
            variable = file.createVariable(name, stored, ("n",))
            variable.setncatts(attributes | {"units": "degrees"})
            variable[:144] = angles.ravel()
            if spare:
                variable[144] = spare
    assert "row 145: a value is missing" in program.refusal("verify", "a.nc")
    assert program.report("verify", "a.nc", "--skip-empty", status=1)["points"] == 144
