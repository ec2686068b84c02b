"""An assessment in sentences."""

import math
import textwrap

from reports.content.margins import comparison, is_met
from reports.content.numbers import short
from verification.evidence.observation import Observation
from verification.results import Margin, Outcome
from verification.studies.assess.growth import Resonance
from verification.studies.assess.ladder import Ladder
from verification.studies.assess.orders import Convergence, OrderDefect
from verification.studies.assess.results import Assessment, OnProblem
from verification.studies.assess.roughness import Roughness
from verification.studies.assess.stability import Stability, StepLimit
from verification.studies.assess.standing import CheckOnStep, ClaimOnStep
from verification.studies.assess.structure import Defect

CAUTION = "All of this is measured on computed solutions, and is no proof."

_BLOW_UPS = ("finite on every rung", "every run stays finite")
"""How the checks' statements end that a blow-up makes false."""

Facts = list[tuple[str, str]]


def as_text(*methods: Assessment) -> str:
    if methods[1:]:
        return "\n\n".join(f"== {each.method} ==\n{as_text(each)}" for each in methods)
    (found,) = methods
    lines = [
        answer(found),
        CAUTION,
        *(["", *_lines(facts, "")] if (facts := general(found)) else []),
    ]
    for each in found.problems:
        if facts := findings(each):
            lines += ["", f"On {each.name}:", *_lines(facts, "  ")]
    if applicable := [claim for claim in found.checked or () if claim.outcome != "not applicable"]:
        lines += ["", "The paper's claims:"]
    for claim in applicable:
        partly = any(check.outcome == "not applicable" for check in claim.checks)
        note = ", by the checks that apply" if partly and claim.outcome == "holds" else ""
        lines.append(f"  {claim.id} ({claim.label}): {claim.outcome}{note}")
        if claim.outcome != "holds":
            first = next(check for check in claim.checks if check.outcome == claim.outcome)
            lines += _lines(
                [("Tested", first.description), ("Seen", reason(first, found))], " " * 6
            )
    for why, claims in not_applicable(found).items():
        lines += ["", f"Not applicable: {', '.join(c.id for c in claims)}.", f"  {why}"]
    return "\n".join(lines)


def answer(found: Assessment) -> str:
    if found.converges is False:
        return "The method is not seen to converge."
    sentences = _about_order(found) if found.converges else []
    if any(each.stability for each in found.problems):
        sentences.append(_about_uniformity(found))
    return " ".join(sentences) or "Neither the order nor the stability was measured."


def _about_order(found: Assessment) -> list[str]:
    if found.order is not None:
        order = f"For a fixed K the method has order {found.order:.2f}"
    elif all(each.is_exact for each in found.convergence):
        order = "The method's errors are at round-off"
    else:
        order = "The method converges, but shows no single order"
    if found.defect:
        order += f", but {_lower_term(found.defect)}"
    if found.meets_order is False:
        order += f", which misses the expected {found.expected_order:g}"
    return [f"{order}."]


def _about_uniformity(found: Assessment) -> str:
    if found.step_limit:
        return f"It is not uniform in K: it needs τ ≲ {_law(found.step_limit)}."
    why = f": {_resonance(found.growth)}" if found.growth else ""
    if found.uniform_in_K is None:
        return f"It is open whether it is uniform in K{why}."
    if not found.uniform_in_K:
        return f"It is not uniform in K{why}."
    if isinstance(rough := found.roughness, Roughness) and rough.modes:
        space, order = next(iter(rough.orders.items()))
        if order is not None:
            where = f"for data in {space} and K = {rough.modes}"
            return f"It is stable uniformly in K; {where} its order is {order:.1f}."
    return "It is stable uniformly in K; its order may be lower where τK is large."


