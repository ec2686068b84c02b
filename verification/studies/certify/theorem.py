"""Asks Coq about the theorem that the checker applies."""

from threading import Event

from verification.certifying.planner import Progress
from verification.evidence import coq
from verification.studies.certify.certificate import Theorem

NAME = "certificate"

WIDER = Theorem(
    False,
    "Coq did not check the theorem behind this certificate. Its proof is for a(u) and g(u, u_x), "
    "and here a or g depends on x, t or u_t.",
)


def check_theorem(ask: bool | None, progress: Progress) -> Theorem:
    """Has Coq check the certificates' theorem. With `ask` None, only if it needs no long build."""
    if ask is False:
        return _unchecked("Coq was not asked.")
    cancel = Event()

    def report(state: coq.Progress) -> None:
        if ask is None and not state.stage.startswith("auditing"):
            cancel.set()
        progress(f"Coq: {state.stage}", state.done, state.total)

    try:
        audit = coq.check_proofs(progress=report, cancel=cancel)
    except coq.Cancelled:
        return _unchecked("The proofs are not built yet; --coq builds them, in a few minutes.")
    if fault := audit.fault(NAME):
        return _unchecked(fault)
    return Theorem(
        True, f"Coq {audit.coq} checked the theorem behind this certificate in this run."
    )


def _unchecked(why: str) -> Theorem:
    return Theorem(False, f"Coq did not check the theorem behind this certificate. {why}")
