"""Each table has the orders that it declares."""

import math

import pytest

from qlwcore import IMPULSE, Engine, Equation, InitialData, Method, Scheme, sinc_filter
from qlwcore.accuracy.search.settings import MORE_STEPS
from qlwcore.methods.splittings import CLASSICAL, Splitting
from qlwcore.reference.dop853 import dop853

OUTER = 1 / (2 - 2 ** (1 / 3))
INNER = 1 - 2 * OUTER
TRIPLE_JUMP = Splitting(
    (OUTER / 2, (OUTER + INNER) / 2, (OUTER + INNER) / 2, OUTER / 2),
    (OUTER, INNER, OUTER),
    order=4,
    rule=CLASSICAL,
    damped_order=4,
)


@pytest.mark.parametrize("splitting", [*(each.splitting for each in Method), TRIPLE_JUMP])
@pytest.mark.parametrize("g", ["cos(t)*u^2", "-2*ut^3"])
@pytest.mark.parametrize("engine", Engine)
def test_the_declared_order(splitting, g, engine):
    equation = Equation(a="u", g=g)
    start = InitialData(u="sin(x)/2", ut="cos(x)").project(equation, 2)
    exact = dop853(equation, start, 1, 1e-13)
    declared = splitting.damped_order if equation.uses("ut") else splitting.order
    steps = 8 if declared == 6 else 64
    coarse, fine = (
        (engine(equation, IMPULSE, 2, 1 / n, splitting=splitting).advance(start, n) - exact).norm()
        for n in (steps, 2 * steps)
    )
    assert math.log2(coarse / fine) == pytest.approx(declared, abs=0.1)


@pytest.mark.parametrize("method", Method)
def test_a_finer_run_of_the_search_halves_the_error(method):
    """The estimate of the error rests on that, so a table of the first order is not enough."""
    assert MORE_STEPS ** min(method.splitting.order, method.splitting.damped_order) >= 2


def test_a_splitting_without_filters_ignores_them():
    scheme = Scheme(Equation(), sinc_filter(2), 2, 1, splitting=TRIPLE_JUMP)
    assert scheme.phi.tolist() == scheme.psi.tolist() == [1, 1, 1]
