"""`tolerance`: the true errors, what coarse runs could miss, and what is out of reach."""

import math
import re
import warnings
from dataclasses import replace

import numpy as np
import pytest

from qlwcore import (
    Engine,
    Equation,
    InitialData,
    InputError,
    Method,
    Outcome,
    Problem,
    QlwWarning,
    solve,
)
from qlwcore.accuracy.search import loop as search
from qlwcore.accuracy.search.settings import Planner
from qlwcore.reference.dop853 import dop853
from tests.failing import failed, however_it_ends
from tests.qlwcore.accuracy.tolerance_problems import (
    CASES,
    P_SYSTEM,
    SINE,
    model,
    paper_data,
    simple_wave,
)
from verification.running.parallel import Workers
from verification.studies.convergence import study

TOLERANCES = (1e-3, 1e-4, 1e-6, 1e-8, 1e-10)


def quietly(problem, **options):
    with warnings.catch_warnings(action="ignore", category=QlwWarning):
        return however_it_ends(problem, check=bool(problem.tolerance), **options)


def error(solution, reference):
    modes = max(solution.modes, reference.modes)
    return (solution.state.project(modes) - reference.project(modes)).norm() / reference.norm()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", 1e6)


@pytest.mark.slow
def test_the_true_error_is_never_above_twice_the_tolerance_and_seldom_far_below():
    ratios = {}
    for case in CASES:
        for tolerance in (each for each in TOLERANCES if each >= case.tightest):
            problem = Problem(case.equation, case.initial, end=case.end, tolerance=tolerance)
            solution = quietly(problem)
            true = case.error(solution.state)
            assert solution.shortfall is None and solution.error_estimate <= tolerance, case.name
            assert solution.u_error <= tolerance, case.name
            assert true <= 2 * solution.error_estimate + case.reference_error, case.name
            ratios[case.name, tolerance] = true / tolerance
    assert len(CASES) >= 20 and max(ratios.values()) <= 2
    assert np.mean([ratio < 0.01 for ratio in ratios.values()]) < 0.2


@pytest.mark.parametrize("engine", Engine)
@pytest.mark.parametrize(("g", "order"), [("ux^2 + sin(x - 3*t)", 6), ("ux^2 - 9*u*ut^2", 4)])
def test_the_order_of_the_splitting(engine, g, order):
    problem = Problem(Equation(a="u", g=g), SINE, modes=4, end=2, steps=1, method="Blanes-Moan")
    exact = dop853(problem.equation, SINE.project(problem.equation, 4), 2, 1e-13)
    runs = (
        quietly(replace(problem, steps=steps), engine=engine)
        for steps in (144 // order, 288 // order)
    )
    coarse, fine = (error(run, exact) for run in runs)
    assert math.log2(coarse / fine) == pytest.approx(order, abs=0.25)


@pytest.mark.parametrize("filter", ["auto", "grimm-hochbruck"])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-9])
@pytest.mark.parametrize("modes", [5, 48])
def test_with_modes_it_is_the_error_in_time(modes, tolerance, filter):
    problem = Problem(
        model(1), paper_data(), modes=modes, end=0.25, tolerance=tolerance, filter=filter
    )
    solution = solve(problem)
    exact = dop853(problem.equation, paper_data().project(problem.equation, modes), 0.25, 1e-13)
    assert solution.modes == modes and error(solution, exact) <= 2 * solution.error_estimate
    assert solution.error_estimate <= tolerance
    assert filter == "auto" or solution.method is Method.TRIGONOMETRIC


@pytest.mark.parametrize(
    ("equation", "data", "modes", "end"),
    [
        (Equation(a="ux^2", length="4*pi"), InitialData(u="cos(x)/3", ut="sin(3*x)/9"), 24, 1),
        (Equation(g="u^2", mass=0), InitialData(ut="cos(13*x)"), 24, math.pi),
    ],
    ids=["a spectrum that widens in between", "an overtone that only the paper's nodes alias"],
)
def test_given_modes_mean_the_papers_discretisation(equation, data, modes, end):
    solution = quietly(Problem(equation, data, modes=modes, end=end, tolerance=1e-7))
    exact = dop853(equation, data.project(equation, modes), end, 1e-12)
    assert not solution.problem.collocate and error(solution, exact) <= 2e-7


