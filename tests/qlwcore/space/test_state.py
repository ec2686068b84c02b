"""A state knows its period."""

import numpy as np
import pytest

from qlwcore import IMPULSE, Engine, Equation, InitialData, InputError, State

LINE = Equation(length=40, mass=0)
WAVE = InitialData(u="cos(pi*x/20)").project(LINE, 4)
NORM = WAVE.norm(1, length=40)


def test_the_norm_is_that_of_its_period():
    assert WAVE.length == 40
    assert WAVE.norm() == pytest.approx((1 + (np.pi / 20) ** 2) / np.sqrt(2))
    assert State(WAVE.u_hat, WAVE.ut_hat).norm() == pytest.approx(np.sqrt(2))
    assert State(WAVE.u_hat, WAVE.ut_hat, length=40).norm() == NORM


def test_what_is_made_of_it_keeps_the_period():
    zero = State(0 * WAVE.u_hat, 0 * WAVE.ut_hat)
    for state in (WAVE + zero, zero - WAVE, 2 * WAVE - WAVE, WAVE.project(9)):
        assert state.norm() == pytest.approx(NORM)


@pytest.mark.parametrize("engine", [Engine.NUMPY, Engine.COMPILED])
def test_a_step_gives_the_equations_period(engine):
    scheme, bare = engine(LINE, IMPULSE, 4, 0.1), State(WAVE.u_hat, WAVE.ut_hat)
    assert scheme.step(bare).length == scheme.advance(bare, 3).length == 40


def test_a_box_has_a_period_for_each_direction():
    state = InitialData(u="cos(pi*y)").project(Equation(length=[40, 2]), 2)
    assert state.length == (40, 2)
    assert state.norm() == pytest.approx((1 + np.pi**2) / np.sqrt(2))


@pytest.mark.parametrize("length", [0, np.nan, (1, 2), "2*pi"])
def test_a_period_that_does_not_fit(length):
    with pytest.raises(InputError, match="length must be"):
        State([0, 1], [0, 0], length=length)
