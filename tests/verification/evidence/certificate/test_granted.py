import pytest

from tests.verification.evidence.certificate.problems import exact
from verification.evidence.certificate import Claims
from verification.evidence.certificate.granted import granted

WORDS = ("Coq", "energy inequality", "Kato", "shifting u", "Parseval", "blow_up.py")


@pytest.mark.parametrize(
    ("problem", "latest", "by_coq", "expected"),
    [
        (exact(), None, True, {"Coq", "shifting u"}),
        (exact(), 2, False, {"energy inequality", "shifting u", "blow_up.py"}),
        (exact({}, {"kappa": [0, 1]}), None, True, {"Coq", "shifting u", "Parseval"}),
        (exact({"g": "-ut"}), None, True, {"energy inequality", "Kato"}),
    ],
)
def test_what_is_granted_follows_the_proof(problem, latest, by_coq, expected):
    claims = Claims(time=1, error=None, u_range=(0, 1), A0=1, delta=1, lifespan=(1, latest))
    text = " ".join(granted(problem, claims, by_coq=by_coq))
    assert {word for word in WORDS if word in text} == expected
    assert "Cauchy" in text
    assert "The checker in" in text
