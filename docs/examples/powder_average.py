"""The small-angle scattering of a molecule in solution: its intensity, averaged over directions."""

import numpy as np
import tdesign

# Twenty equal atoms on a helix, in angstroms, and the lengths of the scattering vector.
steps = np.arange(20)
atoms = np.stack([2.3 * np.cos(1.75 * steps), 2.3 * np.sin(1.75 * steps), 1.5 * steps], axis=1)
q = np.linspace(0.05, 1, 20)


def intensity(directions):
    """A row for each direction, and a column for each q."""
    phases = q[:, None] * (directions @ atoms.T)[:, None, :]
    return abs(np.exp(1j * phases).sum(axis=2)) ** 2


result = tdesign.integrate(intensity, rtol=1e-10)
average = result.value / (4 * np.pi)
print(f"{result.evaluations} directions; converged: {result.converged}")

# For point-like atoms, Debye's formula gives the same curve.
distances = np.linalg.norm(atoms[:, None] - atoms, axis=2)
debye = np.sinc(q[:, None, None] * distances / np.pi).sum(axis=(1, 2))
assert result.converged and np.allclose(average, debye, rtol=1e-10, atol=0)
