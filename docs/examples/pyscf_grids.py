"""A PySCF calculation on methane, with our rules in place of Lebedev's."""

import numpy as np
import tdesign_tables
from pyscf import dft, gto


class Grids(dft.Grids):
    degree, group, shells = 29, "th", 75
    _keys = frozenset({"degree", "group", "shells"})

    def __setattr__(self, key, value):
        if key in ("degree", "group", "shells"):
            self.reset()  # PySCF would otherwise keep the grid that it has built.
        super().__setattr__(key, value)

    def gen_atomic_grids(self, mol, *args, **options):
        points, weights = tdesign_tables.rule(self.degree, symmetry=self.group)
        grids = {}
        for atom in range(mol.natm):
            element = mol.atom_symbol(atom).split("-")[-1]  # A ghost atom takes its element's grid.
            r, dr = self.radi_method(self.shells, gto.charge(element), atom)
            places = np.multiply.outer(r, points).reshape(-1, 3)
            grids[mol.atom_symbol(atom)] = places, np.outer(r * r * dr, weights).ravel()
        return grids


corners = 0.629 * np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
methane = gto.M(atom=[("C", (0, 0, 0)), *(("H", p) for p in corners)], basis="6-31g", verbose=0)
run = dft.RKS(methane, xc="pbe").set(grids=Grids(methane)).run()
print(run.e_tot, run.dip_moment(verbose=0))
