from fractions import Fraction
from typing import Any

import scipy.linalg
import z3
from hypothesis import strategies as st

from qlwcore import State
from qlwcore.methods.energy import energy
from qlwcore.space.spectral import bracket, project
from verification.claims.positivity import garding_positivity, operator_form
from verification.evidence.algebra import follows
from verification.evidence.energy_operator import lowest_eigenvalue
from verification.evidence.observation import Approx, Observation, all_of, at_most, table
from verification.evidence.positivity_certificate import (
    DELTA,
    RADIUS,
    Instance,
    enclose_infimum,
)
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.framework.claim import ENCLOSED, EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import PAPERS_METHOD
from verification.instruments.strategies import Setting, Shape, settings, shape_pairs, shapes

claim = Claim(
    id="energy-equivalence",
    label="Proposition 4.10",
    section="4.4",
    title="The energy is equivalent to the norm",
    statement=r"For each $M$ there is a $\tau_0 > 0$ such that for $\tau \le \tau_0$ the energy "
    r"$\mathcal{E}(e, \dot e, u)$ lies between $C_\delta$ and $C_M$ times "
    r"$\|e\|_2^2 + \|\dot e\|_1^2$. The paper leaves the constants open; we prove "
    r"$C_\delta = \delta/8$ and $C_M = 1 + \alpha$, where $\alpha = \sup |\kappa a(\Phi u)|$, "
    r"with the $\tau_0$ of Lemma 4.8.",
    hypotheses=(
        r"Assumptions 1 to 3; $\phi$ need not be smooth",
        r"$\|u\|_2 \le M$ and $-1 + \delta/2 \le \kappa a(u) \le A_0 + \delta/2$",
    ),
    uses=("product-estimates", "operator-form", "garding-positivity"),
    parts=("the lower bound", "the upper bound"),
    granted=(
        r"$\|\partial_x^2 e\|_0 \le \|e\|_2$, and by Cauchy and Schwarz the first term of "
        r"$\kappa\, \mathcal{U}$ is at most $\alpha \|\partial_x^2 e\|_0^2$.",
        r"$\alpha$ is bounded in terms of $M$, because $H^1$ embeds in $L^\infty$.",
        "The facts granted for Lemma 4.8 and for the energy's operator form.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal(
    "energy_equivalence",
    note=r"With $C_\delta = \delta/8$ and $C_M = 2 + A_0 + \delta$, for some $\tau_0$.",
    granted=(
        r"For $C_M = 1 + \alpha$ only: by Cauchy and Schwarz the first term of "
        r"$\kappa\, \mathcal{U}$ is at most $\alpha \|e\|_2^2$.",
        r"For the explicit $\tau_0$ only: the facts granted for Lemma 4.8.",
    ),
)

norm_2, e_xx_2, first, second, alpha, delta = z3.Reals("norm² e_xx² first second alpha delta")
ENERGY = norm_2 + first - second
"""κ𝓤 is its first term less a square."""
SIZES = (e_xx_2 >= 0, e_xx_2 <= norm_2, second >= 0, alpha >= 0, delta > 0, delta < 1)


@claim.proof(EXACT, "the upper bound")
def upper_bound(lab: Lab, share: float = 1) -> Observation:
    """Z3 derives 𝓔 ≤ (1 + α)·norm² for every τ, from the bound on the first term of κ𝓤 and the
    sign of the second. This implies the constant (1 + α/2)²."""
    given = [*SIZES, first <= alpha * e_xx_2]
    return follows("𝓔 ≤ (1 + α)·norm²", given, (1 + share * alpha) * norm_2 >= ENERGY)


@claim.proof(EXACT, "the lower bound")
def from_garding(lab: Lab, share: Fraction = Fraction(1, 8)) -> Observation:
    """The proofs of the operator form and of Lemma 4.8 are run again. From them, for v = ∂ₓ²e,
    Z3 derives the lower bound with δ/8."""
    lemmas = (*operator_form.claim.checks, *garding_positivity.claim.checks)
    given = [*SIZES, e_xx_2 + first - second >= delta / 8 * e_xx_2]
    return all_of(
        check.run(lab) for check in lemmas if check.proves and check.evidence is EXACT
    ) & follows("𝓔 ≥ δ/8·norm²", given, delta * share * norm_2 <= ENERGY)


@claim.certificate(ENCLOSED)
def lower_bound(lab: Lab, lowest: Fraction = -1 + DELTA / 2) -> Observation:
    """An instance of ours: δ = 0.15, A₀ = 13, c = 2, and κa(u) = u = m + r cos x over the whole
    admissible range. For each listed τ, the best lower constant over all of H² × H¹ is enclosed.
    The table also gives the measured best upper constant."""
    seen, rows = [], []
    for tau in ("0.5", "0.1", "0.03", "0.01", "0.003")[: lab.pick(3, 4, 5)]:
        # ė enters with the constant 1, as the mode 0 of e does, so it needs no place here.
        instance = Instance("2", tau, lowest, weighted=True)
        found, matrix = enclose_infimum(instance), instance.section()
        seen.append(found.is_at_least(f"τ = {tau}: best lower constant", DELTA / 8))
        size = instance.scheme().phi[:2] * instance.u_hat.real @ [1, 2]
        rows.append(
            (float(tau), Approx(found.lower, RADIUS), -lowest_eigenvalue(-matrix), 1 + size)
        )
    columns = ("τ", "best lower constant", "best upper constant", "1 + α")
    return all_of(seen).with_table(table("constants", "𝓔 / norm² for c = 2", columns, rows))


@claim.support()
def worst_errors_on_the_code(lab: Lab, weighted: bool = True) -> Observation:
    """At the two extreme eigenvectors for c = 2 and τ = 0.1, qlwcore's energy over the squared
    norm equals the eigenvalue, so the best constants are those of the real energy."""
    instance = Instance("2", "0.1", weighted=weighted)
    scheme, N = instance.scheme(lab.integrator), instance.modes
    eigenvalues, vectors = scipy.linalg.eigh(instance.section().toarray().real)

    def defect(index: int) -> Any:
        # The eigenvector is even or odd up to mixing, and each part is a real function.
        right, left = vectors[N:, index], vectors[N::-1, index]
        e = project((right + left + 1j * (right - left)) / bracket(N) ** 2, N + 1)
        error = State(e, 0 * e)
        ratio = energy(scheme, error, project(instance.u_hat, N + 1)) / error.norm(1) ** 2
        return abs(ratio - eigenvalues[index])

    roundoff = fft_roundoff(N) * float(1 + instance.highest) ** 2
    worst = Approx(max(defect(0), defect(-1)), roundoff)
    return at_most("distance from the eigenvalue", worst, roundoff)


@claim.support()
def upper_bound_on_the_code(lab: Lab, share: float = 1) -> Observation:
    """qlwcore's energy is at most 1 + α times the squared norm, for any κ, a, τ and filter."""

    def ratio(case: tuple[Setting, tuple[Shape, Shape], Shape]) -> float:
        setting, error_shapes, u_shape = case
        scheme, error = setting.scheme(lab.integrator), setting.state(error_shapes)
        u = u_shape.function(setting.modes, 2, setting.tau)
        # On the product's grid, where the energy samples a.
        alpha = max(map(abs, scheme.span(u)))
        bound = (1 + share * alpha) * (1 + fft_roundoff(setting.modes))
        return float(energy(scheme, error, u) / error.norm(1) ** 2 / bound)

    cases = st.tuples(settings(with_g=False), shape_pairs(), shapes(2))
    # κa(u) = 1, and an error whose frequency is high but resolved by the step.
    tight = (
        Setting(1, "u", "0", "1", modes=32, tau=1e-3),
        (Shape("top mode", 1, 0), Shape("top mode", 1e-3, 0)),
        Shape("zero mode", 1, 0),
    )
    return for_all(lab, "𝓔 / ((1 + α)·norm²)", cases, ratio, first=[tight])


claim.control("not-hyperbolic", lower_bound, "κa(u) falls to −1.5.", lowest=Fraction(-3, 2))
claim.control("smaller-constant", upper_bound, "1 + α/2 is claimed.", share=0.5)
claim.control("larger-constant", from_garding, "δ/7 is claimed.", share=Fraction(1, 7))
claim.control(
    "no-weights", worst_errors_on_the_code, "The matrix takes ∂ₓ²e for −Ω²e.", weighted=False
)
claim.control("smaller-in-code", upper_bound_on_the_code, "1 + 0.99α is claimed.", share=0.99)

claim.assess(PAPERS_METHOD, garding_positivity.for_every_step_size, upper_bound_on_the_code)
claim.assess("Its eigenvectors are those of c = 2.", worst_errors_on_the_code)
