import numpy as np
import pytest
from flint import acb, arb

from qlwcore.space.spectral import derivative, values
from verification.evidence.certificate.balls import Unproved
from verification.evidence.certificate.decay import Power
from verification.evidence.certificate.norms import (
    Field,
    Weights,
    difference,
    from_floats,
    square_norm,
)

U, UT = np.array([0.5, 1 - 2j, 0, 0.25j]), np.array([-1, 3j, 0.5])


def mean_square(v_hat, order):
    return np.mean(values(derivative(v_hat, order), 16) ** 2)


def test_floats_are_exact_and_the_mean_is_real():
    assert from_floats(np.array([[0.1 + 1j, 0.2 + 0.3j]])).tolist() == [[acb(0.1), acb(0.2, 0.3)]]


def test_a_difference_keeps_the_modes_of_both():
    u, ut = from_floats(U), from_floats(UT)
    assert difference(u, ut).astype(complex).tolist() == [1.5, 1 - 5j, -0.5, 0.25j]
    assert difference(ut, u).astype(complex).tolist() == [-1.5, -1 + 5j, 0.5, -0.25j]


def test_the_norm_is_a_mean_of_squares():
    expected = sum(weight * mean_square(U, m) for m, weight in enumerate((2, 3, 5)))
    assert float(square_norm(from_floats(U), (2, 3, 5))) == pytest.approx(expected)
    wide = np.array([acb(arb(2, 1))])
    assert square_norm(wide, [1]) >= 9
    assert square_norm(wide, [1], acb.abs_lower) <= 1


def test_the_tail_is_a_little_above_its_sum():
    field = Field(np.full(101, acb(0)), Power(acb(0, 3), arb(-4)))
    j = np.arange(101.0, 1e5)
    total = 2 * np.sum((7e8 + 5e4 * j**2 + 2 * j**4) * 9 * (j / 100) ** -8)
    assert total < field.square_tail((7e8, 5e4, 2)) < 1.04 * total
    assert field.square_tail((0, 0, 0, 1)) > 0
    assert Field(field.listed).square_tail([1]) == 0
    assert Field(field.listed, Power(acb(0), arb(9))).square_tail([1]) == 0
    with pytest.raises(Unproved, match="too slowly"):
        Field(field.listed, Power(acb(1), arb(-3.5))).square_tail((0, 0, 0, 1))


def test_the_distance_is_that_of_the_energy():
    weights, zero = Weights(3, 0.5), from_floats(np.zeros(1))
    expected = 81 * mean_square(U, 0) + 0.25 * mean_square(U, 1) + 5 * mean_square(U, 2)
    expected += 9 * mean_square(UT, 0) + mean_square(UT, 1)
    fields = Field(from_floats(3 * U)), Field(from_floats(UT))
    found = weights.distance(fields, (from_floats(2 * U), zero), arb(5))
    assert float(found) == pytest.approx(np.sqrt(expected))

    beyond = Power(acb(1), arb(-4))
    fields = [Field(field.listed, beyond) for field in fields]
    tails = fields[0].square_tail((81, 0.25, 5)) + fields[1].square_tail((9, 1))
    with_tails = weights.distance(fields, (from_floats(2 * U), zero), arb(5))
    assert float(with_tails) == pytest.approx(float(found + tails.sqrt()))


@pytest.mark.parametrize(
    ("mu", "nu", "delta", "radii"), [(0.5, 2, 16, (24, 3, 12)), (4, 3, 0.25, (2, 12, 6))]
)
def test_the_radii(mu, nu, delta, radii):
    weights, bound = Weights(mu, nu), arb(2)
    found = weights.radius_of_u(bound), weights.radius_of_ux(bound, arb(delta))
    assert (*map(float, found), float(weights.radius_of_ut(bound))) == pytest.approx(radii)


@pytest.mark.parametrize("weights", [(0, 1), (1, 0), (np.nan, 1)])
def test_weights_are_positive(weights):
    with pytest.raises(Unproved, match="positive"):
        Weights(*weights)


def test_high_modes_have_exact_weights():
    v_hat = np.full(10002, acb(0))
    v_hat[-1] = acb(1)
    assert square_norm(v_hat, (0, 0, 1)) == 2 * 10001**4


@pytest.mark.parametrize("beyond", [None, Power(acb(1), arb(-4))])
def test_the_distance_holds_for_all_of_a_wide_coefficient(beyond):
    listed, zero = from_floats(U * (beyond is None)), from_floats(np.zeros(1))
    fields = Field(listed) if beyond is None else Field(listed, beyond), Field(zero)
    wide, least, most = (
        Weights(1, 1).distance(fields, (zero, zero), c) for c in (arb(5, 4), arb(1), arb(8.999))
    )
    assert wide > most > least


def test_a_spread_adds_to_the_distance():
    zero, spread = from_floats(np.zeros(1)), (arb(1), arb(2), arb(3))
    fields = Field(zero + 1, spread=spread), Field(zero, spread=spread).scaled(arb(2))
    expected = 9 + np.sqrt(81 + 0.25 * 4 + 5 * 9 + 4 * (9 + 4))
    assert float(Weights(3, 0.5).distance(fields, (zero, zero), arb(5))) == pytest.approx(expected)


def test_a_field_is_scaled_with_its_tail():
    field = Field(from_floats(U), Power(acb(1), arb(-4))).scaled(arb(3))
    assert (field.listed[0], field.beyond) == (1.5, Power(acb(3), arb(-4)))
