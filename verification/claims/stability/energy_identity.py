from collections.abc import Iterator
from typing import Any

import sympy
from mpmath import mp

from qlwcore import Scheme
from qlwcore.methods.energy import energy
from qlwcore.reference.precise import PreciseScheme, PreciseState, convolve, minus, times
from verification.evidence.algebra import vanishes
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import FILTERED_STEP
from verification.instruments.stability.energy_balance import (
    PLAIN_STATES,
    TwoStates,
    energy_roundoff,
    identity_holds,
    step_remainder,
    two_states,
)
from verification.instruments.stability.one_mode import Difference, Mode, symbolic_step

claim = Claim(
    id="energy-identity",
    label="Lemma 4.4",
    aliases=("Lemma 4.3",),
    alias_note="Lemma 4.3, if only lemmas are counted",
    section="4.3",
    title="The energy identity",
    statement=r"For two numerical solutions with the difference $e_n = u_n - v_n$, "
    r"$\mathcal{E}(e_{n+1}, \dot e_{n+1}, u_{n+1}) = \mathcal{E}(e_n, \dot e_n, u_n) + "
    r"\kappa\,\mathcal{R}(\Phi u_{n+1}, \Phi u_n, \Phi v_{n+1}, \Phi v_n)$, with the remainder "
    r"$\mathcal{R} = \tilde{\mathcal{R}} + \mathcal{R}^*_{n+1} - \mathcal{R}^*_n$ as printed.",
    hypotheses=("Assumptions 1 and 2", r"Both solutions lie in $H^2 \times H^1$", "$g = 0$"),
    uses=("one-step-form",),
    granted=(
        "By Parseval's theorem every term is a sum over the real and imaginary parts of the modes.",
        r"These sums converge for solutions in $H^2 \times H^1$.",
    ),
    not_checked="Nothing beyond the facts taken for granted.",
)
claim.formal("energy_identity")


def residual(mode: Mode, new: Difference, old: Difference) -> Any:
    """One mode's share of the left side minus the right side."""
    return mode.energy(new) - mode.energy(old) - mode.kappa * mode.remainder(new, old)


@claim.proof(EXACT)
def in_every_mode(lab: Lab, psi: int | None = None, mode_type: type[Mode] = Mode) -> Observation:
    """SymPy reduces the identity to zero in one mode, with the nonlinear terms as free unknowns.

    That covers every K, τ, κ, a and φ.
    """
    mode = mode_type.symbolic(psi)
    return vanishes("the residual is zero", [residual(mode, *symbolic_step(mode))], mode.circle)


@claim.support(EXACT)
def where_assumption_2_enters(lab: Lab) -> Observation:
    """With ψ₁ left free, the residual is a multiple of sin ξ·φ − ξψ₁."""
    m = Mode.symbolic(sympy.Symbol("psi"))
    new, old = symbolic_step(m)
    f_old, f_new, kick = old.A + old.B, new.A + new.B, m.tau * m.kappa * m.psi / 2
    before_rotation, after_rotation = old.et + kick * f_old, new.et - kick * f_new
    cofactor = -m.kappa * m.omega * (f_old * before_rotation + f_new * after_rotation)
    factored = (m.sin * m.phi - m.tau * m.omega * m.psi) * cofactor
    return vanishes("the residual factors", [residual(m, new, old) - factored], m.circle)


@claim.support()
def in_double_precision(lab: Lab, psi: str | None = None) -> Observation:
    """The identity for the integrator's real step and qlwcore's energy, up to round-off."""
    return identity_holds(lab, two_states(with_g=False), psi)


