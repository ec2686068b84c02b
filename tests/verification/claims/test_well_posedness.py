import pytest

from qlwcore.reference.dop853 import dop853
from qlwcore.space.spectral import bracket, derivative, inner, projected_product
from verification.claims.theorems.well_posedness import energy_slope, run
from verification.instruments.problems.model import Model


def test_the_slope_is_the_derivative_of_the_energy_along_the_flow():
    equation, sigma, h = Model(kappa=0.7).equation, 3, 1e-4
    y = run(0.7, 8, sigma)[-1]

    def energy(time):
        z = dop853(equation, y, time, 1e-13)
        w = bracket(8) ** sigma * derivative(z.u_hat)
        return z.norm(sigma) ** 2 + 0.7 * inner(projected_product(z.u_hat, w), w)

    # The centred difference errs by (2ωh)²/6 of the oscillating part, with ω ≈ 7.
    quotient = (energy(h) - energy(-h)) / (2 * h)
    assert energy_slope(equation, y, sigma, correction=1) == pytest.approx(quotient, rel=1e-5)
