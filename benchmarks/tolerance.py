"""One whole call of `solve(tolerance=…)` against fourth-order exponential integrators in JAX.

The errors are absolute, in H² × H¹, so the tolerance is the error over the final norm.
Times are CPU times on one thread.
"""

import os
import warnings
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from benchmarks.model import LARGE, SMALL, in_a_box, papers_data
from benchmarks.peer import METHODS, fewest_steps, peer
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import Equation, InitialData, Problem, QlwWarning, State, solve
from qlwcore.accuracy.search.settings import fast_modes

_ROUNDS = 15


class Work(NamedTuple):
    """To come within `error` of the solution with `modes`, which are `given` or left to choose.

    `rival` is the peer's best method and steps with those modes, which take long to search for.
    """

    name: str
    equation: Equation
    initial: InitialData
    end: float
    modes: int
    error: float
    rival: tuple[str, int] | None = None
    given: bool = False

    def problem(self, **settings: object) -> Problem:
        return Problem(self.equation, self.initial, end=self.end, **settings)


class Entry(NamedTuple):
    setting: str
    run: Callable[[], State]


WORKS = [
    Work(SMALL.name, SMALL.equation, papers_data(1), SMALL.end, 512, 1e-5, ("Krogstad", 636)),
    Work(LARGE.name, LARGE.equation, papers_data(2), LARGE.end, 512, 1e-5, ("Lawson", 137)),
    Work(LARGE.name, LARGE.equation, papers_data(2), LARGE.end, 512, 1e-8, ("Krogstad", 340), True),
    *(
        Work("2D, κ = 1/10, T = 1", in_a_box(2, 0.1), InitialData(u_hat="exp(-j)/2"), 1, 63, error)
        for error in (1e-5, 1e-9)
    ),
]


def rows() -> Iterator[Row]:
    os.environ["OMP_NUM_THREADS"] = "1"
    warnings.simplefilter("ignore", QlwWarning)
    for work in WORKS:
        yield from _rows(work)


def _rows(work: Work) -> Iterator[Row]:
    tolerance = work.error / _reference(work).norm()
    problem = work.problem(modes=work.modes if work.given else None, tolerance=tolerance)
    chosen = solve(problem)
    if not (error := _error(work, chosen.state)) <= work.error:
        raise ArithmeticError(f"The tolerance gave an error of {error:.1e} for {work.name}.")
    setting = f"K = {chosen.modes}, {chosen.steps} steps, {chosen.method}, error {error:.1e}"
    fewest = work.modes if work.given else _fewest_modes(work)
    entries = {
        "ours": [Entry(setting, lambda: solve(problem).state)],
        "peer": _rivals(work),
        "lean peer": [] if work.given else _peers(work, fewest),
    }
    tasks = {each: each.run for group in entries.values() for each in group}
    least = least_times(tasks, _ROUNDS, in_a_row=4)
    best = {name: min(group, key=least.__getitem__) for name, group in entries.items() if group}

    def row(measure: str, ours: str, theirs: str) -> Row:
        sides = (f"{duration(least[best[each]])} ({best[each].setting})" for each in (ours, theirs))
        return Row(measure, least[best[theirs]] / least[best[ours]], "×", " against ".join(sides))

    title = f"{work.name}, error {work.error:g}, " + (
        f"`modes = {work.modes}`:" if work.given else "K left to qlw:"
    )
    if work.rival:
        yield row(f"{title} against the peer at K = {work.modes}", "ours", "peer")
    if not work.given:
        measure = f"{'…' if work.rival else title} against the peer at its own best K"
        yield row(measure, "ours", "lean peer")


@cache
def _reference(work: Work) -> State:
    """Ten times as accurate as is needed, and checked by the peers' meeting it."""
    size = solve(work.problem(modes=work.modes, tolerance=1e-2)).state.norm()
    solution = solve(work.problem(modes=work.modes, tolerance=work.error / size / 10))
    assert not solution.shortfall
    return solution.state


def _error(work: Work, state: State) -> float:
    modes = max(state.u_hat.shape[-1] - 1, work.modes)
    return float((state.project(modes) - _reference(work).project(modes)).norm())


def _fewest_modes(work: Work) -> int:
    """That leave most of the error to the steps, and suit the FFT."""
    modes = 1
    while _error(work, _reference(work).project(modes)) > 0.7 * work.error:
        modes = fast_modes(modes + 1)
    return modes


def _rivals(work: Work) -> list[Entry]:
    if not work.rival:
        return []
    entries = (_peer(work, work.modes, *work.rival, dealias) for dealias in (True, False))
    return [entry for entry in entries if _error(work, entry.run()) <= work.error]


def _peers(work: Work, modes: int) -> list[Entry]:
    entries, most = [], 2**11
    for method, dealias in product(METHODS, (True, False)):
        entry = partial(_peer, work, modes, method, dealias=dealias)
        if steps := fewest_steps(
            lambda n, entry=entry: _error(work, entry(n).run()), work.error, most
        ):
            entries.append(entry(steps))
            most = min(most, 2 * steps)
    return entries


def _peer(work: Work, modes: int, method: str, steps: int, dealias: bool) -> Entry:
    start = work.initial.project(work.equation, modes)
    setting = f"{method}, K = {modes} on {'3K' if dealias else '2K'} points, {steps} steps"
    return Entry(setting, peer(method, work.equation, start, work.end, steps, dealias=dealias))
