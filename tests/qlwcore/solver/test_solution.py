"""A solution's norm, and its values between the nodes."""

import numpy as np
import pytest

from qlwcore import Equation, InitialData, InputError, Problem, solve

K = 2 * np.pi / 40


def wave(**box):
    """cos(Kx − Kt), and in a box times cos πy for t = 0."""
    plane = "*cos(pi*y)" * isinstance(box["length"], list)
    data = InitialData(u=f"cos(pi*x/20){plane}", ut=f"pi/20*sin(pi*x/20){plane}")
    problem = Problem(Equation(mass=0, **box), data, modes=3, end=2, steps=1)
    return solve(problem, engine="numpy", guards=False)


def test_the_norm_is_for_the_problems_period():
    solution, weight = wave(length=40), 1 + K**2
    assert solution.norm() == pytest.approx(np.sqrt((weight**2 + weight * K**2) / 2))
    assert solution.norm(0) == pytest.approx(np.sqrt((weight + K**2) / 2))


def test_values_at_any_points():
    solution, x = wave(length=40, origin=-13), np.array([[-1000.5, 0.3], [7.7, 41]])
    assert solution.u_at(x) == pytest.approx(np.cos(K * (x - 2)), abs=1e-13)
    assert solution.ut_at(0.3, row=0) == pytest.approx(K * np.sin(0.3 * K))
    assert solution.u_at([]).shape == (0,)


@pytest.mark.parametrize("length", [[40, 2], [40, 2, 5]])
def test_values_in_a_box(length):
    solution, x, y = wave(length=length, origin=-13), np.array([[0.1], [25]]), np.array([0.2, -3])
    z = [1.5] * (len(length) - 2)
    expected = np.cos(K * x) * np.cos(np.pi * y)
    assert solution.u_at(x, y, *z, row=0) == pytest.approx(expected, abs=1e-13)
    assert solution.u_at(*np.ix_(*solution.grid.axes)) == pytest.approx(solution.u[-1], abs=1e-13)


def test_bad_points():
    with pytest.raises(InputError, match="as x, y: one argument for each"):
        wave(length=[40, 2]).u_at(1)
    with pytest.raises(InputError, match="must be finite"):
        wave(length=40).u_at(np.nan)


def test_a_probes_signal_has_time_as_its_first_axis(problem):
    solution = solve(problem(a=0, g=0, mass=0, u="sin(x)", end=2, save_every=0.5))
    x, t = np.array([[0.3, 1, 2]]), solution.times
    exact = np.sin(x) * np.cos(t)[:, None, None]
    assert solution.u_at(x, row=slice(None)) == pytest.approx(exact)
    assert solution.ut_at(1, row=[3, 1]) == pytest.approx(-np.sin(1) * np.sin(t[[3, 1]]))
    assert solution.u_at(1, row=2) == pytest.approx(exact[2, 0, 1])


@pytest.mark.parametrize("length", ["2*pi", ["2*pi", 3]], ids=str)
def test_the_integral_of_a_formula(problem, length):
    solution = solve(
        problem(a=0, g=0, mass=0, u="sin(x)", length=length, modes=2, save_every=0.125)
    )
    volume = np.prod(solution.grid.lengths)
    assert solution.integral("ut^2/2 + ux^2/2") == pytest.approx([volume / 4] * 3)
    assert solution.integral("t + u^4") == pytest.approx(
        volume * (solution.times + 3 / 8 * np.cos(solution.times) ** 4)
    )
    assert solution.state.norm() == solution.norm()
