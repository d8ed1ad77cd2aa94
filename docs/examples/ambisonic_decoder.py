"""Decode third-order AmbiX for a layout, by AllRAD with max-rE weights (Zotter and Frank, 2012).

usage: python ambisonic_decoder.py LAYOUT.json
"""

import json
import sys
from pathlib import Path

import numpy as np
import tdesign
from scipy.spatial import ConvexHull
from scipy.special import eval_legendre

ORDER = 3

layout = json.loads(Path(sys.argv[1]).read_text())["LoudspeakerLayout"]["Loudspeakers"]
a, e = np.radians([[speaker["Azimuth"], speaker["Elevation"]] for speaker in layout]).T
speakers = np.c_[np.cos(e) * np.cos(a), np.cos(e) * np.sin(a), np.sin(e)]
real = [not speaker["IsImaginary"] for speaker in layout]

# The points of a design are virtual loudspeakers, for which decoding is plain sampling.
virtual = tdesign.catalogue(41).points
degree = np.repeat(np.arange(ORDER + 1), 2 * np.arange(ORDER + 1) + 1)
max_re = eval_legendre(degree, np.cos(np.radians(137.9) / (ORDER + 1.51)))
sampling = tdesign.harmonics(virtual, ORDER, "sn3d") * (2 * degree + 1) * max_re / len(virtual)

# Each is panned to the triangle of loudspeakers that holds it (VBAP).
triangles = ConvexHull(speakers).simplices
shares = virtual @ np.linalg.inv(speakers[triangles])
panning = np.zeros((len(speakers), len(virtual)))
for k, best in enumerate(shares.min(axis=2).argmax(axis=0)):
    panning[triangles[best], k] = shares[best, k] / np.linalg.norm(shares[best, k])

# It has a row for each real loudspeaker. The imaginary one's signal is dropped.
decoder = (panning @ sampling)[real]

# A source's loudness is the sum of the squared gains, and it is heard along their energy vector.
sources = tdesign.catalogue(60).points
energies = (tdesign.harmonics(sources, ORDER, "sn3d") @ decoder.T) ** 2
loudness, heard = 10 * np.log10(energies.sum(axis=1)), energies @ speakers[real]
error = np.degrees(np.arccos(np.sum(heard * sources, axis=1) / np.linalg.norm(heard, axis=1)))
above = sources[:, 2] >= 0
print(f"above the horizon: {np.ptp(loudness[above]):.1f} dB of spread in loudness")
print(f"above the horizon: at most {error[above].max():.0f} degrees of error in direction")
print(f"below it: at most {loudness[~above].max() - loudness[above].max():.1f} dB louder")
