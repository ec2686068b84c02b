"""The time to reach a given error, with every competitor tuned in the same way."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from benchmarks.methods import Method, OverBudget, Run, dop853, families
from benchmarks.model import LARGE, SMALL, Problem
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import State

ERROR = 1e-5
PROBLEMS = SMALL, LARGE
LADDER = [8 * 2 ** (rung / 4) for rung in range(56)]
SLACK = 2000
"""A method is given up when it needs this many more evaluations than the best of its family."""
LONG_RUN = 20_000
"""Beyond this many evaluations, a search for lucky step counts would take too long."""


class Entrant(NamedTuple):
    """A method at the least effort that was found to reach ERROR."""

    name: str
    method: Method
    effort: float
    run: Run
    seconds: float = math.nan

    def __str__(self) -> str:
        work = f"{self.run.setting}, {self.run.evaluations} evaluations"
        return f"{duration(self.seconds)} ({self.name}, {work})"


def rows() -> Iterator[Row]:
    for problem in PROBLEMS:
        fastest = race(problem)
        ours = min(fastest["qlw"], fastest["qlw, extrapolated"], key=lambda e: e.seconds)
        yield Row(
            f"Time to an error of {ERROR:g}, {problem.name}", 1e3 * ours.seconds, " ms", str(ours)
        )
        for family, other in fastest.items():
            if other is not ours:
                measure = "without extrapolation" if family == "qlw" else family
                ratio = other.seconds / ours.seconds
                yield Row(f"… against {measure}", ratio, "×", str(other))


@cache
def race(problem: Problem) -> dict[str, Entrant]:
    """The fastest method of each family."""
    finalists = {}
    for family, methods in families(problem).items():
        fewest, entrants = math.inf, []
        for name, method in methods.items():
            with suppress(OverBudget):
                limited = families(problem._replace(budget=fewest + SLACK))[family][name]
                entrants.append(Entrant(name, method, *_least_effort(problem, limited)))
                fewest = min(fewest, entrants[-1].run.evaluations)
        # Within a family the time of an evaluation differs by less than a quarter.
        finalists |= {(family, e.name): e for e in entrants if e.run.evaluations <= 1.25 * fewest}
    tasks = {key: partial(entrant.method, entrant.effort) for key, entrant in finalists.items()}
    quick = {key: task for key, task in tasks.items() if finalists[key].run.evaluations <= LONG_RUN}
    rounds = [
        least_times(some, count) for _ in range(2) for some, count in ((quick, 15), (tasks, 1))
    ]
    seconds = {key: min(times.get(key, math.inf) for times in rounds) for key in tasks}
    fastest: dict[str, Entrant] = {}
    for key in sorted(seconds, key=seconds.__getitem__):
        fastest.setdefault(key[0], finalists[key]._replace(seconds=seconds[key]))
    return fastest


def error(problem: Problem, run: Run) -> float:
    """In H² × H¹."""
    return float((run.state - _reference(problem)).norm())


def attempt(problem: Problem, method: Method, effort: float) -> float:
    """The error, which is NaN or huge if the run is unstable."""
    with np.errstate(all="ignore"):
        return error(problem, method(effort))


def _least_effort(problem: Problem, method: Method) -> tuple[float, Run]:
    """To within 1%. Resonances make the error erratic, so lesser efforts get a second look."""

    def is_enough(effort: float) -> bool:
        return attempt(problem, method, effort) <= ERROR

    enough = next(filter(is_enough, LADDER))
    short = enough * LADDER[0] / LADDER[1]
    for _ in range(4):
        middle = math.sqrt(short * enough)
        short, enough = (short, middle) if is_enough(middle) else (middle, enough)
    if (run := method(enough)).evaluations > LONG_RUN:
        return enough, run
    least = next(filter(is_enough, np.geomspace(enough / 2, enough, 70)), enough)
    return least, method(least)


@cache
def _reference(problem: Problem) -> State:
    """From the peers' own form of the equation, so it owes nothing to the compiled engine."""
    reference = dop853(problem, tolerance=1e-10).state
    second_opinion = families(problem)["qlw, extrapolated"]["hairer-lubich"](25_000).state
    if not (reference - second_opinion).norm() < ERROR / 100:
        raise ArithmeticError(f"The reference for {problem.name} is not accurate enough.")
    return reference
