"""Assumptions 1 to 3 for a filter given as formulas, decided on all of [0, ∞).

>>> from qlwcore import GRIMM_HOCHBRUCK
>>> found = check_filter(GRIMM_HOCHBRUCK, A0=13, delta=0.15)
>>> [str(finding.outcome) for finding in found.assumptions.values()]
['holds', 'holds', 'fails']
>>> round(found.sup[1], 6), round(found.witness, 3)
(0.206121, 1.446)
"""

from verification.evidence.filter_assumptions import (
    Bounds,
    FilterCheck,
    Finding,
    check_filter,
    least_c,
)

__all__ = ["Bounds", "FilterCheck", "Finding", "check_filter", "least_c"]
