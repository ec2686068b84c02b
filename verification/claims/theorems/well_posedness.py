from qlwcore import Equation, State
from qlwcore.reference.dop853 import dop853
from qlwcore.space.spectral import bracket, derivative, inner, projected_product
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import cosine
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Job

EXISTENCE, UNIQUENESS, CONTINUATION = "existence", "uniqueness", "continuation"

claim = Claim(
    id="well-posedness",
    label="Remark 3.1",
    section="3",
    title="The solution that the theorems assume exists",
    statement=r"Data in $H^{5+s} \times H^{4+s}$ with $1 + \kappa a(u_0) \ge \delta$ have a "
    r"solution that meets Assumption 4, with $\delta/2$, up to some $T > 0$. The paper cites the "
    r"literature for this. We add that the solution is unique, and that it stays in "
    r"$H^5 \times H^4$ for as long as it is bounded in $H^2 \times H^1$ and uniformly hyperbolic.",
    hypotheses=(r"$s \ge 0$", r"$0 < \delta < 1$", "$a$ and $g$ are smooth and vanish at 0"),
    parts=(EXISTENCE, UNIQUENESS, CONTINUATION),
    not_checked="Only the estimate behind existence is measured, for the model's a and g and one "
    "family of data. Uniqueness and continuation are not.",
)
claim.formal(
    "local_existence",
    part=EXISTENCE,
    note=r"For every real $s \ge 0$. $T$ depends on the data only through $\delta$ and a bound for "
    r"their norm. A solution solves the equation in each Fourier mode.",
)
claim.formal("uniqueness", part=UNIQUENESS, note="Among the solutions that meet Assumption 4.")
claim.formal("continuation", part=CONTINUATION, note="For $s = 0$.")
claim.formal_support(
    "continuation_converse", "that the hypothesis of continuation holds wherever a solution exists"
)
claim.formal_support(
    "error_from_data", "that Theorems 3.2 and 3.4 then hold with hypotheses on the data alone"
)
claim.formal_support(
    "local_existence_below", r"that $A + \delta/2$ serves as $A_0$ if $\kappa a(u_0) \le A$"
)
claim.formal_support(
    "error_from_data_below", r"that both theorems then hold for every filter that suits this $A_0$"
)
claim.formal_support("regular_is_classical", "that the solution is a classical one")

END, SAMPLES = 1 / 8, 16
MODES = doubling(4, 256)
ORDERS = (2, 3, 4)
ACCURACY = 1e-3
"""The top mode has the size K⁻³ ≥ 6e-8 in H² × H¹, where each step errs by 1e-13."""


def run(kappa: float, modes: int, sigma: int) -> list[State]:
    """The K-mode system from u = ½ + ⅛ cos x at rest, with a high mode of unit size in H^(σ+1)."""
    N = 3 * modes // 4
    u = cosine(0, modes) / 2 + cosine(1, modes) / 8 + N ** -(sigma + 1.0) * cosine(N, modes)
    states = [State(u, 0 * u)]
    for _ in range(SAMPLES):
        states.append(dop853(Model(kappa).equation, states[-1], END / SAMPLES, 1e-13))
    return states


def runs(lab: Lab, kappa: float) -> dict[int, list[list[State]]]:
    found = iter(lab.gather(Job(run, kappa, K, sigma) for sigma in ORDERS for K in MODES))
    return {sigma: [next(found) for _ in MODES] for sigma in ORDERS}


def energy_slope(equation: Equation, y: State, sigma: int, correction: float) -> float:
    """The derivative of E_σ along the K-mode system, for a(u) = u."""
    u, ut, omega = y.u_hat, y.ut_hat, bracket(y.degree)
    utt = equation.kappa * equation.force(y.degree)(u, ut, 0) - omega**2 * u
    w, wt = omega**sigma * derivative(u), omega**sigma * derivative(ut)
    of_norm = 2 * inner(ut, utt, sigma) + 2 * inner(u, ut, sigma + 1)
    of_form = inner(projected_product(ut, w), w) + 2 * inner(projected_product(u, w), wt)
    return float(of_norm + correction * equation.kappa * of_form)


@claim.support()
def energy_rate(lab: Lab, correction: float = 1) -> Observation:
    """Along runs with κ = 1 up to t = 1/8, the largest |E_σ′| / |||(u, u_t)|||_σ² is bounded in K,
    where E_σ = |||(u, u_t)|||_σ² + κ⟨a(u)Ω^σ u_x, Ω^σ u_x⟩₀. The data have a mode 3K/4."""
    equation = Model(kappa=1).equation

    def rate(y: State, sigma: int) -> float:
        return abs(energy_slope(equation, y, sigma, correction)) / float(y.norm(sigma)) ** 2

    rates = {
        f"σ = {sigma}": [max(rate(y, sigma) for y in states) for states in ladder]
        for sigma, ladder in runs(lab, equation.kappa).items()
    }
    return all_stay_bounded("Rate of the energy", MODES, rates, rung="K", accuracy=ACCURACY)


@claim.support()
def norm_growth(lab: Lab, kappa: float = 1) -> Observation:
    """Along the same runs, the largest norm |||(u, u_t)|||_σ over the first is bounded in K."""
    growth = {
        f"σ = {sigma}": [
            float(max(y.norm(sigma) for y in states) / states[0].norm(sigma)) for states in ladder
        ]
        for sigma, ladder in runs(lab, kappa).items()
    }
    return all_stay_bounded("Growth of the norm", MODES, growth, rung="K", accuracy=ACCURACY)


claim.control("plain-norm", energy_rate, "The term with κa(u) is left out of E_σ.", correction=0)
claim.control("not-hyperbolic", norm_growth, "With κ = −2.2, 1 + κa(u) falls to −3/8.", kappa=-2.2)
