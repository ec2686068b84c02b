from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from qlwcore import Equation, State, sinc_filter
from qlwcore.energy import energy
from qlwcore.spectral import Reals, derivative, inner, norm, project, projected_product, values
from verification.claim import Claim
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation, Plot, at_least, at_most, table
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff
from verification.instruments.energy_balance import (
    TwoStates,
    change_is_small,
    identity_holds,
    step_remainder,
    two_states,
)
from verification.instruments.sobolev import cosine
from verification.instruments.strategies import Setting, Shape, settings, shapes
from verification.instruments.worst_case import basis, matrix_of
from verification.lab import Lab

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
        r"The error has degree $K$ at most",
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
    "bounds are measured, on one family each.",
)

DELTA, A0 = 0.15, 13


@claim.support()
def identity(lab: Lab) -> Observation:
    """The energy identity where the projection matters most: u lies in the top mode."""

    def in_the_top_mode(case: TwoStates) -> TwoStates:
        return replace(case, u=(replace(case.u[0], kind="top mode"), case.u[1]))

    return identity_holds(lab, two_states(with_g=True).map(in_the_top_mode), psi=None)


@claim.support()
def remainder(lab: Lab) -> Observation:
    """The ladder of Lemma 4.5 with K = N, so that the rough mode is the last one kept."""
    return change_is_small(lab, step_remainder, room=1)


@claim.support()
def projection_only_helps(lab: Lab, beyond: int = 0) -> Observation:
    """κ𝓤^K(e, u) is at least the same form without P^K, which is the one that 𝓛^K describes."""

    def ratio(case: tuple[Setting, Shape, Shape]) -> float:
        setting, K = case[0], case[0].modes
        wide = replace(setting, modes=2 * K + 1).scheme(lab.engine)
        kappa, (cos, _, _) = setting.kappa, wide.rotation
        u = case[1].function(K, 2, setting.tau)
        e = project(case[2].function(K + beyond, 2, setting.tau), wide.modes)
        a, exx = project(wide.equation.a_hat(u), wide.modes), derivative(e, 2)
        whole = projected_product(a, exx)
        full, cut = (
            kappa * inner(cos * exx, A) - (setting.tau * kappa * norm(wide.psi * A, 1)) ** 2 / 4
            for A in (whole, project(project(whole, K), wide.modes))
        )
        size = (1 + abs(kappa * values(a)).max()) * norm(e, 2)
        return float((full - cut) / (fft_roundoff(wide.modes) * size**2))

    cases = st.tuples(settings(with_g=False), shapes(largest=2), shapes())
    return for_all(lab, "deficit / round-off", cases, ratio)


@claim.support()
def equivalence(lab: Lab, c: float = 2) -> Observation:
    """δ/8 ≤ 𝓔^K / norm² ≤ Q over all e of degree K, for δ = 0.15, A₀ = 13 and c = 2.

    κa(u) = m + r cos x fills the range that the hypotheses allow, and Q = (1 + max|κa|/2)².
    """
    lowest, highest = DELTA / 2 - 1, A0 + DELTA / 2

    def extremes(tau: float, K: int) -> tuple[float, float]:
        scheme = lab.engine(Equation(kappa=1, a="u"), sinc_filter(c), K, tau)
        u = (highest + lowest) / 2 * cosine(0, K) + (highest - lowest) / 2 * cosine(1, K)

        def form(e: State) -> Reals:
            return np.asarray(energy(scheme, e, u))

        eigenvalues = np.linalg.eigvalsh(matrix_of(form, basis(range(K + 1), K, ut=False)))
        return eigenvalues[0], eigenvalues[-1]

    modes = doubling(1, lab.pick(64, 128, 256))
    rows = [(tau, K, *extremes(tau, K)) for tau in (0.5, 0.1, 0.03) for K in modes]
    columns = ("τ", "K", "lowest eigenvalue", "highest eigenvalue")
    plot = Plot(x="K", y="lowest eigenvalue", series=("τ",), log_y=False, level=DELTA / 8)
    return (
        at_least("lowest eigenvalue", min(row[2] for row in rows), DELTA / 8)
        & at_most("highest eigenvalue", max(row[3] for row in rows), (1 + highest / 2) ** 2)
    ).with_table(table("eigenvalues", "𝓔^K against the squared norm", columns, rows, plot=plot))


claim.control("beyond-k", projection_only_helps, "e may have a mode K + 1.", beyond=1)
claim.control("weak-filter", equivalence, "c = 1 breaks Assumption 3.", c=1)