def general(found: Assessment) -> Facts:
    facts = []
    if isinstance(rough := found.roughness, str):
        facts.append(("Order for rougher data", f"not measured. {rough}"))
    elif rough:
        each = (f"{'none' if p is None else _fixed(p)} in {H}" for H, p in rough.orders.items())
        where = "the paper's model problem" if rough.is_on_the_model else "the problem's equation"
        modes = f"K = {rough.modes}" if rough.modes else "as many modes as steps"
        facts.append(("Order for rougher data", f"{', '.join(each)}, on {where} with {modes}"))
    if found.filter and found.identity is not None:
        verdicts = {
            Outcome.HOLDS: "The step equals the paper's method with it, to round-off",
            Outcome.FAILS: "The step is not the paper's method with it",
            Outcome.INCONCLUSIVE: "The step could not be compared with the paper's method",
        }
        why = "" if found.identity.outcome is Outcome.HOLDS else f". {_evidence(found.identity)}"
        filter = f"φ = {found.filter.phi}, ψ₁ = {found.filter.psi}"
        facts.append(("Declared filter", f"{filter}. {verdicts[found.identity.outcome]}{why}"))
    return facts


def findings(each: OnProblem) -> Facts:
    facts = []
    if errors := each.global_errors:
        facts.append((f"Order for K = {each.modes}", _global_order(errors)))
        if errors.gaps:
            facts.append(("Limit for τ → 0", _limit(errors)))
    if each.local_errors:
        facts.append(("Order of one step", _order(each.local_errors)))
    if each.stability:
        facts.append(("Uniform in K", _uniformity(each, each.stability)))
    if each.asymmetry and each.linear_error:
        facts.append(("Symmetric in time", _defect(each.asymmetry)))
        facts.append(("Exact for κ = 0", _defect(each.linear_error)))
    if each.runs:
        best = min(each.runs, key=lambda run: run.error)
        calls = f"{best.cost.calls:,} calls of the force"
        if best.cost.operator_calls:
            calls += f", {best.cost.operator_calls:,} of its linear operators"
        error = f"{short(best.error, 3)}, for {calls} and {short(best.cost.seconds, 2)} s"
        if math.isinf(best.error):
            error = f"none: all runs blow up, with up to {each.runs[-1].steps:,} steps"
        facts.append((f"Least error for K = {best.modes}", error))
    if each.grid and each.grid.errors.complaints:
        facts.append(("Counted as a blow-up", each.grid.errors.complaints[0]))
    return facts


def _global_order(found: Convergence) -> str:
    if not found.is_consistent:
        return "none: the runs tend to something that is not the solution"
    return _order(found.leading) + (f", but {_lower_term(found.defect)}" if found.defect else "")


def _lower_term(defect: OrderDefect) -> str:
    cause = " (as from rounded coefficients)" if defect.is_negligible else ""
    return f"a term of order {defect.order}{cause} leads for τ below {short(defect.below, 2)}"


def _limit(found: Convergence) -> str:
    gaps = (f"{short(gap, 2)} for K = {K}" for K, gap in found.gaps.items() if gap < float("inf"))
    meaning = (
        "So the method has its own discretisation in space. Its order is measured against its "
        "own limit, and errors against our flow level off"
        if found.is_consistent
        else "That gap is not seen to close"
    )
    return f"it is off our flow by at most {', '.join(gaps)}. {meaning}"


def _order(ladder: Ladder) -> str:
    if ladder.order is not None:
        return f"{ladder.order:.3f} ± {max(ladder.fit.spread, ladder.fit.uncertainty, 1e-3):.3f}"
    if ladder.is_exact:
        return "none to measure, since the errors are at round-off"
    last = ladder.errors[-1], ladder.step_sizes[-1]
    if ladder.fit.obstacle == "blown up":
        return f"none: the run blows up even for τ = {short(last[1], 3)}"
    running = ", ".join(map(_fixed, ladder.fit.running)) or "too few"
    return "none: the error is {} for τ = {}, and the running orders are {}".format(
        *(short(number, 3) for number in last), running
    )


