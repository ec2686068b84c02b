"""The checker of certificates computes the formulas that stand in the Coq statement.

They are read from its text, so a change on one side alone fails here. This needs no Coq.
"""

import re

import numpy as np
import pytest
import sympy
from flint import acb, arb

from tests.verification.evidence.certificate.problems import paper_form
from verification.evidence.certificate.equation import Point
from verification.evidence.certificate.growth import Tube, form
from verification.evidence.certificate.norms import Field, Weights
from verification.evidence.certificate.proof import gronwall
from verification.evidence.coq.sources import PROOFS

TEXT = " ".join((PROOFS / "Statements" / "Certificate.v").read_text(encoding="utf-8").split())
ROUND_OFF = 1e-12
"""Floats and balls both have 53 bits here, and no formula has more than a hundred operations."""
WEIGHTS = [(2.0, 0.5), (0.5, 3.0), (1.25, 1.75)]
"""Each minimum in the radii is attained on either side."""
A, G = "u + u^2/2 + u^3/5", "u^2*ux + ux^3/3 + u*ux^2 + u^3 - 2*u"
"""No derivative up to the second vanishes."""


def body(name):
    return re.search(rf"Definition {name} .*?:= (.*?)\.(?: |$)", TEXT)[1]


def value(text, **known):
    """Of a Coq expression, in which each of `known`'s keys stands with _ for its spaces."""
    for name in sorted(known, key=len, reverse=True):
        text = text.replace(name.replace("_", " "), name)
    text = re.sub(r"Rmin (\(.*?\)|\w+) (\(.*?\)|\w+)", r"Min(\1, \2)", text)
    text = re.sub(r"sqrt (\w+)", r"sqrt(\1)", text).replace("^", "**")
    return float(sympy.parse_expr(text, {k: sympy.Float(v, 17) for k, v in known.items()}))


def close(number):
    return pytest.approx(number, rel=ROUND_OFF)


@pytest.mark.parametrize(("mu", "nu"), WEIGHTS)
def test_the_radii(mu, nu):
    weights, B, delta = Weights(mu, nu), 0.3, 0.7
    found = {
        "radius_u": weights.radius_of_u(arb(B)),
        "radius_ux": weights.radius_of_ux(arb(B), arb(delta)),
        "radius_ut": weights.radius_of_ut(arb(B)),
    }
    for name, radius in found.items():
        assert float(radius) == close(value(body(name), mu=mu, nu=nu, B=B, delta=delta))


def test_the_growth_over_a_step():
    bound, defect, rate, h = 0.3, 0.7, 1.9, 0.4
    (found,) = gronwall(arb(bound), [arb(defect)], [arb(rate)], [arb(h)])
    text = body("grown").replace("_", " ")
    stated = value(text, bound=bound, h=h, residual_bound_s=defect, growth_rate_s=rate)
    assert float(found) == close(stated)


@pytest.mark.parametrize(("mu", "nu"), WEIGHTS)
def test_the_norm(mu, nu):
    state, c = np.array([[0.3, 0.5 - 0.2j, 0.1 + 0.7j], [-0.4, 0.6j, 0.9 + 0.3j]]), 1.7
    term = re.search(r"fun j => (.*)\)\) <= M", body("weighted_le"))[1]
    stated = 0
    for j in range(-2, 3):
        u, ut = state[:, abs(j)].real - np.sign(j) * state[:, abs(j)].imag
        stated += value(term, mu=mu, nu=nu, c=c, IZR_j=j, fst_e_j=u, snd_e_j=ut)
    fields = [Field(np.array([acb(z) for z in row])) for row in state]
    found = Weights(mu, nu).distance(fields, [np.array([acb(0)])] * 2, arb(c))
    assert float(found) ** 2 == close(stated)


def stated_form(point, kappa, **known):
    """Both sides of `form_le` for λ = 1, where u and the point between are both `point`."""
    u, ux = sympy.symbols("u ux")
    a, g = (sympy.parse_expr(text.replace("^", "**")) for text in (A, G))
    text = body("form_le").replace("'", "").replace("lambda", "1")

    def at_the_point(term, *orders):
        by = [(name, int(order)) for name, order in zip((u, ux), orders, strict=False)]
        return f"({term.diff(*by).subs({u: point[0], ux: point[1]})})"

    text = re.sub(r"partial_derive (\d) (\d) g w p", lambda m: at_the_point(g, *m.groups()), text)
    text = re.sub(r"Derive_n a (\d) w", lambda m: at_the_point(a, m[1]), text)
    text = re.sub(r"\ba w\b", at_the_point(a, 0), text)
    known |= {"kappa": kappa, "p": point[1]}
    for name, definition in re.findall(r"let (\w+) := (.*?) in ", text):
        known[name] = value(definition, **known)
    return [value(side, **known) for side in text.partition(",")[2].split("<=")]


@pytest.mark.parametrize(("mu", "nu"), WEIGHTS)
def test_the_quadratic_form(mu, nu):
    kappa, w, p, q, vxx, vxxx = 0.75, 0.3, -0.7, 1.1, 1.3, -1.7
    e = {"e0": 0.9, "e1": -1.4, "e2": 0.6, "f0": 1.2, "f1": 2.3}
    left, right = stated_form((w, p), kappa, mu=mu, nu=nu, q=q, vxx=vxx, vxxx=vxxx, **e)

    equation = paper_form(kappa=kappa, a=A, g=G)
    balls = [np.array([arb(x)]) for x in (w, p, q, vxx, vxxx)]
    tube = Tube(Point(*balls[:3]), *balls[3:], vtx=arb("nan"))
    found = form(equation, Weights(mu, nu), tube)
    c = 1 + kappa * value(A, u=w)
    z = np.array([mu**2, nu, c**0.5, mu, 1]) * list(e.values())
    rows = np.array([found.A, found.B])[..., 0].astype(float)
    assert float(found.d[0]) * z[2] ** 2 + z[3:] @ rows @ z[:3] == close(left)
    assert z @ z == close(right)
    assert found.f == found.C == 0
