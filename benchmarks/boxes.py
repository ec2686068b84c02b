"""A step in two and three dimensions: against JAX, on two threads, and as grids grow."""

import math
import os
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks.growth import exponent
from benchmarks.model import in_a_box
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import GRIMM_HOCHBRUCK, Engine, InitialData, Problem, Scheme, State, solve
from qlwcore.methods.contract import Span

USUAL = ((2, 127), (3, 31))
GROWING = {2: (127, 255, 511, 1023), 3: (31, 67, 127)}
THIN = ((10000, 1), (1, 10000), (100, 100, 1), (4000, 1, 1), (1, 1, 4000))
DATA = InitialData(u_hat="exp(-j)/20", ut_hat="exp(-j)/20")
STEPS = 10


def rows() -> Iterator[Row]:
    """On one thread, in CPU time."""
    os.environ["OMP_NUM_THREADS"] = "1"
    import benchmarks.peer  # noqa: F401  It keeps JAX to one thread.

    for dimensions, modes in USUAL:
        yield _against_jax(*_model(dimensions, modes), time.process_time)
    ladder = {modes: _run(*_model(2, modes)) for modes in (121, 127, 128)}
    least = least_times(ladder, 8)
    basis = ", ".join(f"{duration(least[k] / STEPS)} at K = {k}" for k in ladder)
    yield Row("A prime 2K + 1 against its neighbour, 257²", least[128] / least[127], "×", basis)


def two_core_rows() -> Iterator[Row]:
    """By the wall clock, so the machine must be idle."""
    for dimensions, modes in (*USUAL, (2, 67)):
        scheme, start = _model(dimensions, modes)

        def on(threads: int, run: Callable[[], Any] = _run(scheme, start)) -> None:  # noqa: B008
            os.environ["OMP_NUM_THREADS"] = str(threads)
            run()

        one, two = least_times({n: partial(on, n) for n in (1, 2)}, 20, time.perf_counter).values()
        basis = f"{duration(two / STEPS)} against {duration(one / STEPS)}"
        yield Row(f"Two threads against one, {_points(scheme)}", one / two, "×", basis)
        yield _against_jax(scheme, start, time.perf_counter)


def growth_rows() -> Iterator[Row]:
    """The largest grid takes 4 GB."""
    os.environ["OMP_NUM_THREADS"] = "1"
    for dimensions, ladder in GROWING.items():
        step, peak, names = {}, {}, {}
        for modes in ladder:
            scheme, start = _model(dimensions, modes)
            size, steps = scheme.grid.size, max(1, 2**21 // scheme.grid.size)
            scheme.step(start)
            # A run finds one force more than it takes steps.
            least = least_times({0: _run(scheme, start, steps)}, 3 if steps > 1 else 1)
            step[size], names[size] = least[0] / (steps + 1), _points(scheme)
            equation = scheme.equation
            del scheme, start
            peak[size] = _peak_bytes(Problem(equation, DATA, modes=modes, end=0.002, steps=2))
        power = exponent({n: seconds / math.log(n) for n, seconds in step.items()})
        basis = ", ".join(f"{duration(step[n])} at {names[n]}" for n in step)
        measure = f"Time like n^p log n in {dimensions}D: p"
        yield Row(measure, power, "", basis)
        arrays = {n: peak[n] / (8 * n) for n in peak}
        basis = ", ".join(f"{arrays[n]:.1f} at {names[n]}" for n in arrays)
        measure = f"Peak memory of `solve` in {dimensions}D, in arrays of the grid's size"
        yield Row(measure, max(arrays.values()), "", basis)
    arrays = {}
    for modes in THIN:
        problem = Problem(in_a_box(len(modes), kappa=0.1), DATA, modes=modes, end=1e-5, steps=2)
        arrays[modes] = _peak_bytes(problem) / (8 * problem.grid.size)
    basis = ", ".join(f"{arrays[modes]:.1f} at K = {modes}" for modes in THIN)
    yield Row("… in thin boxes", max(arrays.values()), "", basis)


def _model(dimensions: int, modes: int) -> tuple[Scheme, State]:
    equation = in_a_box(dimensions, kappa=0.1)
    return Engine.COMPILED(equation, GRIMM_HOCHBRUCK, modes, 0.001), DATA.project(equation, modes)


def _run(scheme: Scheme, start: State, steps: int = STEPS) -> Callable[[], Any]:
    return lambda: scheme.start(start).take(steps, Span(-1, math.inf))


def _points(scheme: Scheme) -> str:
    return f"{scheme.grid.points[0]}{'²³'[scheme.grid.dimensions - 2]}"


def _against_jax(scheme: Scheme, start: State, clock: Callable[[], float]) -> Row:
    from benchmarks.box_in_jax import in_jax

    tasks = {"ours": _run(scheme, start), "jax": in_jax(scheme, start, STEPS)}
    if not (tasks["ours"]().state - tasks["jax"]()).norm(0) < 1e-12:
        raise ArithmeticError("JAX and the compiled engine solve different problems.")
    ours, jax = least_times(tasks, 8, clock, in_a_row=3).values()
    basis = f"{duration(ours / STEPS)} against {duration(jax / STEPS)}"
    return Row(f"A step on {_points(scheme)} against `jax.jit`", jax / ours, "×", basis)


def _peak_bytes(problem: Problem) -> int:
    """The data, the tables and two saves included. All of it is NumPy's, which tracemalloc sees."""
    tracemalloc.start()
    with warnings.catch_warnings(action="ignore"):
        solve(problem, check=False)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak
