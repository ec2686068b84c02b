"""Speeds, origins, parameters and every argument of a and g, against exact solutions."""

import math
import re
import threading
from dataclasses import replace
from itertools import pairwise

import mpmath
import numpy as np
import pytest
import sympy

from qlwcore import (
    HAIRER_LUBICH,
    Engine,
    Equation,
    Filter,
    InitialData,
    InputError,
    Outcome,
    Problem,
    QlwWarning,
    State,
    solve,
)
from qlwcore.reference.dop853 import dop853
from qlwcore.reference.precise import PreciseState
from qlwcore.solver.doubts import at_the_start
from tests.failing import failed

EVERY_WAY = pytest.mark.parametrize(
    "options", [{"engine": "compiled"}, {"engine": "numpy"}, {"digits": 16}], ids=str
)
T, *AXES = sympy.symbols("t x y z")


def manufactured(u, a, g, **keys):
    """Adds to g the forcing that makes the formula u a solution. Returns u(t) too."""
    plain = Equation(a=a, g=g, **keys)
    axes, u = AXES[: plain.dimensions], sympy.sympify(u)
    known = {"u": u, "ut": u.diff(T)} | {f"u{axis}": u.diff(axis) for axis in axes}
    matrix = sympy.Matrix(a) if isinstance(a, list) else sympy.sympify(a) * sympy.eye(len(axes))
    hessian = sympy.hessian(u, axes)
    f = (matrix * hessian).trace() + sympy.sympify(g)
    linear = u.diff(T, 2) - float(plain.speed) ** 2 * hessian.trace() + float(plain.mass) * u
    forcing = linear / float(plain.kappa) - f.subs(known, simultaneous=True)
    data = InitialData(u=str(u.subs(T, 0)), ut=str(u.diff(T).subs(T, 0)))
    return replace(plain, g=f"{g} + ({forcing})"), data, sympy.lambdify([T, *axes], u)


def error(solution, exact):
    points = np.meshgrid(*solution.grid.axes, indexing="ij")
    return np.abs(solution.u[-1] - exact(solution.time, *points)).max()


def orders(problem, exact, **options):
    ladder = [replace(problem, steps=problem.steps * n) for n in (1, 2, 4)]
    errors = [error(solve(each, **options), exact) for each in ladder]
    return [math.log2(coarse / fine) for coarse, fine in pairwise(errors)]


@pytest.mark.parametrize("engine", Engine)
@pytest.mark.parametrize(
    ("a", "g"),
    [
        ("ux^2", "0"),
        ("cos(x)/2", "0"),
        ("u*sin(3*t)", "0"),
        ("u", "-ut"),
        ("0", "ut^2*u - ux*ut"),
        ("u*ux + sin(x - t)/4", "u*ut*cos(x + t)"),
    ],
)
def test_manufactured_solutions(engine, a, g):
    equation, data, exact = manufactured(
        "sin(x - t)/2 + cos(2*x)*t/4", a, g, kappa=0.5, speed=1.5, origin=-1
    )
    problem = Problem(equation, data, modes=12, end=1, steps=40)
    assert orders(problem, exact, engine=engine) == pytest.approx([2, 2], abs=0.05)


@pytest.mark.parametrize("engine", Engine)
@pytest.mark.parametrize(
    ("a", "g", "length", "modes"),
    [
        ("u + uy^2", "ux*uy - ut", ["2*pi", "pi"], [6, 5]),
        ([["u", "ux/4"], ["ux/4", "cos(x)*t/2"]], "u*ut", ["2*pi", "pi"], [6, 5]),
        ("u*sin(z - t)", "uz^2 - ut", ["2*pi", "pi", "2*pi"], [4, 4, 4]),
    ],
    ids=str,
)
def test_manufactured_solutions_in_a_box(engine, a, g, length, modes):
    u = "sin(x - 2*y - t)/4 + t*cos(x)/5" + " + cos(z + 2*y + t)/6" * (len(length) == 3)
    equation, data, exact = manufactured(u, a, g, kappa=0.5, length=length, origin=-1)
    problem = Problem(equation, data, modes=modes, end=0.5, steps=12)
    assert orders(problem, exact, engine=engine) == pytest.approx([2, 2], abs=0.05)


def test_the_breather_of_the_sine_gordon_equation():
    equation = Equation(g="-sin(u)", mass=0, origin=-30, length=60, parameters={"w": 0.6})
    problem = Problem(equation, InitialData(ut="3.2*sech(0.8*x)"), modes=160, end=10, steps=200)

    def breather(t, x):
        return 4 * np.arctan(0.8 / 0.6 * np.sin(0.6 * t) / np.cosh(0.8 * x))

    assert orders(problem, breather) == pytest.approx([2, 2], abs=0.05)
    assert error(solve(replace(problem, steps=2000, extrapolate=True)), breather) < 1e-8


@pytest.mark.parametrize("engine", Engine)
def test_a_damped_linear_wave(engine):
    equation = Equation(g="-2*gamma*ut", mass=0, speed="c", parameters={"gamma": 0.3, "c": 2})
    problem = Problem(
        equation, InitialData(u="cos(3*x)", ut="-gamma*cos(3*x)"), modes=6, end=2, steps=100
    )

    def damped(t, x):
        return np.exp(-0.3 * t) * np.cos(math.sqrt(36 - 0.09) * t) * np.cos(3 * x)

    assert orders(problem, damped, engine=engine) == pytest.approx([2, 2], abs=0.05)


def test_a_travelling_wave_with_a_speed():
    # With w = log(1 + u) = sin(x − 3t)/2, u_xx = u_x²/(1 + u) − (1 + u) w.
    g = "(5 - u)*(ux^2/(1 + u) - (1 + u)*log(1 + u)) + u"
    data = InitialData(u="exp(sin(x)/2) - 1", ut="-3/2*cos(x)*exp(sin(x)/2)")
    problem = Problem(Equation(speed=2, a="u", g=g), data, modes=24, end=1, steps=100)
    found = orders(problem, lambda t, x: np.exp(np.sin(x - 3 * t) / 2) - 1)
    assert found == pytest.approx([2, 2], abs=0.05)


def test_with_ut_the_error_is_of_second_order_whatever_k():
    equation = Equation(a="u", g="ux^2 - ut + ut^2/2")
    data = InitialData(u_hat="1/sqrt(1 + abs(j)^11.02)/4", ut_hat="1/sqrt(1 + abs(j)^9.02)/4")
    constants = []
    for modes in (16, 512):
        problem = Problem(equation, data, modes=modes, end=0.5, steps=1, filter="grimm-hochbruck")
        exact = solve(replace(problem, steps=2000, extrapolate=True)).state
        for steps in (25, 100):
            constants.append((solve(replace(problem, steps=steps)).state - exact).norm() * steps**2)
    assert max(constants) < 1.2 * min(constants)


@pytest.mark.parametrize("engine", Engine)
def test_damping_feeds_no_mode_however_long_the_step(engine):
    scheme = engine(Equation(g="-ut"), HAIRER_LUBICH, 40, 0.25)
    start = State(np.zeros(41), np.ones(41))
    end = scheme.advance(start, 200)
    assert np.hypot(abs(scheme.omega * end.u_hat), abs(end.ut_hat)).max() <= 1


def test_mpmath_and_dop853_solve_the_same_wider_equation():
    keys = {"speed": "3/2", "origin": -2, "length": 6, "parameters": {"b": "1/3"}}
    equation = Equation(a="b*ux^2 + x*t/9", g="erf(u) - b*ut*max(x, 0) + cos(t)", **keys)
    data = InitialData(u="sin(pi*x/3)/2", ut="b")
    problem = Problem(equation, data, modes=4, end=0.5, steps=10)
    with pytest.warns(QlwWarning, match="^a = .* is not periodic"):
        floats, precise = solve(problem), solve(problem, digits=25)
        fine = solve(replace(problem, steps=2000, extrapolate=True)).state
    assert (floats.state - precise.state).norm() < 1e-13
    assert (fine - dop853(equation, data.project(equation, 4), 0.5, 1e-12)).norm() < 1e-9


def test_digits_keep_the_clock_and_the_parameters_exact():
    # The trapezoidal rule is exact for u_tt = t/3, and so is u_t.
    equation = Equation(g="b*t", mass=0, parameters={"b": "1/3"})
    problem = Problem(equation, InitialData(u=0), modes=1, end=0.7, steps=7)
    ut = solve(problem, digits=40).precise.ut_hat[0]
    with mpmath.workdps(50):
        assert abs(ut - mpmath.mpf("0.49") / 6) < 1e-40


