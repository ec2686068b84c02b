import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
import scipy.optimize
import sympy
import z3
from hypothesis import strategies as st

from qlwcore import Equation, Filter, Scheme, sinc_filter
from qlwcore.space.spectral import norm
from verification.evidence.algebra import follows, vanishes
from verification.evidence.energy_operator import lowest_eigenvalue, section
from verification.evidence.observation import (
    Approx,
    Observation,
    Plot,
    all_of,
    at_least,
    at_most,
    table,
)
from verification.evidence.positivity_certificate import (
    A0,
    DELTA,
    RADIUS,
    Instance,
    enclose_infimum,
)
from verification.evidence.properties import for_all
from verification.evidence.roundoff import EPSILON
from verification.framework.claim import ENCLOSED, EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import EMBEDDING, cosine
from verification.instruments.needs import PAPERS_METHOD
from verification.instruments.problems.media import Medium, media
from verification.instruments.stability.filter_bounds import largest_a0
from verification.instruments.strategies import PHI_FORMULAS, Shape
from verification.measuring.jobs import Job
from verification.results import Tolerance

claim = Claim(
    id="garding-positivity",
    label="Lemma 4.8",
    section="4.4",
    title="Gårding positivity",
    statement=r"For each $M$ there is a $\tau_0 > 0$ such that "
    r"$\|v\|_0^2 + \langle \mathcal{L}(\Phi u) v, v "
    r"\rangle_0 \ge \frac{\delta}{8} \|v\|_0^2$ for all $\tau \le \tau_0$ and all "
    r"$v \in L^2$. The paper leaves $\tau_0$ open; we prove that "
    r"$\tau_0 = 3\delta / (8 |\kappa| \Lambda M \sqrt{2 c_0 \pi \coth\pi})$ serves, where "
    r"$\Lambda$ bounds $|a'(y)|$ for $|y| \le \sqrt{\pi\coth\pi}\, M$.",
    hypotheses=(
        r"Assumptions 1 and 3; $\phi$ need not be smooth",
        r"$\|u\|_2 \le M$ and $-1 + \delta/2 \le \kappa a(u) \le A_0 + \delta/2$",
        r"Our reading: $u$ and $v$ are real-valued, as the paper's solutions are",
    ),
    uses=(
        "product-estimates",
        "composition-estimates",
        "filter-inequality",
        "semiclassical-calculus",
        "semiclassical-garding",
    ),
    parts=("the step size", "the sum of squares", "its signs"),
    granted=(
        r"Functions of $\Omega$ are self-adjoint, commute, and act on each mode separately. With "
        r"$s = \sin(\tau\Omega/2)$, $\cos(\tau\Omega) = 1 - 2s^2$ and "
        r"$\sin^2(\tau\Omega) = 4s^2(1 - s^2)$. Multiplication by a real function is self-adjoint.",
        r"$\langle X^* P X v, v \rangle_0 \ge 0$ if $X$ is bounded and $P$ multiplies the values, "
        r"or the modes, by bounded numbers that are not negative.",
        r"$\sup |w| \le \sqrt{\pi\coth\pi}\, \|w\|_1$, by Cauchy and Schwarz; and the mean value "
        r"theorem for $a$.",
        "For the enclosures only: a symmetric matrix is positive definite exactly if its pivots "
        r"are positive. Multiplication by $a$ has at most the norm $\sum_j |\hat a_j|$, and "
        r"$|\mathrm{sinc}\, x| \le 1/|x|$, which bounds the modes beyond the finite section and "
        "their coupling to it.",
    ),
    not_checked="The paper's own proof, which goes through the appendix and needs a φ with a "
    "bounded derivative. The proof here needs neither.",
)
claim.formal(
    "garding_positivity",
    note=r"With the smaller $\tau_0 = \delta / (8 |\kappa| \Lambda M \sqrt{2 c_0})$, where "
    r"$\Lambda$ bounds $|a'(y)|$ for $|y| \le 3M$.",
    granted=(
        r"For the larger $\tau_0$ stated here, and for the enclosures, but not for the lemma as "
        "printed: the facts that follow.",
        *claim.granted,
    ),
    not_checked=claim.not_checked,
)

LEVEL = float(DELTA / 8)
EIGENVALUES = Tolerance(absolute=1e-10)
"""The entries are below 50 and good to a few ε."""


