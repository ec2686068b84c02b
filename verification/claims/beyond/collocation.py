from dataclasses import replace
from typing import Any

from verification.claims.beyond import _theorem as theorem
from verification.evidence.observation import Observation
from verification.framework.claim import BEYOND, Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy import conjectures
from verification.instruments.accuracy.spatial_errors import FILTER, has_spatial_rate
from verification.instruments.problems.wider_problems import WiderProblem
from verification.measuring.runs import Filtered

PLAIN, FLUX = "plain collocation", "the flux form"

claim = Claim(
    id="collocation",
    label="Theorem B.4",
    aliases=("Conjecture B.4",),
    section=BEYOND,
    title="Collocation in place of the projection",
    statement=r"Let the solver's option collocate replace $\mathcal{P}^K f^K(u)$: it interpolates "
    r"the whole of $f(u)$ at $N \ge 2K + 1$ nodes, and projects that. For $a = a_0 + a_1 u$ it "
    r"takes $a \partial_x^2 u$ in the flux form $\partial_x(a \partial_x u) - a_1 (\partial_x "
    r"u)^2$. Then, " + theorem.BOUND,
    hypotheses=(theorem.EQUATION, theorem.SOLUTION, theorem.FILTER),
    parts=(PLAIN, FLUX),
    not_checked="Four equations are run, and one at quick effort; two have an affine a. The rate "
    "in space is measured for the paper's model alone.",
)
claim.formal(
    "collocated_error", part=PLAIN, note="The constants serve every $N$.", not_checked=theorem.POLES
)
claim.formal("flux_error", part=FLUX)
theorem.cite_the_example(claim)

MODEL = WiderProblem("u", "ux^2 + kappa*u^3", collocated=True)
PROBLEMS = (
    WiderProblem("u^2", "0", 1.3, collocated=True),
    MODEL,
    replace(MODEL, kappa=-0.26),
    WiderProblem("exp(u) - 1", "u*ux", 0.4, collocated=True),
)


@claim.support()
def second_order(lab: Lab, **change: Any) -> Observation:
    """The largest error over K has order 2 at T = 1/4, for κa large and for κa near −1."""
    return conjectures.second_order(lab, PROBLEMS, **change)


@claim.support()
def worst_case(lab: Lab, **change: Any) -> Observation:
    """A search over the problems, the data's phases, τ and T finds no instability at large K."""
    return conjectures.no_instability(lab, PROBLEMS, most_steps=24, examples=5, **change)


@claim.support()
def rate_in_space(lab: Lab, rate: float = 3) -> Observation:
    """On the model problem, the largest and the smallest error over τ have order 3 + s in 1/K."""
    problems = [replace(MODEL, s=s) for s in lab.pick([0], [0, 1, 2], [0, 1, 2])]
    return has_spatial_rate(lab, Filtered(lab.engine, FILTER), problems, [4, 32, 256], rate)


conjectures.add_controls(claim, second_order, worst_case, fewer=1)
claim.control("rate-4", rate_in_space, "The order 4 + s is claimed.", rate=4)
