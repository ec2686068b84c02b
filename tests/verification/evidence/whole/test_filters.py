import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from qlwcore import IMPULSE, Filter, InputError, sinc_filter
from verification.evidence.filter_assumptions import assumption_1, assumption_2, assumption_3
from verification.filters import check_filter, least_c

HOLDS, FAILS, OPEN = "holds", "fails", "inconclusive"


def maximum(function, start=0.05, end=40):
    """From a grid, polished at its best point."""
    xi, step = np.linspace(start, end, 40_001, retstep=True)
    best = xi[np.argmax(function(xi))]
    window = (max(start, best - step), best + step)
    return -minimize_scalar(lambda x: -function(x), bounds=window, options={"xatol": 1e-12}).fun


def growth(filter):
    return lambda xi: (np.sin(xi / 2) * filter.phi(xi)) ** 2


def assert_encloses(bounds, value, error=1e-13):
    lower, upper = bounds
    assert lower - error <= value <= upper + error
    assert upper - lower <= 1e-8 * value


@pytest.mark.parametrize(
    ("c", "sup"), [(0, 1), (1, 0.2061208198), (2, 0.0594161288), (3, 0.0271546719)]
)
def test_the_sinc_filters(c, sup):
    found = check_filter(sinc_filter(c), 13, 0.15)
    assert [f.outcome for f in found.assumptions.values()] == [
        HOLDS,
        HOLDS,
        HOLDS if c > 1 else FAILS,
    ]
    assert_encloses(found.sup, sup, error=5e-11)
    assert_encloses(found.c0, Fraction(1 + c * c, 6), error=0)
    assert found.witness is None if c > 1 else 13 * growth(sinc_filter(c))(found.witness) > 0.85


@pytest.mark.parametrize(
    "phi",
    [
        "sin(pi*xi)/(pi*xi)",
        "2*(1 - cos(xi))/xi^2",
        "cos(xi/2)",
        "0.3 + 0.7*cos(xi)",
        "exp(-36*xi^16)",
        "2^(-xi^2)",
        "exp(-abs(xi)^3)",
        "(1 + xi^2)*exp(-xi^2)",
        "(1 + xi^2/4)/(1 + xi^2)",
        "xi/sinh(xi)",
        "pi/4*(sinc((xi - pi)/2) + sinc((xi + pi)/2))",
        "sinc(xi)*(1 + sin(xi/2)^2/3)",
    ],
)
def test_other_filters_against_a_grid(phi):
    filter = Filter(phi)
    found = check_filter(filter, 0.5, 0.5)
    assert found.outcome == HOLDS
    assert_encloses(found.sup, maximum(growth(filter)))
    # The grid stops at 0.001, short of a maximum at 0 by about the square of that.
    c0 = max(maximum(lambda x, f=f: (1 - f(x)) / x**2, 1e-3) for f in (filter.phi, filter.psi))
    assert_encloses(found.c0, c0, error=2e-3 if "cos(xi))/" in phi else 1e-5)


@pytest.mark.parametrize(("place", "width"), [(40.8, 1e-3), (1e5, 1e-3), (1e12 + 3, 1)])
def test_a_narrow_bump_far_out_is_found(place, width):
    filter = Filter(f"sinc(2*xi) + 1.5*(xi/{place})^2*exp(-((xi - {place})/{width})^2)")
    found = check_filter(filter, 13, 0.15)
    first, second, third = found.assumptions.values()
    assert (first.outcome, second.outcome, third.outcome) == (FAILS, HOLDS, FAILS)
    assert abs(filter.phi(first.witness)) > 1
    assert 13 * growth(filter)(third.witness) > 0.85


