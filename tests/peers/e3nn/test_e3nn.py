"""The convention e3nn against the package of that name."""

import runpy

import numpy as np
import tdesign_tables
import torch
from e3nn import o3


def test_the_harmonics_are_those_of_e3nn():
    points = np.r_[np.random.default_rng(1).normal(size=(300, 3)), np.eye(3), -np.eye(3)]
    theirs = o3.spherical_harmonics(
        list(range(12)), torch.tensor(points), normalize=True, normalization="integral"
    )
    assert abs(tdesign_tables.harmonics(points, 11, "e3nn") - theirs.numpy()).max() < 1e-12


def test_the_example_is_more_equivariant_than_a_product_grid_of_its_size(root):
    errors = runpy.run_path(root / "docs/examples/sphere_activation.py")["errors"]
    assert len(errors) == 3 and all(ours < theirs / 2 for theirs, ours in errors.values())
