from hypothesis import strategies as st

from qlwcore import Equation
from qlwcore.spectral import Coefficients, norm
from verification.claim import Claim
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.instruments.sobolev import MAJORANTS, cosine, ripple
from verification.instruments.strategies import TwoFunctions, two_functions
from verification.lab import Lab

claim = Claim(
    id="composition-estimates",
    label="Section 1",
    section="1",
    title="Smooth functions of a Sobolev function",
    statement=r"$\|G(u)\|_s \le \Lambda(\|u\|_s) \|u\|_s$ and "
    r"$\|G(u) - G(v)\|_s \le \Lambda(\|u\|_s + \|v\|_s) \|u - v\|_s$ with a continuous, "
    r"non-decreasing $\Lambda$.",
    hypotheses=(r"$s > \frac12$", r"$G$ is smooth and $G(0) = 0$"),
    uses=("product-estimates",),
    not_checked="The estimates are classical. Only a few G, and s = 3/4, 1 and 2, are sampled.",
)

ROOM = 16
"""G(u) is resolved on this many times the modes of u."""


def compose(G: str, u: Coefficients) -> Coefficients:
    return Equation(kappa=1, a=G).a_hat(u)


@claim.support()
def explicit_constants(lab: Lab, shift: float = 0) -> Observation:
    """s = 1, with Λ from G's power series: for G = u², Λ(r) = √(2π coth π)·r."""

    def ratio(case: tuple[str, TwoFunctions]) -> float:
        G, (u, v) = case[0], case[1].functions(s=1, room=ROOM)
        Lambda, Gu, Gv = MAJORANTS[G], compose(f"{G} + {shift}", u), compose(f"{G} + {shift}", v)
        noise = fft_roundoff(len(u)) * len(u) * (1 + norm(Gu) + norm(Gv))
        bound = Lambda(norm(u, 1)) * norm(u, 1)
        lipschitz = Lambda(norm(u, 1) + norm(v, 1)) * norm(u - v, 1)
        return float(max(norm(Gu, 1) / (bound + noise), norm(Gu - Gv, 1) / (lipschitz + noise)))

    cases = st.tuples(st.sampled_from(list(MAJORANTS)), two_functions(largest=2))
    return for_all(lab, "left side / right side", cases, ratio)


@claim.support()
def ladder(lab: Lab, functions: tuple[str, ...] = ("tanh(u)", "log(1 + u^2)")) -> Observation:
    """The larger ratio of the two, for u = ½cos x + N⁻ˢ cos Nx and v = u + N⁻ˢ cos Nx."""

    def ratio(G: str, s: float, N: int) -> float:
        u = ripple(N, s, ROOM * N)
        v = u + N**-s * cosine(N, ROOM * N)
        Gu, Gv = compose(G, u), compose(G, v)
        return float(max(norm(Gu, s) / norm(u, s), norm(Gu - Gv, s) / norm(u - v, s)))

    rungs = doubling(4, lab.pick(256, 1024, 1024))
    cases = {
        f"G = {G}, s = {s}": [ratio(G, s, N) for N in rungs]
        for G in functions
        for s in (0.75, 1, 2)
    }
    return all_stay_bounded("Left side over the norm on the right", rungs, cases, accuracy=1e-6)


claim.control("offset", explicit_constants, "G(0) = 1 in place of 0.", shift=1)
claim.control("not-smooth", ladder, "G = √|u| is not smooth.", functions=("sqrt(abs(u))",))
