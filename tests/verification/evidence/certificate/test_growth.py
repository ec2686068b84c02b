import numpy as np
import pytest
from flint import arb

from qlwcore import Equation
from verification.evidence.certificate import PaperForm, Unproved, Weights, growth
from verification.evidence.certificate.balls import each
from verification.evidence.certificate.growth import Form, Tube, dominates, form, rates

EQUATION = Equation(kappa=0.5, a="sin(u) + u^2/3", g="exp(u)*ux^2 + u^3 + cos(ux)")
X = np.arange(64) * np.pi / 32


def dx(f, order=1):
    return np.fft.irfft((1j * np.arange(33)) ** order * np.fft.rfft(f))


def acceleration(u):
    return dx(u, 2) - u + EQUATION.kappa * (EQUATION.a_at(u) * dx(u, 2) + EQUATION.g_at(u, dx(u)))


def largest_eigenvalue(d, A, B):
    matrix = np.zeros((5, 5))
    matrix[2, 2], matrix[3, :3], matrix[4, :3] = d, A, B
    return np.linalg.eigvalsh(matrix + matrix.T)[-1] / 2


def as_form(entries):
    d, *rows = each(arb, np.moveaxis(entries, -1, 0))
    return Form(d, rows[:3], rows[3:])


@pytest.mark.parametrize("seed", range(3))
def test_the_form_is_the_derivative_of_the_energy(seed):
    """For a small error near a solution, with E′ taken from its definition."""
    random, (mu, nu), small = np.random.default_rng(seed), (1.5, 2.5), 1e-5
    v, vt, e, et = (
        sum(random.normal() / 4 * np.cos(j * X + random.normal()) for j in range(3)) for _ in "1234"
    )
    ett = (acceleration(v + small * e) - acceleration(v - small * e)) / (2 * small)
    c, later, earlier = (1 + EQUATION.a_at(v + h * vt) / 2 for h in (0, small, -small))
    direct = mu**4 * e * et + nu**2 * dx(e) * dx(et) + c * dx(e, 2) * dx(et, 2)
    direct += (later - earlier) / (4 * small) * dx(e, 2) ** 2 + mu**2 * et * ett + dx(et) * dx(ett)

    tube = Tube(*(each(arb, f) for f in (v, dx(v), vt, dx(v, 2), dx(v, 3))))
    found = form(PaperForm.of(EQUATION), Weights(mu, nu), tube)
    z = np.array([mu**2 * e, nu * dx(e), np.sqrt(c) * dx(e, 2)])
    d, A, B = (np.array(part).astype(float) for part in found)
    by_form = d * z[2] ** 2 + mu * et * (A * z).sum(axis=0) + dx(et) * (B * z).sum(axis=0)
    assert by_form.mean() == pytest.approx(direct.mean(), abs=1e-8)


@pytest.mark.parametrize(("u", "is_hyperbolic"), [(arb(0, 0.9), True), (arb(-1), False)])
def test_the_form_needs_hyperbolicity(u, is_hyperbolic):
    arguments = PaperForm.of(Equation(a="u")), Weights(1, 1), Tube(*[np.array([[u]])] * 5)
    if is_hyperbolic:
        assert rates(form(*arguments))[0] > 0
    else:
        with pytest.raises(Unproved, match="hyperbolic"):
            form(*arguments)


@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_a_rate_bounds_the_eigenvalues_of_its_row(signed, scale):
    """It is sharp unless signs cancel between the third column and the others."""
    entries = scale * np.random.default_rng(1).normal(size=(30, 2, 7))
    if not signed:
        entries[..., 1:] = np.abs(entries[..., 1:])
    for rate, row in zip(rates(as_form(entries)), entries, strict=True):
        exact = max(largest_eigenvalue(cell[0], cell[1:4], cell[4:]) for cell in row)
        assert exact < rate < exact * (1.5 if signed else 1.002)


def test_a_wide_ball_counts_by_its_worst_point():
    one = np.array([[arb(0, 2)]])
    assert rates(Form(one, [0 * one] * 3, [0 * one] * 3))[0] >= 2
    assert rates(Form(0 * one, [one, arb(0), arb(0)], [arb(0)] * 3))[0] >= 1


@pytest.mark.parametrize(
    "products", [(2, 0, 0, 0, 0, 0, 0), (0, 9, 0, 9, 0, 0, 0), (0, 0, 0, 9, 0, 0, 0)]
)
def test_each_condition_of_definiteness_is_needed(products):
    assert not dominates(1.0, products)
    assert dominates(3.0, products)


def test_a_wrong_guess_proves_nothing(monkeypatch):
    found, guess = as_form(np.ones((1, 1, 7))), growth.guess_rates
    monkeypatch.setattr(growth, "guess_rates", lambda products: 0.99 * guess(products))
    with pytest.raises(Unproved, match="any rate"):
        rates(found)


def test_nan_proves_nothing():
    with pytest.raises(Unproved):
        rates(as_form(np.array([[[1, 1, np.nan, 1, 1, 1, 1.0]]])))
