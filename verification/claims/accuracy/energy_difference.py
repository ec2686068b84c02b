import z3
from hypothesis import strategies as st

from qlwcore import HAIRER_LUBICH, Equation, Scheme, State
from qlwcore.methods.energy import energy
from qlwcore.space.spectral import Coefficients, values
from verification.evidence.algebra import follows
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.framework.claim import EXACT, Claim, Correction
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import cosine
from verification.instruments.stability.energy_balance import TwoStates, two_states
from verification.instruments.strategies import Setting, Shape, shapes

claim = Claim(
    id="energy-difference",
    label="Lemma 4.12",
    section="4.5",
    title="The energy of a perturbed error",
    statement=r"$|\mathcal{E}(e, \dot e, u) - \mathcal{E}(e - d, \dot e - \dot d, u)| \le C_M "
    r"(\alpha^{-1} |||(d, \dot d)|||_1^2 + \alpha\, |||(e - d, \dot e - \dot d)|||_1^2)$ with "
    r"$\alpha = \tau|\kappa|$.",
    hypotheses=("Assumptions 1 and 2", r"$e$, $d$ and $u$ are bounded by $M$ in $H^2$"),
    uses=("product-estimates", "nonlinearity-bounds"),
    not_checked="That an explicit Q bounds the energy's bilinear form is sampled, not proved.",
    correction=Correction(
        kind="clarification",
        printed=r"No bound on $\tau$ is assumed, but $u = 0$ and $e = d = \cos x$ need "
        r"$C_M \ge \tau|\kappa|$. For $\kappa = 0$ the right side is undefined.",
        corrected=r"Assume $\kappa \ne 0$ and $\tau \le 1$.",
        consequence=r"The theorems take $\tau$ small, and for $\kappa = 0$ the method is exact. "
        "They are not affected.",
    ),
)
claim.formal(
    "energy_difference",
    note="The bounds on $e$ and $d$ are not needed.",
    not_checked="The explicit constant Q, which is ours, is sampled and not proved.",
)
claim.formal_witness("energy_difference_printed_false", note=r"That is, with no bound on $\tau$.")


def difference(scheme: Scheme, e: State, d: State, u: Coefficients) -> float:
    return float(abs(energy(scheme, e, u) - energy(scheme, e - d, u)))


@claim.support()
def explicit_constant(lab: Lab, weight: float = 1, share_of_a: float = 1 / 2) -> Observation:
    """For every τ, qlwcore's energy changes by at most Q((1 + 1/α)|||d|||² + α|||e − d|||²).

    Here Q = (1 + ½|κ| sup|a(Φu)|)². For τ ≤ 1 this gives the lemma, with C_M = Q(1 + |κ|).
    """

    def ratio(case: tuple[TwoStates, Shape]) -> float:
        setting, (rest, d) = case[0].setting, case[0].states()
        scheme, u = setting.scheme(lab.engine), case[1].function(setting.modes, 2, setting.tau)
        alpha = setting.tau * abs(setting.kappa)
        a = values(scheme.f.a_hat(scheme.phi * u), 16 * setting.modes)
        Q = (1 + share_of_a * abs(setting.kappa * a).max()) ** 2
        # Young's inequality is tight for parallel errors whose sizes are in the ratio α.
        worst = 0.0
        for r in (rest, 1 / alpha * d):
            bound = Q * ((1 + 1 / alpha) * d.norm(1) ** 2 + weight * alpha * r.norm(1) ** 2)
            noise = fft_roundoff(setting.modes) * Q * (r.norm(1) + d.norm(1)) ** 2
            worst = max(worst, difference(scheme, r + d, d, u) / (bound + noise))
        return worst

    cases = st.tuples(two_states(with_g=False), shapes(largest=2))
    # A large and a small constant a, with errors in the top mode of u.
    top, tiny = Shape("top mode", 1, 0), Shape("top mode", 1e-3, 0)
    first = [
        (TwoStates(Setting(kappa, "u", "0", "1", 8, 0.01), (top, tiny), (top, tiny)), u)
        for kappa in (1, -1)
        for u in (Shape("zero mode", 1, 0), Shape("zero mode", 1e-3, 0))
    ]
    return for_all(lab, "left side / right side", cases, ratio, first=first)


@claim.support(EXACT)
def from_q_to_the_lemma(lab: Lab, tau_is_bounded: bool = True) -> Observation:
    """Z3: a bilinear form bounded by Q obeys the bound with Q, and for τ ≤ 1 the printed one."""
    Q, tau, kappa, D, R, b_dd, b_dr = z3.Reals("Q tau kappa D R b_dd b_dr")
    alpha = tau * kappa
    signs = [Q > 0, tau > 0, kappa > 0, D >= 0, R >= 0]
    bounded = [z3.Abs(b_dd) <= Q * D * D, z3.Abs(b_dr) <= Q * D * R]
    # All sides are multiplied by α.
    with_q = Q * ((alpha + 1) * D * D + alpha * alpha * R * R)
    printed = Q * (1 + kappa) * (D * D + alpha * alpha * R * R)
    short_step = [tau <= 1] if tau_is_bounded else []
    return follows(
        "the bound with Q", signs + bounded, alpha * z3.Abs(b_dd + 2 * b_dr) <= with_q
    ) & follows("C_M = Q(1 + |κ|)", signs + short_step, with_q <= printed)


@claim.support()
def least_constant(lab: Lab, power: int = -1) -> Observation:
    """The C_M that u = 0, κ = 1, d = cos x and e = d or (1 + 1/τ)d need, for τ = 1/N."""
    d = State(cosine(1, 1), 0 * cosine(1, 1))

    def constant(tau: float, rest: State) -> float:
        scheme = lab.engine(Equation(kappa=1, a="u"), HAIRER_LUBICH, 1, tau)
        right = d.norm(1) ** 2 / tau + tau * rest.norm(1) ** 2
        return float(difference(scheme, rest + d, d, 0 * d.u_hat) / right)

    rungs = doubling(1, 1024)
    taus = [float(N) ** power for N in rungs]
    cases = {
        "e = d": [constant(tau, 0 * d) for tau in taus],
        "e = (1 + 1/τ)d": [constant(tau, 1 / tau * d) for tau in taus],
    }
    return all_stay_bounded("The constant needed", rungs, cases)


claim.witness(
    "large-steps",
    least_constant,
    "The constant that the printed bound needs for u = 0 and d = cos x, as τ = N grows.",
    power=1,
)
claim.control("halved-term", explicit_constant, "The last term is halved.", weight=0.5)
claim.control("smaller-q", explicit_constant, "Q has ¼|κ| for ½|κ|.", share_of_a=1 / 4)
claim.control("any-tau", from_q_to_the_lemma, "τ ≤ 1 is dropped.", tau_is_bounded=False)
