"""Checks that a solution exists near a given approximation.

`problem.py` says what a certificate is about, `proof.py` states the theorem that it applies, and
`checker.py` draws the conclusion.
"""

from verification.evidence.certificate.balls import Unproved
from verification.evidence.certificate.checker import Checker, Claims
from verification.evidence.certificate.equation import PaperForm, Point
from verification.evidence.certificate.norms import Weights
from verification.evidence.certificate.problem import ExactProblem
from verification.evidence.certificate.proof import Proof
from verification.evidence.certificate.slab import Piece, Sampling

__all__ = [
    "Checker",
    "Claims",
    "ExactProblem",
    "PaperForm",
    "Piece",
    "Point",
    "Proof",
    "Sampling",
    "Unproved",
    "Weights",
]
