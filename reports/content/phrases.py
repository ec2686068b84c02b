"""The words that the page, report.md and the terminal share."""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence

from verification.evidence.coq.toolchain import INSTALL
from verification.evidence.verdicts import is_proved_in_coq, weakness
from verification.results import (
    CheckResult,
    ClaimResult,
    Environment,
    Evidence,
    Outcome,
    Results,
    Role,
    Source,
    Verdict,
)

MEANINGS = {
    Verdict.PROVED: "Rigorous for all parameters, given the facts that it lists.",
    Verdict.CERTIFIED: "Rigorous for the stated instances only.",
    Verdict.SUPPORTED: "Agrees with measurements. This is not a proof.",
    Verdict.CORRECTED: "The printed form fails on a witness. A corrected form passes.",
    Verdict.INCONCLUSIVE: "A check decided nothing, or a control did not fail.",
    Verdict.REFUTED: "A check fails, and no corrected form passes.",
}
KINDS = {
    "error": "False as printed, on a computed witness. A corrected form passes.",
    "discrepancy": "We cannot reproduce it from what is printed. A changed form passes.",
    "clarification": "A reader would supply the missing words. With them it passes.",
}
FINDING = {
    "discrepancy": ("What we find", "What fits"),
    "clarification": ("Read literally", "What to supply"),
}
"""The headings of a finding's two parts, where they are not those of an error."""
SYMBOLS = dict(zip(Verdict, "■◆●▲?✕", strict=True))
"""The marks that tell the verdicts apart without colour."""

EVIDENCE = {
    Evidence.FORMAL: "checked by Coq",
    Evidence.EXACT: "exact",
    Evidence.ENCLOSED: "enclosed in ball arithmetic",
    Evidence.MEASURED: "measured",
}

HOW_TO_READ = (
    "Every statement is our summary of the paper's. A control is the same check with one thing "
    "changed; it must fail, which shows that the check can. A margin is shown as the "
    "observed value, then its limit. Numbers are rounded here, the ends of enclosures too; "
    "results.json has all digits."
)
WHAT_COQ_CHECKS = (
    "A formal check holds if the sources compile, Coq's kernel accepts the proof as one of the "
    "stated type, and it assumes nothing but the axioms of Coq's real numbers. That leaves one "
    "thing to the reader: whether the statements say what the paper says. Each claim shows its own "
    "with our summary. Hold it against the paper itself, whose number the claim gives."
)
DEFINITIONS = (
    "These are all the definitions of ours that the statements need, in the order of their files. "
    "Every other name comes from Coq's standard library or from Coquelicot."
)
ARGUMENT = (
    "The paper has no proof of this claim, so here is one to check by hand. A language model wrote "
    "it, along the lines of the Coq proof. No machine checks this text, and no mathematician has."
)
BEYOND = (
    "The paper leaves these questions open, and claims none of the following. The statements are "
    "ours. A conjecture has measured evidence only, which is no proof."
)
REPLAY = "qlw-report/replay"


def standing(claim: ClaimResult) -> str:
    """The claim's verdict, with the kind of a confirmed correction."""
    confirmed = claim.verdict is Verdict.CORRECTED and claim.kind
    return f"corrected ({claim.kind})" if confirmed else claim.verdict.value


def meaning(claim: ClaimResult) -> str:
    confirmed = claim.verdict is Verdict.CORRECTED
    return KINDS[claim.kind] if confirmed and claim.kind else MEANINGS[claim.verdict]


def finding_headings(kind: str | None) -> tuple[str, str]:
    return FINDING.get(kind or "", ("What fails", "Correction"))


def other_names(label: str, aliases: Sequence[str], note: str) -> str:
    """What follows a claim's title. An alias whose number is in the label needs no mention."""
    new = [alias for alias in aliases if alias.rpartition(" ")[2] not in label.split()]
    text = note or (new and f"qlw also knows it as {listed(new)}")
    return f" ({text})" if text else ""


def words(id: str) -> str:
    return id.replace("-", " ")


