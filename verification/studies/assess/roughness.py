"""The loss of order for rougher data, on a user's equation or the paper's model with κ = 1.

For a small K all data are smooth, so K is large; or, for a method that blows up then, it is 1/(4τ).
"""

import math
from dataclasses import dataclass

import numpy as np

from qlwcore import InitialData, Problem
from verification.evidence.ladders import doubling
from verification.evidence.roundoff import run_roundoff
from verification.instruments.problems.model import EXPONENTS, Model
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.system import distance
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.ladder import Ladder

SPACES = {"H⁵ × H⁴": 0, "H⁴ × H³": -1, "H³ × H²": -2}

_MODES, _STEPS = 1012, doubling(32, 256)
"""2K + 1 = 3⁴·5² keeps the FFT quick."""


def model_problem(model: Model, end: float, modes: int) -> Problem:
    u, ut = (f"{model.scale}/sqrt(1 + abs(j)^({p + 2 * int(model.s)}))" for p in EXPONENTS)
    return Problem(model.equation, InitialData(u_hat=u, ut_hat=ut), modes=modes, end=end, steps=1)


@dataclass(frozen=True)
class Roughness:
    orders: dict[str, float | None]
    """The fitted ones, by the space that the data lie just inside."""
    modes: int | None
    """None if K is tied to τ."""
    is_on_the_model: bool


def roughness(shared: Shared, step: Candidate, own: ProblemSystem | None = None) -> Roughness:
    problems = (
        _roughened(own, s) if own else model_problem(Model(s=s), 1 / 4, _MODES)
        for s in SPACES.values()
    )
    systems = list(map(ProblemSystem, problems))
    ladders = [_errors(shared, step, system, _MODES) for system in systems]
    tied = any(math.inf in ladder.errors for ladder in ladders)
    if tied:
        ladders = [_errors(shared, step, system, None) for system in systems]
    orders = {name: ladder.fit.fitted for name, ladder in zip(SPACES, ladders, strict=True)}
    return Roughness(orders, None if tied else _MODES, is_on_the_model=own is None)


def _roughened(own: ProblemSystem, s: int) -> Problem:
    """The paper's data, scaled to stay near the user's, over a time in which waves go as far."""
    equation, data = own.equation, own.start(own.largest)
    rate = equation.speed * 2 * math.pi / equation.lengths[0]
    mean, slopes = float(data.u_hat[0].real), np.arange(data.degree + 1) * data.u_hat
    swing = float(max(np.abs(slopes).max(), np.abs(data.ut_hat).max() / rate))
    height = swing or (abs(mean) or 1) / 100
    u, ut = (f"{height!r}/sqrt(1 + abs(j)^({p + 2 * s}))" for p in EXPONENTS)
    # The exponential is 1 for j = 0, and else 0.
    u_hat = f"{u} + ({mean - height!r})*exp(-800*j^2)"
    start = float(own.problem.start)
    initial = InitialData(u_hat=u_hat, ut_hat=f"{rate!r}*{ut}", start=start)
    end = start + min(own.duration, 1 / (4 * rate))
    return Problem(equation, initial, modes=_MODES, end=end, steps=1)


def _errors(shared: Shared, step: Candidate, system: ProblemSystem, modes: int | None) -> Ladder:
    exact = system.references(shared, [modes or n for n in _STEPS], accuracy=1e-10)
    runs = system.runs(shared, step, ((modes or n, n) for n in _STEPS))
    errors = [distance(run.state, to.state) for run, to in zip(runs, exact, strict=True)]
    return Ladder(
        [system.duration / n for n in _STEPS],
        [error if error < exact[0].size else math.inf for error in errors],
        [to.error + run_roundoff(to.state, n) for n, to in zip(_STEPS, exact, strict=True)],
    )