def precise_terms(case: TwoStates, floats: Scheme, mode_type: type[Mode]) -> tuple[Any, Any, Any]:
    """𝓔 after and before a step, and κ𝓡: the proof's formulas summed along mpmath's step."""
    scheme = PreciseScheme(floats.equation, floats.filter, floats.degree, floats.step_size)
    system = scheme.system

    def differences(u: PreciseState, v: PreciseState) -> Iterator[tuple[Any, ...]]:
        phi_u, phi_v = times(scheme.phi, u.u_hat), times(scheme.phi, v.u_hat)
        a_u, a_v = system.a_hat(phi_u), system.a_hat(phi_v)
        A = convolve(a_u, times(system.dxx, minus(phi_u, phi_v)))
        B = convolve(minus(a_u, a_v), times(system.dxx, phi_v))
        return zip(*u.minus(v), A, B, strict=True)

    u, v = (PreciseState.of(y.u_hat, y.ut_hat) for y in case.states())
    after, before = differences(scheme.advance(u, 1), scheme.advance(v, 1)), differences(u, v)
    total = mp.zeros(1, 3)
    for j, pair in enumerate(zip(after, before, strict=True)):
        tau, omega, phi, psi = scheme.tau, system.omega[j], scheme.phi[j], scheme.psi[j]
        cos, sin = mp.cos_sin(tau * omega)
        m = mode_type(tau, system.kappa, omega, cos, sin, phi, psi)
        for part in (mp.re, mp.im):
            new, old = (Difference(*map(part, d)) for d in pair)
            terms = mp.matrix([[m.energy(new), m.energy(old), m.remainder(new, old)]])
            total += (2 if j else 1) * terms
    return total[0], total[1], system.kappa * total[2]


@claim.support()
def at_fifty_digits(lab: Lab, mode_type: type[Mode] = Mode) -> Observation:
    """The proof's formulas, summed over the modes along mpmath's step, balance below 1e-45."""

    def size_of_residual(case: TwoStates) -> float:
        with mp.workdps(50):
            new, old, change = precise_terms(case, case.setting.scheme(Scheme), mode_type)
            return float(abs(new - old - change))

    cases = two_states(with_g=False, most_modes=6)
    return for_all(
        lab, "residual", cases, size_of_residual, limit=1e-45, examples=25, first=[PLAIN_STATES]
    )


@claim.support()
def formulas_match_the_code(lab: Lab, mode_type: type[Mode] = Mode) -> Observation:
    """qlwcore's 𝓔 and 𝓡 equal the proof's formulas, so both speak of the same quantities."""

    def ratio(case: TwoStates) -> float:
        scheme, u, v, *_ = stepped = case.stepped(lab)
        with mp.workdps(20):
            _, old, change = precise_terms(case, scheme, mode_type)
        in_floats = energy(scheme, u - v, u.u_hat), float(step_remainder(stepped))
        misfit = abs(in_floats[0] - old) + abs(in_floats[1] - change)
        return float(misfit) / energy_roundoff(stepped)

    cases = two_states(with_g=False, most_modes=6)
    return for_all(lab, "difference / round-off", cases, ratio, examples=25, first=[PLAIN_STATES])


class FlippedSign(Mode):
    def remainder_star(self, d: Difference) -> list[Any]:
        first, second, third, fourth = super().remainder_star(d)
        return [first, second, -third, fourth]


class OffInTheFortiethDigit(Mode):
    def remainder(self, new: Difference, old: Difference) -> Any:
        return super().remainder(new, old) * (1 + mp.mpf("1e-40"))


claim.control("no-filter", in_every_mode, "ψ₁ = 1 breaks Assumption 2.", psi=1)
claim.control("flipped-sign", in_every_mode, "One sign in 𝓡* is flipped.", mode_type=FlippedSign)
claim.control("no-filter-in-code", in_double_precision, "ψ₁ = 1 breaks Assumption 2.", psi="1")
claim.control(
    "last-digits", at_fifty_digits, "𝓡 is off by 10⁻⁴⁰ of itself.", mode_type=OffInTheFortiethDigit
)
claim.control(
    "other-formula", formulas_match_the_code, "One sign in 𝓡* is flipped.", mode_type=FlippedSign
)

claim.assess(FILTERED_STEP, in_double_precision, formulas_match_the_code)
