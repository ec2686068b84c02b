"""Asks Coq for the bounds that it can prove, has it prove them, and audits that theorem."""

import math
import re
import tempfile
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import partial
from pathlib import Path

from qlwcore.errors import InputError
from verification.evidence.certificate import Checker, Claims, ExactProblem, Unproved
from verification.evidence.certificate.balls import require
from verification.evidence.certificate.proof_file import ProofFile
from verification.evidence.coq import NoCoq
from verification.evidence.coq.audit import describe
from verification.evidence.coq.kernel import Kernel, masks, read_assumptions
from verification.evidence.coq.sources import SourceError
from verification.evidence.coq.toolchain import CoqError
from verification.evidence.coq_certificate import files
from verification.evidence.coq_certificate.formulas import CoqProblem
from verification.evidence.coq_certificate.library import (
    axioms_of_a_certificate,
    built_checker,
    find_coq_and_interval,
)

Progress = Callable[[str, int, int], None]

GRANTED = (
    "Coq's kernel, with its virtual machine.",
    "The four axioms of Coq's real numbers, and those of its primitive integers and floats.",
)

MOST_WORK = 5e8
"""In the units of `_work`. That is about an hour's."""
MOST_MODES_OF_A_RUN = 4096

_SCOPE = (
    "Coq takes the paper's form, with polynomials a(u) and g(u, ux) that vanish at 0, data that "
    "are polynomials in cos(j*x) and sin(j*x), and rational numbers. Plain `certify` or "
    "`recheck`, without --formal, may take this problem."
)
_DIGITS = 4
_FLOAT = re.compile(r"-?0x[\da-f.]+p[-+]\d+|-?\d[\d.]*(?:e[-+]?\d+)?")


@dataclass(frozen=True)
class Formal:
    """What Coq made of a certificate. All but `message` is empty unless it proved the theorem."""

    message: str
    claims: Claims | None = None
    """Those of the theorem. Arb's checker proves them too."""
    theorem: str | None = None
    """As Coq read it."""
    axioms: tuple[str, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False)

    @property
    def checked(self) -> bool:
        return self.claims is not None

    def as_json(self) -> dict[str, object]:
        return {key: getattr(self, key) for key in ("checked", "message", "theorem", "axioms")}


def require_a_chance(problem: ExactProblem) -> None:
    """Raises InputError for a problem outside the scope, and if Coq is missing."""
    try:
        CoqProblem.of(problem)
        find_coq_and_interval()
    except Unproved as outside:
        raise InputError(f"Coq cannot check this problem: {outside}. {_SCOPE}") from None
    except NoCoq as missing:
        raise InputError(str(missing)) from None


def check(proof: ProofFile | None, checker: Checker, progress: Progress) -> Formal:
    """For a problem that has a chance. `checker` is Arb's, and has proved the `proof`."""
    try:
        if proof is None or not checker.is_the_end(proof.claims.time):
            raise Unproved("the proof must reach the end. Try an earlier one")
        require(proof.claims.error is not None, "the run has no state at the end")
        return _checked(proof, checker, progress)
    except Unproved as failure:
        reason = f"{failure}."
    except (CoqError, SourceError, OSError) as error:
        reason = describe(error)
    return Formal(f"Coq did not check this certificate: {reason}")


