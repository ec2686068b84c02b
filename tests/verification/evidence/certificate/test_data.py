from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, ctx

from qlwcore import Equation, InitialData
from qlwcore.model.initial.arrays import Samples
from tests.verification.evidence.certificate.problems import start
from verification.evidence.certificate import Unproved, data
from verification.evidence.certificate.data import aliasing


def fields(initial, ranges=None, **equation):
    return start(equation, ranges, **initial).state


@pytest.fixture(autouse=True)
def short_lists(monkeypatch):
    monkeypatch.setattr(data, "_LISTED_MODES", (16, 64))


@pytest.mark.parametrize(
    ("initial", "equation"),
    [
        ({"u": "exp(sin(x))", "ut": "kappa"}, {"kappa": 3}),
        ({"u": "1/(2 + cos(2*pi*x/length - 1))", "ut": "sin(pi*x/5)"}, {"length": 10, "speed": 3}),
        ({"u": "sin(x/2)^2 + erf(cos(x))*e^sin(x)"}, {"origin": -1}),
        ({"u_hat": "exp(i*j - j^2)*length", "ut_hat": "kappa/(1 + j^6)"}, {"kappa": 2}),
        ({"u": [1, 2, 4, 7], "ut": [1, 5, 2]}, {"origin": 1, "length": 7}),
        ({"u": Samples("u", np.array([1.0, 2, 4]), (Fraction(1, 7),))}, {}),
        ({"u_hat": [1, 2j, 3 - 1j]}, {}),
    ],
)
def test_the_data_are_those_that_the_solver_starts_from(initial, equation):
    given = Equation(**equation)
    state, unit = InitialData(**initial).project(given, 6), given.length / given.speed / 2 / np.pi
    for field, v_hat in zip(
        fields(initial, **equation), (state.u_hat, unit * state.ut_hat), strict=True
    ):
        found = np.pad(field.listed[:7].astype(complex), (0, 7))[:7]
        assert found == pytest.approx(v_hat, abs=1e-13)


def test_coefficients_and_their_tail_are_enclosed():
    u, _ = fields({"u": "exp(cos(x))"})
    last = len(u.listed) - 1
    with ctx.workprec(200):
        assert all(arb(1).bessel_i(j) in ball.real for j, ball in enumerate(u.listed))
    assert max(ball.rad() for ball in u.listed) < 1e-28
    assert 0 < u.square_tail([1]) < 1e-56
    assert u.beyond.exponent == -last
    assert (last + 1).bit_count() == 1


def test_few_points_still_give_enclosures(monkeypatch):
    """1/(5/4 − cos x) has the coefficients (4/3) 2^−|j|."""
    monkeypatch.setattr(data, "_NEGLIGIBLE", 1e-2)
    u, _ = fields({"u": "1/(1.25 - cos(x))"})
    last, exact = len(u.listed) - 1, lambda j: arb(4) / 3 / 2**j
    assert all(exact(j) in ball.real for j, ball in enumerate(u.listed))
    assert not exact(last).overlaps(u.listed[last].real.mid())
    for j in range(last, 4 * last):
        assert exact(j) / (arb(j) / last) ** u.beyond.exponent in u.beyond.factor.real


def test_aliasing_bounds_its_series_at_the_worst_mode():
    total = sum(3 * np.exp(-0.125 * abs(4 + 8 * n)) for n in range(-99, 99))
    assert float(aliasing(0.125, arb(3), 8)) == pytest.approx(total)


def test_a_tiny_mode_far_out_is_found():
    u, _ = fields({"u": "cos(x) + 1e-20*cos(256*x)"})
    assert 1 in u.listed[256].real * 2 * 10**20
    assert abs(u.listed[0]) < 1e-28


def test_decimal_samples_are_exact():
    u, _ = fields({"u": Samples("u", np.array([0.1, 0.1]), None, ("0.1", "1E-1"))})
    assert 1 in 10 * u.listed[0].real
    assert 0.1 not in u.listed[0].real


def test_the_list_grows_until_the_rest_has_a_bound():
    assert len(fields({"u_hat": "exp(-j^2)"})[0].listed) == 17
    assert len(fields({"u_hat": "exp(-(abs(j) - 20)^2)"})[0].listed) == 65


def test_the_mean_is_real_and_the_tail_of_ut_is_scaled():
    _, ut = fields({"ut_hat": "(1 + i)/(1 + j)^6"}, speed=0.25)
    assert ut.listed[0].imag == 0
    assert acb(4, 4) / 17**6 in ut.beyond.factor + acb(arb(0, 1e-15), arb(0, 1e-15))
    assert ut.beyond.exponent == -6


