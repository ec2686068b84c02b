"""Against independent numbers and exact solutions."""

import json
from dataclasses import replace

import numpy as np
import pytest
from mpmath import mp

from qlwcore import Engine, Equation, InitialData, Problem, sinc_filter, solve
from qlwcore.reference.dop853 import float_flow
from tests.places import DATA
from verification.evidence.orders import estimate_order

CASES = json.loads((DATA / "steps.json").read_text())
FIELDS = ("u_hat", "ut_hat")


def distance(printed, case):
    with mp.workdps(60):
        return max(
            abs(mp.mpc(*ours) - mp.mpc(*theirs))
            for field in FIELDS
            for ours, theirs in zip(printed[field], case[field], strict=True)
        )


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
@pytest.mark.parametrize(
    ("option", "tolerance"),
    [("--engine=compiled", 1e-12), ("--engine=numpy", 1e-12), ("--digits=45", 1e-37)],
)
def test_independent_steps_are_matched(case, option, tolerance, problem_file, printed_json):
    printed = printed_json("solve", problem_file(case["problem"]), option)
    assert distance(printed, case) < tolerance
    assert [printed["time"], printed["steps"]] == list(case["problem"]["time"].values())
    assert isinstance(printed["u_hat"][1][1], str if "digits" in option else float)


def errors(problem, exact, ladder):
    runs = (solve(replace(problem, steps=steps, save_every=None)) for steps in ladder)
    return [(run.state - exact).norm(1, problem.equation.length) for run in runs]


def order(problem, exact, ladder):
    return estimate_order([1 / n for n in ladder], errors(problem, exact, ladder)).fitted


@pytest.fixture
def wave(example):
    problem = example("travelling-wave")
    data = InitialData(u="exp(sin(x - 2)/2) - 1", ut="-cos(x - 2)*exp(sin(x - 2)/2)")
    return problem, data.project(problem.equation, problem.modes)


def test_travelling_wave(wave):
    assert errors(*wave, [100, 200]) == pytest.approx([2.149e-4, 5.375e-5], rel=3e-4)
    assert order(*wave, [50, 100, 200, 400]) == pytest.approx(2, abs=0.01)


def test_extrapolation_has_order_four_with_a_fixed_filter(wave):
    problem, exact = wave
    extrapolated = replace(problem, extrapolate=True)
    assert order(extrapolated, exact, [25, 50, 100, 200]) == pytest.approx(4, abs=0.1)


def test_p_system(example):
    problem = example("p-system")
    t = problem.end

    def u(x):
        # A contraction before the wave breaks: the factor is t / 3.784.
        value = 0 * x
        for _ in range(80):
            value = 0.2 * np.sin(x - (1 + value) ** -1.2 * t)
        return value

    def ut(x):
        speed = (1 + u(x)) ** -1.2
        slope = 0.2 * np.cos(x - speed * t)
        return -speed * slope / (1 - 1.2 * speed / (1 + u(x)) * t * slope)

    exact = InitialData(u=u, ut=ut).project(problem.equation, problem.modes)
    assert order(problem, exact, [200, 400, 800, 1600]) == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("options", [{"engine": engine} for engine in Engine] + [{"digits": 20}])
def test_any_period_and_a_drifting_mean(options):
    equation = Equation(kappa=0, a=0, mass=0, length=3)
    data = InitialData(u="cos(2*pi*x/length)", ut=1)
    solution = solve(Problem(equation, data, modes=2, end=0.7, steps=3), **options)
    exact = 0.7 + np.cos(2 * np.pi * solution.x / 3) * np.cos(2 * np.pi * 0.7 / 3)
    assert solution.u[-1] == pytest.approx(exact, abs=1e-14)


def test_halving_the_period_is_a_change_of_scale(problem):
    plain = solve(problem(g="ux^2", filter="hairer-lubich", ut="cos(x)/3"))
    changes = {"length": "pi", "mass": 4, "end": 0.125, "u": "sin(2*x)/4", "ut": "2*cos(2*x)/3"}
    scaled = solve(problem(g="ux^2", filter="hairer-lubich", **changes))
    assert scaled.state.u_hat == pytest.approx(plain.state.u_hat, abs=1e-15)


def test_nothing_aliases_into_other_modes():
    equation = Equation(kappa=1, a="u")
    u_hat = InitialData(u="cos(4*x)").project(equation, 4).u_hat
    assert equation.nonlinearity(u_hat) == pytest.approx([-8, 0, 0, 0, 0], abs=1e-13)


@pytest.mark.slow
def test_the_automatic_filter_keeps_order_two_and_beats_c_two(example):
    fixed = example("large-doubled")
    assert (fixed.filter, fixed.modes) == (sinc_filter(2), 512)
    start = fixed.initial.project(fixed.equation, fixed.modes)
    exact = float_flow(fixed.equation, start, fixed.end, tolerance=1e-10).state
    auto, ladder = replace(fixed, filter="auto"), [32, 64, 128, 256, 512]
    assert order(auto, exact, ladder) == pytest.approx(2, abs=0.02)
    assert np.less(errors(auto, exact, ladder), errors(fixed, exact, ladder)).all()
    assert order(replace(auto, extrapolate=True), exact, ladder) > 2.5


@pytest.mark.parametrize("extrapolate", [False, True])
def test_digits_follow_the_automatic_filter(problem, extrapolate):
    growing = problem(u="0.8 + sin(x)/9", ut=3, modes=5, extrapolate=extrapolate)
    floats, precise, finer = (solve(growing, digits=digits) for digits in (None, 25, 40))
    assert floats.c == precise.c > 0
    assert (floats.state - precise.state).norm() < 1e-13
    with mp.workdps(50):
        assert 0 < precise.precise.minus(finer.precise).norm() < 1e-25
