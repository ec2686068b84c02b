"""A proof as JSON: the exact problem, the run's last state, the pieces of v, and the claims.

A file may come from anyone. It is data alone, and its size and the work that it asks are limited.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationError, model_validator

from qlwcore.errors import InputError
from verification.evidence.certificate.balls import Unproved, require
from verification.evidence.certificate.checker import Checker, Claims, Run
from verification.evidence.certificate.norms import Weights
from verification.evidence.certificate.problem import ExactProblem
from verification.evidence.certificate.records import (
    Complexes,
    Entries,
    Record,
    as_pairs,
    from_pairs,
)
from verification.evidence.certificate.slab import Piece, Sampling

NAME = "proof.json"

MOST_MEBIBYTES = 256
MOST_PARTS = 1024
MOST_WORK = 3e8
"""The most work that a file may ask for, in the units of `work`: about an hour's."""
MOST_WORK_OF_A_PIECE = 3e6
"""A larger piece could need more than a few gigabytes of memory."""
_WORK_OF_A_CELL = 10
_WORK_OF_ANY_PIECE = 1000

Count = Annotated[int, Field(ge=1, le=2**15)]
Positive = Annotated[float, Field(gt=0)]


def work(shape: tuple[int, ...], sampling: Sampling) -> int:
    """Roughly what a piece with coefficients of this shape costs, counted in nodes."""
    rows, columns = shape
    nodes, cells = ((t + rows) * (x + rows) for t, x in (sampling.nodes, sampling.cells))
    return _WORK_OF_ANY_PIECE + nodes + _WORK_OF_A_CELL * (cells + rows * columns)


class StoredPiece(Record):
    """A `Piece`, with the entries of its `Sampling`."""

    end: str
    coefficients: Entries[Complexes]
    cells: tuple[Count, Count]
    nodes: tuple[Count, Count]
    strips: tuple[tuple[Positive, Positive], tuple[Positive, Positive]]
    growth: float

    @classmethod
    def of(cls, piece: Piece) -> Self:
        sampling = piece.sampling._asdict()
        return cls(end=piece.end, coefficients=as_pairs(piece.coefficients), **sampling)

    @property
    def sampling(self) -> Sampling:
        return Sampling(self.cells, self.nodes, self.strips, self.growth)

    @property
    def work(self) -> int:
        return work((len(self.coefficients), len(self.coefficients[0])), self.sampling)

    @model_validator(mode="after")
    def _require_a_modest_table(self) -> Self:
        if len(set(map(len, self.coefficients))) > 1:
            raise ValueError("its rows of coefficients differ in length")
        if self.work > MOST_WORK_OF_A_PIECE:
            raise ValueError("it is too large to check")
        return self


class StoredPart(Record):
    part: Annotated[tuple[tuple[int, Count], ...], Field(fail_fast=True)]
    weights: tuple[Positive, Positive]
    pieces: Annotated[tuple[StoredPiece, ...], Field(fail_fast=True)]


class StoredRun(Record):
    u_hat: Complexes
    ut_hat: Complexes


class ProofFile(Record):
    format: Literal[1]
    claims: Claims
    problem: ExactProblem
    run: StoredRun | None
    parts: Annotated[tuple[StoredPart, ...], Field(max_length=MOST_PARTS, fail_fast=True)]

    @classmethod
    def of(cls, checker: Checker, run: Run | None) -> Self:
        """What the checker has proved. Raises Unproved if that is nothing."""
        claims, stored = checker.claims(run), None
        if run and claims.error:
            stored = StoredRun(u_hat=as_pairs(run[0]), ut_hat=as_pairs(run[1]))
        parts = tuple(
            StoredPart(
                part=part,
                weights=(proof.weights.mu, proof.weights.nu),
                pieces=tuple(map(StoredPiece.of, proof.pieces)),
            )
            for part, proof in checker.proofs.items()
        )
        return cls(format=1, claims=claims, problem=checker.problem, run=stored, parts=parts)

    @classmethod
    def read(cls, path: Path) -> Self:
        """Reads a proof.json without checking its claims. Raises InputError for any other file."""
        if not path.is_file():
            raise InputError(f"There is no file {path}. `qlw certify --out DIR` writes DIR/{NAME}.")
        if path.stat().st_size > MOST_MEBIBYTES * 2**20:
            raise InputError(f"{path} is too large: a proof has {MOST_MEBIBYTES} MiB at most.")
        text = path.read_text(encoding="utf-8-sig", errors="replace")
        # Parsing a large foreign file would take long.
        if '"claims"' not in text:
            raise InputError(f"{path} is no proof. `qlw certify --out DIR` writes one, DIR/{NAME}.")
        try:
            return cls.model_validate_json(text)
        except ValidationError as error:
            raise InputError(f"{path} {_fault(error)}") from None

    @property
    def work(self) -> int:
        return sum(piece.work for part in self.parts for piece in part.pieces)

    @model_validator(mode="after")
    def _require_modest_work(self) -> Self:
        listed = (getattr(data, "values", ()) for data in (self.problem.u, self.problem.ut))
        entries = sum(map(len, listed)) + (len(self.run.u_hat + self.run.ut_hat) if self.run else 0)
        if self.work > MOST_WORK or entries * len(self.parts) > MOST_WORK:
            raise ValueError("it would take hours to check")
        return self

    def check(self, progress: Callable[[int, int], None] = lambda *_: None) -> Checker:
        """Proves the claims again, or raises Unproved."""
        checker, done, total = Checker(self.problem), 0, self.work
        for stored in self.parts:
            checker.begin(stored.part, Weights(*stored.weights))
            for number, piece in enumerate(stored.pieces, 1):
                progress(done, total)
                try:
                    checker.extend(Piece(piece.end, from_pairs(piece.coefficients), piece.sampling))
                except Unproved as failure:
                    raise Unproved(f"in piece {number}, {failure}") from None
                done += piece.work
        run = (from_pairs(self.run.u_hat), from_pairs(self.run.ut_hat)) if self.run else None
        unproved = list(checker.claims(run, spare=0).unproved(self.claims))
        require(not unproved, f"the pieces do not prove what is claimed of {', '.join(unproved)}")
        return checker


def _fault(error: ValidationError) -> str:
    faults = {fault["loc"]: fault for fault in error.errors(include_url=False)}
    version = faults["format",]["input"] if ("format",) in faults else None
    if isinstance(version, int) and version > 1:
        return "has the format of a later release. Upgrade qlw to check it."
    place, fault = next(iter(faults.items()))
    where = f" at {'.'.join(map(str, place))[:100]!r}" if place else ""
    return f"is damaged{where}: {fault['msg'][:200]!r}. Ask for a fresh copy."
