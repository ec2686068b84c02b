import numpy as np
import pytest
from flint import acb, arb

from qlwcore.formula import Formula
from qlwcore.formula.program import FUNCTIONS
from qlwcore.reference.context import mp, own_precision
from qlwcore.reference.precise import MPMATH
from verification.evidence.certificate.arithmetic import BALLS
from verification.evidence.certificate.balls import Unproved
from verification.evidence.certificate.jets import Jet, derivative

ORDERS = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
INNER = "u*p + u^2/3 - p^3"
FORMULAS = [
    *(f"{name}({INNER})" for name in (*FUNCTIONS, "asinh", "atanh", "erf", "log10")),
    *("abs(p - u)", "u/p", "u^2.5*p^-2", "u^p", "mod(5*u, p)", "max(u^2, p^2)", "3 - u", "2"),
]


def jet(text, u, p=1, order=2):
    u, p = (np.array([ball], dtype=object) for ball in (u, p))
    variables = {"u": Jet.variable(u, "u", order), "p": Jet.variable(p, "p", order)}
    return Formula(text, ("u", "p")).evaluate(BALLS, variables)


@pytest.mark.parametrize("text", FORMULAS)
def test_derivatives_agree_with_differences(text):
    formula, found = Formula(text, ("u", "p")), jet(text, arb(0.75), arb(0.5 - 2**-4))
    with own_precision(30):
        for order in ORDERS:
            expected = mp.diff(
                lambda u, p: formula.evaluate(MPMATH, {"u": u, "p": p}), (0.75, 0.5 - 2**-4), order
            )
            (ball,) = np.ravel(derivative(found, *"p" * order[1], *"u" * order[0]))
            assert abs(ball - float(expected)) < 1e-13, order


def test_sinc_is_smooth_at_zero():
    found = jet("sinc(u)", arb(0, 0.01))
    assert abs(derivative(found, "u", "u")[0] + 1 / 3) < 1e-3


def test_a_jet_has_no_terms_beyond_its_order():
    for order, count in enumerate((1, 3, 6)):
        assert len(jet("exp(u*p)", arb(1), arb(2), order).terms) == count


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("1/u", arb(1, 0.9), arb(1, 1.1)),
        ("log(u)", acb(0.1, 5), acb(-1, arb(0, 0.1))),
        ("sqrt(u)", arb(1e-9), arb(0)),
        ("u^1.5", acb(1, 1), acb(-1)),
        ("abs(u)", acb(-0.1, 5), acb(arb(0, 0.1), 5)),
        ("heaviside(u)", arb(-1e-9), arb(0)),
        ("mod(u, 1)", arb(1.5, 0.4), arb(2)),
        ("asin(u)", acb(0.9, 3), acb(2)),
        ("acos(u)", arb(-0.9), arb(-1)),
        ("atanh(u)", acb(0.9, 3), acb(-2)),
        ("atan(u)", acb(0.1, 2), acb(0, 2)),
        ("asinh(u)", acb(0, 0.9), acb(0, -1)),
        ("tan(u)", arb(1.4, 0.1), arb(1.5, 0.1)),
        ("tanh(u)", acb(0, 1.5), acb(0, arb(1.5, 0.1))),
    ],
)
def test_a_ball_with_a_singularity_is_refused(text, inside, outside):
    assert derivative(jet(text, inside, order=0))[0].is_finite()
    with pytest.raises(Unproved, match="smooth"):
        jet(text, outside, order=0)


def test_abs_is_continued_analytically():
    assert derivative(jet("abs(u)", acb(-2, 1), order=0))[0] == acb(2, -1)
