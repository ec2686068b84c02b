"""What a user waits for: start-up, compilation, Ctrl-C and `qlw verify`."""

import _thread
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from tempfile import TemporaryDirectory

import psutil

from benchmarks.model import in_a_box
from benchmarks.table import Row, duration
from qlwcore import GRIMM_HOCHBRUCK, Engine, InitialData
from qlwcore.methods.discretisation import MAX_MODES

_FIRST_STEP = """
from qlwcore import IMPULSE, Engine, Equation, State
Engine("{}")(Equation(kappa=1, a="u"), IMPULSE, 1, 0.1).step(State([0, 0.1], [0, 0]))
import time; print(time.process_time())
"""


def start_up_rows() -> Iterator[Row]:
    def first_step(engine: Engine, rounds: int, **variables: str) -> float:
        """In CPU time."""
        code = _FIRST_STEP.format(engine)
        return min(float(_python("-c", code, **variables)) for _ in range(rounds))

    with TemporaryDirectory() as folder:
        cold, warm = (first_step(Engine.COMPILED, n, NUMBA_CACHE_DIR=folder) for n in (1, 3))
    basis = f"{duration(first_step(Engine.NUMPY, 3))} with the NumPy engine"
    yield Row("Start-up: a new process to its first step", warm, " s", basis)
    yield Row("Compilation, once after installing", cold - warm, " s")

    grids = {
        "K = 1": (1,),
        "K = 512": (512,),
        f"K = {MAX_MODES:,}": (MAX_MODES,),
        "135³": (67,) * 3,
    }
    delays = {name: _delay_of_ctrl_c(modes) for name, modes in grids.items()}
    basis = ", ".join(f"{duration(delay)} at {name}" for name, delay in delays.items())
    yield Row("Longest wait for Ctrl-C in a run", max(delays.values()), " s", basis)


def suite_rows() -> Iterator[Row]:
    _python("-c", _FIRST_STEP.format(Engine.COMPILED))
    _python("-m", "verification.evidence.coq", "check")
    (quick, _), (informal, _) = _verify("quick", 2), _verify("quick", 2, "--no-coq")
    yield Row("`qlw verify --effort quick`, two jobs", quick, " s")
    yield Row("… of which Coq adds, with a warm cache", quick - informal, " s")
    two, memory = _verify("standard", jobs=2)
    yield Row("`qlw verify`, two jobs", two, " s")
    yield Row("… peak memory of all its processes", memory / 1e9, " GB")
    one, _ = _verify("standard", jobs=1)
    yield Row("… against one job", one / two, "×", duration(one))


def _verify(effort: str, jobs: int, *flags: str) -> tuple[float, int]:
    """Its seconds, and the most bytes that its processes were seen to hold together."""
    with TemporaryDirectory() as folder:
        options = ("--effort", effort, "--jobs", str(jobs), "--out", folder, *flags)
        start, peak = time.perf_counter(), 0
        run = psutil.Popen(
            [sys.executable, "-m", "qlwcli", "verify", *options], stdout=subprocess.DEVNULL
        )
        while run.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(
                    peak, sum(p.memory_info().rss for p in [run, *run.children(recursive=True)])
                )
            time.sleep(0.2)
        if run.returncode:
            raise subprocess.CalledProcessError(run.returncode, run.args)
        return time.perf_counter() - start, peak


def _python(*arguments: str, **variables: str) -> str:
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, env=os.environ | variables, text=True)


def _delay_of_ctrl_c(modes: tuple[int, ...]) -> float:
    """By the wall clock."""
    equation = in_a_box(len(modes), kappa=0.01)
    scheme = Engine.COMPILED(equation, GRIMM_HOCHBRUCK, modes, 1e-6)
    start = scheme.step(InitialData(u=1).project(equation, modes))
    # A shell starts background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    delays = []
    for pause in (0.3, 0.5, 0.8):
        due = time.perf_counter() + pause
        with suppress(KeyboardInterrupt):
            threading.Timer(pause, _thread.interrupt_main).start()
            scheme.advance(start, 10**15)
        delays.append(time.perf_counter() - due)
    return max(delays)
