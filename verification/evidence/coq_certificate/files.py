"""The two Coq files of a certificate: the theorem, and the numbers from which Coq proves it."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from verification.evidence.certificate.proof_file import ProofFile, StoredPiece
from verification.evidence.certificate.records import from_pairs
from verification.evidence.coq_certificate.formulas import CoqProblem, decimal, rational

THEOREM, PIECES = NAMES = "Certificate.v", "Pieces.v"

_FINER = 4, 4
"""Coq's cells are this much finer than Arb's, in t and in x, since their enclosures are cruder."""
_MOST_CELLS = 128, 1024
_NEGLIGIBLE = 1e-6
"""The part of Arb's bound per unit of time below which a coefficient of the residual is dropped."""
_LINE = "\n    "


class Bounds(NamedTuple):
    """What a theorem claims."""

    delta: Decimal
    A0: Decimal
    low: Decimal
    high: Decimal
    error: Decimal


def theorem(problem: CoqProblem, bounds: Bounds) -> str:
    return f"""\
(** A solution of u_tt = u_xx − u + κ a(u) u_xx + κ g(u, u_x), of period 2π, exists up to T.

    y t holds the Fourier coefficients of u and u_t at the time t, and [series] sums them.
    [regular_solution a g κ 0 M δ A0 T y] says that y solves the equation, is bounded by M in
    H⁵ × H⁴, and has δ − 1 ≤ κ a(u) ≤ A0. The last line bounds its distance in H² × H¹ from the
    run's state, which Pieces.v lists. qlw's docs/formal.md says how to compile this file. *)

{_statement(problem, bounds)}
Proof. Main.by_checking Pieces.proposal. Qed.
"""


def question(problem: CoqProblem) -> str:
    """A file that has Coq print the bounds that it can prove."""
    any_bounds = Bounds(*[Decimal(0)] * len(Bounds._fields))
    return f"{_statement(problem, any_bounds)}\nProof. Main.print_bounds Pieces.proposal. Abort.\n"


def _statement(problem: CoqProblem, bounds: Bounds) -> str:
    delta, A0, low, high, error = (f"({decimal(b)})" if b < 0 else decimal(b) for b in bounds)
    return f"""\
From QlwChecker Require Import Statements.Runs.
From QlwChecker Require Main.
Require Pieces.

Theorem certified :
  let a (u : R) := {problem.a} in
  let g (u ux : R) := {problem.g} in
  let kappa := {problem.kappa} in
  let T := {problem.end} in
  exists y M,
    regular_solution a g kappa 0 M {delta} {A0} T y /\\
    (forall x, series (fst (y 0)) x = {problem.u}) /\\
    (forall x, series (snd (y 0)) x = {problem.ut}) /\\
    (forall t x, 0 <= t <= T -> {low.strip("()")} <= series (fst (y t)) x <= {high.strip("()")}) /\\
    norm_le 1 (difference (y T) (state_of Pieces.run)) {error}."""


def pieces(proof: ProofFile, bound: float) -> str:
    """For a proof of one part that has a run. By Arb, v lies within `bound` of the solution."""
    (part,) = proof.parts
    assert proof.run
    ends = [
        rational("the end of a piece", proof.problem.fixed(p.end, "a time")) for p in part.pieces
    ]
    mu, nu = (_ratio(Fraction(repr(weight))) for weight in part.weights)
    degrees, modes, times, points = grid(part.pieces)
    listed = _list(map(_piece, ends, part.pieces), "\n  ")
    return f"""\
(** The run's last state, and the approximation from which Coq proves Certificate.v.
    The theorem speaks of [run] alone. The rest may be anything. *)

From Coq Require Import Floats.
From QlwChecker Require Import Statements.Runs.

(** The factors of cos jx and sin jx, for j = 0, 1, ... They are the solver's floats, exactly. *)
Definition run : Run := {{|
  run_u := {_state(proof.run.u_hat)}%Q;
  run_ut := {_state(proof.run.ut_hat)}%Q |}}.

From QlwChecker Require Import Checker.Check.

Definition proposal : Proposal := {{|
  proposed_mu := {mu};
  proposed_nu := {nu};
  proposed_negligible := {_hex(_NEGLIGIBLE * bound / proof.claims.time)};
  proposed_grid := {{|
    size_k := {degrees}; size_j := {modes}; size_t := {times - 1}; size_x := {points // 2 - 1} |}};
  proposed_pieces := {listed} |}}.
"""


def grid(stored: Iterable[StoredPiece]) -> list[int]:
    """The most coefficients of a piece, in t and in x, and the numbers of Coq's cells."""
    sizes = np.max(
        [(len(p.coefficients), len(p.coefficients[0]), *p.cells) for p in stored], axis=0
    )
    return [*sizes[:2].tolist(), *np.minimum(sizes[2:] * _FINER, _MOST_CELLS).tolist()]


def _piece(end: Fraction, piece: StoredPiece) -> str:
    rows = (
        f"({_list(map(_hex, cosines))},\n     {_list(map(_hex, sines))})"
        for cosines, sines in zip(*_real_form(from_pairs(piece.coefficients).T), strict=True)
    )
    return f"{{| piece_end := {_ratio(end)}; piece_modes := {_list(rows, _LINE)}%float |}}"


def _state(modes: Iterable[tuple[float, float]]) -> str:
    pairs = zip(*_real_form(from_pairs(modes)), strict=True)
    return _list((f"({_hex(cosine)}, {_hex(sine)})" for cosine, sine in pairs), _LINE)


def _real_form(modes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The factors of cos jx and sin jx, from those of exp(ijx) along the first axis."""
    cosines, sines = 2 * modes.real, -2 * modes.imag
    cosines[0], sines[0] = modes[0].real, 0
    return cosines, sines


def _hex(number: float) -> str:
    return float(number).hex() if number else "0"


def _ratio(number: Fraction) -> str:
    return f"{number.numerator} # {number.denominator}"


def _list(entries: Iterable[str], before: str = " ") -> str:
    """Without square brackets, which Coquelicot takes for a tuple if there is one entry."""
    return f"({''.join(f'{before}{entry} ::' for entry in entries)} nil)"
