from qlwcore.space.spectral import Coefficients, norm, projected_product
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import ALGEBRA, EMBEDDING, all_level_off, spike
from verification.instruments.strategies import Shape, TwoFunctions, two_functions

claim = Claim(
    id="product-estimates",
    label="Section 1",
    section="1",
    title="Products in Sobolev spaces",
    statement=r"$\|uv\|_0 \le C_s \|u\|_0 \|v\|_s$ and $\|uv\|_s \le C_s \|u\|_s \|v\|_s$.",
    hypotheses=(r"$s > \frac12$",),
    not_checked="The estimates are classical. Only s = 3/4, 1 and 2 are sampled here.",
)
claim.formal(
    "product_estimates",
    note=r"For real-valued functions and every real $s > \frac12$, with "
    r"$C_s = 2^{s+1} \sqrt{6 + 4/(2s - 1)}$.",
    granted=("A complex function splits into two real ones.",),
    not_checked="The smaller constants for s = 1, which are ours, are sampled and not proved.",
)


def ratios(u: Coefficients, v: Coefficients, s: float) -> tuple[float, float]:
    """Left side over right side, for both estimates. u and v need room for their product."""
    uv = projected_product(u, v)
    return norm(uv, 0) / (norm(u, 0) * norm(v, s)), norm(uv, s) / (norm(u, s) * norm(v, s))


@claim.support()
def explicit_constants(lab: Lab, first: float = EMBEDDING, second: float = ALGEBRA) -> Observation:
    """Both estimates for s = 1, with the constants √(π coth π) and √(2π coth π). The first is
    nearly attained where u is concentrated at the peak of v = Σ⟨j⟩⁻² e^(ijx)."""

    def ratio(case: TwoFunctions) -> float:
        in_l2, in_h1 = ratios(*case.functions(s=1, room=2), 1)
        return max(in_l2 / first, in_h1 / second)

    tight = [
        TwoFunctions(Shape(kind, 1, 0), Shape("peak", 1, 0), modes=4096, near=False)
        for kind in ("spike", "peak")
    ]
    return for_all(lab, "left side / right side", two_functions(), ratio, first=tight)


@claim.support()
def ladder(lab: Lab, orders: tuple[float, ...] = (0.75, 1, 2)) -> Observation:
    """Both ratios tend to a limit, for u a Dirichlet kernel of degree N and v the most peaked
    function of that degree in H^s."""
    rungs, cases = doubling(16, lab.pick(4096, 4096, 65536)), {}
    for s in orders:
        both = [ratios(spike(N, 2 * N), spike(N, 2 * N, decay=2 * s), s) for N in rungs]
        cases[f"s = {s}, in L²"], cases[f"s = {s}, in Hˢ"] = zip(*both, strict=True)
    return all_level_off("Left side over right side", rungs, cases)


claim.control("too-rough", ladder, "s = 1/4 is below the threshold.", orders=(0.25,))
claim.control("threshold", ladder, "s = 1/2, where the ratios grow like √log N.", orders=(0.5,))
claim.control("smaller-first", explicit_constants, "The first constant is 1.77.", first=1.77)
claim.control("smaller-second", explicit_constants, "The second constant is 1.9.", second=1.9)
