from qlwcore import IMPULSE, Filter
from verification.claim import BEYOND, Claim
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation
from verification.instruments import conjectures
from verification.instruments.wider_problems import WiderProblem
from verification.lab import Lab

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
    not_checked="This is a conjecture. Four equations are run, in two dimensions and not in three. "
    "The cost limits τK to about 10.",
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
def second_order(
    lab: Lab,
    filter: Filter | None = None,
    s: int = 0,
    count: int | None = None,
    most_modes: int = 112,
) -> Observation:
    """The largest error over K has order 2 at T = 1/4, where κa is large and where it nears −1.

    Quick effort runs the first problem only.
    """
    modes = [K for K in lab.pick([7, 22], [7, 22, 62], [7, 22, 62, 112]) if most_modes >= K]
    problems = PROBLEMS[: count or lab.pick(1, 4, 4)]
    return conjectures.second_order(lab, problems, modes, doubling(4, 64), filter=filter, s=s)


@claim.support()
def worst_case(lab: Lab, filter: Filter | None = None, share: float = 1) -> Observation:
    """A search over the problems, the data's phases, τ and T finds no instability at large K."""
    return conjectures.no_instability(
        lab,
        PROBLEMS,
        (10, lab.pick(31, 112, 112)),
        share=share,
        most_steps=12,
        examples=3,
        filter=filter,
    )


claim.control("impulse", second_order, "The impulse method.", filter=IMPULSE, count=1)
# For such data, the references are too coarse at a larger K.
claim.control(
    "two-rougher",
    second_order,
    "The data have two derivatives fewer.",
    s=-2,
    count=1,
    most_modes=22,
)
claim.control("impulse-searched", worst_case, "The impulse method.", filter=IMPULSE)
claim.control("narrow-filter", worst_case, "c is half of what Remark 2.2 asks.", share=1 / 2)
