"""The results of a stack or a table can be cut, copied and rebuilt without losing anything."""

import copy
import pickle

import numpy as np
import pint
import pytest
import shapely
from numpy.testing import assert_array_equal

import selfimprove as si
from support import check_same_cells

RNG = np.random.default_rng(0)
FRAMES, QUERIES = RNG.random((5, 30, 2)), RNG.random((20, 2))
TABLE, KEYS = FRAMES.reshape(-1, 2), RNG.choice([10, 20, 30, 40, 50, np.nan], 150)
LISTS = {"ridges": True, "polygons": True}
SPACES = [{"within": (0, 0, 1, 1)}, {"periodic": (1, 2, 0.25)}]
CLONES = [
    copy.copy,
    copy.deepcopy,
    lambda result: pickle.loads(pickle.dumps(result)),
    lambda result: pickle.loads(pickle.dumps(result, 0)),
]


@pytest.mark.parametrize("clone", CLONES)
@pytest.mark.parametrize("periodic", [None, (1, 1)])
def test_a_copy_of_grouped_meshes_keeps_the_groups(clone, periodic):
    meshes = si.delaunay(TABLE, by=KEYS, periodic=periodic)
    twin = clone(clone(meshes))
    assert (type(twin), twin._repr_html_()) == (si.Triangulations, meshes._repr_html_())
    check_same_cells(twin.groups, meshes.groups)
    for ours, theirs in zip(twin, meshes, strict=True):
        assert type(ours) is type(theirs)
        assert_array_equal(ours.simplices, theirs.simplices)
    values = TABLE[:, 0] ** 2
    assert_array_equal(twin.interpolate(values, QUERIES), meshes.interpolate(values, QUERIES))


@pytest.mark.parametrize("clone", CLONES)
def test_a_copy_keeps_the_unit_and_may_have_no_groups(clone):
    twin = clone(si.delaunay(pint.Quantity(TABLE, "km"), by=KEYS))
    with pytest.raises(ValueError, match="xi is in meter and the points in kilometer"):
        twin.interpolate(KEYS, pint.Quantity(QUERIES, "m"))
    assert len(clone(si.delaunay(TABLE, by=KEYS * np.nan)).groups) == 0
    assert type(clone(si.delaunay(FRAMES))) is list


def test_meshes_are_built_from_arrays():
    solved = si.delaunay(FRAMES)
    counts, triangles = [mesh.nsimplex for mesh in solved], np.full((5, 55, 3), -7, np.int32)
    for rows, mesh in zip(triangles, solved, strict=True):
        rows[: mesh.nsimplex] = mesh.simplices
    built = si.Triangulations(frames=FRAMES, triangles=triangles, counts=np.array(counts))
    assert (built._repr_html_(), built.groups) == (solved._repr_html_(), None)
    assert_array_equal(built[-1].neighbors, solved[-1].neighbors)
    assert_array_equal(built.interpolate(FRAMES, QUERIES), solved.interpolate(FRAMES, QUERIES))
    for arguments, words in [
        ((FRAMES[0], triangles, counts), "must have the shapes"),
        ((FRAMES, triangles[1:], counts), "triangles has 4 rounds"),
        ((FRAMES, triangles, [56] * 5), "counts must be from 0 to 55"),
    ]:
        with pytest.raises(ValueError, match=words):
            si.Triangulations(*arguments)
    with pytest.raises(ValueError, match="triangle"):
        si.Triangulations(FRAMES, triangles, [55] * 5).interpolate(FRAMES, QUERIES)


ASCENDING = [slice(1, None), slice(None, -1, 2), slice(9, None), [0, -1], np.arange(5) % 2 == 1, []]
REORDERING = [slice(None, None, -1), [3, 0, 3]]


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("index", ASCENDING + REORDERING, ids=str)
def test_some_rounds_of_cells_are_the_cells_of_those_frames(space, index):
    cells, expected = (si.voronoi(frames, **space, **LISTS) for frames in (FRAMES, FRAMES[index]))
    check_same_cells(cells[index], expected)
    check_same_cells(si.voronoi(FRAMES, **space)[index], si.voronoi(FRAMES[index], **space))


@pytest.mark.parametrize("space", SPACES)
@pytest.mark.parametrize("index", ASCENDING, ids=str)
def test_some_groups_of_cells_are_the_cells_of_their_rows(space, index):
    cells = si.voronoi(TABLE, by=KEYS, **space, **LISTS)
    rows = np.isin(KEYS, cells.groups.keys[index])
    check_same_cells(cells[index], si.voronoi(TABLE[rows], by=KEYS[rows], **space, **LISTS))


@pytest.mark.parametrize("index", REORDERING, ids=str)
def test_groups_of_cells_may_be_reordered(index):
    cells = si.voronoi(TABLE, by=(KEYS, -KEYS), periodic=(np.arange(1, 6), 1), **LISTS)
    picked = cells[index]
    assert_array_equal(picked.groups.keys[1], cells.groups.keys[1][index])
    for new, old in enumerate(np.arange(5)[index]):
        check_same_cells(picked[new], cells[old])
        assert_array_equal(picked.bond_order()[picked.groups.rows(new)], cells[old].bond_order())


def test_a_wrong_index_of_cells_is_refused():
    cells = si.voronoi(FRAMES)
    for index in 1.0, (0, 1), "areas", None, [[0]]:
        with pytest.raises(TypeError, match="pick rounds by an integer, a slice"):
            cells[index]
    for index in 5, [5], [True]:
        with pytest.raises(IndexError):
            cells[index]


def lakes_with_islands():
    x, y = np.indices((20, 10)).reshape(2, -1) * 8.0
    lakes, islands, ponds = (
        shapely.MultiPolygon([*shapely.box(x + k, y + k, x + 7 - k, y + 7 - k)]) for k in range(3)
    )
    return (shapely.box(-1, -1, 200, 200) - lakes) | (islands - ponds)


@pytest.fixture
def overlaid(monkeypatch):
    """Lists how many vertices each of Shapely's overlays reads."""
    overlay, counts = shapely.symmetric_difference, []

    def counted(a, b):
        counts.append(np.sum(shapely.get_num_coordinates(a) + shapely.get_num_coordinates(b)))
        return overlay(a, b)

    monkeypatch.setattr(shapely, "symmetric_difference", counted)
    return counts


def test_the_holes_and_islands_of_a_cell_need_no_overlay(overlaid):
    region = lakes_with_islands()
    (cell,) = si.voronoi([[0, 0]], region, polygons=True).to_shapely()
    assert cell.normalize() == region.normalize()
    assert overlaid == []


def test_rings_that_do_not_nest_are_overlaid_in_pairs(overlaid):
    region = lakes_with_islands()
    cells = si.voronoi([[0, 0]], region, polygons=True)
    cells.polygons.vertices[:] = cells.polygons.vertices[:, ::-1].copy()  # reverses every ring
    (cell,) = cells.to_shapely()
    assert cell.equals(shapely.transform(region, np.fliplr))
    assert 0 < sum(overlaid) <= 10 * shapely.get_num_coordinates(region)
