"""One hard problem, solved and held against its reference."""

import math
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.hard.problems import Hard, hard_problem
from benchmarks.hard.references import Modes
from benchmarks.hard.variants import VARIANTS
from qlwcore import solve


class Trial(NamedTuple):
    """`ratio` is the true error over the tolerance, and `doubt` likewise the reference's own."""

    seed: int
    kind: str
    dimensions: int
    tolerance: float
    ratio: float
    doubt: float
    seconds: float
    shortfall: str | None

    @property
    def is_resolved(self) -> bool:
        return self.doubt < 0.2


def trial(
    seed: int, cache: Path | None = None, most_seconds: float = math.inf, variant: str | None = None
) -> Trial:
    hard = hard_problem(seed)
    problem, length = hard.problem, hard.problem.equation.lengths[0]
    reference, doubt = _reference(hard, cache and cache / f"{seed}.npz")
    problem = VARIANTS[variant](problem, reference) if variant else problem
    tolerance, start = float(problem.tolerance), time.process_time()

    def progress(*_: int) -> None:
        if time.process_time() - start > most_seconds:
            raise TimeoutError

    try:
        solution = solve(problem, progress=progress)
        gap = Modes.of(solution.state.u_hat, solution.state.ut_hat) - reference
        error, shortfall = gap.norm(length) / reference.norm(length), solution.shortfall
    except TimeoutError:
        error, shortfall = math.inf, f"No result. Stopped after {most_seconds:g} s"
    about = seed, hard.kind, problem.equation.dimensions, tolerance
    return Trial(
        *about, error / tolerance, doubt / tolerance, time.process_time() - start, shortfall
    )


def _reference(hard: Hard, path: Path | None) -> tuple[Modes, float]:
    if path and path.exists():
        stored: Any = np.load(path)
        return Modes(*(stored[name] for name in Modes._fields)), float(stored["doubt"])
    length = hard.problem.equation.lengths[0]
    check, reference = hard.reference(0), hard.reference(1)
    doubt = (check - reference).norm(length) / reference.norm(length)
    if path:
        np.savez(path, doubt=doubt, **reference._asdict())
    return reference, doubt
