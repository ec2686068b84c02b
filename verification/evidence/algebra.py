"""Exact decisions: polynomial identities by SymPy, real algebra by Z3."""

from collections.abc import Iterable, Sequence
from typing import Any

import sympy
import z3

from verification.evidence.observation import Observation, decide, undecided

_Z3_MILLISECONDS = 60_000


def vanishes(
    statement: str, expressions: Iterable[Any], circles: Sequence[tuple[Any, Any]] = ()
) -> Observation:
    """Whether rational functions are zero, given cos² + sin² = 1 for each pair in `circles`.

    The remainder on division by sin² + cos² − 1 is unique, so a non-zero one is a disproof.
    """
    remainders = []
    for expression in expressions:
        numerator = sympy.expand(sympy.fraction(sympy.together(expression))[0])
        if numerator.atoms(sympy.Float) or not numerator.is_polynomial():
            return undecided(f"{statement}: not a polynomial with exact coefficients.")
        for cos, sin in circles:
            numerator = sympy.expand(sympy.rem(numerator, sin**2 + cos**2 - 1, sin))
        remainders.append(numerator)
    return decide(statement, all(r == 0 for r in remainders) if remainders else None)


def follows(statement: str, hypotheses: Sequence[Any], conclusion: Any) -> Observation:
    """Whether the conclusion holds for all real values that meet the hypotheses.

    Hypotheses that nothing meets decide nothing.
    """
    if _solver(*hypotheses).check() != z3.sat:
        return undecided(f"{statement}: Z3 found no values that meet the hypotheses.")
    solver = _solver(*hypotheses, z3.Not(conclusion))
    answer = solver.check()
    if answer == z3.sat:
        model = solver.model()
        values = ", ".join(sorted(f"{name} = {model[name]}" for name in model if not name.arity()))
        return decide(statement, False).with_note(f"{statement} fails at {values}.")
    return decide(statement, True if answer == z3.unsat else None)


def _solver(*facts: Any) -> Any:
    # A context of its own, so that the answer does not depend on earlier questions.
    context = z3.Context()
    solver = z3.SolverFor("QF_NRA", ctx=context)
    solver.set(timeout=_Z3_MILLISECONDS)
    solver.add(z3.And(*facts, z3.BoolVal(True)).translate(context))
    return solver
