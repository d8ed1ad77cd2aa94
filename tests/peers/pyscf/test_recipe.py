"""Methane has no dipole and a threefold orbital, unless the grid breaks its symmetry."""

import runpy

import numpy as np
import pytest
from pyscf import dft, gto


@pytest.fixture(scope="module")
def recipe(root):
    return runpy.run_path(root / "docs/examples/pyscf_grids.py")


def figures(recipe, grids):
    run = dft.RKS(recipe["methane"], xc="pbe").set(grids=grids, conv_tol=1e-11).run()
    return run.e_tot, np.linalg.norm(run.dip_moment(verbose=0)), np.ptp(run.mo_energy[2:5])


@pytest.mark.parametrize("group", ["th", "oh"])
def test_a_rule_with_mirrors_keeps_the_symmetry_and_lebedevs_energy(recipe, group):
    methane = recipe["methane"]
    energy, dipole, split = figures(recipe, recipe["Grids"](methane).set(group=group))
    print(f"{group}: dipole {dipole:.0e} debye, orbital split by {split:.0e}")
    assert dipole < 1e-10 and split < 1e-10
    his = dft.Grids(methane).set(atom_grid=(75, 974), prune=None)
    assert energy == pytest.approx(figures(recipe, his)[0], abs=2e-5)


def test_the_smallest_rule_does_not(recipe):
    assert figures(recipe, recipe["Grids"](recipe["methane"]).set(group=None))[1] > 1e-8


def test_a_new_degree_gives_a_new_grid(recipe):
    run = dft.RKS(recipe["methane"], xc="pbe").set(grids=recipe["Grids"](recipe["methane"])).run()
    before = len(run.grids.weights)
    run.grids.degree = 41
    assert len(run.run().grids.weights) > 1.8 * before


@pytest.mark.parametrize("ghost", ["ghost-Ne", "X-Ne"])
def test_a_ghost_atom_has_the_grid_of_its_element(recipe, ghost):
    pair = gto.M(atom=f"Ne 0 0 0; {ghost} 0 0 3", basis="6-31g")
    real, other = recipe["Grids"](pair).gen_atomic_grids(pair).values()
    assert np.array_equal(real[0], other[0])
