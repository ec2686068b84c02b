import warnings
from dataclasses import replace

import numpy as np
import pytest

from qlwcore import Equation, InputError, Outcome, QlwWarning, SolveError, sinc_filter, solve
from qlwcore.solver.auto import ceiling, least_c
from tests.failing import failed

EVERY_WAY = pytest.mark.parametrize(
    "options", [{"engine": "compiled"}, {"engine": "numpy"}, {"digits": 16}], ids=str
)


def stopped(problem, **options):
    with warnings.catch_warnings(action="ignore", category=QlwWarning):
        solution = failed(problem, **options)
    assert str(SolveError(solution)) == str(solution.breakdown) and solution.u_error is None
    assert np.isfinite([solution.u, solution.ut]).all()
    return solution


@EVERY_WAY
def test_not_hyperbolic_at_the_start(problem, options):
    solution = stopped(problem(u="1.5*cos(x)", modes=5), **options)
    assert (solution.outcome, solution.steps, solution.breakdown.time) == ("not-hyperbolic", 0, 0)
    assert "x = 3.142" in str(solution.breakdown)
    assert "1 + kappa*a(u) = -0.5" in str(solution.breakdown)


def test_a_vanishing_wave_speed_is_not_hyperbolic(problem):
    assert stopped(problem(u=-1)).outcome is Outcome.NOT_HYPERBOLIC


@EVERY_WAY
@pytest.mark.parametrize("extrapolate", [False, True])
def test_not_hyperbolic_later(problem, options, extrapolate):
    # u = −2 sin t, which reaches −1 at t = π/6 = 0.5236.
    falling = problem(g=0, u=0, ut=-2, modes=1, end=1, steps=100, extrapolate=extrapolate)
    solution = stopped(falling, **options)
    assert (solution.outcome, solution.time) == ("not-hyperbolic", 0.52)
    assert solution.breakdown.time == (0.525 if extrapolate else 0.53)
    assert solution.u[-1] == pytest.approx(-2 * np.sin(0.52))
    assert solution.delta == pytest.approx(1 - 2 * np.sin(0.52))


def test_without_guards_the_run_goes_on(problem):
    solution = solve(problem(g=1, u=0, ut=-3, modes=1, end=1), guards=False)
    assert (solution.outcome, solution.A0) == (Outcome.FINISHED, None)
    assert solution.u[-1].max() < -1


@pytest.mark.parametrize("filter", ["auto", sinc_filter(2)])
def test_guards_do_not_change_the_result(example, filter):
    doubled = replace(example("large-doubled"), filter=filter, modes=32)
    assert (solve(doubled).state - solve(doubled, guards=False).state).norm() == 0


@pytest.mark.parametrize("key", ["a", "g"])
def test_a_formula_without_a_value_on_the_data_is_bad_input(problem, key):
    with pytest.raises(InputError, match=rf"{key} = sqrt\(u\) has no finite real value at u = -"):
        solve(problem(**{key: "sqrt(u)"}))


@EVERY_WAY
@pytest.mark.parametrize("terms", [{"a": 0, "g": "sqrt(u)"}, {"a": "sqrt(u)", "g": 0}], ids=str)
def test_leaving_the_domain_names_the_formula(problem, options, terms):
    # u is cos t to within κ, and so turns negative at t = 1.5708.
    solution = stopped(problem(kappa=1e-6, u=1, modes=1, end=3, steps=30, **terms), **options)
    assert (solution.outcome, solution.time, solution.breakdown.time) == ("undefined", 1.5, 1.6)
    assert "= sqrt(u) has no finite real value at u = -0.029" in str(solution.breakdown)


@pytest.mark.parametrize("options", [{}, {"check": False}, {"guards": False}], ids=str)
def test_a_blow_up_that_a_does_not_see(problem, options):
    # u = 1/(1 − t).
    exploding = problem(a=0, g="2*u^3", mass=0, u=1, ut=1, end=2, steps=2000, modes=1)
    if "guards" in options:
        with pytest.warns(QlwWarning, match="Stopped at t = 1"):
            solution = solve(exploding, **options)
    else:
        solution = stopped(exploding, **options)
    assert solution.outcome is Outcome.BLOW_UP
    assert solution.breakdown.time == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(("modes", "steps"), [(32, 100), (128, 256), (512, 1000), (128, 5000)])
def test_the_model_stops_near_its_blow_up_and_keeps_what_it_had(example, modes, steps):
    model = replace(example("large"), filter="auto", end=1, modes=modes, steps=steps)
    solution = stopped(replace(model, save_every=0.25))
    assert solution.outcome is Outcome.BLOW_UP
    assert solution.time == pytest.approx(0.740, abs=1 / steps + 0.0005)
    assert list(solution.times) == [0, 0.25, 0.5, solution.time]


@pytest.mark.parametrize(("modes", "danger"), [(8, "With more modes"), (128, "The run may")])
def test_a_weak_filter(example, modes, danger):
    weak = replace(example("large-doubled"), filter="grimm-hochbruck", modes=modes, steps=16)
    with pytest.warns(QlwWarning) as warned:
        solve(weak)
    assert warned[0].filename == __file__
    assert "too weak" in str(warned[0].message) and danger in str(warned[0].message)


@pytest.mark.parametrize(("steps", "remedy"), [(2000, "Add modes"), (100, "Add steps")])
def test_a_shock_is_not_resolved(example, steps, remedy):
    with pytest.warns(QlwWarning, match=f"not resolved.*{remedy}"):
        solve(replace(example("p-system"), end=4, steps=steps, save_every=None), check=False)


def test_a_filter_without_a_value_is_refused_before_a_file_is_made(problem, tmp_path):
    with pytest.raises(InputError, match="sinc"):
        solve(problem(mass=0, phi="sin(xi)/xi"), out=tmp_path / "out.nc")
    assert not (tmp_path / "out.nc").exists()


@pytest.mark.parametrize("A0", [0.95, 1, 1.3, 3.43, 13, 1e3, 1e9])
def test_the_automatic_c_is_just_large_enough(A0):
    def worst(c):
        xi = np.geomspace(1e-6, 1e3, 200_001)
        return A0 * np.max((np.sin(xi / 2) * sinc_filter(c).phi(xi)) ** 2)

    c = least_c(A0)
    assert worst(c) < 0.9001 and worst(c / 1.1) > 0.9 and ceiling(c) > A0


def test_callables_give_what_formulas_give(problem):
    formulas = problem(ut=9)
    equation = Equation(kappa=1, a=lambda u: u, g=lambda u, ux: ux**2 + u**3)
    assert (
        solve(replace(formulas, equation=equation)).state - solve(formulas).state
    ).norm() < 1e-12
