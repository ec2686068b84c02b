from dataclasses import replace
from typing import Any

import numpy as np
import sympy
from hypothesis import strategies as st
from mpmath import mp

from qlwcore import Scheme, State
from qlwcore.reference.precise import PreciseScheme, PreciseState
from qlwcore.solver.engines import Integrator
from verification.evidence.algebra import vanishes
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.framework.claim import EXACT, Claim
from verification.framework.lab import Lab
from verification.instruments.needs import Needs, Step
from verification.instruments.stability.one_mode import Mode
from verification.instruments.strategies import (
    PLAIN,
    PLAIN_PAIR,
    Setting,
    Shape,
    settings,
    shape_pairs,
)
from verification.instruments.wrong_integrators import KappaOff

claim = Claim(
    id="one-step-form",
    label="Section 2.1",
    section="2.1",
    title="The splitting is a symmetric one-step method",
    statement=r"Half a kick, a rotation and half a kick amount to "
    r"$u_{n+1} = \cos(\tau\Omega) u_n + \tau\,\mathrm{sinc}(\tau\Omega) \dot u_n + "
    r"\frac12 \tau^2 \mathrm{sinc}(\tau\Omega) \kappa \hat f(u_n)$ and "
    r"$\dot u_{n+1} = -\Omega\sin(\tau\Omega) u_n + \cos(\tau\Omega) \dot u_n + "
    r"\frac12 \tau\kappa (\cos(\tau\Omega) \hat f(u_n) + \hat f(u_{n+1}))$. A step of $-\tau$ "
    r"undoes a step of $\tau$, and $\tau\,\mathrm{sinc}(\tau\Omega)$ times either velocity can be "
    r"written in positions alone, as the proof of Lemma 4.4 needs.",
    hypotheses=(r"For the step of $-\tau$, the filters are extended as even functions",),
    granted=("Functions of Ω act on each Fourier mode separately.",),
    not_checked="Nothing beyond the fact taken for granted.",
)
claim.formal("one_step_form", note="For any force and any filter.")


@claim.proof(EXACT)
def in_every_mode(lab: Lab, first_kick: Any = sympy.S.Half) -> Observation:
    """SymPy reduces all identities to zero in one mode, with both forces as free unknowns."""
    m = Mode.symbolic()
    u, ut, f, f_new = sympy.symbols("u ut f f_new")
    u_new, ut_new = m.split_step((u, ut), f, f_new, first_kick * m.tau)
    u_direct, ut_direct = m.one_step((u, ut), f, f_new)
    backwards = replace(m, tau=-m.tau, sin=-m.sin)
    u_back, ut_back = backwards.split_step((u_new, ut_new), f_new, f, -first_kick * m.tau)
    kick = m.tau**2 / 2 * m.sinc * m.kappa
    relations = [
        m.tau * m.sinc * ut_new - (m.cos * u_new + kick * f_new - u),
        m.tau * m.sinc * ut - (-m.cos * u - kick * f + u_new),
    ]
    return (
        vanishes("the two forms agree", [u_new - u_direct, ut_new - ut_direct], m.circle)
        & vanishes("the step is symmetric", [u_back - u, ut_back - ut], m.circle)
        & vanishes("the two relations", relations, m.circle)
    )


def one_step_form(scheme: Scheme, old: State, new: State) -> State:
    """The proof's formula on all modes, with the forces at both states from mpmath."""
    tau, omega = scheme.step_size, np.hypot(1, np.arange(scheme.degree + 1))
    with mp.workdps(20):
        precise = PreciseScheme(scheme.equation, scheme.filter, scheme.degree, tau)
        forces = [precise.force(PreciseState.of(y.u_hat, []).u_hat) for y in (old, new)]
    cos, sin = np.cos(tau * omega), np.sin(tau * omega)
    modes = Mode(tau, scheme.equation.kappa, omega, cos, sin, precise.phi, precise.psi)
    return State(*modes.one_step((old.u_hat, old.ut_hat), *np.array(forces, dtype=complex)))


@claim.support()
def on_the_code(lab: Lab, integrator: Integrator | None = None) -> Observation:
    """The integrator's step satisfies the one-step form, with forces computed in mpmath."""

    def ratio(case: tuple[Setting, tuple[Shape, Shape]]) -> float:
        setting, shapes = case
        scheme, old = setting.scheme(integrator or lab.integrator), setting.state(shapes)
        new = (scheme if integrator else setting.stepper(lab)).step(old)
        forces = sum(force_size(scheme.equation, y.u_hat) for y in (old, new))
        size = old.norm(0) + setting.tau * abs(setting.kappa) * forces
        # The angle τΩ has a relative error ε, so its cosine errs by ε·τΩ.
        noise = fft_roundoff(setting.modes) * (1 + setting.tau * setting.modes) * size
        return float((new - one_step_form(scheme, old, new)).norm(0) / noise)

    cases = st.tuples(settings(with_g=True, most_modes=10), shape_pairs())
    return for_all(lab, "residual / round-off", cases, ratio, first=[(PLAIN, PLAIN_PAIR)])


claim.control("lie", in_every_mode, "Lie's splitting: one whole kick at the start.", first_kick=1)
claim.control("other-kappa", on_the_code, "The kicks are 10⁻⁶ too strong.", integrator=KappaOff)

claim.assess(Needs(Step.FILTERED, assumptions=()), on_the_code)
