"""Decode third-order AmbiX for a dome of loudspeakers, and for a whole sphere."""

import numpy as np
import tdesign

ORDER = 3


def decoder(speakers):
    """The mode-matching decoder: a row for each loudspeaker, and a column for each channel."""
    found = tdesign.harmonic_matrix(speakers, ORDER, convention="sn3d", inverse=True)
    print(f"{len(found.matrix.T)} loudspeakers: condition number {found.condition_number:.1f}")
    return found.matrix.T


# A source is encoded by the harmonics of its direction.
source = np.array([[0.6, 0.0, 0.8]])
channels = tdesign.harmonics(source, ORDER, "sn3d")[0]

# On a design of degree 2 * ORDER + 1, the energy comes from exactly the source's direction.
sphere = tdesign.catalogue(2 * ORDER + 1).points
gains = decoder(sphere) @ channels
energy = gains**2 @ sphere / np.sum(gains**2)
assert np.allclose(energy / np.linalg.norm(energy), source[0])

# A dome reproduces the channels too. But its large condition number warns of large gains.
dome = tdesign.catalogue(11).points
dome = dome[dome[:, 2] > -0.1]
gains = decoder(dome) @ channels
assert np.allclose(gains @ tdesign.harmonics(dome, ORDER, "sn3d"), channels)
