"""Solves a problem, and certifies that run."""

from functools import partial

from qlwcore import Engine, InputError, Problem
from qlwcore.solving import solve_for_a_study
from verification.certifying import family
from verification.certifying.planner import Progress
from verification.certifying.search import Search
from verification.certifying.stating import exact_problem
from verification.evidence import coq_certificate
from verification.evidence.certificate import Checker, Unproved
from verification.evidence.certificate.proof_file import ProofFile
from verification.studies.certify.certificate import Certificate, Theorem
from verification.studies.certify.theorem import WIDER, check_theorem

_SCOPE = (
    "The scope is one dimension, smooth formulas a(x, t, u) and g(x, t, u, ux, ut), and data as "
    "samples, as an analytic and periodic formula in x, or as a formula in j that lies in H⁵ × H⁴."
)


def certify(
    problem: Problem,
    *,
    engine: Engine | str = Engine.COMPILED,
    coq: bool | None = None,
    formal: bool = False,
    progress: Progress | None = None,
) -> Certificate:
    """Prove that a solution exists, and enclose the error of `solve(problem)`.

    Raises InputError for a problem outside the scope. Coq checks the theorem behind the proof if
    its proofs are built already; `coq=True` builds them, and `coq=False` leaves Coq out. With
    `formal`, Coq checks the bounds themselves; `Certificate.formal` says whether it has.
    """
    report = progress or (lambda *_: None)
    if formal and coq is False:
        raise InputError("A formal certificate is one that Coq checks. Leave out --no-coq.")
    try:
        exact = exact_problem(problem.equation, problem.initial, problem.end, problem.ranges)
        if formal:
            coq_certificate.require_a_chance(exact)
        checker = Checker(exact)
        Search(checker, family.whole(checker)).require_a_chance()
    except Unproved as refusal:
        raise InputError(f"This problem cannot be certified: {refusal}. {_SCOPE}") from None
    run = solve_for_a_study(problem, engine, partial(report, "Solving"))
    state = None if run.breakdown else run.state
    obstacle = family.prove(checker, state, report)
    try:
        proof = ProofFile.of(checker, (state.u_hat, state.ut_hat) if state else None)
    except Unproved as failure:
        proof, obstacle = None, obstacle or str(failure)
    by_coq = coq_certificate.check(proof, checker, report) if formal else None
    if by_coq:
        theorem = Theorem(by_coq.checked, by_coq.message)
        if proof and by_coq.claims:
            proof = proof.model_copy(update={"claims": by_coq.claims})
    else:
        theorem = WIDER if exact.is_wider else check_theorem(coq, report)
    return Certificate(
        certified=proof is not None and checker.reaches_the_end(),
        reason=obstacle,
        claims=proof.claims if proof else None,
        theorem=theorem,
        by_coq=by_coq,
        problem=problem,
        exact=exact,
        run=run,
        proof=proof,
        histories=tuple(each.history for each in checker.proofs.values()),
    )
