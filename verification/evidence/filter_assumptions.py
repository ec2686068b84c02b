"""Assumptions 1 to 3 of Section 2.2, decided on all of [0, ∞)."""

import math
from dataclasses import dataclass

import numpy as np

from qlwcore import Filter, InputError
from qlwcore.formula import Constant, Formula
from qlwcore.formula.floats import sinc
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import ONE, POSITIVE, ZERO, Interval
from verification.evidence.enclosures.search import Supremum, supremum
from verification.results import Outcome

Bounds = tuple[float, float]
"""The true value lies between these. The upper one is infinite where no bound was found."""


@dataclass(frozen=True)
class Finding:
    outcome: Outcome
    reason: str
    witness: float | None = None
    """A ξ where the assumption fails."""


@dataclass(frozen=True)
class FilterCheck:
    assumptions: dict[int, Finding]
    sup: Bounds
    """Encloses the supremum of sin²(ξ/2) φ(ξ)²."""
    c0: Bounds | None
    """The least constant of Assumption 1, if that holds."""

    @property
    def outcome(self) -> Outcome:
        return _worst(*self.assumptions.values()).outcome

    @property
    def witness(self) -> float | None:
        """The ξ at which the first failing assumption fails."""
        return _worst(*self.assumptions.values()).witness


def check_filter(filter: Filter, A0: float | str, delta: float | str) -> FilterCheck:
    """Decides all three assumptions.

    A float counts as its shortest decimal, and text as a formula.
    """
    third, sup = assumption_3(filter, A0, delta)
    first, c0 = assumption_1(filter)
    return FilterCheck({1: first, 2: assumption_2(filter), 3: third}, sup, c0)


def assumption_1(filter: Filter) -> tuple[Finding, Bounds | None]:
    """|f| ≤ 1 and |1 − f| ≤ c₀ξ² for f = φ and f = ψ₁; and the least such c₀."""
    functions = dict(zip(("φ", "ψ₁"), _formulas(filter), strict=True))
    finding = _worst(*(_is_flat(name, f) or _is_bounded(name, f) for name, f in functions.items()))
    if finding.outcome is not Outcome.HOLDS:
        return finding, None
    constants = []
    for name, f in functions.items():
        # No absolute value is needed, now that f ≤ 1.
        constant = supremum(Curve.of("(1 - f)/xi^2", f=f))
        if constant.bounds.upper == math.inf:
            return _undecided(f"(1 − {name})/ξ² has no bound", constant), None
        constants.append((constant.bounds & POSITIVE).floats())
    lowers, uppers = zip(*constants, strict=True)
    reason = "|φ| and |ψ₁| are at most 1, and both are within c₀ξ² of 1."
    return Finding(Outcome.HOLDS, reason), (max(lowers), max(uppers))


def assumption_2(filter: Filter) -> Finding:
    """φ and ψ₁ are continuous, and ψ₁ = sinc·φ."""
    phi, psi = _formulas(filter)
    if not Curve.of("psi - sinc(xi)*phi", phi=phi, psi=psi).vanishes():
        # Only a value can fail it, and only algebra can prove it.
        gap = _decide(Curve.of("abs(psi - sinc(xi)*phi)", phi=phi, psi=psi), ZERO)
        if gap.at_most(ZERO) is False:
            return Finding(Outcome.FAILS, "ψ₁ differs from sinc·φ.", gap.peak)
        reason = "ψ₁ and sinc·φ were not seen to differ, but their formulas do not cancel."
        return Finding(Outcome.INCONCLUSIVE, f"{reason} Leave ψ₁ out to get sinc·φ.")
    for name, f in (("φ", phi), ("ψ₁", psi)):
        # Every other function is continuous wherever it has a value.
        if ("unary", "sign") in f.program:
            return Finding(Outcome.INCONCLUSIVE, f"{name} uses sign and may jump.")
        two = Interval.of(2)
        if not (angle := _decide(Curve.of("atan(f)", f=f), two)).at_most(two):
            return _undecided(f"{name} may have no value", angle)
    return Finding(Outcome.HOLDS, "ψ₁ = sinc·φ identically, and both are continuous.")


def assumption_3(filter: Filter, A0: float | str, delta: float | str) -> tuple[Finding, Bounds]:
    """A₀ sin²(ξ/2) φ(ξ)² ≤ 1 − δ; and the supremum of sin²(ξ/2) φ(ξ)²."""
    limit = allowance(A0, delta)
    found = supremum(growth_factor(filter), lambda s: s.is_sharp() and s.at_most(limit) is not None)
    bounds = (found.bounds & POSITIVE).floats()
    match found.at_most(limit):
        case True:
            return Finding(Outcome.HOLDS, "A₀ sin²(ξ/2) φ² never exceeds 1 − δ."), bounds
        case False:
            return Finding(Outcome.FAILS, "A₀ sin²(ξ/2) φ² exceeds 1 − δ.", found.peak), bounds
    if found.is_sharp():
        reason = "A₀·sup and 1 − δ are too close to tell apart. Lower δ a little."
        return Finding(Outcome.INCONCLUSIVE, reason), bounds
    return _undecided("A₀ sin²(ξ/2) φ² could not be bounded by 1 − δ", found), bounds


