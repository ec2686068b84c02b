"""The lab in which the claims' checks are given a user's method."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from hypothesis import strategies as st

from qlwcore import IMPULSE, Equation, Filter, Scheme, State
from qlwcore.methods.contract import Leg, Span, Stepper, Stepping
from qlwcore.solver.engines import Integrator
from qlwcore.space.grid import Modes
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.framework.lab import Lab
from verification.instruments.strategies import (
    PLAIN,
    PLAIN_PAIR,
    Setting,
    Shape,
    settings,
    shape_pairs,
)
from verification.measuring.runs import GaveUp, Integrates
from verification.studies.assess.candidate import Candidate


@dataclass(eq=False)
class Witnessed:
    """A method as the checks need it: it takes batches, and a breakdown gives NaN."""

    method: Candidate
    was_called: bool = False
    complaints: list[str] = field(default_factory=list)

    def stepper(self, equation: Equation, modes: Modes, step_size: float) -> Stepper:
        return _OneByOne(self, self.method.stepper(equation, modes, step_size))


@dataclass(kw_only=True)
class Trial(Lab):
    """A lab whose method is the same for every filter that a check asks for.

    Its jobs run on the spot, so that every call of the method is seen here.
    """

    witnessed: Witnessed
    shrink: bool = False

    @property
    def integrator(self) -> Integrator:
        declared = self.witnessed.method.filter
        if not declared:
            raise LookupError("The step declares no filter.")
        return lambda equation, _, modes, tau: _WithoutSteps(equation, declared, modes, tau)

    def method(self, filter: Filter) -> Integrates:
        return self.witnessed

    def methods(self, filters: Mapping[str, Filter]) -> dict[str, Integrates]:
        return {"this method": self.witnessed}

    def filter(self, asked: Filter) -> Filter:
        return self.witnessed.method.filter or asked


class _WithoutSteps(Scheme):
    """The declared filter's force and energy. Our step must never stand in for the user's."""

    def step(self, state: State) -> State:
        raise LookupError("A check must take its steps from lab.stepper or lab.method.")


@dataclass(frozen=True)
class _OneByOne(Stepper):
    witnessed: Witnessed
    inner: Stepper

    def start(self, state: State) -> Stepping:
        self.witnessed.was_called = True
        runs = {
            index: self.inner.start(state.with_fields(state.u_hat[index], state.ut_hat[index]))
            for index in np.ndindex(state.u_hat.shape[: -state.dimensions])
        }
        return _Batch(state, runs, self.witnessed.complaints)


@dataclass
class _Batch:
    """A run for each state of a batch. No check watches one, so it takes no window."""

    state: State
    runs: dict[tuple[int, ...], Stepping]
    """The runs that have not given up."""
    complaints: list[str]

    def take(self, steps: int, window: Span | None = None) -> Leg:
        assert window is None
        (u, ut), time = np.full((2, *self.state.u_hat.shape), np.nan + 0j), self.state.time
        for index, run in list(self.runs.items()):
            try:
                new = run.take(steps).state
            except GaveUp as reason:
                del self.runs[index]
                self.complaints += filter(None, [reason.complaint])
            else:
                u[index], ut[index], time = new.u_hat, new.ut_hat, new.time
        self.state = replace(self.state, u_hat=u, ut_hat=ut, time=time)
        return Leg(self.state, steps, Span(math.inf, -math.inf))


def is_the_papers_method(lab: Lab) -> Observation:
    """The step equals ours with the declared filter, to round-off."""

    def ratio(case: tuple[Setting, tuple[Shape, Shape]]) -> float:
        setting, shapes = case
        theirs, old, filter = setting.stepper(lab), setting.state(shapes), lab.filter(IMPULSE)
        ours = Scheme(setting.equation, filter, setting.modes, setting.tau).step(old)
        forces = sum(force_size(setting.equation, y.u_hat) for y in (old, ours))
        size = old.norm(0) + setting.tau * abs(setting.kappa) * forces
        # The angle τΩ has a relative error ε, so its cosine errs by ε·τΩ.
        noise = fft_roundoff(setting.modes) * (1 + setting.tau * setting.modes) * size
        return float((theirs.step(old) - ours).norm(0) / noise)

    cases = st.tuples(settings(with_g=True, most_modes=256), shape_pairs())
    sizes = ((5, 0.3), (1024, 0.01), (1024, 1e-4))
    first = [(replace(PLAIN, g="ux^2", modes=K, tau=tau), PLAIN_PAIR) for K, tau in sizes]
    return for_all(lab, "difference from the paper's step / round-off", cases, ratio, first=first)
