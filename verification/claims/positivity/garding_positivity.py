import math
from dataclasses import dataclass

import numpy as np
import scipy.optimize
from hypothesis import strategies as st

from qlwcore import Equation, Filter, Scheme
from qlwcore.spectral import Coefficients, values
from verification.claim import ENCLOSED, Claim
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
from verification.instruments.energy_operator import lowest_eigenvalue, section
from verification.instruments.filter_bounds import largest_a0
from verification.instruments.strategies import PHI_FORMULAS, Shape
from verification.lab import Lab
from verification.results import Tolerance

claim = Claim(
    id="garding-positivity",
    label="Lemma 4.8",
    section="4.4",
    title="Gårding positivity",
    statement=r"For each $M$ there is a $\tau_0 > 0$ such that "
    r"$\|v\|_0^2 + \langle \mathcal{L}(\Phi u) v, v "
    r"\rangle_0 \ge \frac{\delta}{8} \|v\|_0^2$ for all $\tau \le \tau_0$ and all real "
    r"$v \in L^2$.",
    hypotheses=(
        r"Assumptions 1 and 3, and a $\phi$ with a bounded derivative",
        r"$\|u\|_2 \le M$ and $-1 + \delta/2 \le \kappa a(u) \le A_0 + \delta/2$",
    ),
    uses=(
        "product-estimates",
        "composition-estimates",
        "filter-inequality",
        "semiclassical-calculus",
        "semiclassical-garding",
    ),
    granted=(
        "A symmetric matrix is positive definite exactly if its pivots are positive.",
        r"Multiplication by $a$ has at most the norm $\sum_j |\hat a_j|$, and "
        r"$|\mathrm{sinc}\, x| \le 1/|x|$. By Cauchy and Schwarz, this bounds the modes beyond "
        "the finite section and their coupling to it.",
    ),
    not_checked=r"The existence of $\tau_0$ for all $u$, $a$ and filters. The certificate covers "
    r"the listed $c$ and $\tau$ for one $u$; the rest is measured on finitely many modes.",
)

LEVEL = float(DELTA / 8)
EIGENVALUES = Tolerance(absolute=1e-10)
"""The entries are below 50 and good to a few ε."""


@claim.certificate(ENCLOSED)
def on_all_of_l2(
    lab: Lab, widths: tuple[str, ...] = ("2", "3"), steps: tuple[str, ...] = ()
) -> Observation:
    """For δ = 0.15, A₀ = 13, κa(u) = u = m + r cos x over the whole admissible range, and each
    listed c and τ, the infimum over all of L² is enclosed: a finite section in ball arithmetic,
    and a bound η on the remaining modes and on their coupling to the section."""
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
def on_the_code(lab: Lab) -> Observation:
    """The matrix in balls equals the one built from the scheme's own Φ, cos(τΩ) and a(Φu)."""

    def distance(instance: Instance) -> float:
        matrix, rows = instance.section(lab.integrator), instance.enclosed_section()
        diagonals = (np.array([float(row[k]) for row in rows[k:]]) for k in range(3))
        gap = max(np.abs(matrix.diagonal(-k) - balls).max() for k, balls in enumerate(diagonals))
        # ξ ≤ 16 is off by a few ε relative to its size, and an entry's slope is below A₀².
        return float(gap / (64 * EPSILON * A0**2))

    widths, steps = (
        st.integers(*ends).map(lambda n: f"{n / 100}") for ends in ((0, 400), (20, 80))
    )
    instances = st.builds(Instance, widths, steps, weighted=st.booleans())
    return for_all(lab, "distance / round-off bound", instances, distance, examples=15)


