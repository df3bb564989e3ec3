"""The host process survives a lack of memory, Ctrl-C, vast input and odd floating-point modes."""

import platform
import subprocess
import tracemalloc

import numpy as np
import pytest

import selfimprove as si
from bench.jobs import ARGSORT, DELAUNAY
from support import needs_linux, output_of

CAP = """
        import resource, sys, numpy as np, selfimprove as si
        def cap(megabytes):
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20), -1))
"""


@needs_linux("limit on address space")
def test_a_small_round_does_not_pay_for_a_vast_one_before_it():
    program = """
        model, small = si.Sorter(), np.random.default_rng(0).random(200_000)
        vast = np.zeros(100_000_000, np.int8)
        model.sort(vast, out=vast)
        cap(520)
        print(all(np.array_equal(model.sort(small), np.sort(small)) for _ in range(4)))
    """
    assert output_of(CAP + program) == "True\n"


@pytest.mark.parametrize("job", ["sort", "delaunay"])
@needs_linux("limit on address space")
def test_a_call_that_needs_too_much_memory_is_refused(job, method):
    program = """
        job, method = sys.argv[1:]
        rng = np.random.default_rng(0)
        if job == "sort":
            model, small = si.Sorter(method), rng.random(200_000)
            vast = np.zeros(100_000_000, np.float16)
            vast[1] = 1  # out of order
            call = lambda: model.sort(vast, out=vast)
        else:
            model, small = si.Triangulator(method), rng.random((20_000, 2))
            vast = rng.random((6_000_000, 2))
            call = lambda: model.delaunay(vast)
        cap(520)
        for _ in range(2):
            try:
                call()
            except MemoryError as error:
                print(str(error).split(":")[0])
            if job == "sort":
                print(np.array_equal(model.sort(small), np.sort(small)))
            else:
                mesh = model.delaunay(small)
                print(mesh.nsimplex == 2 * len(small) - 2 - len(mesh.hull))
    """
    assert output_of(CAP + program, job, method).splitlines() == ["out of memory", "True"] * 2


@needs_linux("limit on address space")
def test_many_small_models_are_refused_in_the_end():
    program = """
        values, models = np.random.default_rng(0).random(30_000), []
        si.sort(values)
        cap(400)
        try:
            while True:
                models.append(si.Sorter())
                models[-1].train_add(values)
        except MemoryError as error:
            print(str(error).split(":")[0], len(models) > 100)
        models.clear()
        cap(60)  # The host takes most of what was left, but the library's own memory is idle.
        print(all(np.array_equal(si.Sorter().sort(values), np.sort(values)) for _ in range(200)))
    """
    assert output_of(CAP + program).splitlines() == ["out of memory True", "True"]


@needs_linux("limit on address space")
def test_too_little_address_space_to_start_is_an_error():
    program = """
        for megabytes in 500, 1250, 2000:
            cap(megabytes)
            try:
                print(si.sort([2, 1]))
            except MemoryError as error:
                print("address space" in str(error))
    """
    assert output_of(CAP + program).splitlines() == ["True", "True", "[1 2]"]


@pytest.mark.parametrize("call", ["sort", "delaunay", "train_add"])
@pytest.mark.parametrize("method", ["auto", "entropy"])
def test_ctrl_c_stops_a_long_call_and_leaves_the_model_usable(call, method):
    # The signal comes when the library has begun, and the rounds done tell how soon it stopped.
    program = """
        import signal, sys, threading, time, numpy as np, selfimprove as si
        from selfimprove._native import interrupt
        call, method = sys.argv[1:]
        signal.signal(signal.SIGINT, signal.default_int_handler)
        rng, followed = np.random.default_rng(0), []
        if call == "sort":
            model, stack = si.Sorter(method), rng.integers(0, 2**15, (2000, 20_000), np.int16)
        else:
            model, stack = si.Triangulator(method), rng.random((1000, 5000, 2))

        class Progress(interrupt.si_progress):
            def __init__(self, size):
                super().__init__(size)
                followed.append(self)
        interrupt.si_progress = Progress

        def press():
            while not (followed and followed[0].rounds):
                time.sleep(0.001)
            signal.raise_signal(signal.SIGINT)
        threading.Thread(target=press, daemon=True).start()
        try:
            getattr(model, call)(stack)
        except KeyboardInterrupt:
            done = followed[0].rounds
            print(0 < model.report().rounds == done < len(stack) / 2)
        if call == "sort":
            print(np.array_equal(model.sort(stack[0]), np.sort(stack[0])))
        else:
            print(model.delaunay(stack[0]).nsimplex == si.delaunay(stack[0]).nsimplex)
    """
    assert output_of(program, call, method).split() == ["True", "True"]


