"""Proves the claims of a proof's file again, from that file alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from os import PathLike
from pathlib import Path

from qlwcore.errors import InputError
from verification.evidence import coq_certificate
from verification.evidence.certificate import Claims, ExactProblem, Unproved
from verification.evidence.certificate.granted import granted
from verification.evidence.certificate.proof_file import NAME, ProofFile


@dataclass(frozen=True)
class Recheck:
    """What `recheck` returns: whether the claims of a proof's file follow from that file."""

    claims: Claims | None
    """The claims of the file, if they follow from it. If not, `reason` says why.

    Once Coq has checked them, they are those of its theorem, which may be wider.
    """
    reason: str | None
    certified: bool
    """Whether they follow, and reach the problem's end."""
    problem: ExactProblem = field(repr=False)
    by_coq: coq_certificate.Formal | None = field(default=None, repr=False)
    """What Coq made of the bounds, if it was asked to check them."""

    @property
    def holds(self) -> bool:
        return self.claims is not None

    @property
    def formal(self) -> bool:
        """Whether Coq has checked every claim, from end to end."""
        return self.by_coq is not None and self.by_coq.checked

    @property
    def granted(self) -> tuple[str, ...]:
        if self.formal:
            return coq_certificate.GRANTED
        return granted(self.problem, self.claims, by_coq=False)


def recheck(
    path: str | PathLike[str],
    *,
    formal: bool = False,
    progress: Callable[[str, int, int], None] = lambda *_: None,
) -> Recheck:
    """Prove the claims of a proof.json again, with no solver and no search.

    `path` is that file, or the folder that `qlw certify --out` wrote. If the claims do not follow,
    the result's `holds` is false. Raises InputError for a file that is damaged or no proof.
    With `formal`, Coq then checks claims that hold; the result's `formal` says whether it has.
    """
    path = Path(path) / NAME if Path(path).is_dir() else Path(path)
    proof = ProofFile.read(path)
    if formal:
        coq_certificate.require_a_chance(proof.problem)
    try:
        checker = proof.check(partial(progress, "Rechecking"))
    except Unproved as failure:
        return Recheck(None, str(failure), False, proof.problem)
    except InputError as error:
        raise InputError(f"{path} is damaged. {error}") from None
    by_coq = coq_certificate.check(proof, checker, progress) if formal else None
    claims = by_coq.claims if by_coq and by_coq.claims else proof.claims
    return Recheck(claims, None, checker.is_the_end(claims.time), proof.problem, by_coq)
