"""From the audit of the Coq proofs to the outcome of a formal check, and to what it leaves open."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass

from verification.evidence.coq import Audit, Result
from verification.evidence.verdicts import covers
from verification.results import CheckResult, CoqRun, Evidence, FormalProof, Outcome, Role, Source

_FAITHFUL = "That the Coq statement says what the paper says: compare the two."


@dataclass(frozen=True)
class FormalCheck:
    """A check that holds if Coq accepts Main.NAME as a proof of NAME_statement."""

    name: str
    description: str
    role: Role
    proves: str | None = None
    granted: tuple[str, ...] = ()
    not_checked: str | None = None
    witness: bool = False

    @property
    def id(self) -> str:
        return "coq-" + self.name.replace("_", "-")

    def result(self, audit: Audit, seconds: float) -> CheckResult:
        """A proof that is at fault refutes nothing."""
        fault, found = audit.fault(self.name), audit.results.get(self.name)
        return CheckResult(
            id=self.id,
            description=self.description,
            evidence=Evidence.FORMAL,
            role=self.role,
            control=False,
            proves=self.proves,
            outcome=Outcome.HOLDS if fault is None else Outcome.INCONCLUSIVE,
            notes=() if fault is None else (fault,),
            formal=self._proof(found) if found else None,
            seconds=round(seconds, 3),
        )

    def _proof(self, result: Result) -> FormalProof:
        return FormalProof(
            name=result.name,
            statement=result.statement,
            proof=Source(**asdict(result.proof)) if result.proof else None,
            axioms=result.axioms,
            witness=self.witness,
        )


def record(audit: Audit) -> CoqRun:
    return CoqRun(
        status=audit.status.value,
        message=audit.message,
        coq=audit.coq,
        coquelicot=audit.coquelicot,
        sources=audit.sources,
        rechecked=audit.rechecked,
        libraries_rechecked=audit.libraries_rechecked,
        statement_files=dict(audit.statement_files),
        definitions=dict(audit.definitions),
        prefix=audit.prefix,
    )


def caveats(
    parts: Iterable[str],
    granted: Sequence[str],
    not_checked: str,
    formal_checks: Sequence[FormalCheck],
    results: Sequence[CheckResult],
) -> tuple[tuple[str, ...], str]:
    """What a claim takes for granted and leaves unchecked, given the formal checks that hold.

    Its own two texts are about its other checks, so a formal proof of it all replaces them.
    """
    held = {check.id for check in results if check.outcome is Outcome.HOLDS}
    formal = [c for c in formal_checks if c.id in held and c.role is not Role.SUPPORT]
    whole = covers({check.proves for check in formal}, parts)
    facts = [*(() if whole else granted), *(fact for check in formal for fact in check.granted)]
    left = [check.not_checked for check in formal if check.not_checked]
    if not left and not whole:
        left = [not_checked]
    unchecked = [*left, _FAITHFUL] if formal else left
    return tuple(dict.fromkeys(facts)), " ".join(dict.fromkeys(unchecked))
