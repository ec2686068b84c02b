"""One hard problem with given steps and modes, from far too coarse to ample."""

import math
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.hard.draws import between, pick
from benchmarks.hard.problems import Hard, hard_problem
from benchmarks.hard.runs import run, settings
from benchmarks.hard.truth import Truth, truth_of
from benchmarks.hard.variants import callables
from qlwcore import Problem, sinc_filter

# A rough model of an unchecked run's time, which bounds the work alike on every machine.
_MOST_SECONDS = 0.6
_SECONDS_A_POINT = 4e-8
_SECONDS_A_FORCE = 2e-6
_SECONDS_A_CALL = 1.5e-4
_MOST_POINTS = 2**17


class Given(NamedTuple):
    """`truth` is the true `u_error`: the largest of `truths`, which has one for each saved time.

    It is infinite if the run or the solution does not reach the end. `doubt` is the reference's.
    """

    seed: int
    kind: str
    dimensions: int
    is_smooth: bool
    has_solution: bool
    saves: int
    settings: dict[str, Any]
    estimate: float | None
    truth: float
    doubt: float
    truths: list[float]
    outcome: str
    shortfall: str | None
    seconds: float


def given_problem(seed: int, cache: Path | None = None) -> Problem:
    """What the command solves for this seed, with --given."""
    hard = hard_problem(seed)
    return _posed(hard, truth_of(hard.draw, cache))


def given_trial(hard: Hard, cache: Path | None = None, most_seconds: float = math.inf) -> Given:
    truth = truth_of(hard.draw, cache)
    problem = _posed(hard, truth)
    found = run(problem, most_seconds)
    saved = found.saved
    truths = truth.u_errors(saved) if saved else [math.inf]
    return Given(
        seed=hard.seed,
        kind=hard.kind,
        dimensions=problem.equation.dimensions,
        is_smooth=hard.draw.is_smooth,
        has_solution=bool(truth.lasts),
        saves=hard.saves,
        settings=settings(problem) | {"callables": not problem.equation.has_only_formulas},
        estimate=found.u_error,
        truth=max(truths),
        doubt=truth.u_doubt(hard.saves),
        truths=[float(f"{each:.3g}") for each in truths],
        outcome=found.outcome,
        shortfall=found.shortfall,
        seconds=found.seconds,
    )


def _posed(hard: Hard, truth: Truth) -> Problem:
    random = np.random.default_rng([hard.seed, 2])
    options, forces = _method(random)
    has_callables = random.random() < 0.08

    needed = np.maximum(truth.needed_modes(1e-3), 2)
    modes = np.ceil(needed * _factor(random, 4))
    while np.prod(2 * modes + 1) > _MOST_POINTS:
        modes = np.ceil(modes * 0.7)

    # A step for each radian of the fastest mode that matters, or for each change of a and g.
    equation = hard.problem.equation
    wavenumber = 2 * math.pi / equation.lengths[0] * np.linalg.norm(truth.needed_modes(1e-2))
    frequency = math.hypot(equation.speed * wavenumber, math.sqrt(equation.mass))
    radians = max(hard.draw.end * max(frequency, 1 / hard.draw.pace), 4)
    steps = radians * _factor(random, 300 if forces == 1 else 50)
    seconds = _SECONDS_A_CALL if has_callables else _SECONDS_A_FORCE
    seconds += _SECONDS_A_POINT * np.prod(2 * modes + 1) * len(modes)
    steps = min(steps, _MOST_SECONDS / (seconds * forces) * random.uniform(0.5, 1))
    steps = hard.saves * math.ceil(steps / hard.saves)

    problem = hard.posed(modes=[int(each) for each in modes], steps=steps, **options)
    return callables(problem, truth.check) if has_callables else problem


def _factor(random: Generator, most: float) -> float:
    """Of what is needed: too little in one draw of four."""
    return between(random, 0.02, 1) if random.random() < 0.25 else between(random, 1, most)


def _method(random: Generator) -> tuple[dict[str, Any], int]:
    """Options, and the evaluations of the force that a step then takes."""
    fixed = pick(random, "impulse", "hairer-lubich", "grimm-hochbruck", sinc_filter(2))
    methods = [
        (0.56, {}, 1),
        (0.14, {"extrapolate": True}, 3),
        (0.1, {"filter": fixed}, 1),
        (0.06, {"collocate": True}, 1),
        (0.08, {"method": "blanes-moan"}, 11),
        (0.06, {"method": "blanes-moan", "collocate": True}, 11),
    ]
    return methods[random.choice(len(methods), p=[share for share, *_ in methods])][1:]
