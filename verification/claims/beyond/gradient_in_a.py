from typing import Any

from verification.claim import BEYOND, Claim
from verification.evidence.observation import Observation
from verification.instruments.accuracy import conjectures
from verification.instruments.problems.wider_problems import WiderProblem
from verification.lab import Lab

claim = Claim(
    id="gradient-in-a",
    label="Conjecture B.2",
    section=BEYOND,
    title="Second order when a depends on the gradient",
    statement=r"With $a(u, \partial_x u)$ for $a(u)$, the error in time is at most $C\tau^2$ in "
    r"$H^3 \times H^2$, uniformly in $K$: Theorem 3.2, one derivative higher.",
    hypotheses=(
        "Assumptions 1 to 3 on the filters",
        r"The solution is bounded in $H^6 \times H^5$, with $\delta - 1 \le \kappa a \le A_0$",
    ),
    not_checked="This is a conjecture. Four equations are run, and one at quick effort.",
)

PROBLEMS = tuple(
    WiderProblem(a, g, kappa, level=2)
    for a, g, kappa in (
        ("u^2 + ux^2", "0", 1.3),
        ("ux", "u^3", 0.48),
        ("ux^2", "0", -0.3),
        ("u*exp(ux/4)", "ux^2", 1.8),
    )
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