def test_given_modes_are_collocated_where_that_makes_no_difference():
    solution = solve(Problem(model(1), paper_data(2), modes=128, end=0.25, tolerance=1e-7))
    exact = dop853(model(1), paper_data(2).project(model(1), 128), 0.25, 1e-12)
    assert solution.problem.collocate and error(solution, exact) <= 2 * solution.error_estimate


def test_needless_modes_go_to_the_papers_method_with_long_steps():
    solution = solve(Problem(model(1), SINE, modes=4096, end=1, tolerance=1e-3))
    assert solution.method is Method.TRIGONOMETRIC and solution.steps < 100


@pytest.mark.parametrize(
    ("equation", "u", "end", "modes", "filter"),
    [
        (Equation(a="u"), "cos(20*x)/100", 0.2, 160, "auto"),
        (Equation(a="u^2"), "cos(20*x)/20", 0.2, 160, "auto"),
        (Equation(a="u"), "cos(3*x)/30", 0.5, 40, "auto"),
        (Equation(a="1/2"), "cos(x) + 1e-6*cos(100*x)", 0.5, 100, "hairer-lubich"),
        (Equation(g="exp(-(30*(x - 1.1))^2)"), "cos(x)", 0.2, 300, "auto"),
        (Equation(g="u*cos(77*x)/100"), "cos(x)", 0.5, 160, "auto"),
        (Equation(g="99*exp(-(300*(t - 0.37))^2)"), "cos(x)", 1, 1, "auto"),
    ],
    ids=[
        *("an overtone", "an odd one", "one of a wave that ends flat", "filtered out"),
        *("a narrow source", "a fine medium", "a blow"),
    ],
)
def test_what_two_coarse_runs_would_both_miss(equation, u, end, modes, filter):
    data = InitialData(u=u)
    solution = quietly(Problem(equation, data, end=end, tolerance=1e-4, filter=filter))
    steps = {"steps": 500, "method": "blanes-moan"}
    assert (
        error(solution, quietly(Problem(equation, data, modes=modes, end=end, **steps)).state)
        < 2e-4
    )


@pytest.mark.parametrize("switch", np.linspace(0.11, 0.93, 8))
def test_a_jump_in_time_fools_no_estimate(switch):
    equation = Equation(g=f"heaviside(t - {switch})", mass=0)
    solution = solve(Problem(equation, InitialData(u=0), end=1, tolerance=1e-4))
    exact = InitialData(u=(1 - switch) ** 2 / 2, ut=1 - switch).project(equation, 1)
    assert error(solution, exact) <= 2e-4 and not solution.shortfall


def test_rest_is_solved_exactly():
    solution = solve(Problem(model(1), InitialData(u=0), end=1, tolerance=1e-10))
    assert solution.state.norm() == 0 and solution.error_estimate < 1e-14


@pytest.mark.parametrize(
    ("equation", "data", "end", "tolerance", "reason"),
    [
        (model(1), SINE, 1, 1e-18, "round-off"),
        (P_SYSTEM, simple_wave(0), 4, 1e-4, "shock|broke down|breaks down"),
        (Equation(a="u/9"), InitialData(u="abs(sin(x))"), 1, 1e-3, "too rough"),
        (Equation(a="u/9"), InitialData(u_hat="1/(1 + j^4)"), 1, 1e-10, "too rough"),
        (model(0.01), SINE, 1e12, 1e-6, "limit on work|cost too much"),
    ],
)
def test_out_of_reach(impatient, equation, data, end, tolerance, reason):
    with warnings.catch_warnings(action="ignore", category=QlwWarning):
        solution = failed(Problem(equation, data, end=end, tolerance=tolerance))
    assert solution.state.is_finite()
    assert re.search(f"{tolerance:g} was not reached.*({reason})", solution.shortfall)
    assert solution.error_estimate is None or solution.error_estimate > tolerance


