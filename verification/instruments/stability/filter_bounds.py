"""The findings of `verification.filters` as observations, and their tie to the scheme."""

import math
from functools import cache

from hypothesis import strategies as st

from qlwcore import Equation, Filter
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import Interval
from verification.evidence.enclosures.search import supremum
from verification.evidence.filter_assumptions import growth_factor
from verification.evidence.observation import Approx, Observation, decide
from verification.evidence.properties import for_all
from verification.evidence.roundoff import EPSILON
from verification.filters import Bounds, Finding
from verification.framework.lab import Lab
from verification.results import Outcome


def observed(name: str, finding: Finding) -> Observation:
    decision = {Outcome.HOLDS: True, Outcome.FAILS: False}.get(finding.outcome)
    observation = decide(name, decision)
    if finding.witness is not None:
        observation = observation.with_values({f"{name}: witness ξ": finding.witness})
    return observation if decision else observation.with_note(f"{name}: {finding.reason}")


def upper_end(bounds: Bounds) -> Approx:
    """Another run's enclosure overlaps this one, and is about as wide."""
    lower, upper = bounds
    return Approx(upper, absolute=2 * (upper - lower))


def largest_a0(phi: str, delta: float) -> float:
    """An A₀ just below the largest with which φ meets Assumption 3."""
    limit = (Interval.of(1) - Interval.of(delta)) / _growth(phi)
    return limit.floats()[0]


@cache
def _growth(phi: str) -> Interval:
    return supremum(growth_factor(Filter(phi))).bounds


Printed = tuple[Filter, str, str]
"""A filter, with formulas for its φ and ψ₁."""


def multipliers_match(lab: Lab, cases: st.SearchStrategy[Printed], first: Printed) -> Observation:
    """Whether a scheme with the filter multiplies by the formulas for φ and ψ₁ given beside it.

    ξ is off by a few ε relative to its size, and |ξ·f′(ξ)| stays below 3 for these filters.
    """

    def distance(case: tuple[Printed, float, int]) -> float:
        (filter, phi, psi), tau, j = case
        scheme = lab.scheme(Equation(kappa=1, a="u"), filter, j + 1, tau)
        gaps = []
        for multiplier, formula in ((scheme.phi, phi), (scheme.psi, psi)):
            exact = Curve.of(formula).at(tau * math.hypot(1, j))
            gaps.append(abs(exact - Interval.of(multiplier[j])).floats()[1] if exact else math.inf)
        return max(gaps) / EPSILON

    samples = st.tuples(cases, st.floats(1e-3, 1), st.integers(0, 256))
    return for_all(
        lab, "distance from the formula / ε", samples, distance, limit=16, first=[(first, 0.5, 1)]
    )
