"""From the outcomes of checks to the verdict on a claim."""

from collections.abc import Iterable, Sequence, Set

from verification.results import WHOLE, CheckResult, ClaimResult, Outcome, Role, Verdict


def verdict(parts: Iterable[str], checks: Sequence[CheckResult]) -> Verdict:
    """The verdict on the claim as it is printed."""
    stated = verdict_as_stated(parts, checks)
    if stated.holds and any(check.role is Role.WITNESS for check in checks):
        return Verdict.CORRECTED
    return stated


def verdict_as_stated(parts: Iterable[str], checks: Sequence[CheckResult]) -> Verdict:
    """The verdict on the form that the checks test: for a corrected claim, the corrected form."""
    outcomes = {check.outcome for check in checks if not check.control}
    control_outcomes = {check.outcome for check in checks if check.control}
    if Outcome.FAILS in outcomes:
        return Verdict.REFUTED
    if outcomes != {Outcome.HOLDS} or control_outcomes != {Outcome.FAILS}:
        return Verdict.INCONCLUSIVE
    if covers({check.proves for check in checks if check.role is Role.PROOF}, parts):
        return Verdict.PROVED
    if any(check.role is Role.CERTIFICATE for check in checks):
        return Verdict.CERTIFIED
    return Verdict.SUPPORTED


def covers(proved: Set[str | None], parts: Iterable[str]) -> bool:
    """Whether proofs of these parts make a proof of the statement."""
    return WHOLE in proved or bool(proved and proved >= set(parts))


def is_proved_in_coq(claim: ClaimResult) -> bool:
    """Formal checks alone prove it, or its corrected form. That rests on no other verdict."""
    proved = {check.proves for check in claim.formal_checks if check.proves}
    return (claim.strength or claim.verdict) is Verdict.PROVED and covers(proved, claim.parts)


def weakness(verdict: Verdict) -> int:
    return list(Verdict).index(verdict)
