"""Runs that take the peer ten seconds or more: our best fixed settings, and a tolerance.

Errors are relative, in H² × H¹. Each side's best settings take long to search for, so they are
listed. Each must meet the error, and the peer must miss it with a tenth fewer steps.
"""

import os
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from benchmarks.model import SMALL, in_a_box, papers_data
from benchmarks.peer import peer
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import InitialData, Problem, QlwWarning, State, solve

ERROR = 1e-6

_SPLITTING = {"method": "blanes-moan", "collocate": True}


class Rival(NamedTuple):
    method: str
    modes: int
    steps: int

    def run(self, problem: Problem) -> Callable[[], State]:
        start = problem.initial.project(problem.equation, self.modes)
        end = float(problem.end)
        return peer(self.method, problem.equation, start, end, self.steps, dealias=False)


class Work(NamedTuple):
    name: str
    problem: Problem
    """With our best settings."""
    reference: dict[str, Any]
    """Finer settings. The peer checks them, by coming within the error of their result."""
    rival: Rival


_PULSE = InitialData(u="exp(50*(cos(x) + cos(y) - 2))/3")
_BUMP = InitialData(u="exp(5*(cos(x) + cos(y) + cos(z) - 3))/2")

WORKS = [
    Work(
        "1D, κ = 1/100, T = 15,000",
        Problem(SMALL.equation, papers_data(1), end=15_000, modes=79, steps=230_000, **_SPLITTING),
        {"modes": 191, "steps": 900_000},
        Rival("Krogstad", 79, 670_000),
    ),
    Work(
        "2D, a narrow pulse that steepens",
        Problem(in_a_box(2, 1), _PULSE, end=3, modes=239, steps=112, **_SPLITTING),
        {"modes": 319, "steps": 220},
        Rival("Lawson", 224, 600),
    ),
    Work(
        "3D, a bump",
        Problem(in_a_box(3, 1), _BUMP, end=4, modes=39, steps=30, **_SPLITTING),
        {"modes": 47, "steps": 62},
        Rival("Lawson", 39, 155),
    ),
]


def rows() -> Iterator[Row]:
    os.environ["OMP_NUM_THREADS"] = "1"
    warnings.simplefilter("ignore", QlwWarning)
    for work in WORKS:
        yield from _rows(work)


def _rows(work: Work) -> Iterator[Row]:
    fixed, rival = work.problem, work.rival
    reference = solve(replace(fixed, **work.reference), check=False).state
    asked = Problem(fixed.equation, fixed.initial, end=fixed.end, tolerance=ERROR)
    runs = {
        "peer": rival.run(fixed),
        "best fixed settings": lambda: solve(fixed, check=False).state,
        "a tolerance": lambda: solve(asked).state,
    }
    errors: dict[str, float] = {}
    tasks = {
        name: lambda name=name: errors.update({name: _error(runs[name](), reference)})
        for name in runs
    }
    times = least_times(tasks, rounds=1)
    fewer = rival._replace(steps=rival.steps * 9 // 10)
    if not max(errors.values()) <= ERROR or _error(fewer.run(fixed)(), reference) <= ERROR:
        raise ArithmeticError(f"The settings of {work.name} are out of date: {errors}.")
    theirs = f"{duration(times['peer'])} ({rival.method}, K = {rival.modes}, {rival.steps} steps)"
    for name in list(runs)[1:]:
        basis = f"{duration(times[name])} (error {errors[name]:.1e}) against {theirs}"
        yield Row(f"{work.name}: {name}", times["peer"] / times[name], "×", basis)


def _error(state: State, reference: State) -> float:
    modes = max(each.u_hat.shape[-1] - 1 for each in (state, reference))
    return float((state.project(modes) - reference.project(modes)).norm() / reference.norm())
