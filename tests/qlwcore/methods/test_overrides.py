"""What a subclass of `Scheme` overrides is what runs, on either engine."""

import math

import numpy as np
import pytest

from qlwcore import HAIRER_LUBICH, Engine, Equation, InitialData, State
from qlwcore.methods.contract import Span

EVERYWHERE = Span(-math.inf, math.inf)
TAU = 1 / 32


@pytest.fixture(params=[(engine, d) for engine in Engine for d in (1, 2)], ids=str)
def setting(request):
    """The engine's class, its arguments for a κ, and a state."""
    engine, dimensions = request.param

    def arguments(kappa=1):
        equation = Equation(kappa=kappa, a="t*u", g="cos(9*t)*u", length=["2*pi"] * dimensions)
        return equation, HAIRER_LUBICH, 4, TAU

    start = InitialData(u="sin(x)/4").project(arguments()[0], 4)
    return type(engine(*arguments())), arguments, start


def runs(scheme, start):
    """Three steps, in each way to take them."""
    stepped = scheme.step(scheme.step(scheme.step(start)))
    return stepped, scheme.advance(start, 3), scheme.start(start).take(3, EVERYWHERE).state


def test_a_step(setting):
    base, arguments, start = setting

    class Doubling(base):
        def step(self, state):
            return State(2 * state.u_hat, 2 * state.ut_hat, dimensions=state.dimensions)

    found = runs(Doubling(*arguments()), start)
    assert all(np.array_equal(state.u_hat, 8 * start.u_hat) for state in found)
    assert found[1].time == found[2].time == 3 * TAU


def test_a_step_that_changes_its_result_in_place_gets_a_fresh_force(setting):
    base, arguments, start = setting

    class Halving(base):
        def step(self, state):
            new = super().step(state)
            new.u_hat[...] /= 2
            return new

    stepped, *others = runs(Halving(*arguments()), start)
    assert all((state - stepped).norm() == 0 for state in others)


def test_a_force_at_the_time_of_its_stage(setting):
    base, arguments, start = setting
    times = []

    class Stronger(base):
        def force(self, u_hat):
            times.append(self.time)
            return 2 * super().force(u_hat)

    expected, stronger = base(*arguments(kappa=2)).advance(start, 3), Stronger(*arguments())
    assert all((state - expected).norm() < 1e-14 for state in runs(stronger, start))
    assert times[-4:] == [0, TAU, 2 * TAU, 3 * TAU] and stronger.time == 0


def test_a_kick(setting):
    base, arguments, start = setting

    class Free(base):
        def kick(self, state, force, size):
            return state

    expected = base(*arguments(kappa=0)).advance(start, 3)
    assert all((state - expected).norm() < 1e-14 for state in runs(Free(*arguments()), start))


def test_a_rotation(setting):
    base, arguments, start = setting

    class Still(base):
        rotation = (1, 0, 0)

    assert all(np.array_equal(each.u_hat, start.u_hat) for each in runs(Still(*arguments()), start))


def test_a_start(setting):
    base, arguments, start = setting

    class Negated(base):
        def start(self, state):
            return super().start(-1 * state)

    expected = base(*arguments()).advance(-1 * start, 3)
    assert (Negated(*arguments()).advance(start, 3) - expected).norm() < 1e-14


def test_what_the_guards_watch(setting):
    base, arguments, start = setting

    class Timed(base):
        def span(self, u_hat, time=0):
            return Span(0, time)

    assert Timed(*arguments()).start(start).take(9, Span(-1, 2.5 * TAU))[1:] == (3, (0, 3 * TAU))
