"""Assumption 3, A₀ sin²(ξ/2) φ(ξ)² ≤ 1 − δ, as a rule for the c of φ(ξ) = sinc(cξ)."""

import math
from functools import lru_cache
from itertools import count

import numpy as np

from qlwcore.formula.floats import sinc

DELTA = 0.1
"""Any δ > 0 would do. This one leaves room for the growth of κ·a within a step."""

_RUNGS_PER_OCTAVE = 8


@lru_cache
def least_c(highest: float) -> float:
    """The least c of a fixed ladder whose `ceiling` lies above κ·a = `highest`.

    >>> least_c(0.5), least_c(3.43), least_c(12.74)
    (0.0, 0.917, 1.83)
    """
    if highest < ceiling(0.0):
        return 0.0
    # The ceiling is below 4c² + 1, so no rung under this one can serve.
    start = math.floor(_RUNGS_PER_OCTAVE * math.log2(max(highest - 1, 1 / 16) / 4) / 2)
    ladder = (float(f"{2 ** (rung / _RUNGS_PER_OCTAVE):.3g}") for rung in count(start))
    return next(c for c in ladder if highest < ceiling(c))


@lru_cache
def ceiling(c: float) -> float:
    """The largest A₀ that sinc(cξ) allows. The supremum lies in the first lobe of both factors."""
    xi = np.linspace(0, np.pi / max(c, 1), 1025)
    peak = float(np.max(np.sin(xi / 2) * sinc(c * xi)))
    return (1 - DELTA) / peak / peak
