"""The operator 𝓛 and its certificate, against independent numbers and dense linear algebra."""

import math
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, ctx

from qlwcore import Scheme
from verification.evidence import positivity_certificate
from verification.evidence.energy_operator import lowest_eigenvalue
from verification.evidence.positivity_certificate import (
    RADIUS,
    Infimum,
    Instance,
    enclose_infimum,
    is_positive,
)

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


@pytest.mark.slow
@pytest.mark.parametrize("c", EIGENVALUES)
def test_enclosures_match_the_independent_table(c):
    for tau, expected in zip(STEPS, EIGENVALUES[c], strict=True):
        found = enclose_infimum(Instance(c, tau))
        assert found.upper == pytest.approx(expected, abs=5.1e-7)
        # Without a filter, nothing bounds the remaining modes.
        assert found.lower == (-math.inf if c == "0" else pytest.approx(found.upper, abs=3e-9))


@pytest.mark.slow
@pytest.mark.parametrize("weighted", [False, True])
def test_a_far_larger_dense_section_stays_in_the_enclosure(weighted):
    found = enclose_infimum(Instance("2", "0.5", weighted=weighted))
    dense = np.linalg.eigvalsh(ManyModes("2", "0.5", weighted=weighted).section().toarray())
    assert found.lower < dense[0] < found.upper


@pytest.mark.slow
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
    instance = Instance("2", "0.5")
    true = lowest_eigenvalue(instance.section())
    assert true == pytest.approx(EIGENVALUES["2"][0], abs=5.1e-7)
    assert enclose_infimum(instance).lower == pytest.approx(true - RADIUS, abs=1e-12)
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


def test_the_precision_of_flint_is_left_alone():
    before = ctx.prec
    enclose_infimum(Instance("2", "0.5"))
    assert ctx.prec == before


class Diagonal(Instance):
    """Seven rows, whose least entry ½ is in the row `tau`, and a tail of `c`."""

    def enclosed_section(self):
        diagonal = [arb(0.5 if j == int(self.tau) else 2) for j in range(7)]
        return [[entry, arb(0), arb(0)][: j + 1] for j, entry in enumerate(diagonal)]

    def tail(self):
        return arb(self.c)


@pytest.mark.parametrize("row", range(7))
def test_the_tail_is_charged_to_the_four_edge_rows(row):
    found = enclose_infimum(Diagonal("0.125", str(row)), 0.5)
    lower = 0.5 - RADIUS if row in (2, 3, 4) else -math.inf
    assert found == Infimum(lower, 0.5 + RADIUS, 0.125)
    assert enclose_infimum(Diagonal("0.125", str(row)), 0.375) == Infimum(
        0.375 - RADIUS, math.inf, 0.125
    )


def test_the_remaining_modes_are_charged_twice_the_tail():
    assert enclose_infimum(Diagonal("0.25", "3"), 0.5).lower == 0.5 - RADIUS
    assert enclose_infimum(Diagonal("0.2500001", "3"), 0.5).lower == -math.inf


@pytest.mark.parametrize("unsure", [0, 1])
def test_the_precision_rises_until_both_bounds_are_decided(unsure, monkeypatch):
    bits = []

    def is_positive(rows, shifts):
        bits.append(ctx.prec)
        upper = bool(shifts[3] > 0.5)
        return None if upper == unsure and ctx.prec < enough else not upper

    monkeypatch.setattr(positivity_certificate, "is_positive", is_positive)
    enough = 512
    assert enclose_infimum(Diagonal("0", "3"), 0.5) == Infimum(0.5 - RADIUS, 0.5 + RADIUS, 0)
    assert bits == [128, 128, 512, 512]
    enough = math.inf
    found = enclose_infimum(Diagonal("0", "3"), 0.5)
    assert (found.lower == -math.inf, found.upper == math.inf) == (not unsure, unsure)
    assert bits[4::2] == [128, 512, 2048, 8192]


@pytest.mark.parametrize("weighted", [False, True])
def test_the_balls_hold_the_entries_of_the_scheme(weighted):
    instance = FewModes("1.5", "0.3", weighted=weighted)
    dense = instance.section().toarray()
    assert [[float(entry) for entry in row] for row in instance.enclosed_section()] == [
        pytest.approx([dense[j, k] for k in (j, j - 1, j - 2) if k >= 0], abs=1e-13)
        for j in range(17)
    ]


def test_the_section_comes_from_the_integrator_on_trial():
    def halved(equation, filter, modes, tau):
        return Scheme(equation, filter, modes, tau / 2)

    assert (FewModes("2", "0.5").section(halved) != FewModes("2", "0.25").section()).nnz == 0


def test_the_tail_follows_its_formula():
    # κa(Φu) has the coefficients −sinc(2) and twice ½ sinc(2√2), and cτ(N − 2) = 12.
    size = (abs(math.sin(2)) / 2 + abs(math.sin(8**0.5)) / 8**0.5) / 144
    tail = FewModes("4", "0.5", Fraction(-2), Fraction(0)).tail()
    assert float(tail) == pytest.approx(size + size**2 / 4, rel=1e-13)


def test_a_pivot_that_may_be_zero_decides_nothing():
    assert is_positive([[arb(1)]], [arb(1)]) is is_positive([[arb(0, 0.5)]], [arb(0)]) is None
    with pytest.raises(ValueError, match="shorter"):
        is_positive([[arb(1)], [arb(-1), arb(0)]], [arb(0)])


@pytest.mark.parametrize(
    ("lower", "upper", "outcome", "observed"),
    [
        (0.125 + 2**-55, 1, "holds", 0.125 + 2**-55),
        (0.125, 1, "inconclusive", None),
        (-math.inf, 0.5, "inconclusive", None),
        (0, 0.125 - 2**-56, "inconclusive", None),
        (0, 0.125 - 2**-55, "fails", 0.125 - 2**-55),
    ],
)
def test_the_limit_must_lie_outside_the_enclosure(lower, upper, outcome, observed):
    found = Infimum(lower, upper, 0).is_at_least("λ", Fraction(1, 8))
    assert found.outcome == outcome
    assert [(m.quantity, m.observed, m.limit, m.tolerance.absolute) for m in found.margins] == (
        [("λ", observed, 0.125, RADIUS)] if observed else []
    )
    assert [note[0] for note in found.notes] == ([] if observed else ["λ"])
