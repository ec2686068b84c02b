from typing import Any

from qlwcore import Scheme, State
from qlwcore.space.spectral import Coefficients
from verification.claims.beyond import _theorem as theorem
from verification.evidence.observation import Observation
from verification.framework.claim import BEYOND, Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy import conjectures
from verification.instruments.problems.wider_problems import WiderProblem

claim = Claim(
    id="velocity-in-g",
    label="Theorem B.3",
    aliases=("Conjecture B.3",),
    section=BEYOND,
    title="Second order when g depends on the velocity",
    statement=r"Let $g$ depend on $\partial_t u$ too, and take each half kick by the explicit "
    r"midpoint rule, with $\Psi_1 \dot u$ in $g$. Then, " + theorem.BOUND,
    hypotheses=(theorem.EQUATION, theorem.SOLUTION, theorem.FILTER),
    not_checked="This extension of the method is ours. Four equations are run, and one at quick "
    "effort. Only the order in time is measured.",
)
claim.formal(
    "wider_error",
    note="It is the theorem of B.2, where the argument is written out.",
    not_checked=theorem.POLES,
)
theorem.cite_the_example(claim)

PROBLEMS = (
    WiderProblem("u^2", "ux^2 - ut^2", 1.3),
    WiderProblem("u", "ux*ut - 4*ut", 2.1),
    WiderProblem("u", "-ut^3", -0.27),
    WiderProblem("u", "ut + sin(ut)*ux", 1.5),
)


class EulerKick(Scheme):
    """g sees the velocity from the start of a half kick, and not that from its middle."""

    def kick(self, state: State, force: Coefficients, size: float) -> State:
        return self.pushed(state, force + self.drag(state), size)


@claim.support()
def second_order(lab: Lab, **change: Any) -> Observation:
    """The largest error over K has order 2 at T = 1/4, for κa large and for κa near −1."""
    return conjectures.second_order(lab, PROBLEMS, **change)


@claim.support()
def worst_case(lab: Lab, **change: Any) -> Observation:
    """A search over the problems, the data's phases, τ and T finds no instability at large K."""
    return conjectures.no_instability(lab, PROBLEMS, **change)


conjectures.add_controls(claim, second_order, worst_case, fewer=1)
claim.control(
    "no-midpoint", second_order, "The kick lacks its midpoint.", count=1, integrator=EulerKick
)
