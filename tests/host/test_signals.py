"""The host's signals reach it as they would without the library."""

import pytest

from support import needs_linux, output_of

pytestmark = needs_linux("/proc")

# NumPy's own threads would take signals too.
ALONE = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
PRELUDE = """
        import os, signal, sys, threading, numpy as np, selfimprove as si
        FAULTS = {signal.SIGSEGV, signal.SIGBUS, signal.SIGFPE, signal.SIGILL, signal.SIGTRAP}
        OTHERS = signal.valid_signals() - FAULTS - {signal.SIGKILL, signal.SIGSTOP}
        STACK = np.random.default_rng(0).random((40, 20_000))
        def work():
            assert np.array_equal(si.sort(STACK, threads=4), np.sort(STACK))
        def on_a_thread(call):
            thread = threading.Thread(target=call)
            thread.start()
            thread.join()
        def signals_in(field, task):
            bits = open(f"/proc/self/task/{task}/status").read().split(field + ":")[1].split()[0]
            return {number for number in signal.valid_signals() if int(bits, 16) >> number - 1 & 1}
"""


@pytest.mark.parametrize("when", ["before loading", "after loading", "in a forked child"])
def test_blocked_signals_wait_for_the_host(when):
    program = """
        if sys.argv[1] != "before loading":
            work()
        if sys.argv[1] == "in a forked child":
            if os.fork():
                os._exit(os.wait()[1] != 0)
            work()
        signal.pthread_sigmask(signal.SIG_BLOCK, OTHERS)
        for number in sorted(OTHERS):
            os.kill(os.getpid(), number)
            on_a_thread(lambda: si.sort(STACK[:4], threads=2))
            if not signal.sigtimedwait({number}, 0):
                print("lost", number)
    """
    assert output_of(PRELUDE + program, when, **ALONE) == ""


@pytest.mark.parametrize("blocked", ["signal.valid_signals()", "{signal.SIGCHLD}"])
def test_a_callers_mask_is_as_it_was(blocked):
    program = f"""
        def call():
            signal.pthread_sigmask(signal.SIG_SETMASK, {blocked})
            before = signal.pthread_sigmask(signal.SIG_BLOCK, ())
            si.sort([2, 1])
            work()
            print(sorted(before ^ signal.pthread_sigmask(signal.SIG_BLOCK, ())))
        call()
        on_a_thread(call)
    """
    assert output_of(PRELUDE + program).split() == ["[]", "[]"]


def test_no_thread_of_ours_is_open_to_the_hosts_signals():
    program = """
        masks = []  # of the thread that Python starts for a long call
        threading.setprofile(lambda *_: masks.append(signal.pthread_sigmask(signal.SIG_BLOCK, ())))
        si.sort(np.tile(STACK[:, :5000], (4, 1)), method="entropy", threads=4)
        for thread in set(threading.enumerate()) - {threading.main_thread()}:
            thread.join()
        print(OTHERS - masks[-1])
        def open_to(task):
            try:
                return OTHERS - signals_in("SigBlk", task)
            except OSError:  # It has just ended.
                return set()
        tasks = set(map(int, os.listdir("/proc/self/task"))) - {os.getpid()}
        print(len(tasks) > 3, set().union(*map(open_to, tasks)))
    """
    assert output_of(PRELUDE + program, **ALONE).split() == ["set()", "True", "set()"]


def test_only_faults_get_a_handler():
    program = """
        seen = []
        signal.signal(signal.SIGURG, lambda *_: seen.append("urgent"))
        before = [signals_in(field, os.getpid()) for field in ("SigCgt", "SigIgn")]
        work()
        si.delaunay(STACK.reshape(-1, 2)[:100_000])  # long enough for Go to want to preempt it
        print(signals_in("SigCgt", os.getpid()) - FAULTS == before[0] - FAULTS)
        print(signals_in("SigIgn", os.getpid()) == before[1])
        signal.raise_signal(signal.SIGURG)
        print(*seen)
    """
    assert output_of(PRELUDE + program).split() == ["True", "True", "urgent"]
