"""Make a model's energy and forces exactly equivariant, by averaging it over all of O(3).

The model here is a random polynomial in the atoms' positions, and so knows of no symmetry. With a
learned model, raise the degree until the average stops changing.
"""

import numpy as np
import tdesign_tables
from numpy.typing import NDArray

Array = NDArray[np.float64]
rng = np.random.default_rng(0)
molecule = rng.normal(size=(3, 3))
layer = rng.normal(size=(8, 3, 3)) / 3


def model(positions: Array) -> tuple[Array, Array]:
    """The energy, of degree 4, and the forces, for each of a batch of molecules."""
    hidden = 1 + np.einsum("hai,mai->mh", layer, positions)
    return (hidden**4).mean(axis=1), -np.einsum("mh,hai->mai", hidden**3, layer) * 4 / len(layer)


def averaged(positions: Array) -> tuple[float, Array]:
    """Each force is turned back before it is added."""
    turns, weights = tdesign_tables.rotations(4, form="matrix", improper=True)
    energies, forces = model(positions @ turns.transpose(0, 2, 1))
    return float(weights @ energies), np.einsum("m,mai,mij->aj", weights, forces, turns)


# Turn the molecule, and reflect it.
turn = np.linalg.qr(rng.normal(size=(3, 3)))[0]
turn *= -np.sign(np.linalg.det(turn))
plain = model(np.array([molecule, molecule @ turn.T]))[0]
(energy, force), (turned_energy, turned_force) = averaged(molecule), averaged(molecule @ turn.T)
spread = max(abs(turned_energy - energy), np.abs(turned_force - force @ turn.T).max()) / energy
print(f"The model's energy changes by {np.ptp(plain) / energy:.0%}.")
print(f"The average's energy and forces change by {spread:.0e}.")