def least_c(A0: float | str, delta: float | str) -> Bounds:
    """The least c with which φ = sinc(cξ) meets Assumption 3. Any c from the upper end on does.

    Bisection is sound because the supremum is attained where ξ ≤ π and cξ ≤ π/2, and so
    decreases with c.
    """
    limit = allowance(A0, delta)
    if limit.lower >= 1:
        return 0.0, 0.0
    # The rule of Remark 2.2.
    lower, upper = 0.0, (Interval.of("1/4") / limit).apply("sqrt").floats()[1]
    guess = _guess_least_c(limit.floats()[0])
    probes = [guess * (1 + 1e-9), guess * (1 - 1e-9)]
    while upper - lower > 1e-8 * upper:
        c = probes.pop() if probes else (lower + upper) / 2
        if lower < c < upper:
            curve = growth_factor(Filter("sinc({}/{}*xi)".format(*c.as_integer_ratio())))
            admissible = _decide(curve, limit, reach=min(4, 2 / c)).at_most(limit)
            if admissible is None:
                break
            lower, upper = (lower, c) if admissible else (c, upper)
    return lower, upper


def growth_factor(filter: Filter) -> Curve:
    """sin²(ξ/2) φ(ξ)²."""
    return Curve.of("(sin(xi/2)*phi)^2", phi=_formulas(filter)[0])


def allowance(A0: float | str, delta: float | str) -> Interval:
    """(1 − δ)/A₀, which Assumption 3 allows for sin²(ξ/2) φ(ξ)²."""
    size = Curve(Constant(A0, "A0").formula.program).at(1)
    margin = Curve(Constant(delta, "delta").formula.program).at(1)
    if size is None or not (size.is_zero() or size.lower > 0):
        raise InputError(f"A0 must be 0 or more, not {A0}. If κa(u) is never positive, take 0.")
    if margin is None or not 0 < margin.lower <= margin.upper < 1:
        raise InputError(
            f"delta must lie strictly between 0 and 1, not {delta}. "
            "Take a lower bound of 1 + κa(u) in that range."
        )
    if size.is_zero():
        return Interval.between(math.inf, math.inf)
    limit = (ONE - margin) / size
    if limit.lower < 1e-300:
        raise InputError(f"A0 / (1 - delta) may be 1e300 at most. Lower A0 = {A0} or delta.")
    return limit


def _guess_least_c(limit: float) -> float:
    """Guesses the least admissible c in floats.

    With y = cξ, Assumption 3 reads c ≥ y / (2 asin(√limit / sinc y)) where that is real.
    """
    y = np.linspace(0, np.pi / 2, 1 << 17)
    sine = math.sqrt(limit) / sinc(y)
    real = (sine > 0) & (sine <= 1)
    return float(np.max(y[real] / (2 * np.arcsin(sine[real])), initial=0))


def _formulas(filter: Filter) -> tuple[Formula, Formula]:
    if not (isinstance(filter.phi, Formula) and isinstance(filter.psi, Formula)):
        raise InputError(
            "Only formulas can be bounded on all of [0, ∞), and this filter is a Python function. "
            "Give it as text, as in Filter('sinc(2*xi)')."
        )
    return filter.phi, filter.psi


def _is_flat(name: str, f: Formula) -> Finding | None:
    """A failure if f(0) ≠ 1 or f′(0) ≠ 0."""
    reasons = (f"{name}(0) is not 1.", f"{name}′(0) is not 0, so no c₀ serves as ξ → 0.")
    for term, reason in zip(Curve.of("1 - f", f=f).coefficients(), reasons, strict=False):
        if 0 not in term:
            return Finding(Outcome.FAILS, reason, 0.0)
    return None


def _is_bounded(name: str, f: Formula) -> Finding:
    size = _decide(Curve.of("f^2", f=f), ONE)
    match size.at_most(ONE):
        case True:
            return Finding(Outcome.HOLDS, f"|{name}| ≤ 1.")
        case False:
            return Finding(Outcome.FAILS, f"|{name}| exceeds 1.", size.peak)
    if size.is_sharp():
        reason = f"|{name}| at ξ = {size.peak:.6g} is too close to 1 to tell which is larger."
        return Finding(Outcome.INCONCLUSIVE, reason)
    return _undecided(f"|{name}| could not be bounded by 1", size)


def _decide(curve: Curve, limit: Interval, reach: float | None = None) -> Supremum:
    return supremum(curve, lambda found: found.at_most(limit) is not None, reach)


def _undecided(problem: str, found: Supremum) -> Finding:
    start, end = found.loosest
    place = "as ξ → ∞" if end == math.inf else f"near ξ = {start:.6g}"
    return Finding(Outcome.INCONCLUSIVE, f"{problem} {place}.")


def _worst(*findings: Finding) -> Finding:
    order = (Outcome.FAILS, Outcome.INCONCLUSIVE, Outcome.HOLDS)
    return min(findings, key=lambda finding: order.index(finding.outcome))
