"""The checks that other tests rely on accept right answers, and reject each kind of wrong one."""

from types import SimpleNamespace

import numpy as np
import pytest

from bench.checks import check_argsort, check_delaunay, check_sort, stable_order
from bench.validator import WrongAnswerError, validate

# 3-------2
# | \   / |     Point 5 repeats point 0, with a negative zero,
# |   4   |     and point 6 is absent.
# | /   \ |
# 0-------1
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4), (2, 2), (-0.0, 0), (np.nan, 1)]
FAN = [(0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]
LINE = [(0, 0), (2, 4), (1, 2), (2, 4)]


def indices(rows, *shape):
    return np.array(rows, np.int32).reshape(-1, *shape)


def mesh_of(points, triangles, ring, **fields):
    """Build a mesh whose attributes agree with its triangles and ring, except those given."""
    opposite = [[(b, c), (c, a), (a, b)] for a, b, c in triangles]
    owner = {edge: triangle for triangle, edges in enumerate(opposite) for edge in edges}
    neighbors = [[owner.get((b, a), -1) for a, b in edges] for edges in opposite]
    return SimpleNamespace(
        points=np.array(fields.get("stored", points), float),
        simplices=indices(triangles, 3),
        neighbors=indices(fields.get("neighbors", neighbors), 3),
        hull=indices(fields.get("hull", ring)),
        convex_hull=indices(
            fields.get("convex_hull", np.column_stack([ring, np.roll(ring, 1)])), 2
        ),
        coplanar=indices(fields.get("coplanar", []), 3),
        absent=indices(fields.get("absent", [])),
    )


def square(triangles=FAN, **fields):
    return SQUARE, mesh_of(
        SQUARE, triangles, [0, 1, 2, 3], **{"coplanar": [5, 0, 0], "absent": [6], **fields}
    )


def line(triangles=(), **fields):
    return LINE, mesh_of(LINE, triangles, [0, 2, 1], **{"coplanar": [3, -1, 1], **fields})


def plain(points, triangles, ring):
    return points, mesh_of(points, triangles, ring)


def kite(scale, triangles):
    """Point 3 is one ulp inside the circle of the others, so the diagonal must be 1-3."""
    points = np.array([(-1, 0), (0, -1), (1, 0), (0, np.nextafter(1, 0))]) * scale
    return plain(points, triangles, [0, 1, 2, 3])


def pentagram():
    """A fan of positive triangles that goes twice round its centre."""
    angles = np.arange(5) * 4 * np.pi / 5
    points = [*zip(np.cos(angles), np.sin(angles), strict=True), (0, 0)]
    return plain(points, [(k, (k + 1) % 5, 5) for k in range(5)], [0, 1, 2, 3, 4])


SCALES = {"1": 1.0, "2^-1000": 2.0**-1000, "2^1000": 2.0**1000}
DENTED = [(0, 0), (2, 1e-300), (4, 0), (2, 3)]
FLAT_SIDE = [(0, 0), (2, 0), (4, 0), (2, 3)]
COCIRCULAR = SQUARE[:4]

RIGHT = {
    "square": square(),
    "hull from another start": square(hull=[2, 3, 0, 1]),
    "line": line(),
    "line backwards": line(hull=[1, 2, 0]),
    "nothing": plain(np.empty((0, 2)), [], []),
    "vertex on a side": plain(FLAT_SIDE, [(0, 1, 3), (1, 2, 3)], [0, 1, 2, 3]),
    "sliver": plain(DENTED, [(0, 1, 3), (1, 2, 3), (0, 2, 1)], [0, 2, 3]),
    "cocircular": plain(COCIRCULAR, [(0, 1, 2), (0, 2, 3)], [0, 1, 2, 3]),
    "cocircular, other diagonal": plain(COCIRCULAR, [(0, 1, 3), (1, 2, 3)], [0, 1, 2, 3]),
    **{f"kite at {name}": kite(scale, [(0, 1, 3), (1, 2, 3)]) for name, scale in SCALES.items()},
}

BROKEN = {
    "moved points": (square(stored=np.add(SQUARE, 1)), "points differ"),
    "absent not listed": (square(absent=[]), "absent"),
    "no triangles": (square([]), "vertices"),
    "dropped point": (square([(0, 1, 2), (0, 2, 3)]), "vertices"),
    "higher duplicate kept": (square([(5, 1, 4), *FAN[1:3], (3, 5, 4)]), "vertices"),
    "absent vertex": (square([*FAN, (0, 3, 6)]), "vertices"),
    "clockwise": (square([(1, 0, 4), *FAN[1:]]), "area"),
    "zero area": (plain(FLAT_SIDE, [(0, 1, 3), (1, 2, 3), (0, 2, 1)], [0, 2, 3]), "area"),
    "repeated triangle": (square([*FAN, FAN[0]]), "same side"),
    "missing triangle": (square(FAN[1:]), "not the convex hull"),
    "missing sliver": (plain(DENTED, [(0, 1, 3), (1, 2, 3)], [0, 1, 2, 3]), "not the convex hull"),
    "winds twice": (pentagram(), "not the convex hull"),
    "hull out of order": (square(hull=[0, 2, 1, 3]), "anticlockwise"),
    "hull clockwise": (square(hull=[3, 2, 1, 0]), "anticlockwise"),
    "convex_hull short": (square(convex_hull=[(0, 1), (1, 2), (2, 3)]), "convex_hull"),
    "neighbors rotated": (square(neighbors=np.roll(square()[1].neighbors, 1, axis=1)), "neighbors"),
    "duplicate not listed": (square(coplanar=[]), "not the duplicates"),
    "duplicate of another": (square(coplanar=[5, 0, 1]), "not the duplicates"),
    "duplicate in a far triangle": (square(coplanar=[5, 1, 0]), "without the vertex"),
    "line with a triangle": (line([(0, 2, 1)]), "collinear"),
    "line out of order": (line(hull=[0, 1, 2]), "along the line"),
    "line with only its ends": (line(hull=[0, 1]), "along the line"),
    **{
        f"kite at {name}": (kite(scale, [(0, 1, 2), (0, 2, 3)]), "circle")
        for name, scale in SCALES.items()
    },
}


@pytest.mark.parametrize("name", RIGHT)
def test_accepts(name):
    validate(*RIGHT[name])


@pytest.mark.parametrize("name", BROKEN)
def test_rejects(name):
    case, fault = BROKEN[name]
    with pytest.raises(WrongAnswerError, match=fault):
        validate(*case)


def test_two_valid_meshes_must_also_agree():
    one, other = RIGHT["cocircular"][1], RIGHT["cocircular, other diagonal"][1]
    check_delaunay(one.points, one, mesh_of(COCIRCULAR, [(3, 0, 2), (1, 2, 0)], [0, 1, 2, 3]))
    with pytest.raises(WrongAnswerError, match="differ"):
        check_delaunay(one.points, one, other)


def test_descending_order_is_stable_with_nan_last():
    values = np.array([[np.nan, 0.0, 1.0, -np.nan, -0.0, 1.0], [3, 2, 1, 1, 2, 3]])
    assert stable_order(values, descending=True).tolist() == [
        [2, 5, 1, 4, 0, 3],
        [0, 5, 1, 4, 2, 3],
    ]


@pytest.mark.parametrize(
    ("check", "answer"),
    [
        (check_argsort, np.array([2, 1, 0])),
        (check_argsort, np.array([1, 2, 0], np.int16)),
        (check_sort, np.array([-0.0, 0.0, 1.0])),
        (check_sort, np.array([0.0, -0.0, 1.0], np.float32)),
        (check_sort, np.array([[0.0, -0.0, 1.0]])),
    ],
)
def test_rejects_sorts_that_are_only_equal_in_value(check, answer):
    with pytest.raises(WrongAnswerError):
        check(np.array([1.0, 0.0, -0.0]), answer)
