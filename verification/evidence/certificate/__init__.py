"""Checks that a solution exists near a given approximation. `proof.py` states the theorem."""

from verification.evidence.certificate.balls import Unproved
from verification.evidence.certificate.equation import PaperForm
from verification.evidence.certificate.norms import Weights
from verification.evidence.certificate.proof import Proof
from verification.evidence.certificate.slab import Piece, Sampling

__all__ = ["PaperForm", "Piece", "Proof", "Sampling", "Unproved", "Weights"]
