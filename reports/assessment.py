"""The assessment of a user's method as text, as JSON and as a page."""

import json
import re
import textwrap
from collections.abc import Collection
from dataclasses import asdict
from typing import Any

from qlwcore import Problem
from qlwcore.files.problem_file import as_toml
from reports import error_grid
from reports.content.margins import comparison
from reports.content.numbers import short
from reports.formats.page import render_template
from verification.evidence.observation import Observation, plain
from verification.results import Margin, Outcome
from verification.studies.assess.assessment import Assessment, OnProblem
from verification.studies.assess.claims import CheckOnStep, ClaimOnStep
from verification.studies.assess.orders import Ladder
from verification.studies.assess.stability import StepLimit
from verification.studies.assess.structure import Defect

__all__ = ["as_json", "as_text", "file_names", "files"]

_FORMAT = 1
_CAUTION = "All of this is measured on computed solutions, and is no proof."
_PAGE, _DATA = "index.html", "assessment.json"

Facts = list[tuple[str, str]]


def as_json(found: Assessment) -> dict[str, Any]:
    rough = None if isinstance(found.roughness, str) else found.roughness.orders.values()
    return {
        "order": found.order,
        "uniform_in_K": found.uniform_in_K,
        "step_limit": found.step_limit and asdict(found.step_limit),
        "claims": found.claims,
        "converges": found.converges,
        "meets_order": found.meets_order,
        "local_order": found.local_order,
        "symmetric": found.symmetric,
        "exact_for_kappa_0": found.exact_for_kappa_0,
        "orders_for_rough_data": rough and dict(zip(("H5", "H4", "H3"), rough, strict=True)),
        "is_papers_method": found.is_papers_method,
        "checks": {
            claim.id: {
                check.id: {
                    "outcome": check.outcome,
                    "took_steps": check.took_steps,
                    "reason": _reason(check),
                }
                for check in claim.checks
            }
            for claim in found.checked
        },
        "problems": {each.name: _problem_json(each) for each in found.problems},
        "format": _FORMAT,
    }


def as_text(found: Assessment) -> str:
    lines = [_answer(found), _CAUTION, "", *_lines(_general(found), "")]
    for each in found.problems:
        lines += ["", f"On {each.name}:", *_lines(_findings(each), "  ")]
    lines += ["", "The paper's claims:"]
    for claim in (claim for claim in found.checked if claim.outcome != "not applicable"):
        partly = any(check.outcome == "not applicable" for check in claim.checks)
        note = ", by the checks that apply" if partly and claim.outcome == "holds" else ""
        lines.append(f"  {claim.id} ({claim.label}): {claim.outcome}{note}")
        if claim.outcome != "holds":
            first = next(check for check in claim.checks if check.outcome == claim.outcome)
            lines += _lines([(first.id, _reason(first))], "      ")
    for reason, claims in _not_applicable(found).items():
        lines += ["", f"Not applicable: {', '.join(c.id for c in claims)}.", f"  {reason}"]
    return "\n".join(lines)


def file_names(problems: Collection[str]) -> list[str]:
    stems = (_stem(name, len(problems)) for name in problems)
    return [_PAGE, _DATA, *(f"{stem}.{to}" for stem in stems for to in error_grid.SUFFIXES)]


def files(found: Assessment) -> dict[str, bytes]:
    exhibits = [
        error_grid.exhibit(
            _stem(each.name, len(found.problems)),
            [each.grid, each.papers_grid],
            slope=round(each.global_errors.order or 0) or 2,
        )
        for each in found.problems
    ]
    page = render_template(
        "assessment.html",
        found=found,
        answer=_answer(found),
        caution=_CAUTION,
        general=_general(found),
        problems=list(zip(found.problems, exhibits, strict=True)),
        findings=_findings,
        described=_described,
        reason=_reason,
        not_applicable=_not_applicable(found),
    )
    data = json.dumps(as_json(found), allow_nan=False, indent=1).encode()
    return {_PAGE: page, _DATA: data} | {n: c for each in exhibits for n, c in each.files.items()}


def _stem(name: str, count: int) -> str:
    return "errors" if count == 1 else f"errors-{name}"


def _problem_json(each: OnProblem) -> dict[str, Any]:
    ladder, law = each.global_errors, each.stability.law
    return {
        "order": ladder.order,
        "local_order": each.local_errors.order,
        "modes": each.modes,
        "step_sizes": ladder.step_sizes,
        "errors": list(map(plain, ladder.errors)),
        "uniform_in_K": each.uniform_in_K,
        "step_limit": law and asdict(law),
        "largest_stable_steps": {str(K): tau for K, tau in each.stability.limits.items()},
    }


def _answer(found: Assessment) -> str:
    if not found.converges:
        return "The method is not seen to converge."
    if found.order is not None:
        order = f"The method has order {found.order:.2f}"
    elif all(each.global_errors.is_exact for each in found.problems):
        order = "The method's errors are at round-off"
    else:
        order = "The method converges, but shows no single order"
    if found.meets_order is False:
        order += f", which misses the expected {found.expected_order:g}"
    if found.step_limit:
        return f"{order}. It is not uniform in K: it needs τ ≲ {_law(found.step_limit)}."
    uniform = {True: "It is", False: "It is not", None: "It is open whether it is"}
    return f"{order}. {uniform[found.uniform_in_K]} uniform in K."


