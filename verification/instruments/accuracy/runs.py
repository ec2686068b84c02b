"""Runs of the model problem, and the reference solutions that they are measured against."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from qlwcore import HAIRER_LUBICH, Engine, Equation, Filter, State
from qlwcore.reference.dop853 import Flow, dop853
from qlwcore.solver.engines import Integrator
from qlwcore.space.spectral import Reals
from qlwcore.space.state import richardson
from verification.evidence.orders import Order, estimate_order
from verification.evidence.roundoff import run_roundoff
from verification.jobs import Job
from verification.lab import Lab


class Problem(Hashable, Protocol):
    """An equation with its initial data, such as a `Model`."""

    @property
    def equation(self) -> Equation: ...

    @property
    def level(self) -> int:
        """Errors are measured in H^(level+1) × H^level."""

    def start(self, modes: int) -> State: ...


def final_state(
    integrator: Integrator, model: Problem, filter: Filter, modes: int, end: float, steps: int
) -> State:
    return integrator(model.equation, filter, modes, end / steps).advance(model.start(modes), steps)


def references(
    lab: Lab, model: Problem, cases: Sequence[tuple[int, float]], least_steps: int = 256
) -> list[Flow]:
    """The exact solution of the K-mode system for each (K, time), with an error estimate."""
    return references_of(lab, [(model, K, end) for K, end in cases], least_steps)


def references_of(
    lab: Lab, cases: Sequence[tuple[Problem, int, float]], least_steps: int = 256
) -> list[Flow]:
    """Likewise for several problems. Asking at once spares a check from starting again.

    DOP853 is too slow for large K, so the scheme is extrapolated from very small steps. The same
    recipe is compared with DOP853 for a small K, and the difference is added to the estimate.
    """
    ladders, checks = {}, {}
    for case in dict.fromkeys(cases):
        model, K, end = case
        small = lab.pick(4, 16, 32) if model.equation.dimensions == 1 else lab.pick(4, 8, 16)
        ladders[case] = _ladder(lab.engine, model, K, end, least_steps)
        checks[case] = Job(_distance_to_dop853, lab.engine, model, small, end, least_steps)
    jobs: list[Job[Any]] = [job for ladder in ladders.values() for job in ladder.values()]
    jobs += checks.values()
    done, flows = dict(zip(jobs, lab.gather(jobs), strict=True)), {}
    for case, ladder in ladders.items():
        flow = _extrapolated(case[0], {steps: done[job] for steps, job in ladder.items()})
        flows[case] = Flow(flow.state, flow.error + done[checks[case]])
    return [flows[case] for case in cases]


def _ladder(
    engine: Engine, model: Problem, modes: int, end: float, least_steps: int
) -> dict[int, Job[State]]:
    """Three runs by their steps. Each is a job, since a check of Hairer-Lubich may need it too."""
    # Steps this small are stable without a filter on u, and resolve the slow motion.
    rate = max(4 * modes * math.sqrt(abs(model.equation.kappa)), 160)
    least = max(end * rate, least_steps * min(1, 16 * end), 16)
    counts = (n * 2 ** math.ceil(math.log2(least)) for n in (1, 2, 4))
    return {n: Job(final_state, engine, model, HAIRER_LUBICH, modes, end, n) for n in counts}


def _extrapolated(model: Problem, runs: dict[int, State]) -> Flow:
    coarse, middle, fine = runs.values()
    rough, best = richardson(coarse, middle), richardson(middle, fine)
    return Flow(best, distance(best, rough, model.level) + run_roundoff(best, max(runs)))


def _distance_to_dop853(
    engine: Engine, model: Problem, modes: int, end: float, least_steps: int
) -> float:
    ladder = _ladder(engine, model, modes, end, least_steps)
    flow = _extrapolated(model, {steps: job() for steps, job in ladder.items()})
    tolerance = max(1e-13, flow.error / 10)
    independent = dop853(model.equation, model.start(modes), end, tolerance)
    return distance(flow.state, independent, model.level)


def distance(state: State, other: State, level: int = 1) -> float:
    """In H^(level+1) × H^level, with the modes that only one has. Infinite after a blow-up."""
    modes = max(state.modes, other.modes)
    with np.errstate(all="ignore"):
        error = float((state.project(modes) - other.project(modes)).norm(level))
    return error if math.isfinite(error) else math.inf


@dataclass(frozen=True)
class Errors:
    """`values[i, n]` is the error for `modes[i]` and `step_sizes[n]`; `floor`, its reference's."""

    modes: Sequence[int]
    step_sizes: Sequence[float]
    values: Reals
    floor: Reals

    def uniform_order(self) -> Order:
        """The order in τ of the largest error over all K."""
        return estimate_order(self.step_sizes, self.values.max(axis=0), self.floor.max(axis=0))


def temporal_errors(
    lab: Lab,
    model: Problem,
    filter: Filter,
    modes: Sequence[int],
    runs: Sequence[tuple[float, int]],
    integrator: Integrator | None = None,
    least_steps: int = 256,
) -> Errors:
    """For each K and each (end, steps), the error against the exact flow with the same K."""
    grid = [(K, end, steps) for K in modes for end, steps in runs]
    integrator = integrator or lab.integrator
    states = lab.gather(Job(final_state, integrator, model, filter, *case) for case in grid)
    exact = references(lab, model, [(K, end) for K, end, _ in grid], least_steps)
    errors = [distance(y, flow.state, model.level) for y, flow in zip(states, exact, strict=True)]
    shape = len(modes), len(runs)
    floor = np.reshape([flow.error for flow in exact], shape)
    return Errors(modes, [end / steps for end, steps in runs], np.reshape(errors, shape), floor)
