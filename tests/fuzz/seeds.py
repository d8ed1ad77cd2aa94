"""Write small valid inputs for each fuzz target, into folders of the working folder."""

import io
import json
import subprocess
import sys
from pathlib import Path

import netCDF4
import numpy as np
import scipy.io
import scipy.sparse


def seed(target, name, content):
    Path(target).mkdir(exist_ok=True)
    Path(target, name).write_bytes(content.encode() if isinstance(content, str) else content)


def written(*options):
    command = [sys.argv[1], "catalogue", "-t", "3", "-q", "-o", "-", "--format", *options]
    return subprocess.check_output(command)


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


def netcdf(kind, length, arrays):
    with netCDF4.Dataset("seed.nc", "w", format=kind) as file:
        file.createDimension("n", length)
        file.createDimension("m", 3)
        for name, (sides, values) in arrays.items():
            variable = file.createVariable(name, "i2" if length else "f8", list(sides))
            variable.setncatts({"scale_factor": 1e-4, "units": "radian"})
            variable[:] = values
    return Path("seed.nc").read_bytes()


def rows(pattern):
    return "".join(pattern.format(*p) for p in POINTS)


POINTS = np.array([[0.6, 0, 0.8], [0, -1, 0], [-0.28, 0.96, 0], [0.48, 0.6, -0.64], [1, 0, 0]])
WEIGHTS = np.array([0.1, 0.2, 0.3, 0.15, 0.25])
ANGLES = ("--as", "azimuth-elevation", "--digits", "4")
SEEDS = {
    "text": [
        rows("{} {} {}\n"),
        rows("{}\n{}\n{}\n"),
        written("csv", "--weights", "4pi", "--digits", "4"),
        written("csv", *ANGLES).decode().replace(",", "\xb0,").encode("latin-1"),
        written("txt", *ANGLES),
        written("json", "--weights", "1", "--digits", "3"),
        "\ufeff# title\r\n5\r\n" + rows("{};{};{}\r\n").replace(".", ","),
        "5\nwater\n" + rows("C {} {} {}\n"),
        "[directions=5]\n" + rows("Vector[1] = ( {}, {}, {} )\n"),
        "n,az,el\n,deg,deg\nL,30,0\nR,-30,5\n",
        "# alpha beta gamma\n0 90 0 .1\n90 90 0 .2\n0 180 0 .3\n270 90 0 .4\n",
        "Points:\n```\n" + rows("({}, {}, {})\n") + "```\n",
        "0 0 0 0\n" + rows("{} {} {} 1000\n") + rows("{} {} {} 2995\n"),
        rows("{} {} {}\n") + "0.5 0 0\n0 0.5 0\n0 0 -0.5\n",
    ],
    "npy": [
        written("npy"),
        written("npy", "--as", "phi-theta", "--weights", "1"),
        *(saved(np.save, POINTS.astype(kind)) for kind in ("f2", np.longdouble)),
    ],
    "npz": [
        written("npz"),
        saved(np.savez_compressed, x=POINTS[:, 0], y=POINTS[:, 1], z=POINTS[:, 2]),
        saved(np.save, POINTS) + saved(np.save, WEIGHTS),
    ],
    "c_source": [
        written("h", "--digits", "3"),
        "const float points[] = {"
        + rows("{}f, {}f, {}f,\n")
        + "}; T weights[5] = {.1,.2,.3,.15,.25};",
        "const std::array<V, 5> points{{" + rows("V({}, {}, {}), /* a */\n") + "}};",
    ],
    "lists": [
        "p = [" + rows("({}, {}, {}),  # a\n") + "]\nw = np.array([.1, .2, .3, .15, .25]) * 2",
        "p = [" + rows("{} {} {}; ...\n") + "]';\nlat = [-9 0 9];\nlon = [0\n90\n180];",
        "p = [" + rows("{{x: {}, y: {}, z: {}}}, ") + "];",
        "p = [];const vec3 q[5] = vec3[5](" + rows("vec3({}, {}, {}),")[:-1] + ");",
    ],
    "json": [
        json.dumps({"points": POINTS.tolist(), "weights": WEIGHTS.tolist()}),
        json.dumps({"a": [dict(zip("xyz", p, strict=True)) for p in POINTS.tolist()]}),
        json.dumps({"lat": [-9, 9], "lon": [0, 90, 180], "w": [[1, 1, 1], [2, 2, 2]]}),
    ],
    "netcdf": [
        netcdf(f"NETCDF3_{kind}", length, arrays)
        for kind in ("CLASSIC", "64BIT_OFFSET", "64BIT_DATA")
        for length in (5, None)
        for arrays in (
            {"points": ("nm", POINTS), "weights": ("n", WEIGHTS)},
            {"lat": ("n", np.linspace(-1, 1, 5)), "lon": ("m", [0, 1, 2]), "w": ("n", WEIGHTS)},
        )
    ],
    "mesh": [
        "o a\n" + rows("v {} {} {}\n") + "f 1 2 3\n",
        "OFF\n5 1 0\n" + rows("{} {} {}\n") + "3 0 1 2\n",
        "ply\nformat ascii 1.0\nelement vertex 5\nproperty float x\nproperty float y\n"
        "property float z\nelement face 0\nend_header\n" + rows("{} {} {}\n"),
    ],
    "matlab": [
        saved(scipy.io.savemat, arrays, do_compression=packed)
        for packed in (False, True)
        for arrays in (
            {"points": POINTS, "weights": WEIGHTS},
            {"points": POINTS, "w": scipy.sparse.csc_array(WEIGHTS[None]), "z": 1j * POINTS},
            {"s": {"points": POINTS, "w": WEIGHTS}, "c": np.array([WEIGHTS, "a"], dtype=object)},
        )
    ],
    "hdf5": [bytes(range(64))],
}

for target, inputs in SEEDS.items():
    for number, content in enumerate(inputs):
        seed(target, f"seed-{number}", content)