@claim.proof(EXACT, "the step size")
def filtering_moves_little(lab: Lab, stretch: Fraction = Fraction(1)) -> Observation:
    """Z3 derives |1 − φ(ξ)| ≤ √(2c₀)·ξ from Assumption 1, so ‖Φu − u‖₁ ≤ √(2c₀)·τM, and
    ‖Φu‖₁ ≤ M. From these it derives that κa(Φu) is within 3δ/8 of κa(u) for τ ≤ τ₀."""
    phi, xi, c0, root = z3.Reals("phi xi c0 sqrt_2c0")
    assumption_1 = [xi >= 0, z3.Abs(phi) <= 1, z3.Abs(1 - phi) <= c0 * xi**2]
    in_one_mode = z3.And(z3.Abs(1 - phi) <= root * xi, phi**2 <= 1)

    sizes = z3.Reals("tau M abs_kappa Lambda embedding delta gap_in_H1 gap shift")
    tau, M, kappa, Lambda, embedding, delta, gap_in_H1, gap, shift = sizes
    chain = [
        gap_in_H1 <= root * tau * M,
        gap <= embedding * gap_in_H1,
        shift <= kappa * Lambda * gap,
        tau * 8 * kappa * Lambda * M * root * embedding <= 3 * delta * stretch,
    ]
    return follows(
        "|1 − φ| ≤ √(2c₀)·ξ", [*assumption_1, root >= 0, root**2 == 2 * c0], in_one_mode
    ) & follows(
        "|κa(Φu) − κa(u)| ≤ 3δ/8",
        [*chain, *(size >= 0 for size in (root, *sizes))],
        shift <= 3 * delta / 8,
    )


def squares(A: Any, Phi: Any, s: Any, rho: Any, top: Any) -> list[tuple[Any, Any]]:
    """The pairs (P, X), for operators and for numbers. Each P is a function of x or of Ω alone."""
    B, q = Phi * A * Phi, s**2
    return [
        (rho + A, Phi * (rho - q * B)),
        (rho * (1 - Phi**2), rho - q * B),
        (top - A, Phi * q * B),
        (rho - top * s * Phi**2 * s, s * B),
        (rho * (1 - rho) * q * (1 - q), B),
    ]


@claim.proof(EXACT, "the sum of squares")
def sum_of_squares(lab: Lab, commuted: bool = False) -> Observation:
    """With A = κa(Φu), B = ΦAΦ, s = sin(τΩ/2) and q = s², SymPy confirms
    ρ²(ρ + Re 𝓛) = (ρ − Bq)(ρ + B)(ρ − qB) + Bs(ρ − sBs)sB + ρ(1 − ρ)Bq(1 − q)B for symbols that
    do not commute. It does so with the right side split into five terms X*PX, where each P is a
    function of x alone or of Ω alone."""
    A, Phi, s = sympy.symbols("A Phi s", commutative=False, hermitian=True)
    rho, top = sympy.symbols("rho top", real=True)
    B, q = Phi * A * Phi, s**2
    cos, sin_squared = 1 - 2 * q, 4 * q * (1 - q)
    L = B * cos - B * sin_squared * B / 4
    real_part = L if commuted else (L + sympy.adjoint(L)) / 2
    total = sum(sympy.adjoint(X) * P * X for P, X in squares(A, Phi, s, rho, top))
    return vanishes("ρ²(ρ + Re 𝓛) = Σ X*PX", [rho**2 * (rho + real_part) - total])


@claim.proof(EXACT, "its signs")
def signs(lab: Lab, assumption_3: bool = True, share: Fraction = Fraction(1, 8)) -> Observation:
    """Let κa(Φu) be within ε ≤ δ/2 of κa(u), and put ρ = 1 − δ/2 + ε. Z3 shows that none of the
    five P is negative, for all values. So I + Re 𝓛 ≥ δ/2 − ε, which is δ/8 for ε = 3δ/8."""
    A, unfiltered, A0, delta, eps, phi, s = z3.Reals("A unfiltered A0 delta epsilon phi s")
    rho, top = 1 - delta / 2 + eps, A0 + delta / 2 + eps
    given = [delta > 0, delta < 1, A0 >= 0, eps <= delta / 2, phi**2 <= 1, s**2 <= 1]
    given += [unfiltered >= delta / 2 - 1, unfiltered <= A0 + delta / 2]
    given += [z3.Abs(A - unfiltered) <= eps]
    if assumption_3:
        given.append(A0 * s**2 * phi**2 <= 1 - delta)
    positive = z3.And(*(P >= 0 for P, _ in squares(A, phi, s, rho, top)))
    norm_2, form = z3.Reals("norm² form")
    return follows("each P ≥ 0", given, positive) & follows(
        "the bound δ/8",
        [*given, eps == 3 * delta / 8, norm_2 >= 0, rho**2 * (rho * norm_2 + form) >= 0],
        norm_2 + form >= delta * share * norm_2,
    )


