from dataclasses import replace

from qlwcore import IMPULSE, Engine, Filter
from verification.claim import BEYOND, Claim
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation
from verification.instruments import conjectures
from verification.instruments.spatial_errors import has_spatial_rate
from verification.instruments.wider_problems import WiderProblem
from verification.lab import Lab

claim = Claim(
    id="collocation",
    label="Conjecture B.4",
    section=BEYOND,
    title="Collocation in place of the projection",
    statement=r"With $\mathcal{I}^K(a(u)\, \partial_x^2 u)$ for "
    r"$\mathcal{P}^K(a^K(u)\, \partial_x^2 u)$, the error in time is still at most $C\tau^2$ in "
    r"$H^2 \times H^1$, uniformly in $K$, and the error in space still falls like $K^{-3-s}$.",
    hypotheses=("Those of Theorem 3.4",),
    not_checked="This is a conjecture. Four equations are run, and the rate in space is measured "
    "for the paper's model alone.",
)

MODEL = WiderProblem("u", "ux^2 + kappa*u^3", collocated=True)
PROBLEMS = (
    WiderProblem("u^2", "0", 1.3, collocated=True),
    MODEL,
    replace(MODEL, kappa=-0.3),
    WiderProblem("exp(u) - 1", "u*ux", 0.4, collocated=True),
)


def in_numpy(lab: Lab) -> Lab:
    """The compiled engine has the paper's product built in."""
    return replace(lab, engine=Engine.NUMPY)


@claim.support()
def second_order(
    lab: Lab, filter: Filter | None = None, s: int = 0, count: int | None = None
) -> Observation:
    """The largest error over K has order 2 at T = 1/4, where κa is large and where it nears −1.

    Quick effort runs the first problem only.
    """
    modes, steps = lab.pick([16, 112], [16, 62, 512], [16, 62, 512, 1012]), doubling(8, 256)
    problems = PROBLEMS[: count or lab.pick(1, 4, 4)]
    return conjectures.second_order(in_numpy(lab), problems, modes, steps, filter=filter, s=s)


@claim.support()
def worst_case(lab: Lab, filter: Filter | None = None, share: float = 1) -> Observation:
    """A search over the problems, the data's phases, τ and T finds no instability at large K."""
    return conjectures.no_instability(
        in_numpy(lab),
        PROBLEMS,
        (16, lab.pick(112, 1012, 1012)),
        share=share,
        most_steps=24,
        examples=5,
        filter=filter,
    )


@claim.support()
def rate_in_space(lab: Lab, rate: float = 3) -> Observation:
    """On the model problem, the largest and the smallest error over τ have order 3 + s in 1/K."""
    problems = [replace(MODEL, s=s) for s in lab.pick([0], [0, 1, 2], [0, 1, 2])]
    return has_spatial_rate(in_numpy(lab), Engine.NUMPY, problems, [4, 32, 256], rate)


claim.control("impulse", second_order, "The impulse method.", filter=IMPULSE, count=1)
claim.control("one-rougher", second_order, "The data have a derivative fewer.", s=-1, count=1)
claim.control("impulse-searched", worst_case, "The impulse method.", filter=IMPULSE)
claim.control("rate-4", rate_in_space, "The order 4 + s is claimed.", rate=4)
claim.control("narrow-filter", worst_case, "c is half of what Remark 2.2 asks.", share=1 / 2)