def test_digits_neither_heed_nor_change_the_precision_of_other_threads():
    problem = Problem(Equation(a="u"), InitialData(u="sin(x)/4"), modes=2, end=1, steps=4)
    alone, seen = solve(problem, digits=60).precise, []

    def meddle(done, steps):
        def other_thread():
            seen.append(mpmath.mp.dps)
            mpmath.mp.dps = 5

        thread = threading.Thread(target=other_thread)
        thread.start()
        thread.join()

    with mpmath.workdps(15):
        disturbed = solve(replace(problem, save_every=0.25), digits=60, progress=meddle).precise
    assert seen[0] == 15 and disturbed == alone
    with mpmath.workdps(70):
        assert isinstance(alone, PreciseState) and (alone.u_hat[1] / 3).context is mpmath.mp


def test_saves_change_no_bit_of_a_forced_run():
    equation = Equation(a="u*cos(t)", g="sin(x - 7*t) - ut/3")
    problem = Problem(equation, InitialData(u="sin(x)/4"), modes=8, end=0.7, steps=70)
    for engine in Engine:
        whole, cut = (solve(replace(problem, save_every=s), engine=engine) for s in (None, 0.03))
        assert (whole.state - cut.state).norm() == 0


@EVERY_WAY
def test_the_guard_watches_the_true_principal_coefficient(options):
    # u = −5 sin t, and speed² + u reaches 0 at t = 0.9273.
    problem = Problem(Equation(a="u", speed=2), InitialData(ut=-5), modes=1, end=1, steps=100)
    solution = failed(problem, r"speed\^2 \+ kappa\*a\(u\) = -0.008", **options)
    assert (solution.outcome, solution.time) == (Outcome.NOT_HYPERBOLIC, 0.92)


def test_a_breakdown_is_placed_on_the_interval():
    equation = Equation(a="-t*exp(-(x + 5)^2)", origin=-10, length=20)
    problem = Problem(equation, InitialData(u=0), modes=60, end=2.1, steps=14)
    failed(problem, r"t = 1.05, x = -5: .*kappa\*a\(x, t\)")


def test_the_automatic_filter_sees_a_speed_as_a_change_of_time():
    data = InitialData(u="3 + cos(x)")
    slow = solve(Problem(Equation(a="u"), data, modes=32, end=1, steps=20))
    fast = solve(
        Problem(Equation(a="u", speed=2, kappa=4, mass=4), data, modes=32, end=0.5, steps=20)
    )
    assert slow.c == fast.c > 0 and (slow.A0, slow.delta) == pytest.approx((fast.A0, fast.delta))
    assert slow.u[-1] == pytest.approx(fast.u[-1])


def test_a_may_jump_in_time():
    equation = Equation(a="99*heaviside(t - 0.505)")
    solution = solve(Problem(equation, InitialData(u="cos(x)"), modes=4, end=1, steps=100))
    assert solution.outcome is Outcome.FINISHED and round(solution.A0, 9) == 99


@EVERY_WAY
@pytest.mark.parametrize(("g", "at"), [("sqrt(ut)", "ut = -0.0"), ("sqrt(1.55 - t)*ut", "t = 1.6")])
def test_a_drag_without_a_value_is_named(options, g, at):
    problem = Problem(Equation(kappa=1e-6, g=g), InitialData(ut=1), modes=1, end=3, steps=30)
    solution = failed(problem, f"no finite real value at .*{at}", **options)
    assert (solution.outcome, solution.time) == (Outcome.UNDEFINED, 1.5)


@pytest.mark.parametrize(
    ("formulas", "callables"),
    [
        (("u^2", "u*ux"), (lambda v: v**2, lambda x, y: x * y)),
        (("sinc(pi*u)", "u*ux"), (np.sinc, np.multiply)),
        (("ux", "u*ut"), (lambda ux: ux, lambda u, ut: u * ut)),
        (("cos(x)/2", "sin(x - t)"), (lambda *, x: np.cos(x) / 2, lambda x, t: np.sin(x - t))),
        (("ux", "u*ut"), (lambda u_x: u_x, lambda u, u_t: u * u_t)),
        (("sin(u)", "sin(u)"), (np.sin, np.sin)),
        (("u*t", "2*ux"), (lambda t, u: u * t, lambda u, ux, t=2: t * ux)),
    ],
)
def test_callables_take_the_usual_arguments_or_name_others(formulas, callables):
    data = InitialData(u="sin(x)/4", ut=1)
    written, called = (
        solve(Problem(Equation(a=a, g=g), data, modes=8, end=0.2, steps=9), guards=False).state
        for a, g in (formulas, callables)
    )
    assert (written - called).norm() < 1e-13


