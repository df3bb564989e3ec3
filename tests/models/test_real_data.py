"""Every stack and point set in the directory that SELFIMPROVE_DATA names."""

from functools import cache

import numpy as np
import pytest

import selfimprove as si
from bench.checks import same_triangles
from bench.datasets import load
from bench.validator import validate
from support import check_sorter, files, frozen


@files("sort-*.npz")
@pytest.mark.parametrize("descending", [False, True])
def test_stack_of_values(path, descending, method):
    stack = load(path)
    check_sorter(si.Sorter(method=method), stack, descending=descending)
    sorter, strategies = si.Sorter(method=method), set()
    for values in stack:
        check_sorter(sorter, values, descending=descending)
        strategies.add(sorter.report().strategy)
    assert ("entropy" in strategies) == (method == "entropy")


@cache
def unlearned(path):
    """Return the meshes of `general`, validated."""
    frames = load(path)
    meshes = si.delaunay(frames, method="general")
    for points, mesh in zip(frames, meshes, strict=True):
        validate(points, mesh)
    return meshes


@files("pts-*.npz")
def test_stack_of_frames(path, method):
    frames, live, strategies = load(path), si.Triangulator(method=method), set()
    for points, mesh, expected in zip(
        frames, si.delaunay(frames, method=method), unlearned(path), strict=True
    ):
        assert same_triangles(mesh, expected)
        assert same_triangles(live.delaunay(points), expected)
        strategies.add(live.report().strategy)
    assert ("entropy" in strategies) == (method == "entropy")


@files("points/*.npy")
def test_point_set_alone_and_once_learned(path, method):
    points = load(path)
    frames = np.stack([points, points, points, points[::-1], points])
    for frame, mesh in zip(frames, si.delaunay(frames, method=method, threads=1), strict=True):
        validate(frame, mesh)
        assert same_triangles(mesh, si.delaunay(frame, method="general"))
    # A stack this short leaves `entropy` sampling, but a freeze makes it use what it has.
    model = frozen(si.Triangulator(method=method), frames[:2])
    assert same_triangles(model.delaunay(points), si.delaunay(points, method="general"))


@files("pts-colloids.npz")
def test_colloids_are_repaired(path):
    model = si.Triangulator()
    model.delaunay(load(path))
    assert model.report().strategy == "repair"


@files("sort-covid-counties.npz")
def test_county_cases_move_too_far_for_a_learned_order(path):
    sorter = si.Sorter()
    sorter.argsort(load(path))
    assert sorter.report().strategy == "general"