def _checked(proof: ProofFile, checker: Checker, progress: Progress) -> Formal:
    assert proof.run
    require(len(proof.parts) == 1, "the file has more than one proof of it")
    problem, (by_arb,) = CoqProblem.of(proof.problem), checker.proofs.values()
    modes = max(len(proof.run.u_hat), len(proof.run.ut_hat)) - 1
    require(modes <= MOST_MODES_OF_A_RUN, f"the run has modes beyond {MOST_MODES_OF_A_RUN}")
    require(_work(proof, problem) <= MOST_WORK, "that would take hours. Try an earlier end")
    texts = {files.PIECES: files.pieces(proof, float(by_arb.bound))}
    kernel = built_checker(lambda state: progress(f"Coq: {state.stage}", state.done, state.total))
    with tempfile.TemporaryDirectory() as scratch:

        def compiled(stage: str, name: str, text: str) -> str:
            tick = partial(progress, f"Coq: {stage}", 0, 0)
            return kernel.compile(Path(scratch), name, text, tick)

        compiled("reading the pieces", files.PIECES, texts[files.PIECES])
        answer = compiled("finding its bounds", "Question.v", files.question(problem))
        bounds = _widened(proof.claims, answer)
        texts[files.THEOREM] = files.theorem(problem, bounds)
        compiled("proving the theorem", files.THEOREM, texts[files.THEOREM])
        theorem, axioms = audited(kernel, partial(compiled, "auditing the theorem"))
    delta, A0, low, high, error = map(float, bounds)
    time = proof.claims.time
    claims = Claims(
        time=time, error=(0, error), u_range=(low, high), A0=A0, delta=delta, lifespan=(time, None)
    )
    message = f"Coq {kernel.coq.version} checked this certificate from end to end."
    return Formal(message, claims, theorem, axioms, {n: text.encode() for n, text in texts.items()})


def audited(kernel: Kernel, compiled: Callable[[str, str], str]) -> tuple[str, tuple[str, ...]]:
    """The theorem as Coq read it, and its axioms. Raises Unproved if one is not allowed.

    `compiled` takes the name and the text of a file, and compiles it beside the certificate.
    """
    allowed = axioms_of_a_certificate(kernel.coq)
    question = ["Require Certificate.", "Set Printing Width 1000.", *masks(allowed)]
    question.append("Print Assumptions Certificate.certified.\n")
    axioms = read_assumptions(compiled("Axioms.v", "\n".join(question)))
    extra = [axiom for axiom in axioms if axiom not in allowed]
    require(not extra, f"its theorem rests on more than the allowed axioms: {'; '.join(extra)}")
    printed = compiled(
        "Printed.v",
        "From QlwChecker Require Import Statements.Runs. Require Certificate.\n"
        "Set Printing Width 96. Check Certificate.certified.\n",
    )
    statement = textwrap.dedent(printed.partition("\n")[2].replace(":", " ", 1)).strip()
    return f"Theorem certified :\n{textwrap.indent(statement, '  ')}.", tuple(axioms)


def _work(proof: ProofFile, problem: CoqProblem) -> int:
    """Roughly what the products and the cells cost, counted in multiplications."""
    pieces = proof.parts[0].pieces
    _, modes, times, points = files.grid(pieces)
    sizes = (len(piece.coefficients) * len(piece.coefficients[0]) for piece in pieces)
    return sum((size * problem.degree) ** 2 + modes * times * points for size in sizes)


def _widened(claims: Claims, answer: str) -> files.Bounds:
    """Short decimals that hold both Arb's claims and the bounds in Coq's `answer`."""
    ends = [float.fromhex(end) if "x" in end else float(end) for end in _FLOAT.findall(answer)]
    require(len(ends) == 6, "its bounds, which are cruder than Arb's, grow too large")
    assert claims.error
    # Coq encloses each decimal too, so it needs a little room.
    room = [1e-14 * abs(end) + 1e-290 for end in ends]
    low, _, c_min, *_ = (end - spare for end, spare in zip(ends, room, strict=True))
    _, high, _, c_max, _, error = (end + spare for end, spare in zip(ends, room, strict=True))
    return files.Bounds(
        delta=_rounded(min(claims.delta, c_min), ROUND_FLOOR),
        A0=_rounded(max(claims.A0, c_max - 1 + 4 * math.ulp(1)), ROUND_CEILING),
        low=_rounded(min(claims.u_range[0], low), ROUND_FLOOR),
        high=_rounded(max(claims.u_range[1], high), ROUND_CEILING),
        error=_rounded(max(claims.error[1], error), ROUND_CEILING),
    )


def _rounded(value: float, rounding: str) -> Decimal:
    return Context(prec=_DIGITS, rounding=rounding).plus(Decimal(repr(value))).normalize()
