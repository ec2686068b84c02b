"""The operator 𝓛 and its certificate, against independent numbers and dense linear algebra."""

import pytest

from verification.claims.positivity import filter_inequality, garding_positivity
from verification.framework.lab import Lab
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS
from verification.results import Outcome


def test_the_crossings_lie_where_the_table_changes_sign():
    _, crossing = garding_positivity.over_c_and_tau(Lab()).tables
    c = dict(crossing.rows)
    assert 1 < c[0.5] < 1.5 < c[0.1] < c[0.03] < 2


def test_the_minima_of_the_filter_inequality():
    def minimum(c, A):
        found = filter_inequality.on_the_half_line(Lab(), c)
        return found.values[f"A = {A}: minimum of 1 + left side"].value

    assert minimum(2, -0.925) == pytest.approx(0.15 / 2, abs=1e-15)
    assert minimum(1, 13.075) == pytest.approx(-9.77, abs=0.005)


@pytest.mark.parametrize(
    ("check", "wrong"),
    [
        (filter_inequality.on_the_code, "psi-equals-phi"),
        (garding_positivity.on_the_code, "normalised-sinc"),
        (garding_positivity.on_the_code, "no-mass"),
    ],
)
def test_the_ties_to_the_code_catch_wrong_multipliers(check, wrong):
    assert check(Lab(impostor=WRONG_INTEGRATORS[wrong], shrink=False)).outcome is Outcome.FAILS
