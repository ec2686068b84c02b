"""Draws a certificate's claims from the pieces that it has checked.

`certify` gives it the pieces that its search proposes, and `recheck` those of a file.
"""

import math
from collections.abc import Iterable, Iterator

from flint import arb

from qlwcore.space.spectral import Coefficients
from verification.evidence.certificate.balls import BITS, above, below, hull, require
from verification.evidence.certificate.norms import Weights
from verification.evidence.certificate.parts import Part, cover
from verification.evidence.certificate.problem import ExactProblem
from verification.evidence.certificate.proof import Proof
from verification.evidence.certificate.records import Record
from verification.evidence.certificate.slab import Piece
from verification.evidence.certificate.symbols import are_equal
from verification.evidence.precision import precision

Run = tuple[Coefficients, Coefficients]
"""The modes j ≥ 0 of u and u_t at the problem's end."""
Interval = tuple[float, float]

_SPARE = 2.0**-20
"""Each claimed interval is widened by this fraction, so that other versions of Arb prove it too."""


class Claims(Record):
    """Each member of the family has a solution up to `time`, and these bounds hold up to then."""

    time: float
    error: Interval | None
    """Holds its distance from the run, in H² × H¹, at the problem's end."""
    u_range: Interval
    A0: float
    delta: float
    """κa/speed² ≤ A0 and 1 + κa/speed² ≥ delta."""
    lifespan: tuple[float, float | None]
    """The solution stays hyperbolic and in H⁵ × H⁴ up to the first time, not beyond the second."""

    def unproved(self, claimed: "Claims") -> Iterator[str]:
        """The names of the `claimed` bounds that do not follow from these."""
        for name in Claims.model_fields:
            (low, high), (least, most) = self._ends(name), claimed._ends(name)
            if not (least <= low and high <= most):
                yield name

    def _ends(self, name: str) -> Interval:
        value = getattr(self, name)
        one_sided = {"time": (value, None), "delta": (value, None), "A0": (None, value)}
        low, high = one_sided.get(name, value) or (None, None)
        return -math.inf if low is None else low, math.inf if high is None else high


class Checker:
    """Takes proposals, and keeps for each part of the family the proof that gets furthest."""

    def __init__(self, problem: ExactProblem) -> None:
        self.problem = problem
        self._starts: dict[Part, Proof] = {}
        self._proofs: dict[Part, Proof] = {}
        self._current: tuple[Part, Proof] | None = None

    @property
    def proofs(self) -> dict[Part, Proof]:
        return dict(self._proofs)

    def start(self, part: Part) -> Proof:
        """The part's proof before its first piece. Raises Unproved for a problem out of scope."""
        if part not in self._starts:
            self._starts[part] = Proof.start(self.problem, part)
        return self._starts[part]

    def begin(self, part: Part, weights: Weights) -> None:
        """Starts a new attempt at this part. An earlier one stands until this one gets as far."""
        self._current = part, self.start(part).weighted(weights)

    def extend(self, piece: Piece) -> None:
        """Adds to the proof last begun. Raises Unproved, and changes nothing, if it cannot."""
        assert self._current
        part, proof = self._current[0], self._current[1].extended(piece)
        self._current = part, proof
        if part not in self._proofs or not self._proofs[part].clock > proof.clock:
            self._proofs[part] = proof

    def forget(self, part: Part) -> None:
        self._proofs.pop(part, None)

    def reaches_the_end(self) -> bool:
        proofs = self._proofs.values()
        return cover(self._proofs) and all(proof.time == self.problem.end for proof in proofs)

    def is_the_end(self, time: float) -> bool:
        """Whether a claim up to `time` is one up to the problem's end, and that is proved."""
        with precision(BITS):
            return self.reaches_the_end() and time == rounded_down(self.problem, self.problem.end)

    def claims(self, run: Run | None, spare: float = _SPARE) -> Claims:
        """What holds for every member of the family. Raises Unproved if a member has no proof."""
        require(cover(self._proofs), "some of the problem has no proof, or more than one")
        proofs = self._proofs.values()
        with precision(BITS):
            error = None
            if run and self.reaches_the_end():
                low, high = _ends([end for proof in proofs for end in proof.distance(*run)], spare)
                error = max(0.0, low), high
            time = min(rounded_down(self.problem, proof.time) for proof in proofs)
            limits = [proof.latest_end() for proof in proofs]
            known = [limit for limit in limits if limit is not None]
            latest = _ends([time, *known], spare)[1] if len(known) == len(limits) else None
            return Claims(
                time=time,
                error=error,
                u_range=_ends([proof.u_range for proof in proofs], spare),
                A0=_ends([proof.c_range - 1 for proof in proofs], spare)[1],
                delta=_ends([proof.c_range for proof in proofs], spare)[0],
                lifespan=(time, latest),
            )


def rounded_down(problem: ExactProblem, time: str) -> float:
    """The formula `time` as a float: one whose decimal equals it exactly, or else one below it."""
    ball = problem.number(time)
    nearest = float(ball)
    require(math.isfinite(nearest), "a time is not finite")
    is_exact = are_equal(problem.fixed(repr(nearest), "a time"), problem.fixed(time, "a time"))
    return nearest if is_exact else below(ball)


def _ends(balls: Iterable[arb | float], spare: float) -> Interval:
    given = [arb(ball) for ball in balls]
    margin = spare * float(hull(given).rad())
    return min(below(b - margin) for b in given), max(above(b + margin) for b in given)
