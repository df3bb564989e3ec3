"""The library leaves the host's limits as they are, and lives within them."""

import os

import pytest

from support import needs_linux, output_of

pytestmark = needs_linux("/proc")

PRELUDE = """
        import os, resource, subprocess, sys, threading, numpy as np, selfimprove as si
        STACK = np.random.default_rng(0).random((32, 40_000))
        def limit(kind, value):
            resource.setrlimit(kind, (value, resource.getrlimit(kind)[1]))
        def attempt(threads=None):
            try:
                print(np.array_equal(si.sort(STACK, threads=threads), np.sort(STACK)))
            except MemoryError as error:
                print(error)
"""
# Root is free of the limit on processes, and any other user may have some elsewhere.
AS_A_NEW_USER = """
        import ctypes
        os.setresuid(*[2_000_000_000 + os.getpid()] * 2, 0)
        ctypes.CDLL(None).setfsuid(0)  # The library may lie where only root can read it.
"""


@pytest.fixture(scope="module")
def new_user():
    with open("/proc/self/uid_map") as users:
        if os.geteuid() != 0 or users.read().split() != ["0", "0", str(2**32 - 1)]:
            pytest.skip("needs root, to become a user who has no other process")
    return PRELUDE + AS_A_NEW_USER


def test_limits_are_unchanged_and_so_are_those_of_children():
    program = """
        limit(resource.RLIMIT_NOFILE, 100)
        def limits():
            return open("/proc/self/limits").read(), subprocess.getoutput("cat /proc/self/limits")
        before = limits()
        attempt()
        print(limits() == before)
    """
    assert output_of(PRELUDE + program).split() == ["True", "True"]


def test_a_lack_of_descriptors_is_an_error_at_the_start_and_no_matter_later():
    program = """
        def take_all_but(count):
            limit(resource.RLIMIT_NOFILE, len(os.listdir("/proc/self/fd")) - 1 + count)
        resource.setrlimit(resource.RLIMIT_NOFILE, (100, 100))
        take_all_but(1)
        attempt()
        limit(resource.RLIMIT_NOFILE, 100)
        si.sort([1])
        take_all_but(0)
        for _ in range(3):
            attempt()
    """
    refusal, *answers = output_of(PRELUDE + program).splitlines()
    assert ("ulimit -n" in refusal, answers) == (True, ["True"] * 3)


# Whether the runtime asks for a thread too many is a matter of timing, so these run several times.
@pytest.mark.parametrize(
    ("kind", "megabytes"),
    [("AS", 1900)] * 4 + [("AS", 2100), ("DATA", 600)],
)
def test_a_shortage_of_memory_gives_fewer_threads(kind, megabytes):
    program = """
        kind, megabytes = sys.argv[1:]
        pages = int(open("/proc/self/statm").read().split()[0 if kind == "AS" else 5])
        allowance = int(megabytes) << 20
        limit(getattr(resource, "RLIMIT_" + kind), pages * resource.getpagesize() + allowance)
        for threads in None, 1000, None:
            attempt(threads)
    """
    assert output_of(PRELUDE + program, kind, megabytes, GOMAXPROCS="64").split() == ["True"] * 3


@pytest.mark.parametrize("processes", [10, 12, 16, 24])
def test_a_shortage_of_threads_gives_fewer(new_user, processes):
    program = """
        limit(resource.RLIMIT_NPROC, int(sys.argv[1]))
        for threads in None, 1000, None:
            attempt(threads)
    """
    output = output_of(new_user + program, processes, GOMAXPROCS="64", OPENBLAS_NUM_THREADS="1")
    assert output.split() == ["True"] * 3


def test_too_few_threads_to_start_is_an_error_and_none_later_is_no_matter(new_user):
    program = """
        limit(resource.RLIMIT_NPROC, 3)
        attempt()
        limit(resource.RLIMIT_NPROC, 100)
        si.sort([1])
        limit(resource.RLIMIT_NPROC, 0)
        for _ in range(3):
            attempt()
    """
    refusal, *answers = output_of(new_user + program, GOMAXPROCS="16").splitlines()
    assert ("ulimit -u" in refusal, answers) == (True, ["True"] * 3)
