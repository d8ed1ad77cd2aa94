"""An activation on the sphere for e3nn, beside e3nn's own on a grid of the same size.

It needs the packages e3nn and tdesign-tables.
"""

import tdesign_tables
import torch
from e3nn import o3

L = 4
torch.set_default_dtype(torch.float64)
torch.manual_seed(0)
irreps = o3.Irreps.spherical_harmonics(L)
activation = torch.nn.functional.silu


class SphereActivation(torch.nn.Module):
    """Takes (L+1)^2 coefficients to a grid, applies the activation there, and goes back."""

    def __init__(self, degree):
        super().__init__()
        grid = tdesign_tables.grid(L, "e3nn", degree=degree)
        self.register_buffer("to_grid", torch.tensor(grid.to_grid))
        self.register_buffer("from_grid", torch.tensor(grid.from_grid))

    def forward(self, features):
        return activation(features @ self.to_grid.T) @ self.from_grid.T


def on_product_grid(shape):
    to_grid = o3.ToS2Grid(L, shape, normalization="integral")
    from_grid = o3.FromS2Grid(shape, L, normalization="integral")
    return lambda features: from_grid(activation(to_grid(features)))


features = torch.randn(500, irreps.dim)
turns = irreps.D_from_matrix(o3.rand_matrix(len(features)))


def equivariance_error(layer):
    """How much turning the input differs from turning the output, relative to the output."""
    before = layer(torch.einsum("nij,nj->ni", turns, features))
    after = torch.einsum("nij,nj->ni", turns, layer(features))
    return float((before - after).norm() / after.norm())


errors = {}
for shape in [(10, 9), (14, 14), (20, 19)]:
    points = shape[0] * shape[1]
    degree, own = max((t, n) for t, n in tdesign_tables.sizes("rule").items() if n <= points)
    theirs, ours = errors[points] = [
        equivariance_error(layer) for layer in (on_product_grid(shape), SphereActivation(degree))
    ]
    print(f"e3nn, {points} points: {theirs:.1e}; degree {degree}, {own} points: {ours:.1e}")
