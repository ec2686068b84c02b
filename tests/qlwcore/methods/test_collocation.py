"""`collocate`: the same equation, with a and g at other nodes."""

import numpy as np
import pytest

from qlwcore import Engine, Equation, InitialData, InputError, Outcome, Problem, QlwWarning, solve
from qlwcore.methods.collocation import Collocated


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
    with pytest.warns(QlwWarning, match="Stopped"):
        stopped, time, x, cause = solve(problem, engine=engine).breakdown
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
@pytest.mark.parametrize("a", ["u", [["u", "ux/2"], ["ux/2", "1/4"]]], ids=str)
def test_in_a_box_a_resolved_solution_is_the_papers(engine, a):
    equation = Equation(a=a, g="ux^2 + uy^2 - ut*cos(x)", length=["2*pi"] * 2)
    data, settings = InitialData(u="sin(x)*cos(y)/99"), {"modes": 12, "end": 0.1, "steps": 4}
    papers, collocated = (
        solve(Problem(equation, data, collocate=each, **settings), engine=engine, guards=False)
        for each in (False, True)
    )
    assert collocated.problem.force.points == (32, 32)
    assert (collocated.state - papers.state).norm(0) < 1e-14
