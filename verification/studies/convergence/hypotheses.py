"""The hypotheses of the theorems, for one problem and its finest run."""

from dataclasses import dataclass

from qlwcore import Filter, Problem, Solution
from qlwcore.solver import coverage, doubts
from verification.filters import Finding, check_filter
from verification.results import Outcome
from verification.studies.convergence.refinement import Refinement

# The assumptions need one δ for both of their bounds, and every smaller δ is a lower bound too.
_SMALL_DELTA = 1e-3

# In H² × H¹, the modes beyond K of a function in H⁵ × H⁴ fall like K⁻³.
_LEAST_ORDER_OF_H5 = 3 - 0.25


@dataclass(frozen=True)
class Hypothesis:
    """One hypothesis of the theorems. Unless it is `rigorous`, its outcome rests on runs."""

    key: str
    subject: str
    outcome: Outcome
    reason: str
    rigorous: bool = False

    @property
    def verdict(self) -> str:
        if self.rigorous or self.outcome is Outcome.INCONCLUSIVE:
            return str(self.outcome)
        return "appears to hold" if self.outcome is Outcome.HOLDS else "appears to fail"


def of_filter(filter: Filter, A0: float, delta: float) -> list[Hypothesis]:
    """Assumptions 1 to 3. The third is decided rigorously, but for an A₀ that is only observed."""
    small = min(delta, _SMALL_DELTA) if delta > 0 else _SMALL_DELTA
    found = check_filter(filter, max(A0, 0), small)
    first, second, third = found.assumptions.values()
    growth = max(A0, 0) * found.sup[1]
    if third.outcome is Outcome.HOLDS and delta > 0:
        largest = min(delta, 1 - growth)
        reason = f"A₀ sin²(ξ/2) φ² stays below about {growth:.3g}, so any δ < {largest:.3g} serves."
    else:
        reason = f"{_reason(third)} Here A₀ = {max(A0, 0):.4g} and δ = {small:.3g}."
    return [
        Hypothesis("1", "Assumption 1 (bounded filters)", first.outcome, _reason(first), True),
        Hypothesis("2", "Assumption 2 (ψ₁ = sinc·φ)", second.outcome, _reason(second), True),
        Hypothesis("3", "Assumption 3 (a strong enough filter)", third.outcome, reason),
    ]


def of_solution(finest: Solution, space: Refinement) -> Hypothesis:
    """Assumption 4."""

    def hypothesis(outcome: Outcome, reason: str) -> Hypothesis:
        return Hypothesis("4", "Assumption 4 (a regular solution)", outcome, reason)

    problem = finest.problem
    if finest.breakdown:
        return hypothesis(Outcome.FAILS, f"The finest run broke down. {finest.breakdown}")
    for spectrum in problem.initial.spectra(problem.equation, problem.grid.modes):
        if spectrum.flaw:
            return hypothesis(Outcome.FAILS, spectrum.flaw)
    for check in (doubts.too_few_modes, doubts.too_few_steps):
        if doubt := check(problem, finest.state, finest.time):
            return hypothesis(Outcome.INCONCLUSIVE, doubt)
    resolved = space.rungs and space.rungs[-1].is_round_off
    decay = space.running_orders[-1] if space.rungs else None
    if not (resolved or (decay or 0) >= _LEAST_ORDER_OF_H5):
        reason = "At the end, added modes are not seen to fall like K⁻³, as they do in H⁵ × H⁴."
        return hypothesis(Outcome.INCONCLUSIVE, reason)
    reason = "1 + κa(u) stays positive, and the first and last states decay as in H⁵ × H⁴."
    return hypothesis(Outcome.HOLDS, reason)


def of_equation(problem: Problem) -> Hypothesis:
    def hypothesis(outcome: Outcome, reason: str) -> Hypothesis:
        return Hypothesis("equation", "Smooth a and g, on a line", outcome, reason)

    equation = problem.equation
    if reasons := coverage.equation_outside(problem):
        return hypothesis(
            Outcome.FAILS if equation.dimensions > 1 else Outcome.INCONCLUSIVE,
            f"The theorems do not cover this equation: {'; '.join(reasons)}. So the method's "
            "order is observed, not proved.",
        )
    if not equation.has_only_formulas:
        return hypothesis(Outcome.INCONCLUSIVE, "A Python callable may not be smooth.")
    is_papers = coverage.has_papers_form(equation)
    theorem = coverage.PAPERS_THEOREM if is_papers else coverage.OUR_THEOREM
    reason = f"Neither has a kink or a jump. {theorem} covers this equation."
    return hypothesis(Outcome.HOLDS, " ".join(filter(None, [reason, coverage.granted(equation)])))


def _reason(finding: Finding) -> str:
    witness = "" if finding.witness is None else f" Witness: ξ = {finding.witness:.6g}."
    return finding.reason + witness