@pytest.mark.parametrize("function", [math.sin, lambda u: math.sin(u), lambda u: u if u > 0 else 0])
@pytest.mark.parametrize("key", ["a", "g", "phi"])
def test_a_callable_for_single_numbers_is_refused(function, key):
    with pytest.raises(InputError, match=rf"{key} = .*np\.sin"):
        terms = {"a": {"a": function}, "g": {"g": lambda u, ux: function(u)}, "phi": {}}[key]
        filter = Filter(function) if key == "phi" else "auto"
        solve(Problem(Equation(**terms), InitialData(u=1), modes=2, end=1, steps=9, filter=filter))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"a": math.sin}, "np.sin"),
        ({"a": "ut"}, "Cannot read a"),
        ({"g": "uy"}, "Cannot read g"),
        ({"a": lambda u, ut: u}, "named from u, ux, x, t"),
        ({"g": lambda v, ut: ut}, "named from u, ux, ut, x, t"),
        ({"speed": 0}, "speed must"),
        ({"origin": [0, 1]}, "origin has 2 entries"),
        ({"length": [1, 2, 3, 4]}, "list of 2 or 3"),
        ({"length": [1, -2]}, "positive"),
        ({"length": [-20, 20]}, "origin = -20"),
        ({"length": [1, 2], "a": ["u", "u"]}, "2 rows of 2"),
        ({"length": [1, 2], "a": [["u", "ux"], ["uy", "u"]]}, "axy = ux and ayx = uy"),
        ({"g": ["u"]}, "not a list"),
    ],
)
def test_bad_equations(keys, message):
    with pytest.raises(InputError, match=message):
        Equation(**keys)


def test_replacing_the_parameters_reaches_every_formula_and_number():
    first = Equation(kappa="b", a="b*u", length="2*b", parameters={"b": 1})
    second = replace(first, parameters={"b": 3})
    assert (second.kappa, second.length, second.a_at(1)) == (3, 6, 3)
    assert first != second == replace(second)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"a": "-exp(-x^2)/2"}, "^a = .* is not periodic.*origin = -20"),
        ({"g": "sin(t)*exp(-(x + 8)^2)"}, "^g = .* misses what it does near x = -[78]"),
        ({"g": "u*sin(x)", "origin": -20}, "^g = .* is not periodic"),
        ({"a": "y/10", "length": [40, 1]}, "^a = .* is not periodic in y"),
        ({"a": "-exp(-x^2)/2", "origin": -20}, None),
        ({"g": "-x^2*u", "origin": -20}, None),
        ({"g": "-ut*sech(x - 25)"}, None),
        ({"g": "log(u - 1)*cos(pi*x/20 - t)"}, None),
    ],
    ids=str,
)
def test_a_medium_or_a_source_that_does_not_suit_the_box(keys, message):
    problem = Problem(Equation(**{"length": 40} | keys), InitialData(u=2), modes=2, end=1, steps=1)
    doubts = at_the_start(problem, problem.initial.spectra(problem.equation, 2))
    assert re.search(message, *doubts) if message else not doubts


@pytest.mark.parametrize("length", ["2*pi", ["2*pi", 1]], ids=str)
@pytest.mark.parametrize(("g", "effect"), [("-100*ut", "unstable"), ("-30*ut", "inaccurate")])
def test_a_step_that_is_too_long_for_the_damping(length, g, effect):
    data = InitialData(u="sin(x)/4")
    problem = Problem(Equation(g=g, length=length), data, modes=8, end=1, steps=10)
    with pytest.warns(QlwWarning, match=f"too long for the ut in g, so the run is {effect}"):
        solve(problem, engine="numpy", check=False)
    solve(replace(problem, steps=100), engine="numpy")
