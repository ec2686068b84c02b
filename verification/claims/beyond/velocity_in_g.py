from qlwcore import IMPULSE, Filter, Scheme, State
from qlwcore.engines import Integrator
from qlwcore.spectral import Coefficients
from verification.claim import BEYOND, Claim
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation
from verification.instruments import conjectures
from verification.instruments.wider_problems import WiderProblem
from verification.lab import Lab

claim = Claim(
    id="velocity-in-g",
    label="Conjecture B.3",
    section=BEYOND,
    title="Second order when g depends on the velocity",
    statement=r"With $g(u, \partial_x u, \partial_t u)$, and each half kick taken by the explicit "
    r"midpoint rule with $\Psi_1 \dot u$ in $g$, the error in time is at most $C\tau^2$ in "
    r"$H^2 \times H^1$, uniformly in $K$.",
    hypotheses=("Those of Theorem 3.2",),
    not_checked="This is a conjecture, on an extension of the method that is ours. Four equations "
    "are run.",
)

PROBLEMS = (
    WiderProblem("u^2", "ux^2 - ut^2", 1.3),
    WiderProblem("u", "ux*ut - 4*ut", 2.1),
    WiderProblem("u", "-ut^3", -0.27),
    WiderProblem("u", "ut + sin(ut)*ux", 1.5),
)


class EulerKick(Scheme):
    """g sees the velocity from the start of a half kick, and not that from its middle."""

    def midpoint(self, state: State, force: Coefficients) -> State:
        return state


@claim.support()
def second_order(
    lab: Lab,
    filter: Filter | None = None,
    s: int = 0,
    count: int | None = None,
    integrator: Integrator | None = None,
) -> Observation:
    """The largest error over K has order 2 at T = 1/4, where κa is large and where it nears −1.

    Quick effort runs the first problem only.
    """
    modes, steps = lab.pick([16, 256], [16, 62, 512], [16, 62, 512, 1012]), doubling(8, 256)
    problems = PROBLEMS[: count or lab.pick(1, 4, 4)]
    return conjectures.second_order(
        lab, problems, modes, steps, filter=filter, s=s, integrator=integrator
    )


@claim.support()
def worst_case(lab: Lab, filter: Filter | None = None, share: float = 1) -> Observation:
    """A search over the problems, the data's phases, τ and T finds no instability at large K."""
    return conjectures.no_instability(
        lab,
        PROBLEMS,
        (16, lab.pick(256, 1012, 1012)),
        share=share,
        most_steps=64,
        examples=10,
        filter=filter,
    )


claim.control("impulse", second_order, "The impulse method.", filter=IMPULSE, count=1)
claim.control("one-rougher", second_order, "The data have a derivative fewer.", s=-1, count=1)
claim.control("impulse-searched", worst_case, "The impulse method.", filter=IMPULSE)
claim.control(
    "no-midpoint", second_order, "The kick lacks its midpoint.", integrator=EulerKick, count=1
)
claim.control("narrow-filter", worst_case, "c is half of what Remark 2.2 asks.", share=1 / 2)
