import math
from fractions import Fraction

import z3

from qlwcore.space.spectral import norm, project
from verification.evidence.algebra import follows
from verification.evidence.observation import Approx, Observation, all_of, at_most, decide
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.problems.model import EXPONENTS, Model

claim = Claim(
    id="initial-regularity",
    label="Section 3",
    section="3",
    title="The examples' data are barely regular enough",
    statement=r"The data with the coefficients $(1 + |j|^{11 + 1/50})^{-1/2}$ and "
    r"$(1 + |j|^{9 + 1/50})^{-1/2}$ lie in $H^5 \times H^4$, and in no "
    r"$H^{5+\sigma} \times H^{4+\sigma}$ with $\sigma \ge 1/100$.",
    granted=(
        r"For $j \ge 1$, $\langle j\rangle^{2r} / (1 + j^p)$ lies between $j^{2r-p}/2$ and "
        r"$2^r j^{2r-p}$.",
        r"$\sum_j j^q$ converges if and only if $q < -1$.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal("initial_regularity")

FIELDS = (("u", 5), ("u_t", 4))


@claim.proof(EXACT)
def comparison_test(lab: Lab, exponents: tuple[Fraction, ...] = EXPONENTS) -> Observation:
    """The exponent of the norm's series lies on the right side of −1, in rational arithmetic."""
    sigma = z3.Real("sigma")
    return all_of(
        decide(f"{field} converges for σ = 0", 2 * r - p < -1)
        & follows(
            f"{field} diverges for σ ≥ 1/100",
            [sigma >= z3.Q(1, 100)],
            2 * (r + sigma) - z3.Q(p.numerator, p.denominator) >= -1,
        )
        for (field, r), p in zip(FIELDS, exponents, strict=True)
    )


@claim.support()
def on_the_code(lab: Lab, sigma: float = 1 / 100) -> Observation:
    """In the data that the checks use, each octave adds equally to the norm at σ = 1/100."""
    N = 4096
    start = Model().start(4 * N)
    observations = []
    for (field, r), v in zip(FIELDS, (start.u_hat, start.ut_hat), strict=True):
        low, middle, high = (norm(project(v, n), r + sigma) ** 2 for n in (N, 2 * N, 4 * N))
        drift = Approx(abs(math.log2((high - middle) / (middle - low))), relative=1e-6)
        # An octave of the harmonic series is log 2 up to 1/(4N).
        observations.append(at_most(f"{field}: |log₂| of the ratio of two octaves", drift, 1 / N))
    return all_of(observations)


claim.control(
    "exponent-11",
    comparison_test,
    "The exponent of u is 11, without the 1/50.",
    exponents=(Fraction(11), EXPONENTS[1]),
)
claim.control("sigma-zero", on_the_code, "The octaves are claimed equal at σ = 0.", sigma=0)
