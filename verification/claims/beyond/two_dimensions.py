from typing import Any

from verification.evidence.observation import Observation
from verification.framework.claim import BEYOND, Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy import conjectures
from verification.instruments.problems.wider_problems import WiderProblem

claim = Claim(
    id="two-dimensions",
    label="Conjecture B.1",
    section=BEYOND,
    title="Second order in two dimensions",
    statement=r"For $\partial_t^2 u = \Delta u - u + \kappa \sum a_{ij}(u)\, \partial_i "
    r"\partial_j u + \kappa g(u, \nabla u)$ on the square torus, the error in time is at most "
    r"$C\tau^2$ in $H^3 \times H^2$, uniformly in $K$. $H^2$ is an algebra there; $H^1$ is not.",
    hypotheses=(
        "Assumptions 1 to 3 on the filters",
        r"The solution is bounded in $H^6 \times H^5$, and the eigenvalues of $\kappa a$ lie in "
        r"$[\delta - 1, A_0]$",
    ),
    not_checked="This is a conjecture. Four equations are run, and one at quick effort; none has "
    "three dimensions. The cost limits τK to about 4 for the order, and to 9 in the search.",
)

PROBLEMS = tuple(
    WiderProblem(a, g, kappa, level=2, dimensions=2)
    for a, g, kappa in (
        ("u^2", "u*ux*uy", 0.6),
        ((("u^2", "u/2"), ("u/2", "u")), "ux*uy", 0.45),
        ("u", "ux^2 + uy^2", -0.15),
        ("u", "ux^2 + uy^2 + kappa*u^3", 0.45),
    )
)


@claim.support()
def second_order(lab: Lab, **change: Any) -> Observation:
    """The largest error over K has order 2 at T = 1/4, for κa large and for κa near −1."""
    return conjectures.second_order(lab, PROBLEMS, **change)


@claim.support()
def worst_case(lab: Lab, **change: Any) -> Observation:
    """A search over the problems, the data's phases, τ and T finds no instability at large K."""
    return conjectures.no_instability(lab, PROBLEMS, most_steps=12, examples=3, **change)


conjectures.add_controls(claim, second_order, worst_case, fewer=2)
