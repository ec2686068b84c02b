from qlwcore.spectral import Coefficients, norm, projected_product
from verification.claim import Claim
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation, at_most
from verification.evidence.properties import for_all
from verification.instruments.sobolev import ALGEBRA, EMBEDDING, spike
from verification.instruments.strategies import TwoFunctions, two_functions
from verification.lab import Lab

claim = Claim(
    id="product-estimates",
    label="Section 1",
    section="1",
    title="Products in Sobolev spaces",
    statement=r"$\|uv\|_0 \le C_s \|u\|_0 \|v\|_s$ and $\|uv\|_s \le C_s \|u\|_s \|v\|_s$. For "
    r"$s = 1$ the constants $\sqrt{\pi\coth\pi}$ and $\sqrt{2\pi\coth\pi}$ will do.",
    hypotheses=(r"$s > \frac12$",),
    not_checked="The estimates are classical. Only s = 3/4, 1 and 2 are sampled here.",
)


def ratios(u: Coefficients, v: Coefficients, s: float) -> tuple[float, float]:
    """Left side over right side, for both estimates. u and v need room for their product."""
    uv = projected_product(u, v)
    return norm(uv, 0) / (norm(u, 0) * norm(v, s)), norm(uv, s) / (norm(u, s) * norm(v, s))


@claim.support()
def explicit_constants(lab: Lab) -> Observation:
    """Both estimates for s = 1 with their explicit constants."""

    def ratio(case: TwoFunctions) -> float:
        first, second = ratios(*case.functions(s=1, room=2), 1)
        return max(first / EMBEDDING, second / ALGEBRA)

    return for_all(lab, "left side / right side", two_functions(), ratio)


@claim.support()
def nearly_attained(lab: Lab, constant: float = EMBEDDING) -> Observation:
    """The first estimate where it is tight: u is concentrated at the peak of v = Σ⟨j⟩⁻² e^(ijx)."""
    N = 4096
    ratio, _ = ratios(spike(N, 2 * N), spike(N, 2 * N, decay=2), 1)
    return at_most("‖uv‖₀ / (‖u‖₀‖v‖₁)", ratio, constant)


@claim.support()
def ladder(lab: Lab, orders: tuple[float, ...] = (0.75, 1, 2)) -> Observation:
    """Both ratios for u a Dirichlet kernel of degree N, and v either that or the most peaked v."""
    rungs = doubling(16, lab.pick(4096, 4096, 65536))
    cases = {
        f"s = {s}, v {name}, in {space}": [
            ratios(spike(N, 2 * N), spike(N, 2 * N, decay), s)[which] for N in rungs
        ]
        for s in orders
        for name, decay in (("Dirichlet", 0), ("peaked", 2 * s))
        for which, space in enumerate(("L²", "Hˢ"))
    }
    return all_stay_bounded("Left side over right side", rungs, cases)


claim.control("too-rough", ladder, "s = 1/4 is below the threshold.", orders=(0.25,))
claim.control(
    "smaller-constant", nearly_attained, "The constant is cut by 1%.", constant=0.99 * EMBEDDING
)