def _uniformity(each: OnProblem, found: Stability) -> str:
    suspect = found.growth.suspect
    if law := found.law:
        fitted = [K for K, tau in found.limits.items() if tau]
        modes = f"K from {min(fitted)} to {max(fitted)}"
        return f"no: the largest stable step is about {_law(law)}, measured for {modes}"
    if suspect and found.resonant:
        K, tau = found.resonant
        return f"no: {_resonance(suspect)}. That spoils the run with K = {K}, τ = {short(tau, 3)}"
    if each.grid and (spoiled := each.grid.spoiled_step()):
        return f"no: for τ = {short(spoiled, 3)} the error grows with K. No law was found for that"
    if found.unstable:
        step = short(found.unstable, 3)
        return f"no: τ = {step} is unstable for K = {found.modes}. No law was sought"
    if each.uniform_in_K is False:
        return f"no: no stable step was found for K = {found.modes}"
    if suspect:
        return f"open: {_resonance(suspect)}. No run within reach confirms it"
    if not found.growth.is_measured:
        return "open: the step breaks down where τω is large"
    if each.uniform_in_K is None and found.limits:
        return "open: some runs are unstable, too few for a law"
    if each.uniform_in_K is None:
        return "open: the time is too short for an instability to show"
    if found.limits:
        return f"yes: the step is limited to about {short(max(found.limits.values()), 2)} for all K"
    return f"yes: no wave grows in one step, and runs are stable as far as K = {found.modes}"


def _resonance(found: Resonance) -> str:
    percent = short(100 * found.size, 2)
    return f"waves near τω = {found.tau_omega:.2f} grow by {percent}% a step, however short it is"


def _law(limit: StepLimit) -> str:
    return f"{short(limit.constant, 2)} / K^{limit.exponent:.2f}"


def _defect(defect: Defect) -> str:
    if defect.size is None:
        return f"not measured. {defect.obstacle}"
    if defect.size <= defect.roundoff:
        return "yes, to round-off"
    size = short(defect.size, 2)
    return f"yes, to {size}" if defect.vanishes else f"no: off by {size}, relatively"


def reason(check: CheckOnStep, found: Assessment) -> str:
    """What happened in a check, or why it does not apply."""
    if isinstance(check.seen, str):
        return check.seen
    if check.outcome != "holds":
        return _evidence(check.seen, found.step_limit)
    return (
        "" if check.took_steps else "It tests the declared filter, which the step was seen to use."
    )


def _evidence(seen: Observation, limit: StepLimit | None = None) -> str:
    """The first thing that speaks against it."""
    untrue = [name for name, value in seen.values.items() if value is False]
    missed = [_missed(margin) for margin in seen.margins if not is_met(margin)]
    missed += [f"It is not so that {name}." for name in untrue]
    if any(name.endswith(_BLOW_UPS) for name in untrue):
        cause = f", but the method needs τ ≲ {_law(limit)} on the problems above" if limit else ""
        missed = [f"Some of the runs blow up. The claim allows any τK{cause}."]
    notes = seen.notes if seen.outcome is Outcome.INCONCLUSIVE or not missed else seen.notes[-1:]
    return " ".join([*missed[:1], *notes[-2:]])


def _missed(margin: Margin) -> str:
    """A margin's quantity is named "CASE: WHAT", or "WHAT" alone."""
    case, _, what = margin.quantity.rpartition(": ")
    if what == "growth exponent" and margin.observed is not None:
        power = short(margin.observed, 2)
        return f"For {case} the ratio does not stay bounded: it grows with the exponent {power}."
    return f"{f'For {case} the' if case else 'The'} measured {what} is {comparison(margin)}."


def not_applicable(found: Assessment) -> dict[str, list[ClaimOnStep]]:
    by_reason: dict[str, list[ClaimOnStep]] = {}
    for claim in found.checked or ():
        if claim.outcome == "not applicable":
            by_reason.setdefault(reason(claim.checks[0], found), []).append(claim)
    return by_reason


def _fixed(order: float) -> str:
    return f"{round(order, 2) + 0.0:.2f}".replace("-", "−")


def _lines(facts: Facts, indent: str) -> list[str]:
    return [textwrap.indent(f"{label}: {value}", indent) for label, value in facts]