@claim.certificate(ENCLOSED)
def on_all_of_l2(
    lab: Lab, widths: tuple[str, ...] = ("2", "3"), steps: tuple[str, ...] = ()
) -> Observation:
    """An instance of ours: δ = 0.15, A₀ = 13, and κa(u) = u = m + r cos x over the whole admissible
    range. For each listed c and τ, the infimum over all of L² is enclosed: a finite section in ball
    arithmetic, and a bound η on the remaining modes and on their coupling to the section."""
    steps = steps or ("0.5", "0.1", "0.03", "0.01", "0.003")[: lab.pick(3, 4, 5)]
    seen, rows = [], []
    for instance in (Instance(c, tau) for c in widths for tau in steps):
        found = enclose_infimum(instance)
        seen.append(found.is_at_least(f"c = {instance.c}, τ = {instance.tau}: infimum", DELTA / 8))
        ends = (Approx(end, RADIUS) for end in (found.lower, found.upper))
        rows.append((float(instance.c), float(instance.tau), instance.modes, found.tail, *ends))
    columns = ("c", "τ", "modes", "η", "at least", "at most")
    return all_of(seen).with_table(table("enclosures", "The infimum over L²", columns, rows))


@claim.support()
def on_the_code(lab: Lab, drift: float = 0) -> Observation:
    """The matrix in balls equals the one built from the scheme's own Φ, cos(τΩ) and a(Φu)."""

    def distance(instance: Instance) -> float:
        matrix = instance.section(lab.integrator)
        rows = replace(instance, tau=str(float(instance.tau) * (1 + drift))).enclosed_section()
        diagonals = (np.array([float(row[k]) for row in rows[k:]]) for k in range(3))
        gap = max(np.abs(matrix.diagonal(-k) - balls).max() for k, balls in enumerate(diagonals))
        # ξ ≤ 16 is off by a few ε relative to its size, and an entry's slope is below A₀².
        return float(gap / (64 * EPSILON * A0**2))

    widths, steps = (
        st.integers(*ends).map(lambda n: f"{n / 100}") for ends in ((0, 400), (20, 80))
    )
    instances = st.builds(Instance, widths, steps, weighted=st.booleans())
    first = [Instance("2", "0.5")]
    return for_all(lab, "distance / round-off bound", instances, distance, examples=15, first=first)


def eigenvalue(c: float, tau: float) -> float:
    return lowest_eigenvalue(Instance(str(c), str(tau)).section())


def sweep(widths: tuple[float, ...], tau: float) -> tuple[list[float], float]:
    """The lowest eigenvalue for each c, and the last c at which it crosses δ/8."""
    row = [eigenvalue(c, tau) for c in widths]
    last = np.flatnonzero(np.less(row, LEVEL))[-1]
    low, high = widths[last : last + 2]
    return row, scipy.optimize.brentq(lambda c: eigenvalue(c, tau) - LEVEL, low, high, xtol=1e-9)


@claim.support()
def over_c_and_tau(lab: Lab, factor: int = 4) -> Observation:
    """The lowest eigenvalue for the same u over (c, τ). At each τ it crosses δ/8 at a c below the
    rule of Remark 2.2, and stays above δ/8 from there on. The crossing rises as τ falls, so a c
    beyond the last one listed need not serve for smaller steps."""
    steps = lab.pick((0.5, 0.1, 0.03), *[(0.5, 0.25, 0.1, 0.03, 0.01, 0.003)] * 2)
    widths = tuple(np.linspace(0, 3, lab.pick(13, 25, 61)).tolist())
    sweeps = dict(zip(steps, lab.gather(Job(sweep, widths, tau) for tau in steps), strict=True))
    crossings = {tau: crossing for tau, (_, crossing) in sweeps.items()}
    eigenvalues = table(
        "eigenvalues",
        "The lowest eigenvalue of the symmetric part of I + 𝓛(Φu), against δ/8",
        ("c", "τ", "lowest eigenvalue"),
        [(c, tau, sweeps[tau][0][k]) for tau in steps for k, c in enumerate(widths)],
        plot=Plot(
            x="c", y="lowest eigenvalue", series=("τ",), log_x=False, log_y=False, level=LEVEL
        ),
        tolerance=EIGENVALUES,
    )
    crossing = table(
        "crossing",
        "Where the lowest eigenvalue crosses δ/8",
        ("τ", "c"),
        crossings.items(),
        plot=Plot(x="τ", y="c", log_y=False),
        tolerance=Tolerance(absolute=1e-8),
    )
    rule = math.sqrt(A0 / (1 - DELTA) / factor)
    observation = at_most("largest c at a crossing", max(crossings.values()), rule)
    return observation.with_table(eigenvalues).with_table(crossing)


