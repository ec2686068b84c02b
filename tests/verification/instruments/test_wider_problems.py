from dataclasses import replace

import numpy as np
import pytest

from qlwcore import (
    HAIRER_LUBICH,
    Engine,
    Equation,
    InitialData,
    Problem,
    Scheme,
    sinc_filter,
    solve,
)
from qlwcore.methods.contract import Span
from verification.filters import check_filter
from verification.instruments.accuracy.conjectures import growth
from verification.instruments.problems.model import Model
from verification.instruments.problems.wider_problems import (
    HYPERBOLIC,
    WiderProblem,
    narrowest_filter,
    reach,
    strongest,
)
from verification.results import Outcome

MODEL = WiderProblem("u", "ux^2 + kappa*u^3")


def test_in_one_dimension_the_data_are_the_papers():
    assert (MODEL.start(64) - Model().start(64)).norm(1) < 1e-14


@pytest.mark.parametrize("dimensions", [1, 2])
def test_twisted_data_are_real_and_at_the_edge_of_their_space(dimensions):
    problem = WiderProblem("u", "0", level=2, dimensions=dimensions, twist=1.3)
    grid, u = problem.equation.grid(8), problem.start(8).u_hat
    assert grid.interpolate(grid.values(u)) == pytest.approx(u, abs=1e-14)
    octaves = np.diff([problem.start(K).norm(5) ** 2 for K in (32, 64, 128)])
    assert octaves[1] / octaves[0] == pytest.approx(2**-0.02, abs=0.01)


def test_collocation_is_the_one_that_the_solver_runs():
    start, setting = MODEL.start(4), (sinc_filter(2), 4, 0.05)
    collocated = Scheme(replace(MODEL, collocated=True).equation, *setting).step(start)
    data = InitialData(u_hat=start.u_hat, ut_hat=start.ut_hat)
    run = {"modes": 4, "end": 0.05, "steps": 1, "filter": setting[0], "collocate": True}
    shipped = solve(Problem(MODEL.equation, data, **run), guards=False)
    assert (collocated - shipped.state).norm(1) < 1e-13
    assert (collocated - Scheme(MODEL.equation, *setting).step(start)).norm(1) > 1e-4


def test_the_strongest_problem_is_regular_and_the_one_before_it_is_not():
    problem, seen = strongest(Engine.NUMPY, replace(MODEL, kappa=-1), 1 / 4)
    assert seen.is_inside(HYPERBOLIC)
    assert reach(Engine.NUMPY, replace(problem, kappa=1.5 * problem.kappa), 1 / 4) is None


def test_the_narrowest_filter_is_admissible():
    assert narrowest_filter(Span(0, 13)).name == "sinc c=1.95"
    assert check_filter(narrowest_filter(Span(0, 13)), A0=13, delta=0.1).outcome is Outcome.HOLDS


def test_growth_finds_the_one_mode_that_grows():
    # The mean obeys u″ = 0.21u. All other modes oscillate, and nearly keep their norm.
    scheme = Scheme(Equation(g="1.21*u"), HAIRER_LUBICH, 32, 0.01)
    assert np.exp(0.21**0.5 * 6) <= growth(scheme, MODEL.start(32), 600, 1) * 1.01 < 25
