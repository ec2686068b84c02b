"""Two and three dimensions: against one dimension, against symmetry, and the guards."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from qlwcore import Engine, Equation, InitialData, InputError, Outcome, Problem, QlwWarning, solve
from qlwcore.model.initial import functions
from qlwcore.solver.memory import bytes_needed
from qlwcore.space.grid import Grid
from tests.failing import failed
from verification.running.parallel import Workers
from verification.studies.convergence import study

EVERY_ENGINE = pytest.mark.parametrize("engine", Engine)
PLANE, SPACE = ["2*pi"] * 2, ["2*pi"] * 3


@EVERY_ENGINE
@pytest.mark.parametrize(
    ("length", "modes"), [(["2*pi", 3], [16, 2]), (["2*pi", 3, 1], [16, 1, 2])]
)
def test_a_problem_that_is_constant_across_is_the_one_on_a_line(engine, length, modes):
    equation = Equation(a="u + ux^2/9", g="ux^2 - ut*cos(x - t)")
    data = InitialData(u="2 + sin(x)", ut="cos(2*x)/3")
    line = Problem(equation, data, modes=16, end=0.25, steps=20, extrapolate=True, save_every=0.05)
    box = replace(line, equation=replace(equation, length=length), modes=modes)
    expected, actual = solve(line, engine=engine), solve(box, engine=engine)
    assert np.abs(actual.u.T - expected.u.T).max() < 1e-13
    assert actual.c == expected.c > 0
    assert (actual.A0, actual.delta) == pytest.approx((expected.A0, expected.delta))


@EVERY_ENGINE
def test_swapping_the_axes_swaps_the_solution(engine):
    def solution(x, y, z):
        def ordered(*three):
            return [three[(x, y, z).index(axis)] for axis in "xyz"]

        rows = [("u", f"u{y}/4", 0), (f"u{y}/4", f"sin(pi*{z})/5", "t/7"), (0, "t/7", f"u{x}^2")]
        equation = Equation(
            a=ordered(*(ordered(*row) for row in rows)),
            g=f"u{x}*u{z} - ut*cos({x})",
            length=ordered("2*pi", 4, 2),
            origin=ordered(-1, 0.5, 0),
        )
        data = InitialData(u=f"sin({x} + pi*{y}/2)/5 + cos(pi*{z} - {x})/9")
        problem = Problem(equation, data, modes=ordered(6, 5, 4), end=0.1, steps=4)
        return (
            solve(problem, engine=engine, guards=False)
            .u[-1]
            .transpose(*map("xyz".index, (x, y, z)))
        )

    assert solution(*"xyz").shape == (13, 11, 9)
    for axes in ("yxz", "zxy"):
        assert np.abs(solution(*axes) - solution(*"xyz")).max() < 1e-13


def test_the_product_does_not_alias():
    # u Δu = −13 cos²(2x + 3y), whose oscillating half lies beyond the modes.
    equation = Equation(a="u", length=PLANE)
    u_hat = InitialData(u="cos(2*x + 3*y)").project(equation, (2, 3)).u_hat
    assert equation.grid((2, 3)).values(equation.nonlinearity(u_hat)) == pytest.approx(-6.5)


@pytest.mark.parametrize("points", [(5, 7), (4, 6), (6, 3, 4)])
def test_samples_come_back_from_their_polynomial(points):
    samples = np.random.default_rng(0).normal(size=points)
    box = Grid.of(1, (1.0, 2.0, 3.0)[: len(points)], (0.3, -7.0, 0.0)[: len(points)])
    v_hat = box.from_axes(samples)
    grid, doubled = box.holding(v_hat), tuple(2 * n for n in points)
    fine = grid.on_axes(v_hat, doubled)
    assert fine[(slice(None, None, 2),) * len(points)] == pytest.approx(samples)
    assert grid.norm(v_hat) == pytest.approx(np.sqrt(np.mean(fine**2)))


@EVERY_ENGINE
@pytest.mark.parametrize("dimensions", [2, 3])
def test_the_guard_watches_the_eigenvalues_of_a_matrix(engine, dimensions):
    # The diagonal is harmless. The eigenvalues 1 ± 2t cos² y include 0 at t = ½ and y = 0.
    a = np.zeros((dimensions, dimensions), dtype=object)
    a[0, -1] = a[-1, 0] = "2*t*cos(y/2)^2"
    equation = Equation(a=a.tolist(), length=SPACE[:dimensions])
    problem = Problem(equation, InitialData(u=0), modes=2, end=1, steps=5)
    solution = failed(problem, r"y = 0\b.*least eigenvalue of 1 \+ kappa\*a = -0.2", engine=engine)
    assert (solution.outcome, solution.time) == (Outcome.NOT_HYPERBOLIC, 0.4)
    assert (solution.A0, solution.delta) == pytest.approx((0.8, 0.2))
    assert (solution.breakdown.z is None) == (dimensions == 2)
    assert solution.breakdown != solution.breakdown._replace(y=1.0)


def test_too_few_modes_in_one_direction_are_noticed():
    problem = Problem(
        Equation(a="u", length=PLANE), InitialData(u="cos(3*y)/9"), modes=[16, 3], end=1, steps=50
    )
    with pytest.warns(QlwWarning, match="not resolved.*Add modes"):
        solve(problem)


def test_a_study_in_a_box():
    equation = Equation(a="u", g="ux^2 + uy^2", length=PLANE)
    problem = Problem(equation, InitialData(u="sin(x)*cos(y)/4"), modes=[8, 6], end=0.5, steps=8)
    with Workers(jobs=1) as workers:
        found = study(problem, workers)
    assert found.time.order == pytest.approx(2, abs=0.05) and found.rates_observed
    assert [rung.count for rung in found.space.rungs] == [2, 4, 8, 16]
    assert not found.assumptions_hold


def test_a_grid_that_cannot_fit_is_refused_with_its_size():
    problem = Problem(Equation(length=SPACE), InitialData(u=1), modes=5000, end=1, steps=1)
    with pytest.raises(InputError, match=r"10,001 × 10,001 × 10,001 points needs about 22\d,"):
        solve(problem)


@pytest.mark.filterwarnings("ignore:The solution is not resolved")
@pytest.mark.parametrize("extrapolate", [False, True])
@pytest.mark.parametrize(
    "modes", [22, [60, 60, 1], [4000, 1, 1], [1, 4000, 1], [1, 1, 4000]], ids=str
)
@pytest.mark.parametrize(
    "a", ["u", [["u", "ux", "uy"], ["ux", "u", "uz"], ["uy", "uz", "u^2"]]], ids=str
)
def test_a_run_takes_no_more_memory_than_is_asked_for(monkeypatch, a, modes, extrapolate):
    monkeypatch.setattr(functions, "_MOST_POINTS_OF_A_BOX", 0)
    equation = Equation(a=a, g="ux^2 + uy^2 + uz^2", length=SPACE)
    data = InitialData(u_hat="exp(-j^2)/99")
    problem = Problem(equation, data, modes=modes, end=0.01, steps=2, extrapolate=extrapolate)
    solve(replace(problem, modes=3), guards=False)
    for check in (False, True):
        tracemalloc.start()
        solve(problem, check=check)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert peak <= bytes_needed(problem.grid, 1 + extrapolate, check)


def test_digits_say_that_they_are_for_one_dimension():
    problem = Problem(Equation(length=PLANE), InitialData(u=1), modes=2, end=1, steps=1)
    with pytest.raises(InputError, match="one dimension only"):
        solve(problem, digits=20)


def test_modes_must_match_the_box():
    with pytest.raises(InputError, match="modes has 3 entries and length 2"):
        Problem(Equation(length=PLANE), InitialData(u=1), modes=[2, 2, 2], end=1, steps=1)
