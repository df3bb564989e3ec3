"""Interpolation gives the same bits in Python, C and C++, and at each vector level."""

import subprocess

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si
from hard_surveys import SURVEYS, delicate_queries, gap_length, grid
from support import ROOT, link_flags, needs_linux, run_python

WEIGHTED = ["linear", "nearest", "natural"]
PRINT_DIGEST = """
import sys; sys.path[:0] = ["tests", "tests/geometry"]
import hashlib, selfimprove as si, test_interpolation_elsewhere as here
digest = hashlib.sha256()
for points, values, queries, max_edge in here.jobs():
    for how in *here.WEIGHTED, "cubic":
        digest.update(si.griddata(points, values, queries, how, max_edge=max_edge).tobytes())
print(si.simd_level(), digest.hexdigest())
"""


def jobs():
    for seed, survey in enumerate(SURVEYS):
        rng = np.random.default_rng(seed)
        points = survey(rng)
        values, queries = rng.normal(size=len(points)), delicate_queries(rng, points)
        for max_edge in None, gap_length(si.delaunay(points)):
            yield points, values, queries, max_edge


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("programs")
    flags = [f"-I{ROOT}/include", f"-I{ROOT}/bindings", *link_flags(folder)]
    for language, compiler in ("c", ["cc"]), ("cpp", ["c++", "-std=c++17"]):
        source = ROOT / f"tests/programs/interpolate.{language}"
        subprocess.run([*compiler, source, "-o", folder / language, *flags], check=True)
    return folder


def maps_of(command, points, values, queries, max_edge=None):
    header = [len(points), len(queries), max_edge or 0]
    numbers = np.concatenate([header, points.ravel(), values, queries.ravel()])
    done = subprocess.run(command, input=numbers.tobytes(), stdout=subprocess.PIPE, check=True)
    return np.frombuffer(done.stdout).reshape(len(WEIGHTED), -1)


@needs_linux("compiler")
@pytest.mark.parametrize("language", ["c", "cpp"])
def test_a_compiled_program_equals_python(programs, language):
    for points, values, queries, max_edge in jobs():
        expected = [si.griddata(points, values, queries, m, max_edge=max_edge) for m in WEIGHTED]
        maps = maps_of([programs / language], points, values, queries, max_edge)
        assert maps.tobytes() == np.array(expected).tobytes()


@needs_linux("compiler")
def test_cpp_equals_python_in_a_periodic_box(programs):
    for points, values, queries, _ in list(jobs())[::2]:
        mesh = si.delaunay(points, periodic=(1.2, 1.2))
        expected = [mesh.interpolate(values, queries, method=how) for how in WEIGHTED]
        maps = maps_of([programs / "cpp", "1.2"], points, values, queries)
        assert maps.tobytes() == np.array(expected).tobytes()


@needs_linux("compiler")
def test_a_periodic_tie_goes_to_the_lowest_index_in_cpp(programs):
    points = grid(np.arange(4.0))
    centres = points + 0.5
    offsets = (centres[:, None] - points + 2) % 4 - 2
    _, nearest, _ = maps_of([programs / "cpp", "4"], points, np.arange(16.0), centres)
    assert_array_equal(nearest, (offsets**2).sum(axis=2).argmin(axis=1))


def test_each_vector_level_gives_the_same_bits():
    levels = ["off", "avx2", "avx512"]
    if si.simd_level() == "off":
        pytest.skip("this processor has one level")
    digests = set()
    for level in levels[: levels.index(si.simd_level()) + 1]:
        result = run_python("-c", PRINT_DIGEST, SELFIMPROVE_SIMD=level)
        assert result.stdout.startswith(f"{level} "), result.stderr
        digests.add(result.stdout.split()[1])
    assert len(digests) == 1
