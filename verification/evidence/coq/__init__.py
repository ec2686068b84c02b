"""Builds the Coq proofs from source and audits them. `audit.py` says what counts as a proof."""

from verification.evidence.coq.audit import Audit, Result, Status, check_proofs
from verification.evidence.coq.sources import PROOFS, Excerpt
from verification.evidence.coq.statement_files import statements
from verification.evidence.coq.toolchain import Cancelled, Coq, NoCoq, Progress, find_coq

__all__ = [
    "PROOFS",
    "Audit",
    "Cancelled",
    "Coq",
    "Excerpt",
    "NoCoq",
    "Progress",
    "Result",
    "Status",
    "check_proofs",
    "find_coq",
    "statements",
]
