"""The result of a recheck, as text, as JSON and as Coq's files."""

from typing import Any

from reports.content import theorem
from verification.evidence import coq_certificate
from verification.evidence.certificate import Claims
from verification.studies.recheck import Recheck

__all__ = ["FORMAL_FILES", "as_json", "as_text", "files"]

FORMAL_FILES = coq_certificate.NAMES

_FORMAT = 1
_NOTATION = (
    "Decimals are exact. The mode û_j multiplies exp(ikx) with k = 2πj/length, and the norm of Hˢ "
    "is (Σ (1 + k²)ˢ |û_j|²)^½."
)


def as_json(found: Recheck) -> dict[str, Any]:
    claims = found.claims.model_dump() if found.claims else dict.fromkeys(Claims.model_fields)
    return {
        "holds": found.holds,
        "certified": found.certified,
        "reason": found.reason,
        **claims,
        "theorem": "\n".join(_theorem(found, found.claims)) if found.claims else None,
        "formal": found.formal,
        "coq": found.by_coq and found.by_coq.as_json(),
        "granted": found.granted,
        "format": _FORMAT,
    }


def as_text(found: Recheck) -> str:
    if not found.claims:
        return f"Not proved: {found.reason}. The file's claims do not follow from it."
    granted = [f"  - {fact}" for fact in found.granted]
    return "\n".join(
        [
            "Rechecked: the file proves this.",
            "",
            *_theorem(found, found.claims),
            "",
            *([found.by_coq.message] if found.by_coq else []),
            *(["", found.by_coq.theorem, ""] if found.by_coq and found.by_coq.theorem else []),
            "Granted:",
            *granted,
        ]
    )


def files(found: Recheck) -> dict[str, bytes]:
    """The contents of `FORMAL_FILES`, if Coq has checked them."""
    return dict(found.by_coq.files) if found.by_coq else {}


def _theorem(found: Recheck, claims: Claims) -> list[str]:
    problem = found.problem
    lines = [
        f"Theorem. Let {theorem.equation(problem)}, with the period length in x, and",
        *(f"  {name}: {meaning}" for name, meaning in theorem.givens(problem)),
        theorem.conclusion(problem, claims, found.certified),
        *(f"  {line}" for line in theorem.bounds(problem, claims)),
    ]
    if claims.error:
        lines.append("The run is the state that proof.json lists. Nothing is said of its origin.")
    return [*lines, _NOTATION]
