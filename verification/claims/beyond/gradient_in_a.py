from typing import Any

from verification.claims.beyond import _theorem as theorem
from verification.claims.beyond._argument import ARGUMENT
from verification.evidence.observation import Observation
from verification.framework.claim import BEYOND, Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy import conjectures
from verification.instruments.problems.wider_problems import WiderProblem

claim = Claim(
    id="gradient-in-a",
    label="Theorem B.2",
    aliases=("Conjecture B.2",),
    section=BEYOND,
    title="Second order when a depends on the gradient",
    statement=r"Let $a$ depend on $\partial_x u$ too. Then, " + theorem.BOUND + " The solution "
    "needs no more derivatives than in Theorem 3.4.",
    hypotheses=(theorem.EQUATION, theorem.SOLUTION, theorem.FILTER),
    not_checked="Four equations are run, and one at quick effort. Only the order in time is "
    "measured.",
    argument=ARGUMENT,
)
claim.formal(
    "wider_error",
    note="It holds for the wider equation of the hypotheses, and for filters that change.",
    not_checked=theorem.POLES,
)
theorem.cite_the_example(claim)

PROBLEMS = (
    WiderProblem("u^2 + ux^2", "0", 1.3),
    WiderProblem("ux", "u^3", 0.48),
    WiderProblem("ux^2", "0", -0.3),
    WiderProblem("u*exp(ux/4)", "ux^2", 1.8),
)


@claim.support()
def second_order(lab: Lab, **change: Any) -> Observation:
    """The largest error over K has order 2 at T = 1/4, for κa large and for κa near −1."""
    return conjectures.second_order(lab, PROBLEMS, **change)


@claim.support()
def worst_case(lab: Lab, **change: Any) -> Observation:
    """A search over the problems, the data's phases, τ and T finds no instability at large K."""
    return conjectures.no_instability(lab, PROBLEMS, **change)


conjectures.add_controls(claim, second_order, worst_case, fewer=1)
