"""The angular grid's error in PySCF's exchange-correlation energy, for our rules and Lebedev's.

Each molecule has one PBE/6-31G* density, 50 radial shells without pruning, and 40 random
orientations. The reference has the same shells with Lebedev's rule of degree 89. An error is the
root mean square over the orientations. At equal points, Lebedev's error is scaled by the power of N
that fits his own rules. Our Oh rules of these degrees are his.
"""

import numpy as np
import tdesign_tables
from pyscf import dft, gto
from scipy.integrate import lebedev_rule
from scipy.spatial.transform import Rotation

MOLECULES = {
    "water": "O 0 0 0.117; H 0 0.757 -0.469; H 0 -0.757 -0.469",
    "ammonia": "N 0 0 0; H 0 -0.938 -0.382; H 0.812 0.469 -0.382; H -0.812 0.469 -0.382",
    "formaldehyde": "C 0 0 -0.530; O 0 0 0.675; H 0 0.943 -1.118; H 0 -0.943 -1.118",
}
DEGREES = [17, 23, 29, 35, 41, 47]
TURNS = Rotation.random(40, random_state=1).as_matrix()


def energy(run, points, weights):
    """Turning the grid is the same as turning the molecule the other way."""
    mol, grids, atomic = run.mol, dft.Grids(run.mol), {}
    for atom in range(mol.natm):
        r, dr = grids.radi_method(50, mol.atom_charge(atom), atom)
        places = np.multiply.outer(r, points).reshape(-1, 3)
        atomic[mol.atom_symbol(atom)] = places, np.outer(r * r * dr, weights).ravel()
    places, shares = grids.get_partition(mol, atomic, grids.radii_adjust, grids.atomic_radii)
    orbitals = dft.numint.eval_ao(mol, places, deriv=1)
    density = dft.numint.eval_rho2(mol, orbitals, run.mo_coeff, run.mo_occ, xctype="GGA")
    return shares @ (density[0] * dft.libxc.eval_xc("pbe", density, deriv=0)[0])


def his_rule(degree):
    points, weights = lebedev_rule(degree)
    return points.T, weights


def errors_of(run, reference, rules):
    errors = [[energy(run, p @ turn, w) - reference for turn in TURNS] for p, w in rules]
    return np.log([len(w) for _, w in rules]), np.log(np.sqrt(np.mean(np.square(errors), axis=1)))


for name, atoms in MOLECULES.items():
    run = dft.RKS(gto.M(atom=atoms, basis="6-31g*", verbose=0), xc="pbe").run()
    reference = energy(run, *his_rule(89))
    his_sizes, his = errors_of(run, reference, [his_rule(t) for t in DEGREES])
    print(f"{name}, Lebedev at {DEGREES}:", *(f"{e:.1e}" for e in np.exp(his)), "hartree")
    slope = np.polyfit(his_sizes, his, 1)[0]
    for symmetry in ("th", None):
        rules = [tdesign_tables.rule(t, symmetry=symmetry) for t in DEGREES]
        sizes, ours = errors_of(run, reference, rules)
        at_equal_points = ours - his - slope * (sizes - his_sizes)
        print(
            f"  {symmetry or 'smallest'} over his:",
            *(f"{ratio:.2f}" for ratio in np.exp(ours - his)),
            f"| geometric mean {np.exp(np.mean(ours - his)):.2f} at equal degree,",
            f"{np.exp(at_equal_points.mean()):.2f} at equal points",
            flush=True,
        )
