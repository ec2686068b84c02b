"""The answer on the first screen. Every sentence follows from the verdicts.

Our own claims are never counted with the paper's, and the kinds of findings are never added up.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from reports.content.phrases import MEANINGS, counted, listed, meaning, standing, words
from verification.claims.paper import PAPER
from verification.evidence.verdicts import is_proved_in_coq, weakness
from verification.results import ClaimResult, Kind, Paper, Results, Verdict

__all__ = ["KINDS", "Headline", "headline", "subject"]

KINDS: tuple[Kind | None, ...] = (*get_args(Kind), None)


@dataclass(frozen=True)
class Alert:
    text: str
    claim: str | None = None


@dataclass(frozen=True)
class Tally:
    verdict: Verdict
    name: str
    meaning: str
    count: int
    formal: int
    """How many of them have formal evidence."""


@dataclass(frozen=True)
class Headline:
    scope: str | None
    """What an incomplete run left out. It goes before all else."""
    answer: str
    tone: Literal["good", "warn", "bad"]
    corrections: tuple[str, ...]
    """The corrected form of each theorem that has one. These may hold TeX."""
    reasons: tuple[str, ...]
    coq: str | None
    """What Coq checked, or why it did not."""
    cautions: tuple[str, ...]
    """What a reader must not assume."""
    alerts: tuple[Alert, ...]
    """Everything that makes the run fail."""
    findings: str
    beyond: str | None
    tallies: tuple[Tally, ...]


def subject(results: Results) -> Paper:
    return results.subject or PAPER


def headline(results: Results) -> Headline:
    paper = subject(results)
    theorems = [claim for claim in results.paper if claim.id in paper.theorems]
    corrected = [theorem for theorem in theorems if theorem.verdict is Verdict.CORRECTED]
    scope = _scope(results)
    refuted = any(claim.verdict is Verdict.REFUTED for claim in results.paper)
    complete = not scope and len(theorems) == len(paper.theorems)
    answer = _answer(theorems, len(paper.theorems)) if paper.theorems else _count(results)
    return Headline(
        scope=scope,
        answer=answer + ("" if results.holds else " The run as a whole does not pass."),
        tone="bad" if refuted else "good" if complete and results.holds else "warn",
        corrections=tuple(
            f"The correction of {t.label}: {t.correction.corrected}"
            for t in corrected
            if t.correction
        ),
        reasons=(*_strength(theorems), *_foundations(theorems, results), *_sensitivity(results)),
        coq=_coq(results),
        cautions=_cautions(results),
        alerts=_alerts(results),
        findings=_findings(results),
        beyond=_beyond(results),
        tallies=_tallies(results.paper),
    )


def _scope(results: Results) -> str | None:
    missing = [id for id in results.not_run if id not in results.beyond]
    share = f"{len(results.paper)} of {len(results.paper) + len(missing)} claims of the paper"
    if missing:
        how = "it was interrupted after" if results.interrupted else "it checked"
        return f"This is a partial run: {how} {share}."
    if results.not_run:
        return "This is a partial run: it left out claims beyond the paper."
    if results.interrupted:
        pending = "Coq was" if results.wrong_integrators else "the wrong integrators were"
        pending = "it was" if results.own_claims else pending
        return f"This is a partial run: it was interrupted before {pending} done."
    return None


def _answer(theorems: list[ClaimResult], total: int) -> str:
    if not theorems:
        return f"This run did not check the main {'theorem' if total == 1 else 'theorems'}."
    if len(theorems) == total == 2 and all(_predicate(t) == _HOLDS_UP for t in theorems):
        return "Both theorems hold up under our checks."
    sentences = [f"{theorem.label} {_predicate(theorem)}." for theorem in theorems]
    if missing := total - len(theorems):
        others = "theorem was" if missing == 1 else "theorems were"
        sentences.append(f"The other {others} not checked.")
    return " ".join(sentences)


def _count(results: Results) -> str:
    """The answer for a paper that names no main theorem."""
    parts = [f"{tally.count} {tally.name}" for tally in _tallies(results.paper) if tally.count]
    return f"Of the paper's claims, we find {listed(parts)}." if parts else "No claim was checked."


_HOLDS_UP = "holds up under our checks"
_AS_PRINTED = {
    "error": "is false as printed",
    "discrepancy": "cannot be reproduced as printed",
    "clarification": "needs a clarification",
    None: "needs a correction",
}


def _predicate(theorem: ClaimResult) -> str:
    if not theorem.verdict.holds:
        return f"is {theorem.verdict} in this run"
    weakest = theorem.rests_on.verdict
    if is_proved_in_coq(theorem):
        state = "is proved in Coq"
    elif weakest and not weakest.holds:
        state = f"passes its checks, but rests on a claim that is {weakest}"
    elif theorem.rests_on.not_run:
        state = "passes its checks, but rests on claims that were not run"
    else:
        state = _HOLDS_UP
    if theorem.verdict is Verdict.CORRECTED:
        return f"{_AS_PRINTED[theorem.kind]}; its corrected form {state}"
    return state


def _strength(theorems: list[ClaimResult]) -> list[str]:
    explanations = {
        Verdict.SUPPORTED: "the errors behave as stated, which is measurement and not proof",
        Verdict.CERTIFIED: "rigorous for the stated instances, and no proof beyond them",
        Verdict.PROVED: "rigorous, given the facts taken for granted",
    }
    sentences = []
    for verdict, explanation in explanations.items():
        names = [
            f"the corrected {theorem.label}" if theorem.strength else theorem.label
            for theorem in theorems
            if (theorem.strength or theorem.verdict) is verdict and not is_proved_in_coq(theorem)
        ]
        if names:
            text = f"{listed(names)} {'is' if len(names) == 1 else 'are'} {verdict}: {explanation}."
            sentences.append(text[0].upper() + text[1:])
    return sentences


def _foundations(theorems: list[ClaimResult], results: Results) -> list[str]:
    ran = {claim.id: claim for claim in results.claims}
    used = {id for theorem in theorems for id in (*theorem.uses, *theorem.rests_on.not_run)}
    while further := {id for known in used & ran.keys() for id in ran[known].uses} - used:
        used |= further
    used -= {theorem.id for theorem in theorems}
    if not used & ran.keys():
        return []
    tallies = _tallies(ran[id] for id in used & ran.keys())
    parts = [f"{tally.count} {tally.name}" for tally in tallies if tally.count]
    parts += [f"{len(used - ran.keys())} not run"] if used - ran.keys() else []
    return [f"Of the claims that the paper's argument uses, we find {listed(parts)}."]


def _sensitivity(results: Results) -> list[str]:
    if not (tried := results.wrong_integrators):
        return []
    caught = sum(bool(wrong.caught_by) for wrong in tried)
    return [f"The checks catch {caught} of {len(tried)} integrators that are wrong on purpose."]


def _coq(results: Results) -> str | None:
    if not (coq := results.coq):
        return None
    if left_out := sum(bool(claim.formal_not_run) for claim in results.claims):
        whose = f"The Coq proofs that bear on {counted(left_out, 'claim')} were not checked"
        return f"{whose}, so they count for nothing here. {coq.message}"
    formal = counted(sum(bool(claim.formal_proofs) for claim in results.claims), "claim")
    if not any(claim.formal_proofs for claim in results.claims):
        return f"Coq {coq.coq} built the sources, but no claim counts as proved. {coq.message}"
    rechecked = ", and so does coqchk" if coq.rechecked else ""
    return f"Coq {coq.coq} accepts the proofs of {formal}, built from source{rechecked}."


def _cautions(results: Results) -> tuple[str, ...]:
    proofs = "The paper's own proofs were not checked: we check its statements, in our own ways."
    statements = subject(results).coq_statements if results.coq else ""
    return (proofs, statements) if statements else (proofs,)


def _alerts(results: Results) -> tuple[Alert, ...]:
    failing = [claim for claim in results.claims if not claim.verdict.holds]
    missed = [wrong for wrong in results.wrong_integrators if not wrong.caught_by]
    ours = dict.fromkeys(results.beyond, ", which is no claim of the paper,")
    return (
        *(
            Alert(f"{c.label} ({c.title}){ours.get(c.id, '')} is {c.verdict}.", c.id)
            for c in failing
        ),
        *(Alert(f"No check caught the wrong integrator “{words(wrong.id)}”.") for wrong in missed),
    )


def _findings(results: Results) -> str:
    stated = [claim for claim in results.paper if claim.correction]
    kinds = Counter(claim.kind for claim in stated if claim.verdict is Verdict.CORRECTED)
    sentences = {
        "error": f"We find {counted(kinds['error'], 'error')} in the printed text.",
        "discrepancy": f"We cannot reproduce {counted(kinds['discrepancy'], 'experiment')} from "
        "what is printed.",
        "clarification": "The text needs a clarification in "
        f"{counted(kinds['clarification'], 'place')}, where a reader would supply the "
        "missing words.",
        None: f"This run records {counted(kinds[None], 'correction')} without saying which are "
        "errors and which only clarify.",
    }
    found = [sentences[kind] for kind in KINDS if kinds[kind]]
    if unconfirmed := [claim.label for claim in stated if claim.verdict is not Verdict.CORRECTED]:
        found.append(f"This run does not confirm the finding on {listed(unconfirmed)}.")
    return " ".join(found) or "No claim in this run comes with a correction."


def _beyond(results: Results) -> str | None:
    if not results.conjectures:
        return None
    parts = [f"{t.count} {t.name}" for t in _tallies(results.conjectures) if t.count]
    return f"Our claims beyond the paper, counted apart: {listed(parts)}."


def _tallies(claims: Iterable[ClaimResult]) -> tuple[Tally, ...]:
    """Counts the claims by verdict, and the corrected ones by kind."""
    groups: dict[str, list[ClaimResult]] = {}
    for claim in sorted(claims, key=lambda claim: KINDS.index(claim.kind)):
        groups.setdefault(standing(claim), []).append(claim)
    tallies = [
        Tally(
            own[0].verdict, name, meaning(own[0]), len(own), sum(bool(c.formal_proofs) for c in own)
        )
        for name, own in groups.items()
    ]
    absent = set(Verdict) - {tally.verdict for tally in tallies}
    tallies += [Tally(verdict, verdict.value, MEANINGS[verdict], 0, 0) for verdict in absent]
    return tuple(sorted(tallies, key=lambda tally: weakness(tally.verdict)))