def beneath(claim: ClaimResult, claims: Mapping[str, ClaimResult]) -> str:
    """How strong the claims are that it uses, directly or not. A corrected one is used as such."""
    used = set(claim.uses)
    while further := {id for known in used & claims.keys() for id in claims[known].uses} - used:
        used |= further
    ran = {id: other.strength or other.verdict for id, other in claims.items() if id in used}
    sentences = []
    if ran:
        weakest = max(ran.values(), key=weakness)
        names = [_as_used(claims[id]) for id in ran if ran[id] is weakest]
        all_run = "claims beneath it" + ("" if len(ran) == len(used) else " that were run")
        sentences.append(
            f"All {all_run} are proved, as printed or as corrected."
            if weakest is Verdict.PROVED
            else f"The weakest of the {all_run} {'is' if len(names) == 1 else 'are'} {weakest}: "
            f"{listed(names)}."
        )
    if is_proved_in_coq(claim):
        sentences.append("Its Coq proof relies on none of these verdicts.")
    return " ".join(sentences)


def _as_used(claim: ClaimResult) -> str:
    """A section may hold several claims, so its number names none."""
    name = f"{claim.label} ({claim.title})" if claim.label.startswith("Section") else claim.label
    return f"the corrected {name}" if claim.strength else name


def strength(claim: ClaimResult) -> str:
    """The verdict on its corrected form."""
    return "proved in Coq" if is_proved_in_coq(claim) else str(claim.strength)


def place(results: Results, source: Source) -> str:
    return f"{_proofs(results)}{source.file}, line {source.line}"


def _proofs(results: Results) -> str:
    return f"{results.own_claims or 'verification'}/proofs/"


def axioms(names: Iterable[str]) -> str:
    short = sorted({name.rpartition(".")[2] for name in names})
    return f"None beyond {listed(short)}" if short else "None"


def coq_facts(results: Results) -> dict[str, str]:
    if not (coq := results.coq):
        return {}
    proofs = [c.formal for claim in results.claims for c in claim.formal_checks if c.formal]
    accepted = "the proofs' files" if results.own_claims else "our files"
    if coq.libraries_rechecked:
        accepted += " and the libraries that they load"
    facts = {
        "Versions": f"Coq {coq.coq}, Coquelicot {coq.coquelicot}",
        "Audit": coq.message,
        "Axioms": axioms(name for proof in proofs for name in proof.axioms) if proofs else "",
        "coqchk": f"Accepts {accepted}"
        if coq.rechecked
        else "Did not confirm the proofs in this run",
        "Sources": f"{_proofs(results)}, SHA-256 {coq.sources}",
    }
    return {name: text for name, text in facts.items() if text}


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
    coq = ["--no-coq"] if results.coq and results.coq.status == "not asked" else []
    own = ["--claims", shlex.quote(results.own_claims)] if results.own_claims else []
    return " ".join(
        ["qlw verify", *(c.id for c in chosen), *own, options, *engine, *coq, "--out", REPLAY]
    )


def repetition(results: Results) -> str:
    """The commands that install what this run had, repeat it and compare, in a clone of qlw."""
    made_by = results.environment
    commit = re.match(r"[0-9a-f]{7,}", made_by.commit or "")
    pins = [shlex.quote(f"{name}=={number}") for name, number in made_by.packages.items()]
    lines = [
        *([f"git checkout {commit[0]}"] if commit else []),
        *([f"{INSTALL}  # on Debian 12 or 13"] if results.coq and results.coq.sources else []),
        "python3 -m venv .venv && . .venv/bin/activate",
        " ".join(["pip install --prefer-binary -e .", *pins]),
        command(results),
        f"qlw compare DIR {REPLAY}  # DIR holds this run's results.json",
    ]
    return "\n".join(lines)


def circumstances(results: Results) -> dict[str, str]:
    facts = {
        "Settings": f"{results.effort} effort, seed {results.seed}, {results.engine} engine",
        "Not run": ", ".join(map(words, results.not_run)),
        **(first := _software(results.environment)),
    }
    for number, other in enumerate(map(_software, results.other_environments), start=2):
        facts[f"Machine {number}"] = "; ".join(
            other[key] for key in other if other[key] != first[key]
        )
    return {name: text for name, text in facts.items() if text}


def _software(made_by: Environment) -> dict[str, str]:
    return {
        "Software": f"qlw {made_by.version}, commit {made_by.commit or 'unknown'}",
        "Platform": f"Python {made_by.python} on {made_by.platform}",
        "Packages": ", ".join(f"{name} {number}" for name, number in made_by.packages.items()),
    }


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def listed(words: Iterable[str]) -> str:
    """The words as a list, like "a, b and c"."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last
