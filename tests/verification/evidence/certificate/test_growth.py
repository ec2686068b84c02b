import numpy as np
import pytest
import sympy
from flint import arb

from tests.verification.evidence.certificate.problems import paper_form
from verification.evidence.certificate import Point, Unproved, Weights, growth
from verification.evidence.certificate.balls import each
from verification.evidence.certificate.growth import Form, Tube, dominates, form, rates

PAPER = "sin(u) + u^2/3", "exp(u)*ux^2 + u^3 + cos(ux)"
WIDER = "sin(u + x - t)/3 + u^2", "exp(u + ut/2 - ux/3 + sin(x)*t) + ut^2*ux"
"""No derivative of a or g up to the second vanishes."""


def largest_eigenvalue(entries):
    matrix = np.diag([0, 0, entries[0], entries[7], entries[7]])
    matrix[3, :3], matrix[4, :3], matrix[4, 3] = entries[1:4], entries[4:7], entries[8]
    return np.linalg.eigvalsh(matrix + matrix.T)[-1] / 2


def as_form(entries):
    d, *rows, f, C = each(arb, np.moveaxis(entries, -1, 0))
    return Form(d, rows[:3], rows[3:], f, C)


def derivative_of_the_energy(a, g, mu, nu):
    """E′/2 at a point, for an infinitesimal error e near a solution v, less an x-derivative."""
    x, t, small = sympy.symbols("x t small")
    v, e = (sympy.Function(name)(x, t) for name in "ve")

    def term(text, u):
        known = {"u": u, "ux": u.diff(x), "ut": u.diff(t), "x": x, "t": t}
        return sympy.parse_expr(text.replace("^", "**"), known)

    u, c = v + small * e, 1 + term(a, v)
    e_tt = ((1 + term(a, u)) * u.diff(x, 2) - u + term(g, u)).diff(small).subs(small, 0)
    e_t, e_x, e_xx = e.diff(t), e.diff(x), e.diff(x, 2)
    half = (mu**4 * e**2 + nu**2 * e_x**2 + c * e_xx**2).diff(t) / 2
    half += mu**2 * e_t * e_tt + e_t.diff(x) * e_tt.diff(x)
    flux = c * e_xx * e_t.diff(x) + mu**2 * e_t * e_x
    return sympy.expand(half - flux.diff(x), power_exp=False), v, e, x, t


@pytest.mark.parametrize("terms", [PAPER, WIDER])
def test_the_form_is_the_derivative_of_the_energy(terms):
    """SymPy differentiates the definition of E. The values of e_xxx and e_txx must not matter."""
    mu, nu = 1.5, 2.5
    direct, v, e, x, t = derivative_of_the_energy(*terms, mu, nu)
    orders = [(), (x,), (t,), (x, x), (x, x, x), (x, t), (x, x, t)]
    for of_v, of_e, place in np.random.default_rng(0).uniform(-0.6, 0.6, (3, 3, 7)):
        values = {x: place[0], t: place[1]}
        for function, numbers in ((v, of_v), (e, of_e)):
            values |= {
                function.diff(*by) if by else function: n
                for by, n in zip(orders, numbers, strict=True)
            }
        balls = [np.array([arb(n)]) for n in (*of_v[:3], *place[:2], *of_v[3:6])]
        tube = Tube(Point(*balls[:5]), *balls[5:])
        found = form(paper_form(a=terms[0], g=terms[1]), Weights(mu, nu), tube)
        d, f, C, *rows = (
            float(np.ravel(ball)[0]) for ball in (found.d, found.f, found.C, *found.A, *found.B)
        )
        c = 1 + float(sympy.sympify(terms[0]).subs({"u": of_v[0], x: place[0], t: place[1]}))
        z = np.array([mu**2, nu, c**0.5, mu, 1]) * of_e[[0, 1, 3, 2, 5]]
        by_form = d * z[2] ** 2 + z[3:] @ np.reshape(rows, (2, 3)) @ z[:3]
        by_form += f * (z[3] ** 2 + z[4] ** 2) + C * z[3] * z[4]
        assert by_form == pytest.approx(float(direct.xreplace(values)), abs=1e-12)


@pytest.mark.parametrize(("u", "is_hyperbolic"), [(arb(0, 0.9), True), (arb(-1), False)])
def test_the_form_needs_hyperbolicity(u, is_hyperbolic):
    cells = np.array([[u]])
    arguments = paper_form(a="u"), Weights(1, 1), Tube(Point(*[cells] * 3), *[cells] * 3)
    if is_hyperbolic:
        assert rates(form(*arguments))[0] > 0
    else:
        with pytest.raises(Unproved, match="hyperbolic"):
            form(*arguments)


@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_a_rate_bounds_the_eigenvalues_of_its_row(signed, scale):
    """It is sharp unless signs cancel between the third column, the others and C."""
    entries = scale * np.random.default_rng(1).normal(size=(30, 2, 9))
    if not signed:
        entries[..., 1:7], entries[..., 8] = np.abs(entries[..., 1:7]), np.abs(entries[..., 8])
    for rate, row in zip(rates(as_form(entries)), entries, strict=True):
        exact = max(map(largest_eigenvalue, row))
        assert exact < rate
        assert signed or rate < 1.002 * exact


def test_a_wide_ball_counts_by_its_worst_point():
    one = np.array([[arb(0, 2)]])
    nothing = Form(0 * one, [arb(0)] * 3, [arb(0)] * 3, arb(0), arb(0))
    for part, least in (({"d": one}, 2), ({"f": one}, 2), ({"C": one - 2}, 2)):
        assert rates(nothing._replace(**part))[0] >= least
    assert rates(nothing._replace(A=[one, arb(0), arb(0)]))[0] >= 1


@pytest.mark.parametrize(
    "products",
    [(2, 0, 0, 0, 0, 0, 0, 0, 0), (0, 0, 0, 9, 0, 9, 0, 0, 0), (0, 0, 0, 0, 0, 9, 0, 0, 0)],
)
def test_each_condition_of_definiteness_is_needed(products):
    assert not dominates(1.0, products)
    assert dominates(3.0, products)


def test_a_wrong_guess_proves_nothing(monkeypatch):
    found, guess = as_form(np.ones((1, 1, 9))), growth.guess_rates
    monkeypatch.setattr(growth, "guess_rates", lambda products: 0.99 * guess(products))
    with pytest.raises(Unproved, match="any rate"):
        rates(found)


def test_nan_proves_nothing():
    with pytest.raises(Unproved):
        rates(as_form(np.array([[[1, 1, np.nan, 1, 1, 1, 1, 1, 1.0]]])))