def test_the_spaces_are_exactly_those_of_the_theorem():
    fields({"u_hat": "(1 + abs(j))^-5.51", "ut_hat": "(1 + abs(j))^-4.51"})
    with pytest.raises(Unproved, match=r"u_hat = .* is not proved to lie in H⁵"):
        fields({"u_hat": "(1 + abs(j))^-5.5"})
    with pytest.raises(Unproved, match=r"ut_hat = .* is not proved to lie in H⁴"):
        fields({"ut_hat": "(1 + abs(j))^-4.5"})


@pytest.mark.parametrize(
    ("initial", "reason"),
    [
        ({"u": "exp(-20*(x - pi)^2)"}, "exactly periodic.*Give samples"),
        ({"u": "sin(x) + 1e-40*x"}, "exactly periodic"),
        ({"u": "sin(x/2)"}, "exactly periodic"),
        ({"u": "sin(1.00000000000000000001*x)"}, "exactly periodic"),
        ({"u": "erf(x)"}, "exactly periodic"),
        ({"u": "max(sin(x), x)"}, "exactly periodic"),
        ({"u": "1/(x - x)"}, "exactly periodic"),
        ({"u": "abs(sin(x))^7"}, "analytic"),
        ({"ut": "1/(1 + cos(x - 1))"}, "ut = .* analytic"),
        ({"u_hat": "1/(j - 3)^8"}, "no value"),
        ({"u": np.sin}, "u is a Python function"),
    ],
)
def test_data_outside_the_theorem_are_refused(initial, reason):
    with pytest.raises(Unproved, match=reason):
        fields(initial)


def test_the_boxes_cover_the_strip():
    seen = []
    width, height, _ = data._strip(lambda x: seen.append(x) or x * 0 + 3)
    assert (width, height) == (1, 3)
    for x in np.linspace(-0.3, 2 * np.pi - 0.4, 99):
        for y in (-1, 1):
            assert any(acb(x, y) in box for box in seen[0])
    assert max(box.real.rad() for box in seen[0]) < 0.4


@pytest.mark.parametrize("j", [0, 1, 7])
def test_the_spread_bounds_how_far_a_parameter_moves_a_formula(j):
    """f = (p² − 4 + q) cos jx, which is largest for p = 2.01 and q = 0.1."""
    ranges, named = {"p": [1.99, 2.01], "q": [-0.1, 0.1]}, {"p": 2, "q": 0}
    u, ut = fields({"ut": f"(p^2 + q)*cos({j}*x)"}, ranges, parameters=named, speed=0.5)
    assert u.spread == ()
    assert float(ut.listed[j].real) == pytest.approx(4 if j else 8)
    size = 2 * 0.1401 / (2**0.5 if j else 1)
    for m, bound in enumerate(ut.spread):
        assert size * j**m <= bound
    assert ut.spread[2] < 3 * size * max(j, 1) ** 2


def test_the_spread_does_not_depend_on_the_period():
    spreads = [
        fields({"u": "p*cos(6*pi*x/length)"}, {"p": [-1, 1]}, parameters={"p": 0}, length=length)
        for length in ("2*pi", 50)
    ]
    usual, long = ([float(bound) for bound in u.spread] for u, _ in spreads)
    assert long == pytest.approx(usual, rel=1e-6)


def test_the_spread_has_the_constants_of_parsevals_identity():
    u, _ = fields({"u": "p"}, {"p": [-3, 3]}, parameters={"p": 0})
    expected = [3, 3 * 2**0.5 / np.e, 3 * 2**0.5 * 4 / np.e**2]
    assert [float(bound) for bound in u.spread] == pytest.approx(expected)


def test_the_modes_of_a_family_lie_in_their_balls():
    u, _ = fields({"u_hat": "(1 + j)^-p"}, {"p": [6, 7]}, parameters={"p": 6})
    assert all(2.0**-p in u.listed[1].real and -p in u.beyond.exponent for p in (6, 7))


@pytest.mark.parametrize(
    ("initial", "reason"),
    [
        ({"u": "sin(p*x)"}, "exactly periodic"),
        ({"u": "1/(p - 4.5 + cos(x))"}, "analytic"),
        ({"u_hat": "(1 + j)^-p"}, "H⁵"),
    ],
)
def test_every_member_must_lie_inside_the_theorem(initial, reason):
    fields(initial, parameters={"p": 6})
    with pytest.raises(Unproved, match=reason):
        fields(initial, {"p": [5, 7]}, parameters={"p": 6})
