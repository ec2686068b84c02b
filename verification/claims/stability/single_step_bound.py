import math
from dataclasses import replace
from typing import Any

from hypothesis import strategies as st

from qlwcore import Equation, Filter, Scheme
from qlwcore.space.spectral import Coefficients, norm
from verification.evidence.observation import Observation, all_of, at_most
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import EMBEDDING, ripple
from verification.instruments.needs import FILTERED_STEP, PAPERS_METHOD
from verification.instruments.stability.single_steps import HALF_A_SINC, step_is_bounded
from verification.instruments.strategies import Setting, Shape, settings, shape_pairs

claim = Claim(
    id="single-step-bound",
    label="Lemma 4.1",
    section="4.1",
    title="One step loses no derivative",
    statement=r"If $|||(u_n, \dot u_n)|||_s \le M$, then "
    r"$|||(u_{n+1}, \dot u_{n+1})|||_s \le C_M$.",
    hypotheses=(r"$s \ge 1$", "Assumptions 1 and 2", "$g = 0$"),
    uses=("one-step-form", "nonlinearity-bounds"),
    not_checked="Only s = 1, 3/2 and 2 are sampled. The explicit constant is for a = u and s = 1.",
)
claim.formal("single_step_bound", note=r"For every real $s \ge 1$, every $\tau > 0$ and every $g$.")


PACKET = Setting(kappa=1e-3, a="u", g="0", phi="1", modes=1024, tau=math.pi / 2 / 768)
"""The packet of this degree lies around the mode 768, where sin(τ⟨j⟩) = 1 and ψ₁ damps least."""


def force_bound(u: Coefficients) -> float:
    """A bound of τ‖f̂(u)‖₁ for a = u. The paper has ‖u‖₂² for the two norms."""
    return float(EMBEDDING * norm(u, 1) * norm(u, 2))


@claim.support()
def filter_gains_a_derivative(lab: Lab, psi: str | None = None, share: float = 1) -> Observation:
    """τ‖f̂(u)‖₁ ≤ √(π coth π) ‖u‖₁‖u‖₂ for a = u and φ = 1: for u = ½cos x + N⁻² cos Nx with
    τ = 0.1, and for a peak with a wave packet on top, where it is nearly attained."""

    def gains(name: str, u: Coefficients, tau: float) -> Observation:
        scheme = lab.scheme(Equation(kappa=1, a="u"), Filter(1, psi), len(u) - 1, tau)
        left = float(tau * norm(scheme.force(u), 1))
        return at_most(f"{name}: left side / right side", left / force_bound(u), share).with_values(
            {f"{name}: τ‖f̂(u)‖₁ / ‖u‖₂²": float(left / norm(u, 2) ** 2)}
        )

    ripples = (gains(f"N = {N}", ripple(N, 2, 2 * N), 0.1) for N in (16, 256, 4096))
    packet = Shape("packet", 1, 0).function(PACKET.modes, 2)
    return all_of(ripples) & gains("packet", packet, PACKET.tau)


@claim.support()
def explicit_constant(lab: Lab, share: float = 1) -> Observation:
    """For a = u and s = 1, the step differs from the linear flow, which keeps the norm, by at most
    ½|κ|√(π coth π) ‖u‖₁‖u‖₂ for each half kick."""

    def ratio(case: tuple[Setting, tuple[Shape, Shape]]) -> float:
        setting = replace(case[0], a="u")
        old = setting.state(case[1])
        new = setting.stepper(lab).step(old)
        bound = abs(setting.kappa) / 2 * (force_bound(old.u_hat) + force_bound(new.u_hat))
        # The angle τΩ has a relative error ε, so its cosine errs by ε·τΩ.
        noise = fft_roundoff(setting.modes) * (1 + setting.tau * setting.modes) * old.norm(1)
        return float((new - setting.scheme(Scheme).rotate(old)).norm(1) / (share * bound + noise))

    cases = st.tuples(settings(with_g=False, most_modes=256), shape_pairs(largest=4))
    tight = (PACKET, (Shape("packet", 1, 0), Shape("zero mode", 1e-3, 0)))
    return for_all(lab, "distance / bound", cases, ratio, first=[tight])


@claim.support()
def ladder(lab: Lab, **variation: Any) -> Observation:
    """The norm after one step over the norm before, for a state with a mode N of unit size."""
    return step_is_bounded(lab, "0", **variation)


claim.control("no-gain", filter_gains_a_derivative, "ψ₁ = 1 breaks Assumption 2.", psi="1")
claim.control("smaller-force", filter_gains_a_derivative, "The constant is cut by 20%.", share=0.8)
claim.control("smaller-constant", explicit_constant, "The constant is cut by 30%.", share=0.7)
claim.control("weak-filter", ladder, "ψ₁ decays only like 1/√ξ.", psi=HALF_A_SINC)
claim.control("smoothing", ladder, "The step is said to gain half a derivative.", gain=0.5)

claim.assess(PAPERS_METHOD, filter_gains_a_derivative)
claim.assess(FILTERED_STEP, explicit_constant, ladder)
