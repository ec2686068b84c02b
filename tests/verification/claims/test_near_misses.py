"""False neighbours of the statements in Sections 1 to 4.4, beyond the claims' own controls."""

import math

import pytest

from verification.claims.notation import composition_estimates, product_estimates
from verification.claims.stability import (
    bounds_with_g,
    energy_with_g,
    nonlinearity_bounds,
    remainder_bound,
    single_step_bound,
)
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import ALGEBRA, EMBEDDING
from verification.instruments.stability.energy_balance import (
    UNRESOLVED,
    step_remainder,
    worst_change,
)
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS
from verification.results import Outcome

ROOT = {"functions": ("sqrt(abs(u))",)}
SQUARE = {"functions": ("u^2",)}


@pytest.mark.parametrize(
    ("check", "change"),
    [
        (product_estimates.explicit_constants, {"first": 1.75}),
        (product_estimates.explicit_constants, {"second": ALGEBRA / 2}),
        (composition_estimates.peaks, {**SQUARE, "orders": (0.25,)}),
        (composition_estimates.peaks, {**SQUARE, "orders": (0.1,)}),
        (composition_estimates.ladder, {**ROOT, "orders": (0.75,)}),
        (composition_estimates.ladder, {**ROOT, "orders": (2,)}),
        (nonlinearity_bounds.explicit_constants, {"share": 1 / 2}),
        (single_step_bound.filter_gains_a_derivative, {"share": 1 / 5}),
        (single_step_bound.explicit_constant, {"share": 1 / 5}),
        (single_step_bound.ladder, {"psi": "1"}),
        (bounds_with_g.bound, {"gain": 1}),
        (bounds_with_g.lipschitz, {"gain": 1}),
        (remainder_bound.ladder, {"psi": "1"}),
        (energy_with_g.ladder, {"psi": "1"}),
    ],
)
def test_a_false_statement_fails(check, change):
    assert check(Lab(shrink=False), **change).outcome is Outcome.FAILS


@pytest.mark.parametrize("ladder", [remainder_bound.ladder, energy_with_g.ladder])
def test_the_remainder_ladders_need_the_factor_sinc(ladder):
    assert ladder(Lab(impostor=WRONG_INTEGRATORS["psi-equals-phi"])).outcome is Outcome.FAILS


def test_the_remainder_for_a_fixed_step_matches_an_independent_value():
    ratios = [worst_change(Lab(), step_remainder, UNRESOLVED, N) for N in (64, 512)]
    assert ratios == pytest.approx([0.51, 0.51], abs=0.005)


def test_the_unfiltered_force_matches_independent_values():
    values = single_step_bound.filter_gains_a_derivative(Lab(), psi="1").values
    observed = [values[f"N = {N}: τ‖f̂(u)‖₁ / ‖u‖₂²"] for N in (16, 256, 4096)]
    assert observed == pytest.approx([0.4, 6.4, 102.4], abs=0.1)


def test_the_first_product_constant_is_nearly_attained():
    (margin,) = product_estimates.explicit_constants(Lab(), first=1).margins
    assert 1.773 < margin.observed < EMBEDDING


def test_the_algebra_constant_bounds_its_sum():
    def weighted_sum(n):
        return (1 + n * n) * math.fsum(
            1 / (1 + k * k) / (1 + (n - k) ** 2) for k in range(-9999, 9999)
        )

    assert 0.99 * ALGEBRA**2 < max(map(weighted_sum, (0, 1, 2, 5, 100))) < ALGEBRA**2
