from types import SimpleNamespace

import pytest

from verification.evidence.verdicts import is_proved_in_coq, verdict, verdict_as_stated, weakness
from verification.results import WHOLE, CheckResult, Verdict


def checks(text):
    """From 'role:outcome[:part] ...'."""
    for word in text.split():
        role, outcome, *part = word.split(":")
        yield CheckResult(
            id=word,
            description="",
            evidence="exact",
            role=role,
            control=role in ("control", "witness"),
            outcome=outcome,
            proves={"whole": WHOLE}.get(part[0], part[0]) if part else None,
            seconds=0,
        )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("proof:holds:a proof:holds:b control:fails", "proved"),
        ("proof:holds:whole control:fails", "proved"),
        ("proof:inconclusive:whole control:fails", "inconclusive"),
        ("support:holds:whole certificate:holds:whole control:fails", "certified"),
        ("proof:holds:a proof:holds:c control:fails", "supported"),
        ("proof:holds:a control:fails", "supported"),
        ("proof:holds:a certificate:holds control:fails", "certified"),
        ("support:holds control:fails", "supported"),
        ("support:holds witness:fails", "corrected"),
        ("support:holds witness:holds control:fails", "inconclusive"),
        ("support:fails witness:fails", "refuted"),
        ("proof:holds:a proof:holds:b support:fails control:fails", "refuted"),
        ("support:fails support:inconclusive control:fails", "refuted"),
        ("proof:holds:a proof:holds:b support:inconclusive control:fails", "inconclusive"),
        ("proof:holds:a proof:holds:b control:holds", "inconclusive"),
        ("support:holds control:fails control:inconclusive", "inconclusive"),
        ("proof:holds:a proof:holds:b", "inconclusive"),
        ("control:fails", "inconclusive"),
    ],
)
def test_verdict(text, expected):
    assert verdict(("a", "b"), list(checks(text))) == expected


def test_a_claim_without_parts_is_not_proved_for_lack_of_them():
    assert verdict((), list(checks("support:holds control:fails"))) == "supported"


def test_a_corrected_form_has_a_verdict_of_its_own():
    corrected = list(checks("proof:holds:whole witness:fails"))
    assert (verdict("a", corrected), verdict_as_stated("a", corrected)) == ("corrected", "proved")


def test_weakness():
    strongest_first = ["proved", "certified", "supported", "refuted"]
    assert sorted(map(Verdict, reversed(strongest_first)), key=weakness) == strongest_first


@pytest.mark.parametrize(
    ("formal", "standing", "expected"),
    [
        ("proof:holds:whole", ("proved", None), True),
        ("proof:holds:a proof:holds:b", ("corrected", "proved"), True),
        ("proof:holds:a support:holds", ("proved", None), False),
        ("", ("proved", None), False),
        ("proof:holds:whole", ("refuted", None), False),
    ],
)
def test_proved_in_coq_takes_the_verdict_and_formal_proofs_of_every_part(
    formal, standing, expected
):
    printed, strength = (word and Verdict(word) for word in standing)
    claim = SimpleNamespace(
        formal_checks=list(checks(formal)), parts=("a", "b"), verdict=printed, strength=strength
    )
    assert is_proved_in_coq(claim) is expected