def test_the_best_result_at_round_off_is_as_good_as_it_says():
    case = next(case for case in CASES if case.name == "damped wave")
    solution = quietly(Problem(case.equation, case.initial, end=case.end, tolerance=1e-17))
    assert case.error(solution.state) <= 2 * solution.error_estimate < 1e-11


@pytest.mark.parametrize(
    ("u", "end", "outcome", "time"),
    [(None, 1, Outcome.BLOW_UP, 0.740), ("1.5*cos(x)", 1, Outcome.NOT_HYPERBOLIC, 0)],
)
def test_a_real_breakdown_is_reported_with_its_time(u, end, outcome, time):
    data = InitialData(u=u) if u else paper_data()
    solution = failed(Problem(model(1), data, end=end, tolerance=1e-5), "Stopped.*breaks down")
    assert (solution.outcome, solution.error_estimate) == (outcome, None)
    assert solution.breakdown.time == pytest.approx(time, abs=0.005)


def test_data_that_only_coarse_modes_push_out_of_the_domain():
    equation, data = Equation(g="sqrt(u)/99"), InitialData(u="1e-9 + exp(-30*sin(x/2)^2)")
    assert not quietly(Problem(equation, data, end=1e-7, tolerance=1e-2)).shortfall
    with pytest.raises(InputError, match="no finite real value"):
        solve(Problem(equation, SINE, end=1, tolerance=1e-2))


def test_an_unstable_splitting_falls_back_on_the_papers_method(monkeypatch):
    def reckless(self, modes, steps):
        return search.Settings(modes, 2, Method.BLANES_MOAN)

    monkeypatch.setattr(Planner, "_splitting", reckless)
    monkeypatch.setattr(Planner, "first", lambda self, *_, **__: reckless(self, (256,), 0))
    methods, run = [], search.Trials.run
    monkeypatch.setattr(
        search.Trials, "run", lambda s, t, *more: methods.append(t.method) or run(s, t, *more)
    )
    solution = solve(Problem(model(1), paper_data(2), modes=256, end=0.25, tolerance=1e-3))
    assert methods[:3] == [Method.BLANES_MOAN, Method.BLANES_MOAN, Method.TRIGONOMETRIC]
    assert solution.error_estimate <= 1e-3


@pytest.mark.parametrize("every", [0.1, 0.3])
def test_saves_fall_on_their_times_and_progress_only_grows(every):
    told = []
    problem = Problem(model(1), SINE, end=1, tolerance=1e-7, save_every=every)
    solution = solve(problem, progress=lambda *counts: told.append(counts))
    assert solution.times == pytest.approx([*np.arange(0, 0.95, every), 1], abs=1e-15)
    assert told == sorted(told) and told[-1][0] == told[-1][1]
    assert np.array_equal(quietly(solution.problem).u_hat, solution.u_hat)


def test_a_study_of_a_tolerance_is_about_the_papers_method():
    with Workers(jobs=1) as workers:
        found = study(Problem(model(1), SINE, end=0.5, tolerance=1e-5), workers)
    assert found.time.order == pytest.approx(2, abs=0.05) and "tolerance" in found.notes[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tolerance": 0}, "between 0 and 1"),
        ({"tolerance": 1e-3, "steps": 4}, "exactly one"),
        ({"steps": 4}, "modes is missing"),
        ({"tolerance": 1e-3, "method": "blanes"}, "blanes-moan"),
        (
            {"steps": 4, "modes": 4, "method": "blanes-moan", "extrapolate": True},
            "no extrapolation",
        ),
    ],
    ids=str,
)
def test_bad_settings(keys, message):
    with pytest.raises(InputError, match=message):
        Problem(model(1), SINE, end=1, **keys)


def test_digits_take_no_tolerance():
    with pytest.raises(InputError, match="not a tolerance"):
        solve(Problem(model(1), SINE, end=1, tolerance=1e-20), digits=30)
