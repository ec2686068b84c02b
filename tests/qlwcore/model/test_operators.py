import numpy as np
import pytest

from qlwcore import Equation

BOX = ["2*pi", 3]


def fields(equation, count):
    grid = equation.grid(5)
    samples = np.random.default_rng(0).normal(size=(count, *grid.points))
    return grid.interpolate(samples) / (1 + grid.squared_wavenumbers())


@pytest.mark.parametrize(
    "equation",
    [
        Equation(a="u", g="ux^2 + kappa*u^3", kappa=0.3),
        Equation(a="exp(u)*cos(x - t) + ux^2", g="ut*abs(u) + max(u, ux) + (u - 3)^-2 + sinc(u)"),
        Equation(a=lambda u: np.sin(u), g=lambda u, ux: np.abs(u + 9) * ux),
        Equation(a="1/2"),
        Equation(a=[["u", "ux*uy"], ["ux*uy", "y"]], g="uy*u", length=BOX),
    ],
)
def test_linearised_is_the_derivative_of_the_nonlinearity(equation):
    (u, ut, *directions), h = fields(equation, 4), 1e-6
    found = equation.linearised(u, ut, 0.7)(np.array(directions))
    for v, derivative in zip(directions, found, strict=True):
        above, below = (equation.nonlinearity(u + by * v, ut, 0.7) for by in (h, -h))
        # The difference has the round-off ε/h.
        assert derivative == pytest.approx((above - below) / (2 * h), abs=1e-9)


@pytest.mark.parametrize(
    "given", [{"a": "exp(u)"}, {"a": [["u", "t"], ["t", "ux"]], "length": BOX}]
)
def test_principal_is_the_nonlinearity_without_g(given):
    equation = Equation(g="u^2", **given)
    (u,) = fields(equation, 1)
    expected = Equation(**given).nonlinearity(u, time=2)
    assert equation.principal(u, time=2)(3 * u) == pytest.approx(3 * expected, abs=1e-14)
