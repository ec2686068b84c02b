"""The change of the energy in one step of the real code: its identity, and its size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from hypothesis import strategies as st

from qlwcore import Equation, Filter, Scheme, State
from qlwcore.methods.energy import energy, remainder
from qlwcore.space.spectral import Coefficients, Reals
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import ripple, sine
from verification.instruments.stability.worst_case import basis, largest_ratio
from verification.instruments.strategies import (
    PLAIN,
    PLAIN_PAIR,
    Setting,
    Shape,
    settings,
    shape_pairs,
)


@dataclass(frozen=True)
class TwoStates:
    """A recipe for a scheme and two states u and v."""

    setting: Setting
    u: tuple[Shape, Shape]
    v: tuple[Shape, Shape]

    def states(self) -> tuple[State, State]:
        return self.setting.state(self.u), self.setting.state(self.v)

    def stepped(self, lab: Lab, psi: str | None = None) -> "Stepped":
        setting = self.setting
        arguments = setting.equation, Filter(setting.phi, psi), setting.modes, setting.tau
        return stepping_pairs(lab, *arguments)(*self.states())


PLAIN_STATES = TwoStates(PLAIN, PLAIN_PAIR, PLAIN_PAIR[::-1])


def two_states(*, with_g: bool, most_modes: int = 32) -> st.SearchStrategy[TwoStates]:
    setting = settings(with_g=with_g, most_modes=most_modes)
    return st.builds(TwoStates, setting, shape_pairs(), shape_pairs())


class Stepped(NamedTuple):
    """Two states before and after a step, and the scheme whose filters their energy has."""

    scheme: Scheme
    u: State
    v: State
    u_new: State
    v_new: State

    @property
    def filtered(self) -> list[Coefficients]:
        """Φu_n+1, Φu_n, Φv_n+1 and Φv_n."""
        return [self.scheme.phi * y.u_hat for y in (self.u_new, self.u, self.v_new, self.v)]


def stepping_pairs(
    lab: Lab, equation: Equation, filter: Filter, modes: int, tau: float
) -> Callable[[State, State], Stepped]:
    """A function that takes a step of the method on trial from each of two states."""
    scheme, step = (
        lab.scheme(equation, filter, modes, tau),
        lab.stepper(equation, filter, modes, tau).step,
    )
    return lambda u, v: Stepped(scheme, u, v, step(u), step(v))


def energy_change(stepped: Stepped) -> Reals:
    """𝓔(u − v, u) after a step, minus the same before."""
    scheme, u, v, u_new, v_new = stepped
    return np.asarray(energy(scheme, u_new - v_new, u_new.u_hat) - energy(scheme, u - v, u.u_hat))


Measure = Callable[[Scheme, State, Coefficients], Any]
Change = Callable[[Stepped], Reals]


def growth(stepped: Stepped, measure: Measure = energy) -> Reals:
    """The change of |𝓔|, or of another measure of u − v."""
    scheme, u, v, u_new, v_new = stepped
    after, before = measure(scheme, u_new - v_new, u_new.u_hat), measure(scheme, u - v, u.u_hat)
    return np.asarray(abs(after) - abs(before))


def step_remainder(stepped: Stepped) -> Reals:
    """κ 𝓡(Φu_n+1, Φu_n, Φv_n+1, Φv_n)."""
    return np.asarray(stepped.scheme.equation.kappa * remainder(stepped.scheme, *stepped.filtered))


def energy_roundoff(stepped: Stepped) -> float:
    """Each term of the identity is a product of two of these sizes, as τ‖Ψ₁f‖₁ ≤ ‖f‖₀."""
    scheme, *states = stepped
    kappa = abs(scheme.equation.kappa)
    size = sum(y.norm(1) + kappa * force_size(scheme.equation, y.u_hat) for y in states)
    return float(fft_roundoff(scheme.degree) * size**2)


def identity_holds(
    lab: Lab,
    cases: st.SearchStrategy[TwoStates],
    psi: str | None,
    *,
    first: Sequence[TwoStates] = (PLAIN_STATES,),
    remainder_of: Change = step_remainder,
) -> Observation:
    """Lemma 4.4 for the integrator's step and qlwcore's energy, up to round-off."""

    def ratio(case: TwoStates) -> float:
        stepped = case.stepped(lab, psi)
        return float(abs(energy_change(stepped) - remainder_of(stepped))) / energy_roundoff(stepped)

    return for_all(lab, "residual / round-off", cases, ratio, first=first)


@dataclass(frozen=True)
class Family:
    """Schemes with φ = sinc(cξ) for a mode N. Their step is `step`/N, or `step` if it is `fixed`.

    `distance` is the norm of u − v.
    """

    a: str
    kappa: float
    c: float
    step: float
    fixed: bool = False
    distance: float = 0.01

    def __str__(self) -> str:
        step = "τ" if self.fixed else "τN"
        return f"a = {self.a}, κ = {self.kappa:g}, c = {self.c}, {step} = {self.step}"


RESOLVED = Family("u", 1, 1, 1)
"""The step just resolves the mode N, which is where the factor τ is tight."""
UNRESOLVED = Family("u", 1, 0, 0.1, fixed=True)
"""τN grows without bound, which is where the filter ψ₁ is needed."""
FAMILIES = (
    RESOLVED,
    UNRESOLVED,
    Family("sin(u)", -1 / 64, 1, 2),
    Family("u", 1, 2, 0.5, distance=1),
    Family("u^2", 2, 0, 3),
)


def worst_change(
    lab: Lab,
    change: Change,
    family: Family,
    N: int,
    *,
    g: str = "0",
    decay: float = 3,
    room: int = 2,
    psi: str | None = None,
    power: float = 1,
) -> float:
    """The worst |change| / (τ^power·|κ|·|||u − v|||₁²), for u − v in the modes next to 0 and N.

    v has a mode N of unit size in H^decay × H^(decay−1), and K = room·N.
    """
    K, tau = room * N, family.step if family.fixed else family.step / N
    equation = Equation(kappa=family.kappa, a=family.a, g=g)
    step = stepping_pairs(lab, equation, Filter(f"sinc({family.c}*xi)", psi), K, tau)
    v = State(ripple(N, decay, K), sine(1, K) / 2 + N ** (1.0 - decay) * sine(N, K))
    directions = basis((0, 1, N - 1, N, N + 1), K)
    worst = largest_ratio(lambda e: change(step(v + e, v)), directions, family.distance)
    return float(worst / (tau**power * abs(family.kappa)))


def change_is_small(
    lab: Lab, change: Change, *, only: Family | None = None, **variation: Any
) -> Observation:
    """`worst_change` stays bounded as N grows, in each family or `only` in one."""
    rungs = doubling(*lab.pick((4, 256), (4, 512), (4, 2048)))
    ratios = {
        str(family): [worst_change(lab, change, family, N, **variation) for N in rungs]
        for family in ([only] if only else FAMILIES[: lab.pick(2, 5, 5)])
    }
    return all_stay_bounded("Worst change over τ|κ|·error²", rungs, ratios, accuracy=1e-4)
