from hypothesis import strategies as st

from qlwcore import Equation
from qlwcore.space.spectral import norm, project
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import ALGEBRA, EMBEDDING, MAJORANTS, ripple
from verification.instruments.strategies import Shape, TwoFunctions, two_functions

claim = Claim(
    id="nonlinearity-bounds",
    label="Section 4.1",
    section="4.1",
    title="Bounds on the quasilinear term",
    statement=r"$f(u) = a(u) u_{xx}$ has "
    r"$\|f(u)\|_s \le \Lambda(\|u\|_\sigma) \|u\|_\sigma \|u\|_{s+2}$ with $\sigma = \max(s, 1)$, "
    r"and $\|f(u) - f(v)\|_s \le \Lambda(r)\, r\, \|u - v\|_{s+2}$ with "
    r"$r = \|u\|_{s+2} + \|v\|_{s+2}$.",
    hypotheses=(r"$s \ge 0$", r"$a$ is smooth and $a(0) = 0$"),
    uses=("product-estimates", "composition-estimates"),
    not_checked="Only s = 0, 1/2, 1 and 2 and four functions a are sampled.",
)
claim.formal("nonlinearity_bounds", note=r"For every real $s \ge 0$.")


@claim.support()
def explicit_constants(
    lab: Lab, shift: float = 0, share: float = 1, lipschitz_share: float = 1
) -> Observation:
    """Λ is the product constant times a majorant of a: for a = u and s = 0, √(π coth π)."""

    def ratio(case: tuple[str, int, TwoFunctions]) -> float:
        a, s, pair = case
        equation = Equation(kappa=1, a=f"{a} + {shift}")
        f, (u, v) = equation.nonlinearity, pair.functions(s + 2, room=8)
        C, majorant, r = (EMBEDDING, ALGEBRA)[s], MAJORANTS[a], norm(u, s + 2) + norm(v, s + 2)
        bound = share * C * majorant(norm(u, 1)) * norm(u, 1) * norm(u, s + 2)
        lipschitz = lipschitz_share * C * majorant(r) * r * norm(u - v, s + 2)
        noise = fft_roundoff(len(u)) * len(u) ** s * sum(force_size(equation, w) for w in (u, v))
        return float(
            max(norm(f(u), s) / (bound + noise), norm(f(u) - f(v), s) / (lipschitz + noise))
        )

    cases = st.tuples(st.sampled_from(list(MAJORANTS)), st.integers(0, 1), two_functions(2))
    tight = [
        TwoFunctions(Shape("packet", 1, 0), Shape("packet", 1e-3, 0), modes=1024, near=False),
        TwoFunctions(Shape("zero mode", 1, 0), Shape("top mode", 1, 0), modes=64, near=True),
    ]
    first = [("u", 0, pair) for pair in tight]
    return for_all(lab, "left side / right side", cases, ratio, examples=100, first=first)


@claim.support()
def ladder(lab: Lab, gain: float = 0, least_sigma: float = 1) -> Observation:
    """Both ratios for a = sin u, where u has a mode N of full size in H^(s+2) and v half of it.
    For the first bound, u is also a small Dirichlet kernel of degree N."""
    f = Equation(kappa=1, a="sin(u)").nonlinearity

    def bound(s: float, N: int) -> float:
        sigma = max(s, least_sigma)
        kernel = project(Shape("spike", 1 / N, 0).function(N, sigma), 4 * N)
        return max(
            float(norm(f(u), s + gain) / (norm(u, sigma) * norm(u, s + 2)))
            for u in (ripple(N, s + 2, 4 * N), kernel)
        )

    def lipschitz(s: float, N: int) -> float:
        u = ripple(N, s + 2, 4 * N)
        v = (u + project(u[:2], 4 * N)) / 2
        r = norm(u, s + 2) + norm(v, s + 2)
        return float(norm(f(u) - f(v), s + gain) / (r * norm(u - v, s + 2)))

    rungs = doubling(8, 1024)
    ratios = {
        f"{ratio.__name__}, s = {s}": [ratio(s, N) for N in rungs]
        for ratio in (bound, lipschitz)
        for s in (0, 0.5, 1, 2)
    }
    return all_stay_bounded("Left side over right side", rungs, ratios, accuracy=1e-4)


claim.control("offset", explicit_constants, "a(0) = 1 in place of 0.", shift=1)
claim.control(
    "smaller-constant", explicit_constants, "The first constant is cut by 20%.", share=0.8
)
claim.control(
    "smaller-lipschitz", explicit_constants, "The second is cut to a quarter.", lipschitz_share=0.25
)
claim.control("smoother-f", ladder, "The left sides are taken in H^(s+1/2).", gain=0.5)
claim.control("smaller-sigma", ladder, "σ = s in place of max(s, 1).", least_sigma=0)
