import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tideslick.mesh.locate import locate
from tideslick.mesh.shapes import rectangle


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.integers(1, 30), st.integers(1, 9))
def test_weights_give_back_the_point(nx, ny):
    mesh = rectangle(900, 70, nx, ny, 5.0)
    points = np.vstack([np.random.default_rng(nx).uniform((-90, -9), (990, 79), (300, 2)), mesh.points])
    triangle, weights = locate(mesh, points)
    inside = ((points >= 0) & (points <= (900, 70))).all(axis=1)
    assert ((triangle >= 0) == inside).all()
    assert weights.min() > -1e-9
    found = np.einsum("pk,pkd->pd", weights, mesh.points[mesh.triangles[triangle]])
    assert found[inside] == pytest.approx(points[inside], abs=1e-9)


def test_points_that_are_not_numbers_are_outside():
    assert locate(rectangle(1, 1, 1, 1, 1.0), [(np.nan, 0.5), (np.inf, 0.5)])[0].tolist() == [-1, -1]


def test_a_rectangle_names_its_sides():
    mesh = rectangle(300, 100, 3, 2, lambda x, y: x + y)
    assert mesh.areas == pytest.approx(2500)
    assert mesh.depth[mesh.boundaries["east"]].tolist() == [300, 350, 400]
    assert [len(mesh.boundary_edges(side)) for side in ("west", "east", "south", "north")] == [2, 2, 3, 3]
