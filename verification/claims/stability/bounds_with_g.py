from collections.abc import Callable

from qlwcore import Equation
from qlwcore.spectral import Coefficients, norm
from verification.claim import Claim, Correction
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.instruments.model import Model
from verification.instruments.single_steps import step_is_bounded, step_is_lipschitz
from verification.instruments.sobolev import cosine, spike
from verification.lab import Lab

claim = Claim(
    id="bounds-with-g",
    label="Remark 4.3",
    section="4.1",
    title="The basic bounds with a term g",
    statement=r"The two bounds on $f$ of Section 4.1 carry over to $g \ne 0$, and with them "
    r"Lemmas 4.1 and 4.2.",
    hypotheses=(r"$g$ is smooth and $g(0, 0) = 0$",),
    uses=("nonlinearity-bounds", "single-step-bound", "single-step-stability"),
    not_checked="Only s = 0 and 1 for the bounds, and a few functions g, are sampled.",
    correction=Correction(
        printed=r"The bounds do not carry over word for word. Their right sides are quadratic for "
        r"small $u$, which $g = u$ is not, and $\Lambda(\|u\|_1)$ cannot control $g = u_x^4$.",
        corrected=r"$\|f(u)\|_s \le \Lambda(\|u\|_{s+2}) \|u\|_{s+2}$ and "
        r"$\|f(u) - f(v)\|_s \le \Lambda(\|u\|_{s+2} + \|v\|_{s+2}) \|u - v\|_{s+2}$.",
        consequence="The proofs use the bounds only on bounded sets of the higher norm, where the "
        "corrected ones serve as well. The theorems are not affected.",
    ),
)


def small(N: int, s: float) -> Coefficients:
    """cos(x)/N."""
    return cosine(1, 8) / N


def steep(N: int, s: float) -> Coefficients:
    """Of norm 1 in H^s, with a slope that is concentrated at one point."""
    u = -1j * spike(N, 4 * N, decay=1)
    u[0] = 0
    return u / float(norm(u, s))


FAMILIES: dict[str, Callable[[int, float], Coefficients]] = {"u": small, "ux^4": steep}


@claim.support()
def bound(lab: Lab, printed: bool = False, gs: tuple[str, ...] = tuple(FAMILIES)) -> Observation:
    """‖f(u)‖_s over the right side, while the argument of Λ stays bounded.

    For g = u the amplitude is 1/N; for g = u_x⁴ the slope is a Dirichlet kernel of degree N.
    """

    def ratio(g: str, s: int, N: int) -> float:
        u = FAMILIES[g](N, 1 if printed else s + 2)
        right = norm(u, 1) * norm(u, s + 2) if printed else norm(u, s + 2)
        return float(norm(Equation(kappa=1, a="u", g=g).nonlinearity(u), s) / right)

    rungs = doubling(8, 1024)
    cases = {f"g = {g}, s = {s}": [ratio(g, s, N) for N in rungs] for g in gs for s in (0, 1)}
    return all_stay_bounded("Left side over right side", rungs, cases, accuracy=1e-6)


@claim.support()
def lipschitz(
    lab: Lab, printed: bool = False, gs: tuple[str, ...] = tuple(FAMILIES)
) -> Observation:
    """‖f(u) − f(v)‖_s over the right side, for the same u and v = u/2."""

    def ratio(g: str, s: int, N: int) -> float:
        u, f = FAMILIES[g](N, s + 2), Equation(kappa=1, a="u", g=g).nonlinearity
        middle = norm(u, s + 2) + norm(u / 2, s + 2) if printed else 1
        return float(norm(f(u) - f(u / 2), s) / (middle * norm(u / 2, s + 2)))

    rungs = doubling(8, 1024)
    cases = {f"g = {g}, s = {s}": [ratio(g, s, N) for N in rungs] for g in gs for s in (0, 1)}
    return all_stay_bounded("Left side over right side", rungs, cases, accuracy=1e-6)


@claim.support()
def single_step_bound(lab: Lab) -> Observation:
    """The ladder of Lemma 4.1 with g = u_x² + κu³."""
    return step_is_bounded(lab, Model().g, psi=None)


@claim.support(long=True)
def single_step_stability(lab: Lab) -> Observation:
    """The ladder of Lemma 4.2 with g = u_x² + κu³."""
    return step_is_lipschitz(lab, Model().g, psi=None)


claim.witness(
    "linear-g",
    bound,
    "The constant that the printed bound needs for g = u and u = cos(x)/N, as N grows.",
    printed=True,
    gs=("u",),
)
claim.witness(
    "steep-g",
    bound,
    "The constant that the printed bound needs for g = u_x⁴, ‖u‖₁ = 1 and a peak of width 1/N in "
    "the slope, as N grows.",
    printed=True,
    gs=("ux^4",),
)
claim.witness(
    "middle-factor",
    lipschitz,
    "The constant that the printed Lipschitz bound needs for g = u and u = 2v = cos(x)/N.",
    printed=True,
    gs=("u",),
)