def _general(found: Assessment) -> Facts:
    if isinstance(rough := found.roughness, str):
        orders = f"not measured. {rough}"
    else:
        each = (f"{'none' if p is None else _fixed(p)} in {H}" for H, p in rough.orders.items())
        modes = f"K = {rough.modes}" if rough.modes else "τK = 1/4"
        orders = f"{', '.join(each)}, on the paper's model problem with {modes}"
    facts = [("Order for rougher data", orders)]
    if found.filter and found.identity is not None:
        verdicts = {
            Outcome.HOLDS: "The step equals the paper's method with it, to round-off",
            Outcome.FAILS: "The step is not the paper's method with it",
            Outcome.INCONCLUSIVE: "The step could not be compared with the paper's method",
        }
        why = "" if found.identity.outcome is Outcome.HOLDS else f": {_evidence(found.identity)}"
        filter = f"φ = {found.filter.phi}, ψ₁ = {found.filter.psi}"
        facts.append(("Declared filter", f"{filter}. {verdicts[found.identity.outcome]}{why}"))
    return facts


def _findings(each: OnProblem) -> Facts:
    facts = [
        (f"Order for K = {each.modes}", _order(each.global_errors)),
        ("Order of one step", _order(each.local_errors)),
        ("Uniform in K", _uniformity(each)),
        ("Symmetric in time", _defect(each.asymmetry)),
        ("Exact for κ = 0", _defect(each.linear_error)),
    ]
    return facts + [("Counted as a blow-up", text) for text in each.grid.complaints[:1]]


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


def _uniformity(each: OnProblem) -> str:
    found = each.stability
    if law := found.law:
        fitted = [K for K, tau in found.limits.items() if tau]
        modes = f"K from {min(fitted)} to {max(fitted)}"
        return f"no: the largest stable step is about {_law(law)}, measured for {modes}"
    if spoiled := each.grid.spoiled_step():
        return f"no: for τ = {short(spoiled, 3)} the error grows with K. No law was found for that"
    if found.unstable:
        tau = short(found.unstable, 3)
        return f"no: τ = {tau} is unstable for K = {found.modes}. No law was sought"
    if each.uniform_in_K is False:
        return f"no: no stable step was found for K = {found.modes}"
    if each.uniform_in_K is None:
        short_time = "the time is too short for an instability to show"
        return (
            f"open: {'some runs are unstable, too few for a law' if found.limits else short_time}"
        )
    if found.limits:
        return f"yes: the step is limited to about {short(found.limits[found.modes], 2)} for all K"
    return f"yes, as far as K = {max(found.modes, each.grid.errors.modes[-1])}"


def _law(limit: StepLimit) -> str:
    return f"{short(limit.constant, 2)} / K^{limit.exponent:.2f}"


def _defect(defect: Defect) -> str:
    if defect.size is None:
        return f"not measured. {defect.obstacle}"
    return (
        "yes, to round-off"
        if defect.vanishes
        else f"no: off by {short(defect.size, 2)}, relatively"
    )


def _reason(check: CheckOnStep) -> str:
    if isinstance(check.seen, str):
        return check.seen
    if check.outcome != "holds":
        return _evidence(check.seen)
    return (
        "" if check.took_steps else "It tests the declared filter, which the step was seen to use."
    )


def _evidence(seen: Observation) -> str:
    """The first thing that speaks against it."""
    missed = [f"{m.quantity}: {comparison(m)}" for m in seen.margins if not _is_met(m)]
    missed += [f"“{name}” is false" for name, value in seen.values.items() if value is False]
    notes = seen.notes if seen.outcome is Outcome.INCONCLUSIVE or not missed else seen.notes[-1:]
    return "; ".join([*missed[:1], *notes[-2:]])


def _is_met(margin: Margin) -> bool:
    if margin.observed is None:
        return False
    return (margin.observed - margin.limit) * (1 if margin.relation == "≤" else -1) <= 0


def _not_applicable(found: Assessment) -> dict[str, list[ClaimOnStep]]:
    by_reason: dict[str, list[ClaimOnStep]] = {}
    for claim in found.checked:
        if claim.outcome == "not applicable":
            by_reason.setdefault(_reason(claim.checks[0]), []).append(claim)
    return by_reason


def _described(problem: Problem) -> str:
    """Without the keys that an assessment does not use."""
    return re.sub(r"(?m)^(steps|filter|phi|psi|extrapolate) = .*\n", "", as_toml(problem))


def _fixed(order: float) -> str:
    return f"{round(order, 2) + 0.0:.2f}".replace("-", "−")


def _lines(facts: Facts, indent: str) -> list[str]:
    return [textwrap.indent(f"{label}: {value}", indent) for label, value in facts]
