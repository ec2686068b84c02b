from qlwcore import IMPULSE, Filter
from verification.claim import BEYOND, Claim
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation
from verification.instruments import conjectures
from verification.instruments.wider_problems import WiderProblem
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
    not_checked="This is a conjecture. Four equations are run.",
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
def second_order(
    lab: Lab, filter: Filter | None = None, s: int = 0, count: int | None = None
) -> Observation:
    """The largest error over K has order 2 at T = 1/4, where κa is large and where it nears −1.

    Quick effort runs the first problem only.
    """
    modes, steps = lab.pick([16, 256], [16, 62, 512], [16, 62, 512, 1012]), doubling(8, 256)
    problems = PROBLEMS[: count or lab.pick(1, 4, 4)]
    return conjectures.second_order(lab, problems, modes, steps, filter=filter, s=s)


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
claim.control("narrow-filter", worst_case, "c is half of what Remark 2.2 asks.", share=1 / 2)
