"""Whatever form the arguments of a sort take, they reach the library right or are refused."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import selfimprove as si

DTYPES = [*"?bhilqBHILQefd", "M8[ns]", "M8[D]", "m8[s]", "S3", "U3"]
JOBS = [(si.sort, np.sort), (si.argsort, np.argsort)]
both_jobs = pytest.mark.parametrize(("ours", "numpys"), JOBS, ids=["sort", "argsort"])


def sample(shape, dtype="f8"):
    """Values with ties and both signs, or with the top bit set if unsigned."""
    numbers = np.random.default_rng(0).integers(-20, 20, shape)
    return numbers > 0 if dtype == "?" else numbers.astype(dtype)


def misaligned(values):
    copy = np.empty(values.nbytes + 1, np.uint8)[1:].view(values.dtype).reshape(values.shape)
    copy[...] = values
    return copy


def swapped(values):
    return values.astype(values.dtype.newbyteorder())


LAYOUTS = {
    "plain": np.copy,
    "fortran": np.asfortranarray,
    "strided": lambda values: np.repeat(values, 2, axis=-1)[..., ::2],
    "reversed": lambda values: values[..., ::-1].copy()[..., ::-1],
    "swapped": swapped,
    "misaligned": misaligned,
}
each_layout = pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)


@both_jobs
@each_layout
def test_every_dtype_in_every_layout(ours, numpys, layout, method):
    for dtype in DTYPES:
        values = layout(sample((3, 50), dtype))
        values.flags.writeable = False
        assert_array_equal(ours(values, method=method), numpys(values, kind="stable"), strict=True)
        assert_array_equal(values, sample((3, 50), dtype))


@both_jobs
@pytest.mark.parametrize("shape", [(9,), (4, 9), (3, 4, 5, 2), (0,), (0, 4), (2, 0, 3), (1, 1)])
def test_every_axis(ours, numpys, shape):
    values = sample(shape)
    for axis in range(-len(shape), len(shape)):
        expected = numpys(values, axis, kind="stable")
        assert_array_equal(ours(values, axis), expected, strict=True)
        assert_array_equal(ours(values, axis, out=np.empty_like(expected)), expected)


@both_jobs
@pytest.mark.parametrize("dtype", ["f4", ">i8", "U3"])
def test_a_transposed_stack_of_several_strips(ours, numpys, dtype):
    values = sample((2, 600, 40), dtype)
    assert_array_equal(ours(values, 1), numpys(values, 1, kind="stable"), strict=True)


@both_jobs
def test_other_array_likes(ours, numpys, tmp_path):
    np.save(tmp_path / "values.npy", sample((3, 50)))
    mapped = np.load(tmp_path / "values.npy", mmap_mode="r")
    for values in [mapped, [3, 1, 2], [], range(5, 0, -1), np.broadcast_to([2, 1], (3, 2))]:
        assert_array_equal(ours(values), numpys(values, kind="stable"), strict=True)


@both_jobs
def test_plain_arrays_are_not_copied(ours, numpys):
    values, ids = sample((2, 100_000)), np.arange(100_000)
    out = numpys(values)
    tracemalloc.start()
    ours(values, out=out, sources=ids)
    si.Sorter().train_add(values, sources=ids)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < ids.nbytes / 10


@both_jobs
@each_layout
def test_out_in_every_layout(ours, numpys, layout):
    values = sample((3, 50))
    expected = numpys(values, kind="stable")
    out = layout(np.zeros_like(expected))
    assert ours(values, out=out) is out
    assert_array_equal(out, expected)


@both_jobs
@pytest.mark.parametrize("shift", [-7, 0, 7])
def test_out_may_overlap_the_values(ours, numpys, shift):
    memory = sample(200, "i8")
    values, out = memory[10:160].reshape(3, 50), memory[10 + shift : 160 + shift].reshape(3, 50)
    expected = numpys(values, kind="stable")
    assert_array_equal(ours(values, out=out), expected)


def test_out_may_be_the_transposed_values_or_the_sources():
    values, ids = sample((9, 9)), np.arange(9)
    expected = np.sort(values)
    assert_array_equal(si.sort(values, out=values.T), expected)
    assert si.argsort(-np.arange(9), out=ids, sources=ids).tolist() == list(range(8, -1, -1))


@pytest.mark.parametrize("dtype", ["i2", "u2", ">i4", "i8", "u8"])
def test_sources_tell_the_model_who_is_who(dtype):
    rng = np.random.default_rng(1)
    ids = rng.permuted(np.tile(np.arange(-2048, 2048), (30, 1)), axis=1)
    values = ids * 37 % 4096 / 7
    for axis, order in [(-1, np.asarray), (0, np.transpose)]:
        sorter = si.Sorter()
        sorter.train_add(order(values), axis, sources=order(ids.astype(dtype)))
        result = sorter.sort(order(values), axis, sources=order(ids.astype(dtype)))
        assert_array_equal(result, order(np.sort(values)))
        assert (sorter.report().strategy, sorter.report().sources) == ("window", 4096)


@pytest.mark.parametrize("dtype", ["i1", "u8", "f4", ">f8", "M8[s]", "S2", ">U2"])
def test_masked_values_go_last_in_input_order(dtype):
    values = np.ma.array(np.array([9, 5, 1, 0, 7, 5]).astype(dtype), mask=[1, 0, 1, 0, 0, 0])
    assert si.argsort(values).tolist() == [3, 1, 5, 4, 0, 2]
    assert si.argsort(values, descending=True).tolist() == [4, 1, 5, 3, 0, 2]
    assert si.argsort(values[:, None], axis=0).ravel().tolist() == [3, 1, 5, 4, 0, 2]
    expected = values[[3, 1, 5, 4, 0, 2]]
    for result in [si.sort(values), si.sort(values, out=values)]:
        assert_array_equal(result.data, expected.data, strict=True)
        assert_array_equal(result.mask, expected.mask)


def test_a_mask_ties_with_nan():
    values = np.ma.array([np.nan, 1, 2, np.nan], mask=[0, 1, 0, 0])
    assert si.argsort(values).tolist() == [2, 0, 1, 3]


def test_a_masked_out_takes_the_mask_of_the_result():
    out = np.ma.masked_all(2, np.int64)
    assert si.sort([2, 1], out=out).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("values", "options", "error", "message"),
    [
        (np.zeros(2, "V4"), {}, TypeError, "dtype .V4: use bool"),
        ([1j], {}, TypeError, "complex128"),
        ([object()], {}, TypeError, "object"),
        (np.ma.array([1j]), {}, TypeError, "complex128: use bool"),
        (3.0, {}, np.exceptions.AxisError, "dimension 0"),
        ([1, 2], {"axis": 1}, np.exceptions.AxisError, "axis 1"),
        ([1, 2], {"axis": None}, TypeError, "axis must be an integer"),
        ([1, 2], {"out": [0, 0]}, TypeError, "out must be an array"),
        ([1, 2], {"out": np.empty(2, "i4")}, TypeError, "dtype int64, not int32"),
        ([1, 2], {"out": np.empty(3, "i8")}, ValueError, r"shape \(2,\), not \(3,\)"),
        ([1, 2], {"out": np.frombuffer(bytes(16), "i8")}, ValueError, "read-only"),
        ([1, 2], {"sources": [0.0, 1.0]}, TypeError, "integers, not float64"),
        ([1, 2], {"sources": [[0, 1]]}, ValueError, r"shape \(2,\), not \(1, 2\)"),
        ([[1, 2]], {"sources": [0]}, ValueError, r"\(2,\) or \(1, 2\), not \(1,\)"),
        ([1, 2], {"sources": [7, 7]}, ValueError, "id 7 is repeated"),
        ([[1, 2], [3]], {}, ValueError, "differ in length"),
    ],
)
@pytest.mark.parametrize("ours", [si.sort, si.argsort])
def test_bad_arguments_are_named(ours, values, options, error, message):
    with pytest.raises(error, match=message):
        ours(values, **options)


@pytest.mark.parametrize("code", np.typecodes["AllInteger"] + "g")
def test_types_of_c_go_by_their_size_on_this_system(code):
    values = np.array([3, 1, 2, 0, 100], code)
    if values.itemsize > 8:
        with pytest.raises(TypeError, match="float64"):
            si.sort(values)
    else:
        assert (si.sort(values).tolist(), si.sort(values).dtype) == ([0, 1, 2, 3, 100], code)


def test_a_mask_is_never_dropped():
    with pytest.raises(TypeError, match="out must be a masked array"):
        si.sort(np.ma.array([2.0, 1.0], mask=[1, 0]), out=np.empty(2))
