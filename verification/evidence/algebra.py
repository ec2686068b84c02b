"""Exact decisions: polynomial identities by SymPy, real algebra by Z3."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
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
    Polynomials in symbols that do not commute are zero if the coefficient of each word is.
    """
    symbols = [symbol for circle in circles for symbol in circle]
    if len({s for s in symbols if s.is_Symbol and s.is_commutative}) < len(symbols):
        raise ValueError(f"Each circle needs two commuting symbols of its own, not {circles}.")
    inexact = undecided(f"{statement}: not a polynomial with exact coefficients.")
    zeros = []
    for expression in (sympy.sympify(each, strict=True) for each in expressions):
        if expression.has(sympy.Float):
            return inexact
        for word, coefficient in _by_word(expression).items():
            numerator, denominator = sympy.fraction(sympy.together(coefficient))
            numerator = sympy.expand(numerator)
            if not (_is_polynomial(word) and _is_polynomial(numerator)):
                return inexact
            if _remainder(sympy.expand(denominator), circles) == 0:
                return undecided(f"{statement}: a denominator is zero.")
            zeros.append(_remainder(numerator, circles) == 0)
    return decide(statement, all(zeros) if zeros else None)


def follows(statement: str, hypotheses: Sequence[Any], conclusion: Any) -> Observation:
    """Whether the conclusion holds for all real values that meet the hypotheses.

    Hypotheses that nothing meets decide nothing.
    """
    solver, answer = _solve(*hypotheses)
    if answer == z3.unsat:
        return undecided(f"{statement}: no values meet the hypotheses.")
    if answer == z3.sat:
        solver, answer = _solve(*hypotheses, z3.Not(conclusion))
        if answer == z3.unsat:
            return decide(statement, True)
        if answer == z3.sat:
            model = solver.model()
            values = sorted(f"{name} = {model[name]}" for name in model if not name.arity())
            return decide(statement, False).with_note(f"{statement} fails at {', '.join(values)}.")
    return decide(statement, None).with_note(
        f"{statement}: Z3 gave up ({solver.reason_unknown()})."
    )


def _by_word(expression: Any) -> dict[Any, Any]:
    """The coefficient of each product of factors that do not commute."""
    if expression.is_commutative:
        return {sympy.S.One: expression}
    coefficients: dict[Any, Any] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand(expression)):
        scalars, word = term.args_cnc()
        coefficients[sympy.Mul(*word)] += sympy.Mul(*scalars)
    return coefficients


def _is_polynomial(expanded: Any) -> bool:
    """Whether it is a polynomial in symbols, π, i and square roots of integers.

    For those, expanding gives a normal form.
    """
    for term in sympy.Add.make_args(expanded):
        for factor in sympy.Mul.make_args(term):
            base, power = factor.as_base_exp()
            unknown = (base.is_Symbol or base == sympy.pi) and power.is_Integer and power > 0
            root = base.is_Integer and power == sympy.S.Half
            if not (factor.is_Rational or unknown or root):
                return False
    return True


def _remainder(polynomial: Any, circles: Sequence[tuple[Any, Any]]) -> Any:
    for cos, sin in circles:
        if polynomial.is_polynomial(sin):
            polynomial = sympy.expand(sympy.rem(polynomial, sin**2 + cos**2 - 1, sin))
    return polynomial


def _solve(*facts: Any) -> tuple[Any, Any]:
    # A context of its own, so that the answer does not depend on earlier questions.
    context = z3.Context()
    solver = z3.SolverFor("QF_NRA", ctx=context)
    # Z3 would swallow Ctrl-C and answer "unknown". It works in a thread, so that Python sees it.
    solver.set(timeout=_Z3_MILLISECONDS, ctrl_c=False)
    solver.add(z3.And(*facts, z3.BoolVal(True)).translate(context))
    with ThreadPoolExecutor(1) as thread:
        answer = thread.submit(solver.check)
        try:
            return solver, answer.result()
        finally:
            while not answer.done():
                context.interrupt()
                wait([answer], timeout=0.01)
