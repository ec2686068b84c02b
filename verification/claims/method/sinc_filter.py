import math

import numpy as np
import sympy
import z3
from hypothesis import strategies as st

from qlwcore import Filter, sinc_filter
from verification.evidence.algebra import follows, vanishes
from verification.evidence.enclosures.curves import Curve
from verification.evidence.enclosures.intervals import ONE, Interval
from verification.evidence.enclosures.search import supremum
from verification.evidence.filter_assumptions import assumption_3
from verification.evidence.observation import Observation, Plot, all_of, at_most, decide, table
from verification.filters import least_c
from verification.framework.claim import ENCLOSED, EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.stability.filter_bounds import multipliers_match, observed, upper_end
from verification.results import Tolerance

claim = Claim(
    id="sinc-filter",
    label="Remark 2.2",
    section="2.2",
    title="The new filter meets all three assumptions",
    statement=r"$\phi(\xi) = \mathrm{sinc}(c\xi)$ and $\psi_1 = \mathrm{sinc} \cdot \phi$ meet "
    r"Assumptions 1 and 2 with $c_0 = \max(1, (1 + c^2)/6)$. They meet Assumption 3 if "
    r"$c \ge \frac{1}{2} \sqrt{A_0 / (1 - \delta)}$.",
    hypotheses=(r"$c \ge 0$, $0 < \delta < 1$ and $A_0 \ge 0$",),
    parts=("Assumption 1", "Assumption 3"),
    granted=(
        r"Assumption 2 is the definition of $\psi_1$, and sinc is continuous.",
        "Taylor's theorem, and that Arb's balls enclose the elementary functions.",
        r"$|\sin| \le 1$. At $\xi = 0$, and for $c = 0$ and so $A_0 = 0$, Assumption 3 is trivial.",
        r"For the least $c$ only: the supremum is attained where $\xi \le \pi$ and "
        r"$c\xi \le \pi/2$, and so decreases with $c$.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal(
    "sinc_filter",
    note=r"With $c_0 = (1 + c^2)/6$.",
    granted=claim.granted[-1:],
)

A0, DELTA = 13, 0.15
"""An instance of ours. Example 3.6 has this A₀, but names no δ, and its runs have other ones."""


@claim.proof(ENCLOSED, "Assumption 1")
def bounds_for_every_c(lab: Lab, divisor: int = 6) -> Observation:
    """|sinc x| ≤ 1 and 1 − sinc x ≤ x²/6 are enclosed on all of [0, ∞). From them Z3 derives
    Assumption 1 for every c, with c₀ = (1 + c²)/6, which is at most the printed constant."""
    size, flatness = (supremum(Curve.of(f)) for f in ("sinc(xi)^2", "(1 - sinc(xi))/xi^2"))
    sinc, phi, xi_2, c_2 = z3.Reals("sinc phi xi_squared c_squared")
    given = [xi_2 >= 0, c_2 >= 0, sinc**2 <= 1, phi**2 <= 1]
    given += [1 - sinc <= xi_2 / 6, 1 - phi <= c_2 * xi_2 / 6]
    c0 = (1 + c_2) / divisor
    return (
        decide("|sinc x| ≤ 1", size.at_most(ONE))
        & decide("1 − sinc x ≤ x²/6", flatness.at_most(Interval.of("1/6")))
        & all_of(
            follows(f"the bounds on {name}", given, z3.And(f**2 <= 1, z3.Abs(1 - f) <= c0 * xi_2))
            for name, f in (("φ", phi), ("ψ₁", sinc * phi))
        )
    )


@claim.support(EXACT)
def least_c0(lab: Lab) -> Observation:
    """No smaller constant serves: (1 − ψ₁)/ξ² tends to (1 + c²)/6 as ξ → 0."""
    c, xi = sympy.symbols("c xi", positive=True)
    # The coefficient of ξ⁴ in cξ²ψ₁.
    coefficient = sympy.diff(sympy.sin(xi) * sympy.sin(c * xi), xi, 4).subs(xi, 0) / 24
    return vanishes("the limit is (1 + c²)/6", [-coefficient / c - (1 + c**2) / 6])


@claim.proof(EXACT, "Assumption 3")
def the_rule_for_c(lab: Lab, factor: int = 4) -> Observation:
    """SymPy confirms sin²(ξ/2) sinc²(cξ) = sinc²(ξ/2) sin²(cξ) / 4c², and Z3 that A₀ times this
    is at most 1 − δ whenever 4c²(1 − δ) ≥ A₀."""
    c, xi, sin_half, sin_c = sympy.symbols("c xi sin_half sin_c")
    left = (sin_half * sin_c / (c * xi)) ** 2
    right = (sin_half / (xi / 2) * sin_c) ** 2 / (4 * c**2)
    A0, delta, c, sinc_half, sin_c = z3.Reals("A0 delta c sinc_half sin_c")
    given = [A0 >= 0, delta > 0, delta < 1, c > 0, sinc_half**2 <= 1, sin_c**2 <= 1]
    return vanishes("the two forms agree", [left - right]) & follows(
        "Assumption 3",
        [*given, factor * c**2 * (1 - delta) >= A0],
        A0 * (sinc_half * sin_c) ** 2 <= 4 * c**2 * (1 - delta),
    )


@claim.certificate(ENCLOSED)
def large_nonlinearity(lab: Lab, widths: tuple[int, ...] = (2, 3)) -> Observation:
    """On an instance of ours, A₀ = 13 and δ = 0.15, c = 2 and 3 meet Assumption 3 on [0, ∞)."""

    def admissible(c: int) -> Observation:
        finding, sup = assumption_3(sinc_filter(c), A0, DELTA)
        values = {f"c = {c}: sup sin²(ξ/2) φ²": upper_end(sup)}
        return observed(f"c = {c}: Assumption 3", finding).with_values(values)

    return all_of(map(admissible, widths))


@claim.support(ENCLOSED)
def room_in_the_rule(lab: Lab) -> Observation:
    """The least admissible c is enclosed, and lies below the printed rule."""
    rows, seen = [], []
    for size, delta in ((A0, DELTA), (A0, 1e-12), (2, DELTA), (100, DELTA))[: lab.pick(2, 4, 4)]:
        least, rule = least_c(size, delta), math.sqrt(size / (1 - delta)) / 2
        seen.append(at_most(f"A₀ = {size}, δ = {delta}: least c", upper_end(least), rule))
        rows.append((size, delta, upper_end(least), rule))
    title = "The least admissible c, on instances of ours"
    columns = ("A₀", "δ", "least c", "printed rule")
    return all_of(seen).with_table(table("least-c", title, columns, rows))


@claim.support()
def on_the_code(lab: Lab, drift: float = 0) -> Observation:
    """The scheme's Φ and Ψ₁ equal the printed formulas at τ⟨j⟩, for c from 0 to 10. The table
    samples the left side of Assumption 3."""

    def with_formulas(c: float) -> tuple[Filter, str, str]:
        return sinc_filter(c + drift), f"sinc({c}*xi)", f"sinc(xi)*sinc({c}*xi)"

    xi = np.linspace(0, 2 * np.pi, 97)
    sides = {c: A0 * (np.sin(xi / 2) * sinc_filter(c).phi(xi)) ** 2 for c in range(4)}
    curves = table(
        "assumption-3",
        "Assumption 3 on our instance A₀ = 13, δ = 0.15: a curve must stay below 1 − δ",
        ("c", "ξ", "A₀ sin²(ξ/2) φ²"),
        [(c, *point) for c, side in sides.items() for point in zip(xi, side, strict=True)],
        plot=Plot(
            x="ξ", y="A₀ sin²(ξ/2) φ²", series=("c",), log_x=False, log_y=False, level=1 - DELTA
        ),
        tolerance=Tolerance(absolute=1e-12),
    )
    widths = st.integers(0, 1000).map(lambda hundredths: hundredths / 100)
    return multipliers_match(lab, widths.map(with_formulas), with_formulas(2)).with_table(curves)


claim.control("smaller-c0", bounds_for_every_c, "c₀ = (1 + c²)/7 is claimed.", divisor=7)
claim.control("weaker-rule", the_rule_for_c, "5c²(1 − δ) ≥ A₀ is said to suffice.", factor=5)
claim.control("hairer-lubich", large_nonlinearity, "c = 0.", widths=(0,))
claim.control("grimm-hochbruck", large_nonlinearity, "c = 1.", widths=(1,))
claim.control("other-c", on_the_code, "The scheme's c is off by 10⁻¹².", drift=1e-12)

claim.assess("It is about named filters, and not about a step.", on_the_code)
