"""Methods whose orders and limits are known, on the paper's second example with doubled data."""

import math
from dataclasses import replace

import pytest

from qlwcore import HAIRER_LUBICH, IMPULSE, Engine, Equation, InitialData, Method, Problem, State
from tests.verification.studies.assess.steps import idle, leapfrog, lie, rk4, trigonometric
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.studies.assess import OwnStep, examples
from verification.studies.assess.orders import global_errors, local_errors
from verification.studies.assess.roughness import roughness
from verification.studies.assess.sizes import small_modes
from verification.studies.assess.stability import stability
from verification.studies.assess.structure import asymmetry, linear_error
from verification.studies.error_grid import error_grid

SHARED = Shared()
DOUBLED = ProblemSystem(examples()["example-large-doubled"])
FASTEST = math.sqrt(1 + 12.7435)
"""The largest speed of a wave there."""


@pytest.mark.parametrize(
    ("step", "order", "symmetric", "exact"),
    [
        (leapfrog, 2, True, False),
        (rk4, 4, False, False),
        (trigonometric(2), 2, True, True),
        (lie, 1, False, True),
    ],
)
def test_orders_and_structure(step, order, symmetric, exact):
    own = OwnStep(step)
    assert global_errors(SHARED, DOUBLED, own, 8).order == pytest.approx(order, abs=0.03)
    assert local_errors(SHARED, DOUBLED, own, 8).order == pytest.approx(order + 1, abs=0.03)
    assert asymmetry(DOUBLED, own, 8, 100).vanishes is symmetric
    assert linear_error(DOUBLED, own, 8, 100).vanishes is exact


@pytest.mark.parametrize("step", [idle, trigonometric(2, strength=1 + 1e-6)])
def test_a_method_that_does_not_converge_has_no_order(step):
    ladder = global_errors(SHARED, DOUBLED, OwnStep(step), 8)
    assert ladder.order is None and not ladder.converges


@pytest.mark.parametrize(("step", "reach"), [(leapfrog, 2), (rk4, math.sqrt(8))])
def test_an_explicit_method_needs_steps_like_one_over_k(step, reach):
    """It is stable up to τω = `reach`; a little beyond, since the speed peaks only at the end."""
    found = stability(SHARED, DOUBLED, OwnStep(step))
    assert found.is_uniform is False
    assert found.law.exponent == pytest.approx(1, abs=0.1)
    assert 1 < found.law.at(1024) * 1024 * FASTEST / reach < 1.2


@pytest.mark.parametrize(("c", "uniform"), [(2, True), (1, False)])
def test_the_papers_method_by_hand(c, uniform):
    found = stability(SHARED, DOUBLED, OwnStep(trigonometric(c)))
    assert found.is_uniform is uniform and (found.law is None) is uniform


def test_rougher_data_cost_the_papers_method_its_order():
    orders = roughness(SHARED, OwnStep(trigonometric(2))).orders.values()
    assert list(orders) == pytest.approx([2, 4 / 3, 2 / 3], abs=0.12)


def smooth(**changes):
    given = {"initial": InitialData(u="sin(x)/4"), "modes": 16, "end": 1, "steps": 1} | changes
    return ProblemSystem(Problem(given.pop("equation", Equation(a="u")), **given))


def test_smooth_data_and_few_modes_hide_no_limit():
    law = stability(SHARED, smooth(), OwnStep(leapfrog)).law
    assert law.exponent == pytest.approx(1, abs=0.1)
    assert law.at(256) * 256 == pytest.approx(2 / math.sqrt(1.25), rel=0.1)


def ours(filter, method=Method.TRIGONOMETRIC):
    return OwnStep(lambda y, tau, eq: Engine.COMPILED(eq, filter, y.modes, tau, method).step(y))


@pytest.mark.parametrize(("filter", "uniform"), [(IMPULSE, False), (HAIRER_LUBICH, True)])
def test_the_resonances_of_a_small_nonlinearity_are_found(filter, uniform):
    system = ProblemSystem(replace(examples()["example-small"], end=20, modes=16))
    assert stability(SHARED, system, ours(filter)).is_uniform is uniform


def test_a_high_order_is_measured_before_round_off():
    ladder = global_errors(SHARED, smooth(), ours(IMPULSE, Method.BLANES_MOAN), 8)
    assert ladder.order == pytest.approx(6, abs=0.15)


def test_an_error_constant_that_grows_with_k_is_not_uniform():
    by_hand = trigonometric(2)

    def step(state, tau, equation):
        new = by_hand(state, tau, equation)
        return State(new.u_hat * (1 + state.modes * tau**3), new.ut_hat)

    assert error_grid(SHARED, smooth(), OwnStep(step), "").spoiled_step()


def test_modes_that_only_a_large_k_has_spoil_nothing():
    system = smooth(initial=InitialData(u="sin(x)/1000 + sin(13*x)/2000"))
    assert small_modes(SHARED, system) == 16
    assert error_grid(SHARED, system, OwnStep(trigonometric(2)), "").spoiled_step() is None


def test_an_exact_method_converges_without_an_order():
    system = smooth(equation=replace(Equation(a="u"), kappa=0))
    ladder = global_errors(SHARED, system, OwnStep(trigonometric(2)), 8)
    assert ladder.is_exact and ladder.converges and ladder.order is None


def test_a_box_with_a_clock_and_a_velocity_in_g():
    def step(state, tau, equation):
        def slope(y, t):
            force = equation.kappa * equation.nonlinearity(y.u_hat, y.ut_hat, t)
            return State(y.ut_hat, force - equation.frequencies(state.modes) ** 2 * y.u_hat)

        start = State(state.u_hat, state.ut_hat)
        middle = start + tau / 2 * slope(start, state.time)
        return start + tau * slope(middle, state.time + tau / 2)

    equation = Equation(a="u", g="sin(x - 3*t) - ut", length=["2*pi", "pi"], mass=0)
    initial = InitialData(u="sin(x)*cos(2*y)/9", start=2)
    system = smooth(equation=equation, initial=initial, modes=[4, 2], end=2.5)
    assert global_errors(SHARED, system, OwnStep(step), 4).order == pytest.approx(2, abs=0.03)
    assert linear_error(system, OwnStep(step), 4, 1).vanishes is False