@pytest.mark.parametrize(
    ("filter", "outcome", "witness"),
    [
        (IMPULSE, HOLDS, None),
        (Filter("cos(xi)"), HOLDS, None),
        (Filter("0.999999999999999999999999*sinc(xi)"), FAILS, 0),
        (Filter("exp(-xi)"), FAILS, 0),
        (Filter("exp(-xi^2 - 1e-40*xi)"), FAILS, 0),
        (Filter("1", "1/2"), FAILS, 0),
        # φ(0) exceeds 1 by exp(−10¹⁶), and the next one is not smooth enough to tell.
        (Filter("sinc(xi) + exp(-1e6*(xi - 1e5)^2)/2"), OPEN, None),
        (Filter("exp(-xi^1.5)"), OPEN, None),
    ],
)
def test_assumption_1_at_zero(filter, outcome, witness):
    finding, c0 = assumption_1(filter)
    assert (finding.outcome, finding.witness, c0 is None) == (outcome, witness, outcome != HOLDS)


def test_a_slight_overshoot_beside_zero_is_found():
    finding, _ = assumption_1(Filter("1/(1 - 1e-8*xi^2 + xi^4)"))
    assert finding.outcome == FAILS
    assert 0 < finding.witness < 1e-4


@pytest.mark.parametrize(
    ("filter", "outcome"),
    [
        (Filter("cos(xi)", "sinc(2*xi)"), HOLDS),
        (Filter("sinc(xi)", "sin(xi)^2/xi^2"), HOLDS),
        (IMPULSE, FAILS),
        (Filter("1", "sinc(xi) + 1e-30*sin(xi)"), FAILS),
        (Filter("1", "sinc(xi) + exp(-1e6*(xi - 1000)^2)"), FAILS),
        (Filter("1", "sinc(xi) + 1e-200*sin(xi)"), OPEN),
        (Filter("(1 + sign(1 - xi))/2"), OPEN),
        (Filter("1/(1 - xi^2)"), OPEN),
    ],
)
def test_assumption_2(filter, outcome):
    finding = assumption_2(filter)
    assert finding.outcome == outcome
    assert (finding.witness is not None) == (outcome == FAILS)


@pytest.mark.parametrize(
    ("phi", "A0", "delta", "outcome"),
    [
        ("1", 0.85, 0.15, HOLDS),
        ("1", "2/3", "1/3", HOLDS),
        ("1", "0.85 + 1e-20", 0.15, FAILS),
        ("cos(xi)", 0.7, 0.3, HOLDS),
        ("cos(xi/2)", 2, 0.5, OPEN),
        ("cos(xi/2)", "2 - 1e-20", 0.5, HOLDS),
        ("cos(xi/2)", "2 + 1e-20", 0.5, FAILS),
        ("1 + xi^2", 0, 0.5, HOLDS),
    ],
)
def test_assumption_3_at_equality(phi, A0, delta, outcome):
    assert assumption_3(Filter(phi), A0, delta)[0].outcome == outcome


def test_a_tail_without_a_bound_is_inconclusive():
    finding, (lower, upper) = assumption_3(Filter("sinh(xi)/cosh(xi)/2"), 1, 0.5)
    assert (finding.outcome, upper) == (OPEN, math.inf)
    assert lower <= 0.25


@pytest.mark.parametrize(("A0", "delta"), [(13, 1e-12), (1, 0.15), (200, 0.5)])
def test_least_c_against_root_finding(A0, delta):
    def excess(c):
        return A0 * maximum(growth(sinc_filter(c))) - (1 - delta)

    assert_encloses(least_c(A0, delta), brentq(excess, 0, 20), error=1e-11)


def test_least_c_at_known_values():
    assert least_c(13, 1e-12)[1] == pytest.approx(1.74407, abs=5e-6)
    assert least_c(0.85, 0.15) == least_c(0, 0.5) == (0, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "phi",
    [
        "(1 + 1e-300*xi)^999999",
        "sinc(" * 12 + "xi + pi" + ")" * 12,
        "*".join(f"cos(xi/{n})" for n in range(1, 300)),
    ],
    ids=["power", "deep", "long"],
)
def test_costly_formulas_end_with_a_true_enclosure(phi):
    filter = Filter(phi)
    lower, upper = check_filter(filter, 13, 0.15).sup
    assert growth(filter)(0.1) <= lower <= upper


def test_a_python_function_is_refused():
    with pytest.raises(InputError, match="Give it as text"):
        check_filter(Filter(np.cos), 1, 0.5)