@claim.support()
def over_c_and_tau(lab: Lab) -> Observation:
    """The lowest eigenvalue for the same u over (c, τ). At each τ it crosses δ/8 at a c below the
    rule of Remark 2.2, and stays above δ/8 from there on."""

    def eigenvalue(c: float, tau: str) -> float:
        return lowest_eigenvalue(Instance(str(c), tau).section())

    steps = lab.pick(("0.5", "0.1", "0.03"), *[("0.5", "0.25", "0.1", "0.05", "0.03", "0.01")] * 2)
    widths = np.linspace(0, 3, lab.pick(13, 25, 61))
    grid = {tau: np.array([eigenvalue(c, tau) for c in widths]) for tau in steps}
    crossings = {}
    for tau, row in grid.items():
        last = np.flatnonzero(row < LEVEL)[-1]
        crossings[tau] = scipy.optimize.brentq(
            lambda c, tau=tau: eigenvalue(c, tau) - LEVEL, widths[last], widths[last + 1], xtol=1e-9
        )
    eigenvalues = table(
        "eigenvalues",
        "The lowest eigenvalue of the symmetric part of I + 𝓛(Φu), against δ/8",
        ("c", "τ", "lowest eigenvalue"),
        [(c, float(tau), grid[tau][k]) for tau in steps for k, c in enumerate(widths)],
        plot=Plot(
            x="c", y="lowest eigenvalue", series=("τ",), log_x=False, log_y=False, level=LEVEL
        ),
        tolerance=EIGENVALUES,
    )
    crossing = table(
        "crossing",
        "Where the lowest eigenvalue crosses δ/8",
        ("τ", "c"),
        [(float(tau), c) for tau, c in crossings.items()],
        plot=Plot(x="τ", y="c", log_y=False),
        tolerance=Tolerance(absolute=1e-8),
    )
    rule = math.sqrt(A0 / (1 - DELTA)) / 2
    observation = at_most("largest c at a crossing", max(crossings.values()), rule)
    return observation.with_table(eigenvalues).with_table(crossing)


@claim.support()
def small_steps(lab: Lab, c: str = "2") -> Observation:
    """For c = 2 the lowest eigenvalue stays above δ/8 as τ falls by a factor of 256 or more. It
    approaches δ/2, the minimum of the symbol, so the lemma gives away a factor of 4."""
    steps = [2.0**-k for k in range(1, lab.pick(9, 11, 13) + 1)]
    rows = [(tau, lowest_eigenvalue(Instance(c, str(tau)).section())) for tau in steps]
    plot = Plot(x="τ", y="lowest eigenvalue", log_y=False, level=LEVEL)
    columns = ("τ", "lowest eigenvalue")
    ladder = table("ladder", f"c = {c}", columns, rows, plot=plot, tolerance=EIGENVALUES)
    return at_least("lowest eigenvalue", min(row[1] for row in rows), LEVEL).with_table(ladder)


@dataclass(frozen=True)
class Medium:
    """κa(u) with an increasing polynomial a, and a u that makes it fill a given range."""

    kappa: float
    cubic: bool
    shape: Shape
    degree: int

    @property
    def equation(self) -> Equation:
        return Equation(kappa=self.kappa, a="u + u^3" if self.cubic else "u")

    def u_hat(self, least: float, greatest: float) -> Coefficients:
        def excess(u: float, target: float) -> float:
            return float(self.kappa * self.equation.a_at(np.array(u)) - target)

        start, end = (scipy.optimize.brentq(excess, -99, 99, (y,)) for y in (least, greatest))
        w_hat = self.shape.function(self.degree, 0)
        w = values(w_hat, 4096)
        w_hat[0] -= w.min()
        u_hat: Coefficients = (end - start) / np.ptp(w) * w_hat
        u_hat[0] += start
        return u_hat


@claim.support()
def beyond_the_instances(lab: Lab, stretch: float = 1) -> Observation:
    """Hypothesis looks for the lowest eigenvalue over four filters, each with the largest A₀ that
    it admits, both signs of κ, a = u and u + u³, u of degree up to 3, and τ from 0.02 to 0.1."""
    delta = float(DELTA)

    def drop(case: tuple[Medium, str, float]) -> float:
        medium, phi, tau = case
        u_hat = medium.u_hat(-1 + delta / 2, stretch * largest_a0(phi, delta) + delta / 2)
        scheme = Scheme(medium.equation, Filter(phi), math.ceil(4 * math.pi / tau), tau)
        return 1 - lowest_eigenvalue(section(scheme, u_hat, 3 if medium.cubic else 1))

    shapes = st.builds(
        Shape, st.sampled_from(("smooth", "rough")), st.just(1), st.integers(0, 9999)
    )
    kappas = st.sampled_from((1, -1, 0.25, -2))
    media = st.builds(Medium, kappas, st.booleans(), shapes, st.integers(1, 3))
    cases = st.tuples(media, st.sampled_from(PHI_FORMULAS), st.floats(0.02, 0.1))
    return for_all(lab, "1 − lowest eigenvalue", cases, drop, limit=1 - LEVEL, examples=30)


claim.control("hairer-lubich", on_all_of_l2, "c = 0 and τ = 0.1.", widths=("0",), steps=("0.1",))
claim.control("grimm-hochbruck", on_all_of_l2, "c = 1 and τ = 0.1.", widths=("1",), steps=("0.1",))
claim.control("narrow-filter", small_steps, "c = 1.5, which passes for large steps only.", c="1.5")
claim.control("beyond-a0", beyond_the_instances, "A₀ is twice what a filter admits.", stretch=2)
