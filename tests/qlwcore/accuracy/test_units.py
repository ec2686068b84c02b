"""A tolerance bounds `u_error` too, whatever the units; and what its search once missed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.hard.problems import hard_problem
from benchmarks.hard.trial import tolerance_trial
from qlwcore import Equation, InitialData, Outcome, Problem, solve
from qlwcore.accuracy import check
from qlwcore.accuracy.search.trials import Trials
from tests.failing import failed
from tests.qlwcore.accuracy.tolerance_problems import WESTERVELT, simple_wave

pytestmark = pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
PULSE = InitialData(u="sin(2*pi*x/1000) + exp(-((x - 601.41)/0.01)^2)")


@pytest.mark.parametrize("variant", ["rescaled", "offset"])
@pytest.mark.parametrize("seed", [2, 3, 5, 7, 8, 9, 10, 15, 16, 19, 22])
def test_drawn_problems_in_other_units(seed, variant):
    found = tolerance_trial(hard_problem(seed), variant=variant)
    assert "round-off" in found.shortfall if found.shortfall else not found.is_wrongly_met


def test_a_faint_source_far_above_the_modes_of_the_data():
    equation = Equation(g="1e-4*cos(400*x - sqrt(160001)*t)")
    solution = solve(Problem(equation, InitialData(u="sin(x)"), end=2, tolerance=1e-3))
    assert abs(solution.state.ut_hat[400]) == pytest.approx(1e-4 * 2 / 4, rel=0.01)


def test_a_pulse_between_the_first_samples_is_found():
    solution = solve(Problem(Equation(mass=0, length=1000), PULSE, end=5, tolerance=1e-3))
    x = 601.41 + np.array([-5, 0, 5])
    wave = np.sin(2 * np.pi * x / 1000) * math.cos(2 * np.pi * 5 / 1000)
    assert solution.u_at(x) - wave == pytest.approx([1 / 2, 0, 1 / 2], abs=3e-3)


def test_a_pulse_that_no_grid_holds_is_named():
    problem = Problem(Equation(mass=0, length=[1000] * 3), PULSE, end=5, tolerance=1e-3)
    assert failed(problem, "narrow pulse.* near x = 601.4").u_error > 0.1


def test_a_constant_in_u_costs_no_accuracy():
    equation = Equation(a="(u - 101324)^-2.4 - 1", g="-2.4*(u - 101324)^-3.4*ux^2", mass=0)
    data = InitialData(u="101325 + 0.2*sin(x)", ut="-0.2*cos(x)*(1 + 0.2*sin(x))^-1.2")
    solution = solve(Problem(equation, data, end=3, tolerance=1e-4))
    exact = simple_wave(3).fields[0].function(solution.x)
    assert np.abs(solution.u[-1] - 101325 - exact).max() / 0.4 <= solution.u_error <= 1e-4


@pytest.mark.slow
def test_the_mean_of_a_sound_wave_does_not_drift():
    solution = solve(Problem(*WESTERVELT, end=82e-6, tolerance=1e-2))
    # A simple wave keeps its crests and troughs until it breaks.
    u = solution.u_at(np.linspace(0, 1.5e-3, 2000))
    assert [u.min(), u.max()] == pytest.approx([-1e6, 1e6], abs=2e4) and solution.u_error <= 1e-2


def test_given_modes_do_not_carry_a_run_through_a_shock(example, monkeypatch):
    monkeypatch.setattr(check, "_WORK_TO_SETTLE", 0.1)
    monkeypatch.setattr(check, "_LEAST_WORK_TO_SETTLE", 2e6)
    problem = replace(example("p-system"), end=5, steps=None, save_every=None, tolerance=1e-6)
    solution = failed(problem, "shock")
    assert solution.outcome is Outcome.INACCURATE and solution.error_estimate <= 1e-6


def test_the_part_of_given_modes_is_told_apart(example):
    problem = replace(example("travelling-wave"), modes=4, steps=None, tolerance=1e-8)
    solution = solve(problem)
    truth = np.abs(solution.u[-1] + 1 - np.exp(np.sin(solution.x - 2) / 2)).max()
    assert truth / 2 <= solution.u_error_of_modes <= 30 * truth
    assert 0 < solution.u_error - solution.u_error_of_modes <= 1e-8


def test_a_source_with_a_jump_counts_its_whole_tail():
    solution = solve(Problem(Equation(g="sign(sin(x))"), InitialData(u=0), end=2, tolerance=0.03))
    j = np.arange(2.0**20)
    source, omega = np.where(j % 2, -2j / np.pi / np.maximum(j, 1), 0), np.hypot(1, j)
    u_hat, ut_hat = source * (1 - np.cos(2 * omega)) / omega**2, source * np.sin(2 * omega) / omega
    exact = solution.state.with_fields(u_hat, ut_hat)
    error = (solution.state.project(exact.modes) - exact).norm() / exact.norm()
    assert error <= solution.error_estimate <= 0.03


@pytest.mark.parametrize("save_every", [None, 0.125])
def test_a_kink_in_the_data_is_named_and_the_best_result_kept(save_every):
    data = InitialData(u="abs(x - pi)")
    problem = Problem(Equation(mass=0), data, end=1, tolerance=1e-3, save_every=save_every)
    assert failed(problem, "too rough.* near x = 3.14").u_at(np.pi) == pytest.approx(1, abs=1e-3)


@pytest.mark.slow
def test_stiff_damping_is_no_blow_up():
    solution = solve(
        Problem(Equation(g="-3000*ut"), InitialData(u="sin(x)"), end=100, tolerance=1e-3)
    )
    assert solution.u_at(np.pi / 2) == pytest.approx(0.935507, abs=1e-3)


def test_a_mean_that_aliasing_moves_is_not_blamed_on_the_steps(monkeypatch):
    steps, run = [], Trials.run
    monkeypatch.setattr(
        Trials, "run", lambda s, t, *more: steps.append(t.steps) or run(s, t, *more)
    )
    shoal = "exp(-((x - 6e5)/6e4)^2)"
    terms = {"a": f"-35000*{shoal}", "g": f"70000*(x - 6e5)/6e4^2*{shoal}*ux"}
    equation = Equation(**terms, length=1e6, speed=200, mass=0)
    solve(Problem(equation, InitialData(u="exp(-((x - 3e5)/3e4)^2)"), end=3000, tolerance=1e-6))
    # About 200 steps serve.
    assert sum(steps) <= 15 * 200
