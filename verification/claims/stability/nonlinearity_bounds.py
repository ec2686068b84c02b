from hypothesis import strategies as st

from qlwcore import Equation
from qlwcore.spectral import norm
from verification.claim import Claim
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.instruments.sobolev import ALGEBRA, EMBEDDING, MAJORANTS
from verification.instruments.strategies import TwoFunctions, two_functions
from verification.lab import Lab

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
    not_checked="Only s = 0 and 1 and four functions a are sampled.",
)


@claim.support()
def explicit_constants(lab: Lab, shift: float = 0) -> Observation:
    """Λ is the product constant times a majorant of a: for a = u and s = 0, √(π coth π)."""

    def ratio(case: tuple[str, int, TwoFunctions]) -> float:
        a, s, pair = case
        equation = Equation(kappa=1, a=f"{a} + {shift}")
        f, (u, v) = equation.nonlinearity, pair.functions(s + 2, room=8)
        C, majorant, r = (EMBEDDING, ALGEBRA)[s], MAJORANTS[a], norm(u, s + 2) + norm(v, s + 2)
        bound = C * majorant(norm(u, 1)) * norm(u, 1) * norm(u, s + 2)
        lipschitz = C * majorant(r) * r * norm(u - v, s + 2)
        noise = fft_roundoff(len(u)) * len(u) ** s * sum(force_size(equation, w) for w in (u, v))
        return float(
            max(norm(f(u), s) / (bound + noise), norm(f(u) - f(v), s) / (lipschitz + noise))
        )

    cases = st.tuples(st.sampled_from(list(MAJORANTS)), st.integers(0, 1), two_functions(2))
    return for_all(lab, "left side / right side", cases, ratio, examples=100)


claim.control("offset", explicit_constants, "a(0) = 1 in place of 0.", shift=1)
