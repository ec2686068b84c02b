from fractions import Fraction

import numpy as np
import pytest

from tests.verification.evidence.certificate.problems import exact, piece, state
from verification.evidence.certificate import Checker, Claims, Unproved, Weights
from verification.evidence.certificate.checker import rounded_down

HALVES = ((0, 2),), ((1, 2),)
CLAIMS = Claims(time=1, error=(1, 2), u_range=(3, 4), A0=5, delta=0.5, lifespan=(1, 7))


def steady(ends=(1, 1)):
    """u = p for p in [1, 3], against v = 1.5 and v = 2.5. N is the norm of H² × H¹."""
    equation = {"parameters": {"p": 2}, "g": "p", "a": "0*p"}
    checker = Checker(exact(equation, {"p": [1, 3]}, end=1, u="p"))
    for part, centre, end in zip(HALVES, (1.5, 2.5), ends, strict=False):
        checker.begin(part, Weights(1, 2**0.5))
        checker.extend(piece(end, [[centre]]))
    return checker


def test_the_claims_hold_for_every_part():
    checker = steady()
    claims, (first, second) = checker.claims(state(9)), checker.proofs.values()
    assert (claims.time, claims.lifespan, claims.A0) == (1, (1, None), 0)
    assert claims.delta == pytest.approx(1)
    widest = float(first.u_range.lower()), float(second.u_range.upper())
    assert claims.u_range == pytest.approx(widest, 1e-5)
    errors = 6.5 - float(second.error), 7.5 + float(first.error)
    assert claims.error == pytest.approx(errors, 1e-5)
    assert checker.claims(state(2)).error[0] == 0
    assert checker.claims(None).error is None
    assert checker.is_the_end(1)
    assert not checker.is_the_end(0.5)


def test_a_claim_has_a_little_to_spare():
    checker = steady()
    tight, claimed = checker.claims(state(9), spare=0), checker.claims(state(9))
    assert list(tight.unproved(claimed)) == []
    assert list(claimed.unproved(tight)) == ["error", "u_range"]


def test_the_range_of_c_is_that_of_all_parts():
    checker = Checker(exact({"a": "1"}, {"kappa": [1, 3]}))
    for part in HALVES:
        checker.begin(part, Weights(1, 1))
        checker.extend(piece(0.1))
    claims = checker.claims(None)
    assert 1.99 < claims.delta <= 2
    assert 3 <= claims.A0 < 3.01


def test_the_part_that_stops_first_ends_the_claim():
    checker = steady((1, 0.5))
    claims = checker.claims(state(2))
    assert (claims.time, claims.error, checker.reaches_the_end()) == (0.5, None, False)
    assert not checker.is_the_end(1)


def test_a_part_without_a_proof_leaves_no_claim():
    checker = steady()
    checker.forget(HALVES[0])
    assert not checker.reaches_the_end()
    with pytest.raises(Unproved, match="has no proof"):
        checker.claims(None)


def test_the_proof_that_gets_furthest_is_kept():
    checker = steady((1, 0.5))
    for end in (0.25, 0.75):
        checker.begin(HALVES[1], Weights(1, 1))
        checker.extend(piece(end, [[2.5]]))
        assert checker.claims(None).time == max(0.5, end)
    with pytest.raises(Unproved, match="empty"):
        checker.extend(piece(0.5))
    checker.extend(piece(1, [[2.5]]))
    assert checker.reaches_the_end()


@pytest.mark.parametrize(("low", "has_an_end"), [(1, True), (-1, False)])
def test_the_solution_ends_only_if_it_does_in_every_part(low, has_an_end):
    """With κ = 1, u = 1/(1 − t)²."""
    equation = {"g": "6*u^2", "mass": 0, "kappa": 2}
    checker = Checker(exact(equation, {"kappa": [low, 3]}, u_hat=[1], ut_hat=[2]))
    for part in HALVES:
        checker.begin(part, Weights(1, 1))
        checker.extend(piece(2**-20, [[1 + 2**-20], [2**-20]], widths=(6, 12), nodes=(8, 8)))
    latest = checker.claims(None).lifespan[1]
    assert 1 < latest < 1.01 if has_an_end else latest is None


@pytest.mark.parametrize(
    ("name", "weaker", "stronger"),
    [
        ("time", 0.9, 1.1),
        ("error", (0.9, 2), (1.1, 2)),
        ("error", None, (1, 1.9)),
        ("u_range", (3, 4.1), (3, 3.9)),
        ("A0", 5.1, 4.9),
        ("delta", 0.4, 0.6),
        ("lifespan", (0.9, 8), (1.1, 7)),
        ("lifespan", (1, None), (1, 6)),
    ],
)
def test_only_weaker_claims_follow(name, weaker, stronger):
    weak, strong = (CLAIMS.model_copy(update={name: value}) for value in (weaker, stronger))
    assert list(CLAIMS.unproved(weak)) == list(CLAIMS.unproved(CLAIMS)) == []
    assert list(CLAIMS.unproved(strong)) == list(weak.unproved(CLAIMS)) == [name]


def test_a_time_is_exact_or_rounded_down():
    assert [rounded_down(exact(), time) for time in ("0.1", "1/4", "-3")] == [0.1, 0.25, -3]
    root = rounded_down(exact(), "sqrt(2)")
    assert max(Fraction(root), Fraction(repr(root))) ** 2 < 2
    assert root == pytest.approx(np.sqrt(2), rel=1e-15)
