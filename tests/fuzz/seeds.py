"""Write small valid inputs for each fuzz target, into folders of the working folder."""

import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import scipy.io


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
        written("csv", *ANGLES).decode().encode("utf-16"),
        written("txt", *ANGLES),
        written("json", "--weights", "1", "--digits", "3"),
        "\ufeff# title\r\n5\r\n" + rows("{};{};{}\r\n").replace(".", ","),
        "5\nwater\n" + rows("C {} {} {}\n"),
        "[directions=5]\n" + rows("Vector[1] = ( {}, {}, {} )\n"),
        "n,az,el\n,deg,deg\nL,30,0\nR,-30,5\n",
        "# alpha beta gamma\n0 90 0 .1\n90 90 0 .2\n0 180 0 .3\n270 90 0 .4\n",
    ],
    "npy": [written("npy"), written("npy", "--as", "phi-theta", "--weights", "1")],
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
            {"s": {"points": POINTS, "w": WEIGHTS}, "c": np.array([WEIGHTS, "a"], dtype=object)},
        )
    ],
    "hdf5": [bytes(range(64))],
}

for target, inputs in SEEDS.items():
    for number, content in enumerate(inputs):
        seed(target, f"seed-{number}", content)
