"""grid and integrate on the tables. tests/python tests the code that both packages share."""

import numpy as np
import pytest


def largest_miss(grid):
    product = grid.from_grid @ grid.to_grid
    product[np.diag_indices(len(product))] -= 1
    return abs(product).max()


def test_from_grid_undoes_to_grid_at_each_order(tables):
    """Of the conventions, sn3d magnifies the errors most, since its scales differ."""
    sizes = tables.sizes("rule")
    for order in range(66):
        grid = tables.grid(order, "sn3d")
        assert largest_miss(grid) < 1e-13, order
        assert len(grid.points) == min(n for t, n in sizes.items() if t >= 2 * order)


@pytest.mark.parametrize("convention", ["orthonormal", "n3d", "e3nn", "complex"])
def test_it_does_so_in_each_convention_and_catalogue(tables, convention):
    for options in ({}, {"weighted": False}, {"symmetry": "th"}, {"symmetry": "oh", "degree": 60}):
        assert largest_miss(tables.grid(19, convention, **options)) < 1e-13


def test_a_grid_takes_a_higher_degree_if_that_has_fewer_points(tables):
    sizes = tables.sizes("design")
    for order in range(13):
        grid = tables.grid(order, weighted=False)
        assert len(grid.points) == sizes[grid.degree] <= sizes[2 * order + 1]


def test_integrate_says_when_the_tables_have_run_out(tables):
    found = tables.integrate(lambda p: np.exp(p[:, 0]), rtol=1e-13)
    assert found.converged and found.value == pytest.approx(4 * np.pi * np.sinh(1), rel=1e-13)
    found = tables.integrate(lambda p: np.cos(200 * p[:, 0]))
    assert not found.converged and found.degree == 131
