from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from qlwcore import Engine, Equation, State, sinc_filter
from qlwcore.methods.energy import correction, energy
from qlwcore.space.spectral import (
    Reals,
    derivative,
    inner,
    interpolate,
    norm,
    project,
    projected_product,
    values,
)
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation, Plot, at_least, at_most, table
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import cosine
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.stability.energy_balance import (
    RESOLVED,
    UNRESOLVED,
    Family,
    TwoStates,
    change_is_small,
    identity_holds,
    step_remainder,
    two_states,
)
from verification.instruments.stability.worst_case import basis, matrix_of
from verification.instruments.strategies import Setting, Shape, settings, shapes
from verification.measuring.jobs import Job

claim = Claim(
    id="discrete-energy",
    label="Sections 5.1 and 5.2",
    aliases=("Section 5.1", "Section 5.2"),
    section="5.1",
    title="The energy estimates with finitely many modes",
    statement=r"The energy $\mathcal{E}^K$, with $\mathcal{I}^K a$ for $a$ and a projection "
    r"$\mathcal{P}^K$ on each product, obeys Lemmas 4.4 and 4.5 and Proposition 4.10, with "
    r"constants that do not depend on $K$.",
    hypotheses=(
        r"Those of the three statements, with the bounds on $\kappa a$ taken for "
        r"$\kappa\,\mathcal{I}^K a$",
        r"For Lemmas 4.4 and 4.5, both solutions have degree $K$ at most",
        r"For the lower bound of Proposition 4.10, the error $e$ has degree $K$ at most",
    ),
    uses=(
        "energy-identity",
        "remainder-bound",
        "energy-stability",
        "energy-equivalence",
        "projection-estimates",
        "interpolation-estimates",
    ),
    not_checked="The proof of the energy identity covers 𝓔^K too. The remainder and the two "
    "bounds are measured, on a few families of functions.",
)
claim.formal(
    "discrete_energy",
    note=r"For every $g$, with Proposition 4.6 too, and with the constants $\delta/8$ and "
    r"$2 + A_0 + \delta$ in the equivalence.",
)

DELTA, A0 = 0.15, 13
LOWEST, HIGHEST = DELTA / 2 - 1, A0 + DELTA / 2


@claim.support()
def identity(lab: Lab, psi: str | None = None) -> Observation:
    """The energy identity where the projection matters most: u lies in the top mode."""

    def in_the_top_mode(case: TwoStates) -> TwoStates:
        return replace(case, u=(replace(case.u[0], kind="top mode"), case.u[1]))

    return identity_holds(lab, two_states(with_g=True).map(in_the_top_mode), psi)


@claim.support()
def remainder(
    lab: Lab, only: Family | None = None, decay: float = 3, psi: str | None = None
) -> Observation:
    """The ladders of Lemma 4.5 with K = N, so that the rough mode is the last one kept."""
    return change_is_small(lab, step_remainder, only=only, room=1, decay=decay, psi=psi)


@claim.support()
def projection_only_helps(lab: Lab, beyond: int = 0, oversampling: int = 1) -> Observation:
    """qlwcore's κ𝓤^K(e, u) is at least the form of 𝓛^K, which has I^K a but no P^K."""

    def ratio(case: tuple[Setting, Shape, Shape]) -> float:
        setting, K, kappa = case[0], case[0].modes, case[0].kappa
        scheme, wide = (replace(setting, modes=n).scheme(lab.engine) for n in (K, 2 * K + 1))
        u, e = case[1].function(K, 2, setting.tau), case[2].function(K + beyond, 2, setting.tau)
        a = project(interpolate(scheme.equation.a_at(values(u, oversampling * (2 * K + 1)))), K)
        exx = derivative(project(e, wide.degree), 2)
        A, (cos, _, _) = projected_product(a, exx), wide.rotation
        form = kappa * inner(cos * exx, A) - (setting.tau * kappa * norm(wide.psi * A, 1)) ** 2 / 4
        # qlwcore takes e up to the degree K. For e = cos (K+1)x this gives 0, and κ𝓤^K is no more.
        discrete = kappa * correction(scheme, project(e, K), u)
        size = (1 + abs(kappa * values(a)).max()) * norm(e, 2)
        return float((form - discrete) / (fft_roundoff(wide.degree) * size**2))

    cases = st.tuples(settings(with_g=False), shapes(largest=2), shapes())
    u, e = Shape("rough", 2, 0), Shape("top mode", 1, 0)
    first = [(Setting(kappa, "sin(u)", "0", "1", 2, 0.01), u, e) for kappa in (1, -1)]
    return for_all(lab, "deficit / round-off", cases, ratio, first=first)


def extreme_eigenvalues(engine: Engine, c: float, tau: float, K: int) -> tuple[float, float]:
    """The least and the greatest eigenvalue of 𝓔^K on the e of degree K.

    Here a = exp(u) − 1, and u is such that I^K a(u) = m + r cos x.
    """
    scheme = engine(Equation(kappa=1, a="exp(u) - 1"), sinc_filter(c), K, tau)
    a = (HIGHEST + LOWEST) / 2 * cosine(0, K) + (HIGHEST - LOWEST) / 2 * cosine(1, K)
    u = interpolate(np.log1p(values(a)))

    def form(e: State) -> Reals:
        return np.asarray(energy(scheme, e, u))

    eigenvalues = np.linalg.eigvalsh(matrix_of(form, basis(range(K + 1), K, ut=False)))
    return eigenvalues[0], eigenvalues[-1]


@claim.support()
def equivalence(lab: Lab, c: float = 2, ceiling: float = 1 + HIGHEST) -> Observation:
    """δ/8 ≤ 𝓔^K / norm² ≤ 1 + max κa over all e of degree K, on an instance of ours.

    It has δ = 0.15, A₀ = 13, c = 2 and a = exp(u) − 1, and κ I^K a(u) = m + r cos x fills the range
    that the hypotheses allow.
    """
    grid = [
        (tau, K) for tau in (0.5, 0.1, 0.03, 0.003) for K in doubling(1, lab.pick(64, 128, 256))
    ]
    extremes = lab.gather(Job(extreme_eigenvalues, lab.engine, c, *case) for case in grid)
    rows = [(*case, *pair) for case, pair in zip(grid, extremes, strict=True)]
    columns = ("τ", "K", "lowest eigenvalue", "highest eigenvalue")
    plot = Plot(x="K", y="lowest eigenvalue", series=("τ",), log_y=False, level=DELTA / 8)
    return (
        at_least("lowest eigenvalue", min(row[2] for row in rows), DELTA / 8)
        & at_most("highest eigenvalue", max(row[3] for row in rows), ceiling)
    ).with_table(table("eigenvalues", "𝓔^K against the squared norm", columns, rows, plot=plot))


claim.control("no-gain", identity, "ψ₁ = 1 breaks Assumption 2.", psi="1")
claim.control("rougher", remainder, "v is bounded in H^2.5 only.", only=RESOLVED, decay=2.5)
claim.control("impulse", remainder, "The impulse method, for τ = 0.1.", only=UNRESOLVED, psi="1")
claim.control("beyond-k", projection_only_helps, "e may have a mode K + 1.", beyond=1)
claim.control("projected-a", projection_only_helps, "𝓛^K has P^K a for I^K a.", oversampling=8)
claim.control("weak-filter", equivalence, "c = 1 breaks Assumption 3.", c=1)
claim.control("lower-ceiling", equivalence, "The upper constant lacks its 1.", ceiling=HIGHEST)

claim.assess(FILTERED_STEP, identity, remainder)
