"""The answer on the first screen. Every sentence follows from the verdicts."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from reports.content.phrases import counted, listed
from verification.results import ClaimResult, Results, Verdict

__all__ = ["THEOREMS", "Headline", "headline"]

THEOREMS = ("time-error", "full-error")


@dataclass(frozen=True)
class Alert:
    text: str
    claim: str | None = None


@dataclass(frozen=True)
class Headline:
    scope: str | None
    """What an incomplete run left out. It goes before all else."""
    answer: str
    tone: Literal["good", "warn", "bad"]
    reasons: tuple[str, ...]
    alerts: tuple[Alert, ...]
    """Everything that makes the run fail."""
    findings: str
    counts: dict[Verdict, int]


def headline(results: Results) -> Headline:
    theorems = [claim for claim in results.claims if claim.id in THEOREMS]
    scope, counts = _scope(results), Counter(claim.verdict for claim in results.claims)
    complete = not scope and len(theorems) == len(THEOREMS)
    return Headline(
        scope=scope,
        answer=_answer(theorems) + ("" if results.holds else " The run as a whole does not pass."),
        tone="bad" if counts[Verdict.REFUTED] else "good" if complete and results.holds else "warn",
        reasons=(*_strength(theorems), *_foundations(theorems, results), *_sensitivity(results)),
        alerts=_alerts(results),
        findings=_findings(results),
        counts={verdict: counts[verdict] for verdict in Verdict},
    )


def _scope(results: Results) -> str | None:
    share = f"{len(results.claims)} of {len(results.claims) + len(results.not_run)} claims"
    if results.interrupted and not results.not_run:
        return "This is a partial run: it was interrupted before the wrong integrators were done."
    if results.interrupted:
        return f"This is a partial run: it was interrupted after {share}."
    return f"This is a partial run: it checked {share}." if results.not_run else None


def _answer(theorems: list[ClaimResult]) -> str:
    if not theorems:
        return "This run did not check the two theorems."
    by_state: dict[tuple[str, str], list[str]] = {}
    for theorem in theorems:
        by_state.setdefault(_state(theorem), []).append(theorem.label)
    if len(theorems) == 1:
        by_state["was not checked", ""] = ["The other theorem"]
    return " ".join(
        f"{labels[0]} {singular}." if len(labels) == 1 else f"Both theorems {plural}."
        for (singular, plural), labels in by_state.items()
    )


def _state(theorem: ClaimResult) -> tuple[str, str]:
    """A predicate in the singular and in the plural."""
    weakest = theorem.rests_on.verdict
    if not theorem.verdict.holds:
        return f"is {theorem.verdict} in this run", f"are {theorem.verdict} in this run"
    if theorem.verdict is Verdict.CORRECTED:
        return "needs a correction", "need a correction"
    if weakest and not weakest.holds:
        but = f"a claim that is {weakest}"
    elif theorem.rests_on.not_run:
        but = "claims that were not run"
    else:
        return "holds up under our checks", "hold up under our checks"
    return f"passes its checks, but rests on {but}", f"pass their checks, but rest on {but}"


def _strength(theorems: list[ClaimResult]) -> list[str]:
    explanations = {
        Verdict.SUPPORTED: "the errors behave as stated, which is measurement and not proof",
        Verdict.CERTIFIED: "rigorous for the stated instances, and no proof beyond them",
        Verdict.PROVED: "rigorous, given the facts taken for granted",
    }
    return [
        f"{listed(labels)} {'is' if len(labels) == 1 else 'are'} {verdict}: {explanation}."
        for verdict, explanation in explanations.items()
        if (labels := [theorem.label for theorem in theorems if theorem.verdict is verdict])
    ]


def _foundations(theorems: list[ClaimResult], results: Results) -> list[str]:
    ran = {claim.id: claim for claim in results.claims}
    used = {id for theorem in theorems for id in (*theorem.uses, *theorem.rests_on.not_run)}
    while further := {id for known in used & ran.keys() for id in ran[known].uses} - used:
        used |= further
    used -= {theorem.id for theorem in theorems}
    if not used & ran.keys():
        return []
    counts = Counter(ran[id].verdict.value if id in ran else "not run" for id in used)
    parts = [f"{counts[state]} {state}" for state in (*Verdict, "not run") if counts[state]]
    return [f"Of the claims that the paper's argument uses, we find {listed(parts)}."]


def _sensitivity(results: Results) -> list[str]:
    if not (tried := results.wrong_integrators):
        return []
    caught = sum(bool(wrong.caught_by) for wrong in tried)
    return [f"The checks catch {caught} of {len(tried)} integrators that are wrong on purpose."]


def _alerts(results: Results) -> tuple[Alert, ...]:
    failing = [claim for claim in results.claims if not claim.verdict.holds]
    missed = [wrong for wrong in results.wrong_integrators if not wrong.caught_by]
    return (
        *(Alert(f"{c.label} ({c.id}) is {c.verdict}.", c.id) for c in failing),
        *(Alert(f"No check caught the wrong integrator {wrong.id}.") for wrong in missed),
    )


def _findings(results: Results) -> str:
    stated = [claim for claim in results.claims if claim.correction]
    confirmed = [claim for claim in stated if claim.verdict is Verdict.CORRECTED]
    sentences = []
    if confirmed:
        sentences.append(
            f"The printed text needs a correction in {counted(len(confirmed), 'place')}."
        )
        if not any(claim.id in THEOREMS for claim in stated):
            sentences.append("The corrections leave the two theorems as they are.")
    if unconfirmed := len(stated) - len(confirmed):
        sentences.append(f"This run does not confirm {counted(unconfirmed, 'stated correction')}.")
    return " ".join(sentences) or "No claim in this run comes with a correction."
