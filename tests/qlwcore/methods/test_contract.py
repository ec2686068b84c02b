"""A method with a memory needs no special case."""

import numpy as np
import pytest

from qlwcore import IMPULSE, Engine, Equation, InitialData, Problem, Scheme, solve
from qlwcore.methods.contract import Path
from qlwcore.solver.integrate import Integration
from qlwcore.solver.saves import Memory

EQUATION, INITIAL = Equation(a="u", g="cos(t)*ux"), InitialData(u="sin(x)/4")


class AdamsBashforth(Scheme):
    """A two-step method, which starts with Euler's. A restart would change its result."""

    def start(self, state):
        return Path(state, self.states(state), lambda y: self.span(y.u_hat))

    def states(self, y):
        before = None
        while True:
            pull = self.f(y.u_hat, None, float(y.time)) - self.omega**2 * y.u_hat
            slope = y.with_fields(y.ut_hat, pull)
            y += self.step_size / 2 * (3 * slope - (before or slope))
            y, before = y.with_fields(y.u_hat, y.ut_hat, self.time_after(y, 1)), slope
            yield y


@pytest.mark.parametrize("kind", [*Engine, AdamsBashforth])
def test_legs_change_nothing(kind):
    method, start = kind(EQUATION, IMPULSE, 4, 1 / 64), INITIAL.project(EQUATION, 4)
    run, other = method.start(start), method.start(2 * start)
    for steps in (3, 0, 1, 4):
        end = run.take(steps).state
        other.take(1)
    assert end.time == 1 / 8 and np.array_equal(end.ut_hat, method.advance(start, 8).ut_hat)


def test_the_solver_keeps_a_methods_memory_from_one_save_to_the_next():
    problem = Problem(EQUATION, INITIAL, modes=4, end=1, steps=64, save_every=1 / 8, filter=IMPULSE)
    integration = Integration(problem, guards=True, progress=None, is_quiet=True)
    start = integration.initial_state()
    found, _ = integration.finish(integration.start(start), AdamsBashforth, Memory(problem))
    expected = AdamsBashforth(EQUATION, IMPULSE, 4, 1 / 64).advance(start, 64)
    assert np.array_equal(found.state.u_hat, expected.u_hat)
    assert 0 < (expected - solve(problem, check=False).state).norm() < 1e-2
