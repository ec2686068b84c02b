"""Solves a problem, and certifies that run."""

from functools import partial

from qlwcore import Engine, InputError, Problem
from qlwcore.solving import solve_for_a_study
from verification.evidence.certificate import Proof, Unproved
from verification.evidence.certificate.balls import above, below
from verification.instruments.certificates.search import Progress, Search
from verification.studies.certify.certificate import Certificate
from verification.studies.certify.theorem import check_theorem

_SCOPE = (
    "The scope is one dimension, smooth formulas a(u) and g(u, ux), and data as samples, as an "
    "analytic and periodic formula in x, or as a formula in j that lies in H⁵ × H⁴."
)


def certify(
    problem: Problem,
    *,
    engine: Engine | str = Engine.COMPILED,
    coq: bool | None = None,
    progress: Progress | None = None,
) -> Certificate:
    """Prove that a solution exists, and enclose the error of `solve(problem)`.

    Raises InputError for a problem outside the scope. Coq checks the theorem behind the proof if
    its proofs are built already; `coq=True` builds them, and `coq=False` leaves Coq out.
    """
    report = progress or (lambda *_: None)
    try:
        search = Search(Proof.start(problem.equation, problem.initial), problem.end, report)
        search.require_smooth_start()
    except Unproved as refusal:
        raise InputError(f"This problem cannot be certified: {refusal}. {_SCOPE}") from None
    run = solve_for_a_study(problem, engine, partial(report, "Solving"))
    state = None if run.breakdown else run.state
    found = search.find(run=state)
    proof, certified = found.proof, found.proof.reaches(problem.end)
    u, c = proof.u_range, proof.c_range
    return Certificate(
        certified=certified,
        time=float(proof.time),
        reason=found.obstacle,
        error=proof.distance(state) if certified and state else None,
        u_range=None if u is None else (below(u), above(u)),
        A0=None if c is None else above(c - 1),
        delta=None if c is None else below(c),
        theorem=check_theorem(coq, report),
        problem=problem,
        run=run,
        bounds=proof.history,
        modes=found.modes,
        slabs=found.slabs,
        weights=(proof.weights.mu, proof.weights.nu),
    )
