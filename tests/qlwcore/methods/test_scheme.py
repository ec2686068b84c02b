"""The step against the one-step form of the paper, and its guards."""

import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from qlwcore import Equation, Filter, InputError, Scheme, State
from qlwcore.methods.contract import Span
from qlwcore.model.force import Force
from qlwcore.space import spectral

TAU, KAPPA = 0.25, 0.7
FILTER = Filter("1/(1 + xi)", "1/(1 + 3*xi^2)")
START = State([0.3, 0.2 - 0.1j, 0.1j], [-0.2, 0.1j, 0.3], time=Fraction(5, 8))
OMEGA = np.sqrt([1, 2, 5])
XI = TAU * OMEGA
PHI, PSI = 1 / (1 + XI), 1 / (1 + 3 * XI**2)
EVERYWHERE = Span(-math.inf, math.inf)
EQUATIONS = {
    "paper": Equation(kappa=KAPPA, a="u", g="ux^2"),
    "time": Equation(kappa=KAPPA, a="u + t", g="t*u"),
    "damped": Equation(kappa=KAPPA, a="u", g="u - t*ut^3"),
}


def scheme(name="paper", tau=TAU):
    return Scheme(EQUATIONS[name], FILTER, 2, tau)


def assert_same(state, u, ut):
    assert_allclose([state.u_hat, state.ut_hat], [u, ut], atol=1e-15)


@pytest.mark.parametrize("name", ["paper", "time"])
def test_the_one_step_form(name):
    def f(u, time):
        return KAPPA * PSI * EQUATIONS[name].nonlinearity(PHI * u, None, time)

    u, ut, force = START.u_hat, START.ut_hat, f(START.u_hat, 5 / 8)
    u1 = np.cos(XI) * u + np.sin(XI) / OMEGA * (ut + TAU / 2 * force)
    ut1 = np.cos(XI) * (ut + TAU / 2 * force) - OMEGA * np.sin(XI) * u + TAU / 2 * f(u1, 7 / 8)
    after = scheme(name).step(START)
    assert_same(after, u1, ut1)
    assert after.time == Fraction(7, 8)
    assert_allclose(KAPPA * scheme(name).force(u), f(u, 0))
    assert_same(scheme(name, -TAU).step(after), u, ut)


def test_a_kick_that_depends_on_the_velocity_is_a_midpoint_step():
    def slope(ut):
        return KAPPA * PSI * EQUATIONS["damped"].nonlinearity(PHI * START.u_hat, PSI * ut, 5 / 8)

    damped, ut = scheme("damped"), START.ut_hat
    kicked = damped.kick(START, damped.force(START.u_hat), 1 / 2)
    assert_same(kicked, START.u_hat, ut + TAU / 2 * slope(ut + TAU / 4 * slope(ut)))


def test_a_run_is_its_steps():
    twice = scheme().step(scheme().step(START))
    state, steps, seen = scheme().start(START).take(2)
    assert_same(state, twice.u_hat, twice.ut_hat)
    assert (steps, seen) == (2, (math.inf, -math.inf))
    assert scheme().advance(START, 0) is START


def test_the_span_is_that_of_the_filtered_coefficient():
    values = KAPPA * spectral.values(PHI * START.u_hat, 8)
    assert scheme("time").span(START.u_hat) == pytest.approx((values.min(), values.max()))
    assert scheme("time").span(START.u_hat, 2).lowest == pytest.approx(values.min() + 2 * KAPPA)


class OwnForce(Scheme):
    def force(self, u_hat):
        return super().force(u_hat)


class OwnStep(Scheme):
    def step(self, state):
        return super().step(state)


@pytest.mark.parametrize("kind", [Scheme, OwnForce, OwnStep])
def test_a_watched_run_sees_every_state_and_stops_outside_the_window(kind):
    watched = kind(EQUATIONS["time"], FILTER, 2, TAU)
    states = [watched.advance(START, steps) for steps in (1, 2, 3)]
    lows, highs = zip(*(watched.span(y.u_hat, float(y.time)) for y in states), strict=True)
    assert watched.start(START).take(3, EVERYWHERE)[1:] == (3, (min(lows), max(highs)))
    state, steps, seen = watched.start(START).take(3, Span(-9, highs[1]))
    assert (steps, seen) == (2, (min(lows[:2]), highs[1]))
    assert_same(state, states[1].u_hat, states[1].ut_hat)


def test_watching_does_not_evaluate_a_again(monkeypatch):
    calls, a_values = [], Force.a_values
    monkeypatch.setattr(Force, "a_values", lambda *given: calls.append(1) or a_values(*given))
    run = scheme().start(START)
    assert (run.take(1, EVERYWHERE).steps, run.take(2, EVERYWHERE).steps, len(calls)) == (1, 2, 4)


def test_a_run_that_blows_up_is_silent_and_leaves_every_window():
    _, steps, seen = scheme().start(1e200 * START).take(2, EVERYWHERE)
    assert (steps, np.isnan(seen).all()) == (1, True)


def test_a_window_is_open():
    spans = [Span(1, 2), Span(0, 2), Span(1, 3), Span(math.nan, 2)]
    assert [span.is_inside(Span(0, 3)) for span in spans] == [True, False, False, False]


def test_the_clock():
    assert scheme().clock(START) == (Fraction(1, 8), 2)
    assert scheme(tau=0).clock(START) == (Fraction(5, 8), 0)


def test_modes_may_be_a_list():
    plane = Scheme(Equation(length=[1, 1]), FILTER, [2, 1], TAU)
    assert plane.modes == (2, 1)
    plane.require_matching(State(*np.zeros((2, 4, 5, 2)), dimensions=2))
    with pytest.raises(InputError, match="has 2 dimensions and the state 1"):
        plane.step(START)


def test_bad_arguments():
    with pytest.raises(InputError, match="modes must be at least 1"):
        Scheme(Equation(), FILTER, 0, TAU)
    with pytest.raises(InputError, match="step_size must be a finite"):
        Scheme(Equation(), FILTER, 1, math.inf)
    with pytest.raises(InputError, match="has 2 modes and the state 3"):
        scheme().step(START.project(3))
    with pytest.raises(InputError, match=r"psi = .* no finite value at xi = 0\.353553\."):
        _ = Scheme(Equation(), Filter("1", "sqrt(0.3 - xi)"), 2, TAU).psi


def test_a_filter_may_be_a_function_that_returns_a_number():
    phi = Scheme(Equation(), Filter(lambda xi: 1, "1"), 2, TAU).phi
    assert (phi.tolist(), phi.dtype) == ([1, 1, 1], np.float64)


def test_a_drift_of_any_size_moves_the_clock_and_a_mode_at_rest():
    massless = Scheme(Equation(mass=0), FILTER, 2, TAU)
    for size in (1, 0.375):
        after = massless.rotate(START, size)
        assert after.time == START.time + Fraction(size * TAU)
        assert after.u_hat[0] == pytest.approx(0.3 - 0.2 * size * TAU)
    assert massless.rotate(START, 1, Fraction(7)).time == 7


def test_a_run_follows_an_override_and_keeps_the_time():
    class Doubling(Scheme):
        def step(self, state):
            return State(2 * state.u_hat, state.ut_hat)

    own = Doubling(EQUATIONS["paper"], FILTER, 2, TAU)
    assert_same(own.step(START), 2 * START.u_hat, START.ut_hat)
    after = own.start(START).take(3).state
    assert_same(after, 8 * START.u_hat, START.ut_hat)
    assert after.time == START.time + 3 * TAU
