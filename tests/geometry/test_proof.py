"""The proof that `compare` uses agrees with the validator on right meshes and on wrong ones."""

import numpy as np
import pytest

import selfimprove as si
from selfimprove._timing.proof import flaw
from test_hard_points import SPREAD_OUT
from test_validator import BROKEN, RIGHT, plain

BOW_TIE = [(0, 0), (-1, -1), (-1, 1), (1, -1), (1, 1)]
ISLANDS = [(0, 0), (1, 0), (0, 1), (5, 0), (6, 0), (5, 1)]
WRONG = {
    **{
        name: BROKEN[name]
        for name, (_, fault) in BROKEN.items()
        if fault in ("vertices", "area", "same side", "not the convex hull", "circle")
    },
    "no triangles": (BROKEN["no triangles"][0], "no triangles"),
    "bow tie": (plain(BOW_TIE, [(0, 2, 1), (0, 3, 4)], []), "convex hull"),
    "islands": (plain(ISLANDS, [(0, 1, 2), (3, 4, 5)], []), "convex hull"),
}


@pytest.mark.parametrize("name", RIGHT)
def test_accepts(name):
    _, mesh = RIGHT[name]
    assert flaw(mesh.points, mesh.simplices) is None


@pytest.mark.parametrize("name", WRONG)
def test_rejects(name):
    (_, mesh), fault = WRONG[name]
    assert fault in flaw(mesh.points, mesh.simplices)


@pytest.mark.parametrize("name", SPREAD_OUT)
def test_hard_points_pass_until_a_triangle_is_turned_over(name):
    mesh = si.delaunay(SPREAD_OUT[name])
    assert flaw(mesh.points, mesh.simplices) is None
    assert "area" in flaw(mesh.points, np.vstack([mesh.simplices[:1, ::-1], mesh.simplices[1:]]))


@pytest.mark.parametrize("scale", [1, 2.0**-190, 2.0**-270, 2.0**190, 2.0**270])
def test_one_diagonal_of_nearly_cocircular_points_passes(scale):
    """Floats alone would often take both diagonals, or the wrong one."""
    diagonals = np.array([[(0, 1, 2), (0, 2, 3)], [(0, 1, 3), (1, 2, 3)]])
    for angles in np.sort(np.random.default_rng(0).uniform(0, 2 * np.pi, (40, 4))):
        points = np.column_stack([np.cos(angles), np.sin(angles)]) * scale
        passed = [triangles for triangles in diagonals if flaw(points, triangles) is None]
        assert [sorted(np.sort(triangles).tolist()) for triangles in passed] == [
            sorted(np.sort(si.delaunay(points).simplices).tolist())
        ]
