"""Has Coq check a certificate from end to end, with the checker in verification/checker.

`formulas.py` says which problems it takes, `files.py` writes the theorem, `library.py` builds
the checker, and `checking.py` asks Coq.
"""

from verification.evidence.coq_certificate.checking import GRANTED, Formal, check, require_a_chance
from verification.evidence.coq_certificate.files import NAMES
from verification.evidence.coq_certificate.library import BY_HAND, definitions

__all__ = ["BY_HAND", "GRANTED", "NAMES", "Formal", "check", "definitions", "require_a_chance"]
