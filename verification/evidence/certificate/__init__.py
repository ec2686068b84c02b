"""Checks that a solution exists near a given approximation.

`problem.py` says what a certificate is about, `proof.py` states the theorem that it applies, and
`checker.py` draws the conclusion. These words recur:

- u is the exact solution, and v the approximation. The *run* is the user's numerical solution. It
  is only compared with v, at the end.
- A *slab* is an interval of time on which v is one polynomial, and a *piece* is v on a slab. A grid
  cuts a slab into *cells* in t and x.
- The *residual* is what is left when v is put into the equation.
- A *family* is a problem with ranges for its parameters or data, and a *member* is one choice from
  them. A *part* is a box of parameters that has a proof of its own.
- The *paper's form* is the equation scaled to the period 2π and the speed 1. Inside the checker, x
  and t are those of that form, unless they are called the user's.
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
