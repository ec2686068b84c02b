"""A smooth problem in two dimensions: our best fixed settings against the best of JAX's.

The errors are absolute, in H² × H¹.
"""

import os
import warnings
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import islice, product

from scipy.fft import next_fast_len

from benchmarks.model import in_a_box
from benchmarks.peer import METHODS, peer
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import IMPULSE, Engine, InitialData, Method, Problem, QlwWarning, State, solve

EQUATION, DATA, END = in_a_box(2, kappa=0.1), InitialData(u_hat="exp(-j)/2"), 1
FINEST, GRIDS = 63, 3

Run = Callable[[], State]


def rows() -> Iterator[Row]:
    os.environ["OMP_NUM_THREADS"] = "1"
    warnings.simplefilter("ignore", QlwWarning)
    for error in (1e-5, 1e-9):
        grids = _grids(error)
        problems = _enough(error, product(grids, reversed(Method)), _problem, _solved)
        settings = [*product(grids, METHODS, [False]), *product(grids[:1], METHODS, [True])]
        peers = _enough(error, settings, _peer, lambda run: run)
        sides = {
            "solve": {name: _solved(problem) for name, problem in problems.items()},
            "steps": {
                name: _steps(each) for name, each in problems.items() if not each.extrapolate
            },
            "peer": peers,
        }
        tasks = {(side, name): run for side, runs in sides.items() for name, run in runs.items()}
        least = least_times(tasks, 6, in_a_row=3)
        whole, steps, theirs = (
            min((least[side, name], name) for name in runs) for side, runs in sides.items()
        )
        for measure, ours in (f"2D, error {error:g}: `solve`", whole), ("… its steps alone", steps):
            basis = " against ".join(f"{duration(time)} ({name})" for time, name in (ours, theirs))
            yield Row(measure, theirs[0] / ours[0], "×", basis)


def _grids(error: float) -> list[int]:
    """The least K that can reach the error, and for which 2K + 1 or 2K + 2 suits an FFT."""
    fast = sorted({(next_fast_len(n, real=True) - 1) // 2 for n in range(8, 2 * FINEST)})
    return list(islice((k for k in fast if _error(_reference().project(k)) < error), GRIDS))


def _enough(error: float, settings: Iterable[tuple], make: Callable, to_run: Callable) -> dict:
    """Each setting with its fewest steps, unless those are far more than another's."""
    found, most = {}, 2**9

    def is_enough(setting: tuple, steps: int) -> bool:
        return _error(to_run(make(*setting, steps))()) <= error

    for modes, method, *dealias in settings:
        suffices = partial(is_enough, (modes, method, *dealias))
        if suffices(most):
            # On this problem the error falls steadily with the steps.
            steps = bisect_left(range(most), True, lo=1, key=suffices)
            points = "".join(f" on {2 + each}K points" for each in dealias)
            found[f"{method}, K = {modes}{points}, {steps} steps"] = make(
                modes, method, *dealias, steps
            )
            most = min(most, steps * 3 // 2 if dealias else 8 * steps)
    return found


def _problem(modes: int, method: Method, steps: int) -> Problem:
    options = {"method": method, "collocate": True, "extrapolate": method is Method.TRIGONOMETRIC}
    return Problem(EQUATION, DATA, end=END, modes=modes, steps=steps, **options)


def _solved(problem: Problem) -> Run:
    return lambda: solve(problem, check=False).state


def _steps(problem: Problem) -> Run:
    """With the data and the tables ready, as the peer has them."""
    arguments = EQUATION, IMPULSE, problem.modes, END / problem.steps
    scheme = Engine.COMPILED(*arguments, **problem.discretisation.parts)
    return partial(scheme.advance, DATA.project(EQUATION, problem.modes), problem.steps)


def _peer(modes: int, method: str, dealias: bool, steps: int) -> Run:
    return peer(method, EQUATION, DATA.project(EQUATION, modes), END, steps, dealias=dealias)


@cache
def _reference() -> State:
    """The peers check it, by coming within the error of it."""
    return _solved(_problem(FINEST, Method.BLANES_MOAN, 60))()


def _error(state: State) -> float:
    return float((state.project(FINEST) - _reference()).norm())
