import pytest

from verification.evidence.verdicts import verdict
from verification.results import CheckResult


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
            proves=part[0] if part else None,
            seconds=0,
        )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("proof:holds:a proof:holds:b control:fails", "proved"),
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
