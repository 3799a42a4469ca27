"""Threads, signals and forks. Each runs in a process of its own, where a hang ends in a timeout."""

import subprocess
import sys
import textwrap

PRELUDE = """
import os, signal, sys, threading, time
import numpy as np
import outgrow

def disks(count):
    x, y = np.random.default_rng(0).random((2, count))
    return {"x": x, "y": y, "rate": 1}
"""


def run(script, prelude=PRELUDE):
    done = subprocess.run([sys.executable, "-c", prelude + textwrap.dedent(script)], capture_output=True, timeout=120)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode().split()


def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_work():
    # Left alone, the quadratic solver would take hours.
    script = """
        def interrupt():
            start = time.process_time()
            while time.process_time() < start + 1:
                time.sleep(0.05)
            os.kill(os.getpid(), signal.SIGINT)

        def threads():
            return len(os.listdir("/proc/self/task")) if sys.platform == "linux" else 0

        signal.signal(signal.SIGINT, signal.default_int_handler)
        shapes, before = disks(2_000_000), threads()
        threading.Thread(target=interrupt).start()
        try:
            outgrow.solve(shapes, solver="quadratic")
        except KeyboardInterrupt:
            print("interrupted")
        while threads() > before:
            time.sleep(0.05)
        print(outgrow.solve(disks(3)).rank.max())
    """
    assert run(script) == ["interrupted", "3"]


def test_a_forked_worker_gives_the_same_result():
    script = """
        import multiprocessing

        def work(count):
            return outgrow.solve(disks(count))

        first = work(20_000)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(*(np.array_equal(other.time, first.time) for other in pool.map(work, [20_000] * 2)))
    """
    assert run(script) == ["True", "True"]


def test_threads_may_solve_at_once():
    script = """
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(4) as pool:
            print(len({order.time.tobytes() for order in pool.map(outgrow.solve, [disks(20_000)] * 8)}))
    """
    assert run(script) == ["1"]


def test_the_command_needs_no_numpy_and_the_jobs_nothing_else():
    script = """
        import sys
        for name in ("matplotlib", "pandas", "polars", "pyarrow", "shapely", "typing_extensions"):
            sys.modules[name] = None
        import outgrow.__main__
        print("numpy" in sys.modules)
        from outgrow import *
        print(solve({"x": [0, 2], "rate": [1, 1]}).time[1])
    """
    assert run(script, prelude="") == ["False", "1.0"]
