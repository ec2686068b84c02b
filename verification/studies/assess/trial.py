"""A user's step in the place of the integrator, where the claims' checks expect a `Scheme`."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from hypothesis import strategies as st

from qlwcore import Equation, Filter, Scheme, State
from qlwcore.space.spectral import Reals
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.instruments.strategies import (
    PLAIN,
    PLAIN_PAIR,
    Setting,
    Shape,
    settings,
    shape_pairs,
)
from verification.lab import Lab
from verification.studies.assess.own_step import OwnStep


@dataclass(eq=False)
class Trial:
    """An integrator. Whatever filter a check asks for, its schemes have the declared one."""

    step: OwnStep
    was_called: bool = False
    complaints: list[str] = field(default_factory=list)

    def __call__(self, equation: Equation, filter: Filter, modes: Any, tau: float) -> Scheme:
        return _OwnScheme(equation, self.step.filter or filter, modes, tau, trial=self)

    def lab(self) -> Lab:
        """Its jobs run on the spot, so that every call is seen here."""
        return Lab(impostor=self, shrink=False, own_step=True, own_filter=self.step.filter)


@dataclass(frozen=True, kw_only=True)
class _OwnScheme(Scheme):
    trial: Trial

    @cached_property
    def phi(self) -> Reals:
        """Our force and our energy begin here, so neither can stand in for the user's."""
        if not self.trial.step.filter:
            raise LookupError("The step declares no filter.")
        return super().phi

    def step(self, state: State) -> State:
        return self.advance(state, 1)

    def advance(self, state: State, steps: int) -> State:
        """The user's function gets the states of a batch one by one."""
        u, ut = np.full((2, *state.u_hat.shape), np.nan + 0j)
        for index in np.ndindex(u.shape[: -state.dimensions]):
            one = state.with_fields(state.u_hat[index], state.ut_hat[index])
            self.trial.was_called = True
            new, complaint, _ = self.trial.step.advance(one, self.step_size, self.equation, steps)
            if new:
                u[index], ut[index] = new.u_hat, new.ut_hat
            elif complaint:
                self.trial.complaints.append(complaint)
        return state.with_fields(u, ut, self.time_after(state, steps))


def is_the_papers_method(lab: Lab) -> Observation:
    """The step equals ours with the declared filter, to round-off."""

    def ratio(case: tuple[Setting, tuple[Shape, Shape]]) -> float:
        setting, shapes = case
        theirs, old = setting.scheme(lab.integrator), setting.state(shapes)
        ours = Scheme(theirs.equation, theirs.filter, setting.modes, setting.tau).step(old)
        forces = sum(force_size(theirs.equation, y.u_hat) for y in (old, ours))
        size = old.norm(0) + setting.tau * abs(setting.kappa) * forces
        # The angle τΩ has a relative error ε, so its cosine errs by ε·τΩ.
        noise = fft_roundoff(setting.modes) * (1 + setting.tau * setting.modes) * size
        return float((theirs.step(old) - ours).norm(0) / noise)

    cases = st.tuples(settings(with_g=True, most_modes=256), shape_pairs())
    sizes = ((5, 0.3), (1024, 0.01), (1024, 1e-4))
    first = [(replace(PLAIN, g="ux^2", modes=K, tau=tau), PLAIN_PAIR) for K, tau in sizes]
    return for_all(lab, "difference from the paper's step / round-off", cases, ratio, first=first)
