"""The words that the page, report.md and the terminal share."""

from collections.abc import Iterable

from verification.results import CheckResult, ClaimResult, Evidence, Outcome, Results, Role, Verdict

PAPER = "Trigonometric integrators for quasilinear wave equations"
AUTHORS = "L. Gauckler, J. Lu, J. L. Marzuola, F. Rousset and K. Schratz"

MEANINGS = {
    Verdict.PROVED: "Rigorous for all parameters, given the facts that it lists.",
    Verdict.CERTIFIED: "Rigorous for the stated instances only.",
    Verdict.SUPPORTED: "Agrees with measurements. This is not a proof.",
    Verdict.CORRECTED: "The printed form fails on a witness. A corrected form passes.",
    Verdict.INCONCLUSIVE: "A check decided nothing, or a control did not fail.",
    Verdict.REFUTED: "A check fails, and no corrected form passes.",
}
SYMBOLS = dict(zip(Verdict, "■◆●▲?✕", strict=True))
"""They tell the verdicts apart without colour."""

EVIDENCE = {
    Evidence.FORMAL: "checked by Coq",
    Evidence.EXACT: "exact",
    Evidence.ENCLOSED: "enclosed in ball arithmetic",
    Evidence.MEASURED: "measured",
}

HOW_TO_READ = (
    "Every statement is in our own words. A control is the same check with one thing changed; it "
    "must fail, which shows that the check can. A margin is shown as the observed value, then its "
    "limit. Numbers are rounded here, the ends of enclosures too; results.json has all digits."
)
REPLAY = "qlw-report/replay"


def as_required(check: CheckResult) -> bool:
    return check.outcome is (Outcome.FAILS if check.control else Outcome.HOLDS)


def outcome(check: CheckResult) -> str:
    if not check.control or check.outcome is Outcome.INCONCLUSIVE:
        return check.outcome
    return "fails, as it must" if as_required(check) else "holds, but should fail"


def evidence(claim: ClaimResult) -> str:
    """The kinds of evidence among its checks, controls aside."""
    kinds = {check.evidence for check in claim.checks if not check.control}
    return ", ".join(kind for kind in Evidence if kind in kinds)


def role(check: CheckResult) -> str:
    return "Check" if check.role is Role.SUPPORT else check.role.title()


def command(results: Results, claim: ClaimResult | None = None) -> str:
    """What repeats the run, or one claim of it. It leaves the report that is being read alone."""
    chosen = [claim] if claim else results.claims if results.not_run else []
    options = f"--effort {results.effort} --seed {results.seed}"
    engine = [] if results.engine == "compiled" else [f"--engine {results.engine}"]
    return " ".join(["qlw verify", *(c.id for c in chosen), options, *engine, "--out", REPLAY])


def circumstances(results: Results) -> dict[str, str]:
    made_by = results.environment
    facts = {
        "Settings": f"{results.effort} effort, seed {results.seed}, {results.engine} engine",
        "Not run": ", ".join(results.not_run),
        "Software": f"qlw {made_by.version}, commit {made_by.commit or 'unknown'}",
        "Platform": f"Python {made_by.python} on {made_by.platform}",
        "Packages": ", ".join(f"{name} {number}" for name, number in made_by.packages.items()),
    }
    return {name: text for name, text in facts.items() if text}


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def listed(words: Iterable[str]) -> str:
    """Like "a, b and c"."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last
