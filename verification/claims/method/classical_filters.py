import z3
from hypothesis import strategies as st

from qlwcore import GRIMM_HOCHBRUCK, HAIRER_LUBICH, IMPULSE, Filter
from verification.evidence.algebra import follows
from verification.evidence.filter_assumptions import assumption_1, assumption_2
from verification.evidence.observation import Observation, all_of, at_most
from verification.framework.claim import ENCLOSED, EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.stability.filter_bounds import multipliers_match, observed, upper_end

claim = Claim(
    id="classical-filters",
    label="Remark 2.1",
    section="2.2",
    title="The classical filters meet Assumptions 1 and 2",
    statement=r"The filters of Hairer and Lubich, $\phi = 1$ and $\psi_1 = \mathrm{sinc}$, and of "
    r"Grimm and Hochbruck, $\phi = \mathrm{sinc}$ and $\psi_1 = \mathrm{sinc}^2$, meet "
    r"Assumptions 1 and 2 with $c_0 = 1$. Every bounded $\phi$ meets Assumption 3 once $A_0$ is "
    r"small: $A_0 \sup \phi^2 \le 1 - \delta$ suffices.",
    hypotheses=(r"$0 < \delta < 1$ and $A_0 \ge 0$",),
    parts=("Assumptions 1 and 2", "Assumption 3"),
    granted=(
        "Taylor's theorem, and that Arb's balls enclose the elementary functions.",
        r"$0 \le \sin^2 \le 1$.",
    ),
    not_checked=r"That $A_0$ is small for small $\kappa$, which needs a bound on the solution "
    r"that is uniform in $\kappa$.",
)
claim.formal(
    "classical_filters",
    note=r"With $c_0 = 1/6$ and $c_0 = 1/3$.",
    not_checked=claim.not_checked,
)

CLASSICAL = (HAIRER_LUBICH, GRIMM_HOCHBRUCK)


@claim.proof(ENCLOSED, "Assumptions 1 and 2")
def on_the_half_line(
    lab: Lab, filters: tuple[Filter, ...] = CLASSICAL, c0: float = 1
) -> Observation:
    """The bounds are enclosed on all of [0, ∞), which also gives the least c₀, and ψ₁ − sinc·φ
    cancels exactly."""

    def meets_both(filter: Filter) -> Observation:
        first, least = assumption_1(filter)
        observation = observed(f"{filter.name}: Assumption 1", first)
        if least:
            observation &= at_most(f"{filter.name}: least c₀", upper_end(least), c0)
        return observation & observed(f"{filter.name}: Assumption 2", assumption_2(filter))

    return all_of(map(meets_both, filters))


@claim.proof(EXACT, "Assumption 3")
def small_nonlinearity(lab: Lab, small: bool = True) -> Observation:
    """Z3 derives Assumption 3 from |φ| ≤ B and A₀B² ≤ 1 − δ, for all values."""
    A0, delta, B, phi, sigma = z3.Reals("A0 delta B phi sigma")
    given = [A0 >= 0, delta > 0, delta < 1, phi >= -B, phi <= B, sigma >= 0, sigma <= 1]
    if small:
        given.append(A0 * B * B + delta <= 1)
    return follows("A₀ sin²(ξ/2) φ² ≤ 1 − δ", given, A0 * sigma * phi**2 <= 1 - delta)


@claim.support()
def on_the_code(lab: Lab, psi: str = "sinc(xi)^2") -> Observation:
    """The scheme's Φ and Ψ₁ for these two filters equal the printed formulas at τ⟨j⟩."""
    printed = [(HAIRER_LUBICH, "1", "sin(xi)/xi"), (GRIMM_HOCHBRUCK, "sin(xi)/xi", psi)]
    return multipliers_match(lab, st.sampled_from(printed), first=printed[1])


claim.control("impulse", on_the_half_line, "The impulse method, φ = ψ₁ = 1.", filters=(IMPULSE,))
claim.control("smaller-c0", on_the_half_line, "c₀ = 0.33 is claimed.", c0=0.33)
claim.control("any-size", small_nonlinearity, "A₀ need not be small.", small=False)
claim.control("one-sinc", on_the_code, "Grimm and Hochbruck's ψ₁ is read as sinc.", psi="sinc(xi)")

claim.assess("It is about named filters, and not about a step.", on_the_code)
