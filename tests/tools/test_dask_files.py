"""Arrays in files are read by one thread at a time, as their readers may not be thread-safe."""

import sys
import threading
from types import SimpleNamespace

import dask
import netCDF4
import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove.dask as sid
from selfimprove._input.chunked.stored import reading
from support import output_of

RNG = np.random.default_rng(0)


class Reader:
    """Counts the reads that begin while another is under way."""

    def __init__(self):
        self.busy, self.overlaps, self.met = threading.Lock(), 0, threading.Event()

    def read(self, values):
        if self.busy.acquire(blocking=False):
            self.met.wait(0.005)  # This lets any other thread that is free to read do so.
            self.busy.release()
        else:
            self.overlaps += 1
            self.met.set()
        return values


class Variable:
    """An array in a file. Its slices are lazy too, so that the reading comes after the slicing."""

    chunks = None

    def __init__(self, reader, values):
        self._reader, self._values = reader, values
        self.shape, self.dtype, self.ndim = values.shape, values.dtype, values.ndim

    def __getitem__(self, index):
        return Variable(self._reader, self._values[index])

    def __array__(self, dtype=None, copy=None):
        return self._reader.read(self._values)


def test_no_two_reads_overlap_in_any_call():
    reader, frames = Reader(), RNG.random((4, 50, 2))
    values, ids = frames[..., 0], np.tile(np.arange(50), (4, 1))
    with dask.config.set({"array.chunk-size": "1KiB"}):
        lazy = [
            sid.sort(Variable(reader, values)),
            sid.rank(values, sources=Variable(reader, ids)),
            sid.voronoi(Variable(reader, frames)).areas,
            sid.map_delaunay(lambda mesh: mesh.nsimplex, Variable(reader, frames + 1)),
        ]
    in_order, *_ = dask.compute(*lazy, scheduler="threads", num_workers=8)
    assert_array_equal(in_order, np.sort(values))
    assert reader.overlaps == 0


@pytest.mark.parametrize("form", ["NETCDF3_64BIT_OFFSET", "NETCDF4"])
def test_variables_of_a_netcdf_file_are_computed_together(tmp_path, form):
    with netCDF4.Dataset(tmp_path / "heat.nc", "w", format=form) as file:
        file.createDimension("time", 200)
        file.createDimension("station", 1000)
        for name in "abc":
            file.createVariable(name, "f8", ("time", "station"))[:] = RNG.random((200, 1000))
    program = """
        import sys
        import dask, netCDF4, numpy as np, xarray as xr
        import selfimprove.dask as sid

        dask.config.set({"array.chunk-size": "64KiB", "num_workers": 8})
        with netCDF4.Dataset(sys.argv[1]) as file, xr.open_dataset(sys.argv[1]) as labelled:
            lazy = map(sid.sort, [file["a"], file["b"], labelled["c"].chunk(time=8)])
            results = dask.compute(*lazy, scheduler="threads")
            print([np.array_equal(r, np.sort(file[name][:])) for r, name in zip(results, "abc")])
    """
    # In a process of its own, since a race in the C library may end that.
    assert output_of(program, tmp_path / "heat.nc").strip() == "[True, True, True]"


def test_zarr_is_read_without_waiting(monkeypatch):
    class Array(Variable):
        pass

    monkeypatch.setitem(sys.modules, "zarr", SimpleNamespace(Array=Array))
    lazy = sid.sort(Array(Reader(), np.array([[2.0, 1.0]])))
    results = []
    thread = threading.Thread(target=lambda: results.append(lazy.compute(scheduler="sync")))
    with reading(Variable(Reader(), np.zeros(1))):
        thread.start()
        thread.join(60)
        assert_array_equal(results, [[[1, 2]]])
