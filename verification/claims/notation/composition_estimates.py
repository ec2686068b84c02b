from itertools import product

from hypothesis import strategies as st

from qlwcore import Equation
from qlwcore.space.spectral import Coefficients, norm
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import (
    MAJORANTS,
    all_level_off,
    cosine,
    ripple,
    spike,
)
from verification.instruments.strategies import Shape, TwoFunctions, two_functions

claim = Claim(
    id="composition-estimates",
    label="Section 1",
    section="1",
    title="Smooth functions of a Sobolev function",
    statement=r"$\|G(u)\|_s \le \Lambda(\|u\|_s) \|u\|_s$ and "
    r"$\|G(u) - G(v)\|_s \le \Lambda(\|u\|_s + \|v\|_s) \|u - v\|_s$ with a continuous, "
    r"non-decreasing $\Lambda$.",
    hypotheses=(
        r"$s > \frac12$",
        r"$G$ is smooth and $G(0) = 0$",
        r"Our reading: $G$, $u$ and $v$ are real-valued, as the paper's solutions are",
    ),
    uses=("product-estimates",),
    not_checked="The estimates are classical. Only a few G, and s = 3/4, 1 and 2, are sampled.",
)
claim.formal("composition_estimates", note=r"For every real $s > \frac12$.")

ROOM = 16
"""G(u) is resolved on this many times the modes of u."""
ORDERS = (0.75, 1, 2)


def compose(G: str, u: Coefficients) -> Coefficients:
    return Equation(kappa=1, a=G).force(u.shape[-1] - 1).a_hat(u)


def ratios(G: str, u: Coefficients, v: Coefficients, s: float) -> tuple[float, float]:
    """The left side over the norm on the right, for both estimates."""
    Gu, Gv = compose(G, u), compose(G, v)
    return norm(Gu, s) / norm(u, s), norm(Gu - Gv, s) / norm(u - v, s)


@claim.support()
def explicit_constants(
    lab: Lab, shift: float = 0, share: float = 1, lipschitz_share: float = 1
) -> Observation:
    """s = 1, with Λ from G's power series: for G = u², Λ(r) = √(2π coth π)·r."""

    def ratio(case: tuple[str, TwoFunctions]) -> float:
        G, (u, v) = case[0], case[1].functions(s=1, room=ROOM)
        Lambda, Gu, Gv = MAJORANTS[G], compose(f"{G} + {shift}", u), compose(f"{G} + {shift}", v)
        noise = fft_roundoff(len(u)) * len(u) * (1 + norm(Gu) + norm(Gv))
        bound = share * Lambda(norm(u, 1)) * norm(u, 1)
        lipschitz = lipschitz_share * Lambda(norm(u, 1) + norm(v, 1)) * norm(u - v, 1)
        return float(max(norm(Gu, 1) / (bound + noise), norm(Gu - Gv, 1) / (lipschitz + noise)))

    # G = u attains both bounds everywhere, which would stall the search.
    cases = st.tuples(st.sampled_from([G for G in MAJORANTS if G != "u"]), two_functions(largest=2))
    first = [
        ("u^2", TwoFunctions(peak, peak, modes=64, near=True))
        for peak in (Shape("peak", 1, 0), Shape("peak", 0.01, 0))
    ]
    return for_all(lab, "left side / right side", cases, ratio, first=first)


@claim.support()
def ladder(
    lab: Lab,
    functions: tuple[str, ...] = ("tanh(u)", "log(1 + u^2)"),
    orders: tuple[float, ...] = ORDERS,
) -> Observation:
    """The largest ratio, for u = ½cos x + N⁻ˢ cos Nx with v = u + N⁻ˢ cos Nx, and for
    u = 2v = cos(x)/N."""

    def ratio(G: str, s: float, N: int) -> float:
        u, small = ripple(N, s, ROOM * N), cosine(1, ROOM) / N
        v = u + N**-s * cosine(N, ROOM * N)
        return max(*ratios(G, u, v, s), *ratios(G, small, small / 2, s))

    rungs = doubling(4, lab.pick(256, 1024, 1024))
    cases = {
        f"G = {G}, s = {s}": [ratio(G, s, N) for N in rungs] for G in functions for s in orders
    }
    return all_stay_bounded("Left side over the norm on the right", rungs, cases, accuracy=1e-6)


@claim.support()
def peaks(
    lab: Lab, functions: tuple[str, ...] = ("u^2", "exp(u) - 1"), orders: tuple[float, ...] = ORDERS
) -> Observation:
    """Both ratios tend to a limit, for the most peaked u of degree N and norm 1 in H^s, and for
    v − u a small Dirichlet kernel."""

    def at(G: str, s: float, N: int) -> tuple[float, float]:
        u, kernel = spike(N, 4 * N, decay=2 * s), spike(N, 4 * N)
        u = u / norm(u, s)
        return ratios(G, u, u + kernel / (100 * norm(kernel, s)), s)

    rungs, cases = doubling(16, 2048), {}
    for G, s in product(functions, orders):
        name, both = f"G = {G}, s = {s}", [at(G, s, N) for N in rungs]
        cases[f"{name}, bound"], cases[f"{name}, Lipschitz"] = zip(*both, strict=True)
    return all_level_off("Left side over the norm on the right", rungs, cases, accuracy=1e-7)


claim.control("offset", explicit_constants, "G(0) = 1 in place of 0.", shift=1)
claim.control("smaller-constant", explicit_constants, "The first Λ is cut by 25%.", share=0.75)
claim.control(
    "smaller-lipschitz", explicit_constants, "The second Λ is cut by 25%.", lipschitz_share=0.75
)
claim.control("not-smooth", ladder, "G = √|u| and s = 1.", functions=("sqrt(abs(u))",), orders=(1,))
claim.control("threshold", peaks, "G = u² and s = 1/2.", functions=("u^2",), orders=(0.5,))
