"""by= on delaunay and voronoi gives what a loop over the groups gives."""

import dataclasses
import pickle

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si

pd = pytest.importorskip("pandas")

MEASURES = "areas", "centroids", "perimeters", "sides"
NOTCHED = [(0, 0), (9, 0), (9, 9), (4.5, 2), (0, 9)]


def tracks(seed):
    """Return frames of all sizes, with duplicates, absent points and missing keys."""
    rng = np.random.default_rng(seed)
    sizes = [140, 1, 2, 300, 3, 41, 7]
    frame = np.repeat(np.arange(len(sizes)) * 10.0, sizes)
    x, y = rng.integers(0, 36, (2, len(frame))) / 4
    ids = np.concatenate([rng.permutation(400)[:size] for size in sizes])
    table = pd.DataFrame({"frame": frame, "id": ids, "x": x, "y": y})
    table.loc[rng.random(len(table)) < 0.03, "x"] = np.nan
    table.loc[len(table) - 2 :, "frame"] = np.nan
    return table.sample(frac=1, random_state=seed) if seed % 2 else table


def boxes(periodic):
    """Return the box of a table of tracks, and a function that gives that of one group."""
    if periodic == "each":
        lx = 8 + np.arange(7) / 2
        return (lx, 9, 1), lambda g: (lx[g], 9, 1)
    return periodic, lambda g: periodic


def triangles(mesh):
    return sorted(map(sorted, mesh.simplices.tolist()))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("periodic", [None, (9, 8), "each"])
def test_each_group_gets_its_mesh(seed, periodic):
    table, (box, box_of) = tracks(seed), boxes(periodic)
    points, ids = table[["x", "y"]], table["id"] if seed < 2 else None
    meshes = si.delaunay(points, by=table["frame"], sources=ids, periodic=box)
    assert meshes.groups.keys.tolist() == [0, 10, 20, 30, 40, 50, 60]
    for g, (mesh, key) in enumerate(zip(meshes, meshes.groups.keys, strict=True)):
        rows = np.flatnonzero(table["frame"] == key)
        alone = si.delaunay(points.iloc[rows], periodic=box_of(g))
        assert_array_equal(meshes.groups.rows(g), rows)
        assert triangles(mesh) == triangles(alone)
        for name in "points", "hull", "edges", "absent":
            assert_array_equal(getattr(mesh, name), getattr(alone, name))
        assert_array_equal(mesh.coplanar[:, ::2], alone.coplanar[:, ::2])
        assert_array_equal(mesh.voronoi_areas(), alone.voronoi_areas())


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("within", "periodic"), [(None, None), ((0, 0, 9, 9), None), (NOTCHED, None), (None, "each")]
)
def test_cells_keep_to_the_rows(seed, within, periodic):
    table, (box, box_of) = tracks(seed), boxes(periodic)
    points, lists = table[["x", "y"]].to_numpy(), {"ridges": True, "polygons": True}
    cells = si.voronoi(points, within, by=table["frame"], periodic=box, **lists)
    cells = pickle.loads(pickle.dumps(cells))
    order, left = cells.bond_order(weighted=True), table["frame"].isna().to_numpy()
    for column in order, *(getattr(cells, name) for name in MEASURES):
        assert np.isnan(column[left]).all()
    assert not np.diff(cells.polygons.cell_offsets)[left].any()
    assert len(cells) == 7
    for g, part in enumerate(cells):
        rows = cells.groups.rows(g)
        alone = si.voronoi(points[rows], within, periodic=box_of(g), **lists)
        for name in *MEASURES, "points":
            assert_array_equal(getattr(cells, name)[rows], getattr(alone, name))
        assert_array_equal(cells.ridges.pairs[cells.ridges.rounds == g], rows[alone.ridges.pairs])
        assert_array_equal(order[rows], alone.bond_order(weighted=True))
        np.testing.assert_equal(dataclasses.astuple(part), dataclasses.astuple(alone))


def test_a_model_learns_across_groups_by_their_ids(method, expect_strategy):
    rng = np.random.default_rng(0)
    frame, ids = np.divmod(rng.permutation(60 * 600), 600)
    points = rng.uniform(0, 25, (600, 2))[ids] + rng.normal(0, 0.002, (len(ids), 2))
    model = si.Triangulator(method, threads=2)
    model.train_add(points, by=frame, sources=ids)
    assert model.report().rounds == 60
    model.freeze()
    cells = model.voronoi(points, (0, 0, 25, 25), by=frame, sources=ids)
    expect_strategy(model, "repair")
    np.testing.assert_allclose(np.bincount(frame, cells.areas), 625)


def test_keys_come_back_as_they_were_given():
    pl = pytest.importorskip("polars")
    size = pd.Categorical(["small", "large", "small", None], ["small", "large"], ordered=True)
    by = size, pl.Series(["<b>", "a", "a", "a"]), [2**62 + 1] * 4
    meshes = si.delaunay(np.eye(4, 2), by=by)
    keys = [key.tolist() for key in meshes.groups.keys]
    assert keys == [["small", "small", "large"], ["<b>", "a", "a"], [2**62 + 1] * 3]
    assert repr(meshes) == "<Triangulations: 3 groups of 3 points in all>"
    assert "3 groups" in meshes._repr_html_()


@pytest.mark.parametrize("periodic", [None, (1, 1)])
@pytest.mark.parametrize("by", [[], [None, None]])
def test_a_table_may_have_no_group(by, periodic):
    points = np.zeros((len(by), 2))
    assert len(si.delaunay(points, by=by, periodic=periodic)) == 0
    cells = si.voronoi(points, by=by, periodic=periodic, ridges=True, polygons=True)
    assert np.isnan(cells.areas).sum() == np.isnan(cells.bond_order()).sum() == len(by)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"by": [1, 2]}, "differ in length: by has 2 rows, points 3"),
        ({"by": pd.Series([1, 1, 1], index=[3, 4, 5])}, "index of by differs from that of points"),
        ({"sources": [4, 4, 4]}, "id 4 is repeated in group 1, at rows 0 and 2"),
        ({"periodic": ([1, 2, 3], 1)}, "a value for each of the 2"),
        ({"points": [[0, 0], [0, np.inf], [1, 1]]}, "the point at row 1 has an infinite"),
        ({"points": np.zeros((3, 3, 2))}, r"must have shape \(rows, 2\)"),
    ],
)
def test_bad_tables_are_refused(arguments, cause):
    model = si.Triangulator()
    for call in model.delaunay, model.voronoi, model.train_add:
        with pytest.raises(ValueError, match=cause):
            call(**{"points": pd.DataFrame(np.eye(3, 2)), "by": [2, 1, 2]} | arguments)
    assert model.report().rounds == 0
