"""The loss of order for rougher data, on the paper's model problem with κ = 1 up to T = 1/4.

For a small K all data are smooth, so K is large; or, for a method that blows up then, it is 1/(4τ).
"""

import math
from dataclasses import dataclass

from qlwcore import InitialData, Problem
from verification.evidence.ladders import doubling
from verification.instruments.problems.model import EXPONENTS, Model
from verification.jobs import Job, Shared
from verification.studies.assess.orders import Ladder
from verification.studies.assess.own_step import OwnStep
from verification.studies.error_grid.methods import run_of
from verification.studies.error_grid.references import references, roundoff
from verification.studies.error_grid.system import System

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


def roughness(shared: Shared, step: OwnStep) -> Roughness:
    ladders = [_errors(shared, step, s, _MODES) for s in SPACES.values()]
    tied = any(math.inf in ladder.errors for ladder in ladders)
    if tied:
        ladders = [_errors(shared, step, s, None) for s in SPACES.values()]
    orders = {name: ladder.fit.fitted for name, ladder in zip(SPACES, ladders, strict=True)}
    return Roughness(orders, None if tied else _MODES)


def _errors(shared: Shared, step: OwnStep, s: int, modes: int | None) -> Ladder:
    system = System(model_problem(Model(s=s), 1 / 4, _MODES))
    exact = references(shared, system, [modes or n for n in _STEPS], accuracy=1e-10)
    runs = shared.gather(Job(run_of, step, system, modes or n, n) for n in _STEPS)
    errors = [system.distance(run.state, to.state) for run, to in zip(runs, exact, strict=True)]
    return Ladder(
        [system.duration / n for n in _STEPS],
        [error if error < exact[0].size else math.inf for error in errors],
        [to.error + roundoff(system, to.state, n) for n, to in zip(_STEPS, exact, strict=True)],
    )
