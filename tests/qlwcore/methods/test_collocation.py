"""`collocate`: the same equation, with a and g at other nodes."""

import numpy as np
import pytest

from qlwcore import Engine, Equation, InitialData, InputError, Outcome, Problem, solve
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.filters import sinc_filter
from qlwcore.space.state import State
from tests.failing import failed


@pytest.mark.parametrize("a", ["u", "2 - 3*u", "1/2", "u^2", lambda u: u], ids=range(5))
def test_the_force_is_the_papers_where_nothing_aliases(a):
    equation = Equation(a=a, g="ux^2 + u^3*sin(x)")
    u_hat = InitialData(u="cos(x) + sin(3*x)/2").project(equation, 10).u_hat
    difference = equation.force(10, Collocated)(u_hat) - equation.nonlinearity(u_hat)
    assert np.abs(difference).max() < 1e-13


def test_it_drops_an_overtone_that_the_papers_nodes_alias():
    # cos²4x = ½ + ½cos 8x, and on nine nodes cos 8x is cos x.
    equation, u_hat = Equation(g="u^2"), np.array([0, 0, 0, 0, 0.5 + 0j])
    assert equation.nonlinearity(u_hat) == pytest.approx([0.5, 0.25, 0, 0, 0])
    assert equation.force(4, Collocated)(u_hat) == pytest.approx([0.5, 0, 0, 0, 0])


@pytest.mark.parametrize("engine", Engine)
@pytest.mark.parametrize(
    ("terms", "outcome"),
    [({"a": "u"}, Outcome.NOT_HYPERBOLIC), ({"g": "sqrt(1 + u) - 1"}, Outcome.UNDEFINED)],
)
def test_the_guards_stop_it(engine, terms, outcome):
    data = InitialData(ut="3*cos(x)")
    problem = Problem(Equation(**terms), data, modes=8, end=1, steps=200, collocate=True)
    stopped, time, x, cause, *_ = failed(problem, "Stopped", engine=engine).breakdown
    assert stopped is outcome and 0.2 < time < 0.5 and x == pytest.approx(np.pi, abs=0.3) and cause


def test_a_file_remembers_it(problem, tmp_path):
    out = tmp_path / "run.nc"
    solve(problem(collocate=True), out=out)
    with pytest.raises(InputError, match="collocate = true"):
        solve(problem(), out=out, resume=True)


def test_where_it_does_not_apply(problem):
    with pytest.raises(InputError, match="without collocation"):
        solve(problem(collocate=True), digits=20)
    with pytest.raises(InputError, match="collocate must be true or false"):
        problem(collocate="perhaps")


@pytest.mark.parametrize("engine", Engine)
def test_in_a_box_a_resolved_solution_is_the_papers(engine):
    equation = Equation(a="u", g="ux^2 + uy^2 - ut*cos(x)", length=["2*pi"] * 2)
    data, settings = InitialData(u="sin(x)*cos(y)/99"), {"modes": 12, "end": 0.1, "steps": 4}
    papers, collocated = (
        solve(Problem(equation, data, collocate=each, **settings), engine=engine, guards=False)
        for each in (False, True)
    )
    assert collocated.problem.force.points == (32, 32)
    assert (collocated.state - papers.state).norm(0) < 1e-14


SHEAR = [[0, "sin(2*x)/2"], ["sin(2*x)/2", 0]]


def propagator_norm(K):
    """In H³ × H², up to T = 1 with τK = ½, on the waves whose wavenumber in y is K.

    a does not depend on y, so those keep to themselves, and one mode of a short period has them.
    """
    equation = Equation(a=SHEAR, length=["2*pi", f"2*pi/{K}"])
    problem = Problem(
        equation, InitialData(u="0"), modes=(K, 1), end=1, steps=2 * K, collocate=True
    )
    arguments = equation, sinc_filter(1), problem.modes, problem.step_size
    scheme, grid = Engine.NUMPY(*arguments, **problem.discretisation.parts), problem.grid
    omega = np.sqrt(1 + grid.squared_wavenumbers())[:, 1]
    weights, columns = np.concatenate([omega**3, omega**2]), []
    for unit in np.diag(1 / weights):
        fields = np.zeros((2, *grid.shape), complex)
        fields[:, :, 1] = unit.reshape(2, -1)
        after = scheme.step(State(*fields, dimensions=2))
        columns.append(weights * np.concatenate([after.u_hat[:, 1], after.ut_hat[:, 1]]))
    return np.linalg.norm(np.linalg.matrix_power(np.transpose(columns), problem.steps), 2)


@pytest.mark.parametrize("K", [15, 63])
def test_with_a_matrix_the_propagator_is_bounded_in_k(K):
    # Collocated, it is about 0.4 K. Projected, it tends to 1.6.
    assert 1 < propagator_norm(K) < 1.7


@pytest.mark.parametrize("asked", [{"steps": 20, "modes": (12, 3)}, {"tolerance": 1e-3}], ids=str)
def test_a_matrix_is_never_collocated(asked, tmp_path):
    equation, data = Equation(a=SHEAR, kappa=0.1, length=["2*pi"] * 2), InitialData(u="sin(x + y)")
    states = []
    for collocate in (False, True, None):
        problem = Problem(equation, data, end=0.25, collocate=collocate, **asked)
        for _ in ("written", "resumed"):
            solution = solve(problem, engine="numpy", out=tmp_path / f"{collocate}.nc", resume=True)
            assert not solution.problem.collocate
            assert not solution.problem.discretisation.collocate
            states.append(solution.state)
    assert all(np.array_equal(state.u_hat, states[0].u_hat) for state in states)
    with pytest.raises(ValueError, match="cannot be collocated"):
        equation.force((2, 2), Collocated)
