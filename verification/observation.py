"""An earlier name of `verification.evidence.observation`, kept for claims written with it."""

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

__all__ = [
    "Approx",
    "Observation",
    "Plot",
    "all_of",
    "at_least",
    "at_most",
    "decide",
    "table",
    "undecided",
]