@claim.support()
def small_steps(lab: Lab, c: float = 2) -> Observation:
    """For c = 2 the lowest eigenvalue stays above δ/8 as τ falls by a factor of 300 or more. It
    approaches δ/2, the minimum of the symbol, so the lemma gives away a factor of 4."""
    steps = (0.3, 0.1, 0.03, 0.01, 0.003, 0.001, 0.0003, 0.0001)[: lab.pick(6, 7, 8)]
    rows = [(tau, eigenvalue(c, tau)) for tau in steps]
    plot = Plot(x="τ", y="lowest eigenvalue", log_y=False, level=LEVEL)
    columns = ("τ", "lowest eigenvalue")
    ladder = table("ladder", f"c = {c}", columns, rows, plot=plot, tolerance=EIGENVALUES)
    return at_least("lowest eigenvalue", min(row[1] for row in rows), LEVEL).with_table(ladder)


@claim.support()
def at_the_threshold(lab: Lab, stretch: float = 1) -> Observation:
    """The lowest eigenvalue at τ = τ₀ for c = 2, where filtering does take κa out of its range:
    u = 1, κ = 1 and a(y) = 8y² − 8.925y, so that κa(u) = −1 + δ/2 and κa(Φu) is less."""
    equation, u_hat, c0 = Equation(kappa=1, a="8*u^2 - 8.925*u"), cosine(0, 1), (1 + 2**2) / 6
    M = norm(u_hat, 2)
    Lambda = 16 * EMBEDDING * M + 8.925
    tau_0 = 3 * float(DELTA) / (8 * Lambda * M * math.sqrt(2 * c0) * EMBEDDING)
    tau = stretch * tau_0
    scheme = lab.scheme(equation, sinc_filter(2), math.ceil(math.pi / tau), tau)
    lowest = lowest_eigenvalue(section(scheme, u_hat, 2))
    return at_least("lowest eigenvalue", lowest, LEVEL).with_values({"τ₀": tau_0})


@claim.support()
def for_every_step_size(lab: Lab, stretch: float = 1, share: float = 1 / 2) -> Observation:
    """If κa(Φu) itself fills the range, the proof gives δ/2 whatever τ is. Hypothesis looks for
    the lowest eigenvalue over both signs of κ, a = u and u + u³, u of degree up to 3, τ from 0.02
    to 0.3, and five filters, each with the largest A₀ that it admits. One of them, √|cos ξ|, has
    an unbounded derivative."""
    delta = float(DELTA)

    def drop(case: tuple[Medium, str, float]) -> float:
        medium, phi, tau = case
        scheme = Scheme(medium.equation, lab.filter(Filter(phi)), math.ceil(4 * math.pi / tau), tau)
        highest = stretch * largest_a0(str(scheme.filter.phi), delta) + delta / 2
        filtered = medium.filling(-1 + delta / 2, highest)
        u_hat = filtered / scheme.phi[: len(filtered)]
        return 1 - lowest_eigenvalue(section(scheme, u_hat, 3 if medium.cubic else 1))

    filters = st.sampled_from((*PHI_FORMULAS, "sqrt(abs(cos(xi)))"))
    cases = st.tuples(media(), filters, st.floats(0.02, 0.3))
    tight = (Medium(1, False, Shape("smooth", 1, 0), 1), "1", 0.005)
    limit = 1 - share * delta
    return for_all(
        lab, "1 − lowest eigenvalue", cases, drop, limit=limit, examples=30, first=[tight]
    )


claim.control(
    "longer-steps", filtering_moves_little, "τ may exceed τ₀ by 1%.", stretch=Fraction(101, 100)
)
claim.control("self-adjoint", sum_of_squares, "𝓛 is taken for its real part.", commuted=True)
claim.control("any-filter", signs, "Assumption 3 is dropped.", assumption_3=False)
claim.control("larger-bound", signs, "δ/7 is claimed.", share=Fraction(1, 7))
claim.control("hairer-lubich", on_all_of_l2, "c = 0 and τ = 0.1.", widths=("0",), steps=("0.1",))
claim.control("grimm-hochbruck", on_all_of_l2, "c = 1 and τ = 0.1.", widths=("1",), steps=("0.1",))
claim.control("other-step", on_the_code, "The balls' τ is off by one part in 10⁹.", drift=1e-9)
claim.control("weaker-rule", over_c_and_tau, "6c²(1 − δ) ≥ A₀ is said to suffice.", factor=6)
claim.control("narrow-filter", small_steps, "c = 1.75, which passes down to τ = 0.01.", c=1.75)
claim.control("large-step", at_the_threshold, "τ = 250·τ₀, about 0.16.", stretch=250)
claim.control("beyond-a0", for_every_step_size, "A₀ is 2% more than φ admits.", stretch=1.02)
claim.control("above-half", for_every_step_size, "0.6·δ is claimed.", share=0.6)

claim.assess(PAPERS_METHOD, for_every_step_size)
claim.assess("Its numbers are those of the filters sinc(cξ).", on_the_code, at_the_threshold)
