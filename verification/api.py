"""What a claim of one's own imports. These names stay from release to release."""

from verification.evidence.algebra import follows, vanishes
from verification.evidence.ladders import stays_bounded
from verification.evidence.observation import (
    Approx,
    Observation,
    Plot,
    all_of,
    at_least,
    at_most,
    decide,
    table,
    undecided,
)
from verification.evidence.orders import estimate_order, has_order
from verification.evidence.properties import for_all
from verification.framework.claim import ENCLOSED, EXACT, Claim, Correction
from verification.framework.lab import Lab
from verification.measuring.jobs import Job

__all__ = [
    "ENCLOSED",
    "EXACT",
    "Approx",
    "Claim",
    "Correction",
    "Job",
    "Lab",
    "Observation",
    "Plot",
    "all_of",
    "at_least",
    "at_most",
    "decide",
    "estimate_order",
    "follows",
    "for_all",
    "has_order",
    "stays_bounded",
    "table",
    "undecided",
    "vanishes",
]
