"""The operator 𝓛 and its certificate, against independent numbers and dense linear algebra."""

import math
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, ctx

from verification.evidence.positivity_certificate import (
    Infimum,
    Instance,
    enclose_infimum,
    is_positive,
)
from verification.instruments.energy_operator import lowest_eigenvalue
from verification.results import Outcome

STEPS = ("0.5", "0.1", "0.03")
EIGENVALUES = {
    "0": (-30.053932, -39.729156, -41.818597),
    "1": (-4.121046, -8.365343, -9.345812),
    "1.5": (0.575676, -1.158759, -1.686402),
    "2": (0.808358, 0.357075, 0.149032),
    "3": (0.944114, 0.503155, 0.184571),
}


class FewModes(Instance):
    modes = 8


class ManyModes(Instance):
    modes = 300


@pytest.mark.parametrize("c", EIGENVALUES)
def test_enclosures_match_the_independent_table(c):
    for tau, expected in zip(STEPS, EIGENVALUES[c], strict=True):
        found = enclose_infimum(Instance(c, tau))
        assert found.upper == pytest.approx(expected, abs=5.1e-7)
        # Without a filter, nothing bounds the remaining modes.
        assert found.lower == (-math.inf if c == "0" else pytest.approx(found.upper, abs=3e-9))


@pytest.mark.parametrize("weighted", [False, True])
def test_a_far_larger_dense_section_stays_in_the_enclosure(weighted):
    found = enclose_infimum(Instance("2", "0.5", weighted=weighted))
    dense = np.linalg.eigvalsh(ManyModes("2", "0.5", weighted=weighted).section().toarray())
    assert found.lower < dense[0] < found.upper


def test_the_tail_bound_holds_and_is_not_idle():
    instance = Instance("2", "0.5")
    H = ManyModes("2", "0.5").section().toarray() - np.eye(601)
    outer = abs(np.arange(-300, 301)) >= instance.modes - 1
    size = np.linalg.norm(H[np.ix_(outer, outer)], 2)
    assert size <= float(instance.tail()) <= 4 * size


def test_too_few_modes_pass_in_floats_but_get_no_certificate():
    instance = FewModes("1", "0.03")
    assert lowest_eigenvalue(instance.section()) > 0.15 / 8
    assert enclose_infimum(instance).lower == -math.inf


def test_a_wrong_guess_is_not_certified():
    instance = Instance("2", "0.1")
    true = lowest_eigenvalue(instance.section())
    assert enclose_infimum(instance, true + 1e-8).lower == -math.inf
    assert enclose_infimum(instance, true - 1e-8).upper == math.inf


@pytest.mark.parametrize("seed", range(5))
def test_pivots_agree_with_dense_eigenvalues(seed):
    lower = np.triu(np.tril(np.random.default_rng(seed).normal(size=(12, 12))), -2)
    rows = [[arb(lower[j, k]) for k in (j, j - 1, j - 2) if k >= 0] for j in range(12)]
    least = np.linalg.eigvalsh(lower, "L")[0]
    with ctx.workprec(200):
        assert is_positive(rows, [arb(least - 1e-10)] * 12) is True
        assert is_positive(rows, [arb(least + 1e-10)] * 12) is False
    assert is_positive([[arb(1, 2)]], [arb(0)]) is None


def test_an_enclosure_across_the_limit_decides_nothing():
    outcome = Infimum(-math.inf, 0.5, math.inf).is_at_least("λ", Fraction(1, 8)).outcome
    assert outcome is Outcome.INCONCLUSIVE


def test_the_precision_of_flint_is_left_alone():
    before = ctx.prec
    enclose_infimum(Instance("2", "0.5"))
    assert ctx.prec == before
