"""Which theorem covers an equation or a run, as far as their form shows.

There are the paper's Theorem 3.4, and ours for wider equations on a line. Both also assume a
solution that is regular and hyperbolic, and an admissible filter.
"""

import numpy as np

from qlwcore.formula import Formula
from qlwcore.formula.floats import sinc
from qlwcore.formula.smoothness import is_smooth_everywhere
from qlwcore.methods.filters import Filter
from qlwcore.methods.splittings import Method
from qlwcore.model.equation import Equation
from qlwcore.solver import doubts
from qlwcore.solver.medium import misplaced
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution
from qlwcore.space.spectral import TWO_PI

PAPERS_THEOREM = "The paper's Theorem 3.4"
OUR_THEOREM = "Our theorem for wider equations on a line"


def of_run(solution: Solution) -> str:
    """A sentence or two: the theorem that covers it and what is granted, or why none does."""
    problem, equation = solution.problem, solution.problem.equation
    if reasons := [*equation_outside(problem), *_method_outside(solution)]:
        return f"The theorems do not cover this run: {'; '.join(reasons)}."
    is_papers = has_papers_form(equation) and not (problem.collocate or solution.c)
    conditions = "the solution is regular"
    if not equation.has_only_formulas:
        conditions = f"a and g are smooth and periodic, and {conditions}"
    if isinstance(problem.filter, Filter):
        conditions += " and the filter admissible"
    sentence = (
        f"{PAPERS_THEOREM if is_papers else OUR_THEOREM} covers this method and equation, "
        f"if {conditions}."
    )
    return " ".join(filter(None, [sentence, granted(equation)]))


def equation_outside(problem: Problem) -> list[str]:
    """A clause for each reason why neither theorem is about the equation."""
    equation = problem.equation
    reasons = [f"it has {equation.dimensions} dimensions"] if equation.dimensions > 1 else []
    if misplaced(problem):
        reasons.append("a or g may not be periodic")
    return reasons + [
        f"{term.name} may have a kink or a jump"
        for term in equation.all_terms
        if isinstance(term.function, Formula) and not term.function.looks_smooth
    ]


def has_papers_form(equation: Equation) -> bool:
    """a(u) and g(u, ux) that vanish at 0, with mass 1, speed 1 and the period 2π."""
    if equation.wider or _is_scaled(equation) or float(equation.mass) != 1:
        return False
    zero = np.zeros(1)
    with np.errstate(all="ignore"):
        return bool(equation.a_at(zero)[0] == 0 == equation.g_at(zero, zero)[0])


def granted(equation: Equation) -> str | None:
    """A sentence with the steps from the theorem to this equation that Coq does not take."""
    steps = ["scaling to speed 1 and the period 2π"] if _is_scaled(equation) else []
    formulas = [term.function for term in equation.all_terms if isinstance(term.function, Formula)]
    if not all(map(is_smooth_everywhere, formulas)):
        steps.append("cutting off the poles and roots of a and g, outside the solution's range")
    return f"Granted without proof: {'; '.join(steps)}." if steps else None


def _is_scaled(equation: Equation) -> bool:
    return float(equation.speed) != 1 or any(float(each) != TWO_PI for each in equation.lengths)


def _method_outside(solution: Solution) -> list[str]:
    problem, reasons = solution.problem, []
    if problem.method is not Method.TRIGONOMETRIC:
        reasons.append(f"the method is {problem.method}")
    if problem.extrapolate:
        reasons.append("it is extrapolated")
    if isinstance(problem.filter, Filter):
        if _fails_assumption_2(problem.filter):
            reasons.append("the filter fails Assumption 2")
        if solution.A0 is not None and doubts.weak_filter(problem, solution.A0, solution.time):
            reasons.append("the filter is too weak for Assumption 3")
    return reasons


def _fails_assumption_2(filter: Filter) -> bool:
    """Whether samples on the first lobes show that ψ₁ is not sinc·φ."""
    xi = np.linspace(0, 4 * np.pi, 513)[1:]
    return not np.allclose(filter.psi(xi), sinc(xi) * filter.phi(xi), rtol=0, atol=1e-12)