def test_the_report_of_a_long_call_covers_all_of_it():
    stack = ARGSORT.workloads["steady"].stack(100, 2000, seed=0)
    whole, stepwise = si.Sorter("entropy", threads=1), si.Sorter("entropy", threads=1)
    assert stack.nbytes > whole._brief > stack[0].nbytes
    ARGSORT.check(stack, whole.argsort(stack))
    counts = [(stepwise.argsort(row), stepwise.report().comparisons)[1] for row in stack]
    assert whole.report().comparisons == pytest.approx(np.mean(counts))
    with pytest.raises(ValueError, match="id 0 is repeated"):
        whole.sort(stack, sources=np.zeros(2000, int))


def test_a_signal_handler_may_use_the_model_during_a_long_call():
    program = """
        import signal, threading, numpy as np, selfimprove as si
        sorter, seen = si.Sorter("entropy"), []
        stack = np.random.default_rng(0).random((100, 10_000))
        signal.signal(signal.SIGINT, lambda *_: seen.append(si.load(sorter.to_bytes())))
        threading.Timer(0.02, signal.raise_signal, [signal.SIGINT]).start()
        sorter.train_add(stack)
        print(len(seen), sorter.report().rounds)
    """
    assert output_of(program) == "1 100\n"


def test_vast_instances_are_refused_before_they_are_copied():
    values, points = np.broadcast_to(0.0, 2**31), np.broadcast_to(0.0, (100_000_001, 2))
    masked = np.ma.array(values, mask=np.broadcast_to(False, 2**31), copy=False)
    tracemalloc.start()
    for call, data, limit in [
        *((call, values, 2**31 - 1) for call in (si.sort, si.argsort, si.Sorter().train_add)),
        (si.sort, masked, 2**31 - 1),
        *((call, points, 10**8) for call in (si.delaunay, si.Triangulator().train_add)),
    ]:
        with pytest.raises(ValueError, match=f"over the limit of {limit}"):
            call(data)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 10**6


@pytest.mark.parametrize("job", [ARGSORT, DELAUNAY], ids=lambda job: job.name)
def test_ids_cost_memory_by_their_count(job, method):
    n, sizes = 1000, []
    stack = job.workloads["drifting"].stack(4, n, seed=0)
    for step in 1, 2**20, -(2**53):
        model = job.model(method)
        job.check(stack, job.solver(model)(stack, sources=np.arange(n)[::-1] * step))
        sizes.append(model.report().model_bytes)
    assert max(sizes) <= sizes[0] + 32 * n


FLOAT_MODES = {
    "flush subnormals": 0x9FC0,
    "round down": 0x3F80,
    "round up": 0x5F80,
    "round to zero": 0x7F80,
    "trap invalid, overflow and division by zero": 0x1900,
}


@pytest.fixture(scope="module")
def mode_setter(tmp_path_factory):
    """Give a library that reads and writes MXCSR."""
    if (platform.system(), platform.machine()) != ("Linux", "x86_64"):
        pytest.skip("needs Linux's compiler, on x86-64")
    path = tmp_path_factory.mktemp("mode") / "mode.so"
    source = """#include <xmmintrin.h>
        unsigned swap(unsigned mode) { unsigned old = _mm_getcsr(); _mm_setcsr(mode); return old; }
    """
    subprocess.run(["cc", "-xc", "-", "-shared", "-o", path], input=source, text=True, check=True)
    return path


@pytest.mark.parametrize("mode", FLOAT_MODES.values(), ids=FLOAT_MODES)
def test_answers_are_exact_in_any_floating_point_mode(mode, mode_setter):
    # The mode is set before the library loads, so Go's threads would inherit it.
    program = """
        import ctypes, sys, numpy as np, selfimprove as si
        from bench.checks import same_triangles
        swap, mode, rng = ctypes.CDLL(sys.argv[1]).swap, int(sys.argv[2]), np.random.default_rng(0)
        grid = np.unique(rng.integers(0, 60, (400, 2)), axis=0)
        values = rng.integers(-9, 9, (8, 20_000)) * 5e-324
        shapes = [grid * 5e-324, grid * 0.1, grid * 1e300, (grid * 2.0**-149).astype(np.float32)]
        # Each stack is long enough for three threads, and all but a few of its points are absent.
        stacks = [np.full((3, 40_000, 2), np.nan, shape.dtype) for shape in shapes]
        for stack, shape in zip(stacks, shapes):
            stack[:, : len(shape)] = shape

        default = swap(mode)
        orders = si.argsort(values, threads=3)
        meshes = [si.delaunay(stack, threads=3) for stack in stacks]
        print(swap(default) & ~0x3F == mode)

        print(np.array_equal(orders, np.argsort(values, kind="stable")))
        for shape, answers in zip(shapes, meshes):
            expected = si.delaunay(shape)
            print(expected.nsimplex > 500 and all(same_triangles(a, expected) for a in answers))
    """
    assert output_of(program, mode_setter, mode).split() == ["True"] * 6
