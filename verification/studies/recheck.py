"""Proves the claims of a proof's file again, from that file alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from os import PathLike
from pathlib import Path

from qlwcore.errors import InputError
from verification.evidence.certificate import Claims, ExactProblem, Unproved
from verification.evidence.certificate.granted import granted
from verification.evidence.certificate.proof_file import NAME, ProofFile


@dataclass(frozen=True)
class Recheck:
    """What `recheck` returns: whether the claims of a proof's file follow from that file."""

    claims: Claims | None
    """The claims of the file, if they follow from it. If not, `reason` says why."""
    reason: str | None
    certified: bool
    """Whether they follow, and reach the problem's end."""
    problem: ExactProblem = field(repr=False)

    @property
    def holds(self) -> bool:
        return self.claims is not None

    @property
    def granted(self) -> tuple[str, ...]:
        return granted(self.problem, self.claims, by_coq=False)


def recheck(
    path: str | PathLike[str], *, progress: Callable[[str, int, int], None] = lambda *_: None
) -> Recheck:
    """Prove the claims of a proof.json again, with no solver and no search.

    `path` is that file, or the folder that `qlw certify --out` wrote. If the claims do not follow,
    the result's `holds` is false. Raises InputError for a file that is damaged or no proof.
    """
    path = Path(path) / NAME if Path(path).is_dir() else Path(path)
    proof = ProofFile.read(path)
    try:
        checker = proof.check(partial(progress, "Rechecking"))
    except Unproved as failure:
        return Recheck(None, str(failure), False, proof.problem)
    except InputError as error:
        raise InputError(f"{path} is damaged. {error}") from None
    return Recheck(proof.claims, None, checker.is_the_end(proof.claims.time), proof.problem)
