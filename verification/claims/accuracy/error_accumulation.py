import numpy as np
import z3

from qlwcore import IMPULSE, Filter, State, sinc_filter
from qlwcore.methods.energy import energy
from qlwcore.space.spectral import Reals, values
from verification.evidence.algebra import follows
from verification.evidence.ladders import doubling
from verification.evidence.observation import (
    Approx,
    Observation,
    Plot,
    at_least,
    at_most,
    decide,
    table,
)
from verification.evidence.orders import estimate_order, has_order
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.problems.model import A0, Model

claim = Claim(
    id="error-accumulation",
    label="Section 4.6",
    section="4.6",
    title="How the errors add up",
    statement=r"For small $\tau$ the numerical solution keeps $|||(u_n, \dot u_n)|||_1 \le 2M$ and "
    r"$\frac12\delta - 1 \le \kappa a(u_n) \le A_0 + \frac12\delta$, which closes the induction. "
    r"The energy of the global error, and its squared norm, are at most "
    r"$C\tau^4 e^{C|\kappa|t_n}$.",
    hypotheses=("Those of Theorem 3.2", "$g = 0$"),
    uses=(
        "single-step-stability",
        "energy-stability",
        "energy-equivalence",
        "local-error",
        "local-error-energy",
    ),
    granted=(r"Induction over $n$, and $1 + x \le e^x$.",),
    not_checked="The recursion is solved exactly; the rest is measured on runs from the examples' "
    "data with a = u, κ = 1, c = 2 and K = 256.",
)
claim.formal("error_accumulation", note="For every $g$.")

K, FILTER, TIMES = 256, sinc_filter(2), [k / 16 for k in range(5)]
INVERSE_STEPS = doubling(32, 512)


@claim.support(EXACT)
def recursion(lab: Lab, local_power: int = 5) -> Observation:
    """The recursion 𝓔_(n+1) ≤ (1 + Cτ|κ|)𝓔_n + Cτ⁵|κ| gives 𝓔_n ≤ τ⁴((1 + Cτ|κ|)ⁿ − 1).

    Z3 proves the inductive step.
    """
    tau, rate, P, old, new = z3.Reals("tau C_kappa P E_old E_new")
    growth = 1 + rate * tau
    hypotheses = [
        *(tau > 0, rate >= 0, P >= 1),
        old <= tau**4 * (P - 1),
        new <= growth * old + rate * tau**local_power,
    ]
    return follows("the inductive step", hypotheses, new <= tau**4 * (growth * P - 1))


def trajectory(lab: Lab, model: Model, N: int, filter: Filter = FILTER) -> list[State]:
    """The numerical solution at every step, for τ = 1/N."""
    run = lab.stepper(model.equation, filter, K, 1 / N).start(model.start(K))
    return [model.start(K), *(run.take(1).state for _ in range(round(TIMES[-1] * N)))]


@claim.support()
def energy_of_the_error(lab: Lab, s: int = 0) -> Observation:
    """The largest |𝓔| of the global error over four times has order 4."""
    model = Model(g="0", s=s)
    exact = lab.references((model, K, t) for t in TIMES[1:])

    def largest_energy(N: int) -> float:
        scheme, states = lab.scheme(model.equation, FILTER, K, 1 / N), trajectory(lab, model, N)
        pairs = zip(states[N // 16 :: N // 16], exact, strict=True)
        return max(float(abs(energy(scheme, u - v.state, u.u_hat))) for u, v in pairs)

    taus, energies = [1 / N for N in INVERSE_STEPS], [largest_energy(N) for N in INVERSE_STEPS]
    floors = 2 * np.sqrt(energies) * max(flow.error for flow in exact)
    rows = [(tau, Approx(e, floor)) for tau, e, floor in zip(taus, energies, floors, strict=True)]
    plot = Plot(x="τ", y="energy", slope=4)
    return has_order("order", estimate_order(taus, energies, floors), 4).with_table(
        table("energies", "The energy of the global error", ("τ", "energy"), rows, plot=plot)
    )


@claim.support()
def induction_hypotheses(lab: Lab, room: float = 1 / 2, filter: Filter = FILTER) -> Observation:
    """They hold at every step of these runs, with M, δ and A₀ from the reference solution."""
    model = Model(g="0")
    exact = [model.start(K), *(v.state for v in lab.references((model, K, t) for t in TIMES[1:]))]
    numerical = [state for N in INVERSE_STEPS for state in trajectory(lab, model, N, filter)]
    if not all(state.is_finite() for state in numerical):
        return decide("every run stays finite", False)

    def kappa_a(states: list[State]) -> Reals:
        return model.kappa * values(np.array([state.u_hat for state in states]))

    # The norm of H² × H¹ gives a smaller M, and so a stricter test, than that of H⁵ × H⁴.
    M = max(v.norm(1) for v in exact)
    delta, A0 = 1 + kappa_a(exact).min(), kappa_a(exact).max()
    return (
        at_most("largest norm / M", max(u.norm(1) for u in numerical) / M, 2)
        & at_least("least (1 + κa) / δ", (1 + kappa_a(numerical).min()) / delta, 1 - room)
        & at_most(
            "largest (κa − A₀) / δ", Approx((kappa_a(numerical).max() - A0) / delta, 1e-8), room
        )
    ).with_values({"M": M, "δ": delta, "A₀": A0})


claim.control("larger-local-error", recursion, "The local term is τ⁴ for τ⁵.", local_power=4)
claim.control("one-rougher", energy_of_the_error, "The data lie in H⁴ × H³ only.", s=-1)
claim.control("no-room", induction_hypotheses, "κa may not leave [δ − 1, A₀] at all.", room=0)
claim.control("impulse", induction_hypotheses, "The impulse method.", filter=IMPULSE)

claim.assess(FILTERED_STEP.with_assumption_3(A0), energy_of_the_error, induction_hypotheses)
