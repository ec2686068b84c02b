from dataclasses import replace

from hypothesis import strategies as st

from qlwcore import Equation, Filter
from qlwcore.spectral import norm
from verification.claim import Claim
from verification.evidence.observation import Observation, all_of, at_most
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.instruments.single_steps import step_is_bounded
from verification.instruments.sobolev import EMBEDDING, ripple
from verification.instruments.strategies import Setting, Shape, settings, shape_pairs
from verification.lab import Lab

claim = Claim(
    id="single-step-bound",
    label="Lemma 4.1",
    section="4.1",
    title="One step loses no derivative",
    statement=r"If $|||(u_n, \dot u_n)|||_s \le M$, then "
    r"$|||(u_{n+1}, \dot u_{n+1})|||_s \le C_M$.",
    hypotheses=(r"$s \ge 1$", "Assumptions 1 and 2", "$g = 0$"),
    uses=("one-step-form", "nonlinearity-bounds"),
    not_checked="Only s = 1 and 2 are sampled, and the explicit constant is for a = u and s = 1.",
)


@claim.support()
def filter_gains_a_derivative(lab: Lab, psi: str | None = None) -> Observation:
    """τ‖f̂(u)‖₁ ≤ √(π coth π) ‖u‖₂² for a = u, φ = 1, τ = 0.1 and u = ½cos x + N⁻² cos Nx."""

    def ratio(N: int) -> float:
        u, scheme = (
            ripple(N, 2, 2 * N),
            lab.scheme(Equation(kappa=1, a="u"), Filter(1, psi), 2 * N, 0.1),
        )
        return float(scheme.step_size * norm(scheme.force(u), 1) / norm(u, 2) ** 2)

    return all_of(
        at_most(f"τ‖f̂(u)‖₁ / ‖u‖₂², N = {N}", ratio(N), EMBEDDING) for N in (16, 256, 4096)
    )


@claim.support()
def explicit_constant(lab: Lab) -> Observation:
    """For a = u and s = 1, each half kick adds at most ½|κ|√(π coth π) times the squared norm."""

    def ratio(case: tuple[Setting, tuple[Shape, Shape]]) -> float:
        setting = replace(case[0], a="u")
        old, kick = setting.state(case[1]), abs(setting.kappa) * EMBEDDING / 2
        halfway = old.norm(1) + kick * old.norm(1) ** 2
        bound = (halfway + kick * halfway**2) * (1 + fft_roundoff(setting.modes))
        return float(setting.scheme(lab.integrator).step(old).norm(1) / bound)

    cases = st.tuples(settings(with_g=False, most_modes=256), shape_pairs(largest=4))
    return for_all(lab, "norm / bound", cases, ratio)


@claim.support()
def ladder(lab: Lab, psi: str | None = None) -> Observation:
    """The norm after one step over the norm before, for a state with a mode N of unit size."""
    return step_is_bounded(lab, "0", psi)


claim.control("no-filter", ladder, "ψ₁ = 1 breaks Assumption 2.", psi="1")
claim.control("no-gain", filter_gains_a_derivative, "ψ₁ = 1 breaks Assumption 2.", psi="1")
