"""Cells of every real stack equal Shapely's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import selfimprove as si
from bench.cells import bounds, shapely_cells
from bench.datasets import load
from bench.workloads import notched
from support import files

shapely = pytest.importorskip("shapely")

POINTS_CHECKED = 3000  # about as many in each stack, in frames from first to last


def check_frame(points, region, cells):
    shapes, sharers = shapely_cells(points, region)
    size = region.area**0.5
    assert_array_equal(np.isnan(cells.areas), np.isnan(points).any(axis=1))
    assert_allclose(cells.areas, shapely.area(shapes) / sharers, rtol=1e-7, atol=1e-14 * size**2)
    # Shapely keeps the lines and points in which a cell touches the region from outside.
    full = cells.areas > 0
    assert_allclose(cells.perimeters[full], shapely.length(shapes[full]), atol=1e-9 * size)
    centroids = shapely.get_coordinates(shapely.centroid(shapes[full]))
    assert_allclose(cells.centroids[full], centroids, rtol=0, atol=1e-9 * size)


@files("pts-*.npz")
@pytest.mark.parametrize("shape", ["box", "notched"])
def test_measures_equal_shapelys(path, shape):
    frames = load(path)
    box, (outer, hole) = bounds(frames), notched(bounds(frames))
    region = shapely.box(*box) if shape == "box" else shapely.Polygon(outer, [hole])
    frames = frames[:: max(1, frames.size // 100_000)]
    cells = si.voronoi(frames, box if shape == "box" else region)
    peopled = ~np.isnan(cells.areas).all(axis=1)
    assert_allclose(np.nansum(cells.areas[peopled], axis=1), region.area, rtol=2**-36)
    for r in np.linspace(len(frames) - 1, 0, 1 + POINTS_CHECKED // frames.shape[1], dtype=int):
        check_frame(frames[r], region, cells[r])
