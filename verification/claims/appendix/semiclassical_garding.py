import numpy as np
import scipy.linalg

from verification.claims.appendix import GENERALITY, REAL_ORDERS
from verification.evidence.ladders import doubling, stays_bounded
from verification.evidence.observation import (
    Observation,
    Plot,
    all_of,
    at_least,
    at_most,
    table,
)
from verification.framework.claim import Claim, Correction
from verification.framework.lab import Lab
from verification.instruments.analysis.quantisation import (
    JUMP,
    SINE,
    Profile,
    Symbol,
    quantise,
    real_orders,
)
from verification.instruments.analysis.sobolev import ALGEBRA
from verification.instruments.analysis.symbol_calculus import constant

claim = Claim(
    id="semiclassical-garding",
    label="Proposition A.4",
    section="A",
    title="The semiclassical Gårding inequality",
    statement=r"If $a(x, \xi) \ge \delta > 0$ everywhere, then "
    r"$\langle \mathrm{Op}^\tau_a u, u\rangle_0 \ge (\frac12\delta - C\tau) \|u\|_0^2$ for "
    r"$0 < \tau \le 1$.",
    hypotheses=(r"$\sigma > \frac12$", r"$a \in S_{\sigma+1,0} \cap S_{\sigma+1,1}$", REAL_ORDERS),
    uses=("product-estimates", "composition-estimates", "semiclassical-calculus"),
    not_checked="One symbol, on finite sections that hold a whole period in ξ.",
    correction=Correction(
        kind="clarification",
        printed=r"The left side need not be real, even for real $a$ and $u$. In the proof, "
        r"$|cd|_{0,0} \le |c|_{0,0} |d|_{1,0}$ lacks a constant.",
        corrected="Take the real part on the left.",
        consequence="The paper applies the inequality to a real form. In the proof a constant, "
        r"such as $\sqrt{2\pi\coth\pi}$, goes into $C$. The theorems are not affected.",
    ),
)
claim.formal(
    "semiclassical_garding",
    note=rf"{GENERALITY} It asks only $\mathrm{{Re}}\, a \ge \delta$.",
    not_checked="The paper's own proof, by a square root of the symbol. The constant in its "
    "product estimate is only measured.",
)
claim.formal_witness(
    "semiclassical_garding_printed_false",
    note=r"Only when read literally: its left side is not real for $a = 3 + \cos x \sin\xi$, "
    r"$\tau = \frac12$ and $u = \cos x + \sin 2x$.",
)

DELTA = 0.1
RAISED_COSINE = np.array([0.5, 1, 0.5])


@claim.support()
def lowest_eigenvalue(lab: Lab, profile: Profile = SINE, share: float = 1 / 2) -> Observation:
    """For a = δ + (1 + cos x)(1 + sin ξ) the real part's lowest eigenvalue λ is above δ − Cτ.

    That is more than the proposition asks. δ = 0.1.
    """
    a = Symbol(RAISED_COSINE + np.array([0, DELTA, 0]), RAISED_COSINE, profile)

    def lowest(N: int) -> float:
        operator = quantise(a, 1 / N, 4 * N)
        real_part = (operator + operator.conj().T) / 2
        return float(scipy.linalg.eigvalsh(real_part, subset_by_index=(0, 0))[0])

    rungs = doubling(1, lab.pick(64, 128, 256))
    eigenvalues = [lowest(N) for N in rungs]
    needed = [N * (DELTA - value) for N, value in zip(rungs, eigenvalues, strict=True)]
    rows = [(1 / N, value) for N, value in zip(rungs, eigenvalues, strict=True)]
    plot = Plot(x="τ", y="λ", log_y=False, level=DELTA / 2)
    return (
        stays_bounded("(δ − λ)/τ", rungs, needed, accuracy=1e-6)
        & at_least("λ for the smallest τ", eigenvalues[-1], share * DELTA)
    ).with_table(table("eigenvalues", "The lowest eigenvalue", ("τ", "λ"), rows, plot=plot))


@claim.support()
def left_side_is_nearly_real(lab: Lab, slack: float = 1) -> Observation:
    """For a = 3 + cos x sin ξ ≥ 2, τ = 1/2 and u = cos x + sin 2x, the real part is ≥ ‖u‖₀².

    The imaginary part is at most ½Cτ|a|_(2,1)‖u‖₀², with the C of the adjoint in Proposition A.3.
    """
    a, tau = Symbol(np.array([0, 3, 0]), np.array([0.5, 0, 0.5])), 1 / 2
    u = np.array([0.5j, 0.5, 0, 0.5, -0.5j])
    left, square = complex(np.vdot(quantise(a, tau, 2) @ u, u)), np.vdot(u, u).real
    allowed = constant("adjoint", 1) * tau * a.seminorm(2, 1, real_orders) * square / 2
    return at_least("real part", left.real, square) & at_most(
        "|imaginary part|", abs(left.imag), slack * allowed
    )


@claim.support()
def product_estimate(lab: Lab, factor: float = ALGEBRA) -> Observation:
    """|cd|_(0,0) ≤ √(2π coth π)·|c|_(0,0)|d|_(1,0), for c = d = 1 + cos x and for a peaked pair."""
    j = np.arange(-256, 257)
    pairs = {"1 + cos x": (RAISED_COSINE, RAISED_COSINE), "peaked": (j * 0 + 1.0, 1 / (1 + j**2))}
    return all_of(
        at_most(
            f"|cd|_(0,0), {name}",
            real_orders(np.convolve(c, d), 0),
            factor * real_orders(c, 0) * real_orders(d, 1),
        )
        for name, (c, d) in pairs.items()
    )


claim.witness(
    "complex-form",
    left_side_is_nearly_real,
    "The printed left side for a = 3 + cos x sin ξ, τ = 1/2 and u = cos x + sin 2x.",
    slack=0,
)
claim.witness(
    "no-constant",
    product_estimate,
    "The printed product estimate, with the constant 1, for c = d = 1 + cos x and a peaked pair.",
    factor=1,
)
claim.control("jump", lowest_eigenvalue, "sign ξ takes the place of sin ξ.", profile=JUMP)
claim.control("no-loss", lowest_eigenvalue, "λ ≥ δ is claimed, with no term in τ.", share=1)
