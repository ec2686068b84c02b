"""The change of the energy in one step of the real code: its identity, and its size."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from hypothesis import strategies as st

from qlwcore import Equation, Scheme, State, sinc_filter
from qlwcore.energy import energy, remainder
from qlwcore.spectral import Reals
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.evidence.properties import for_all
from verification.evidence.roundoff import fft_roundoff, force_size
from verification.instruments.sobolev import ripple, sine
from verification.instruments.strategies import Setting, Shape, settings, shape_pairs
from verification.instruments.worst_case import basis, largest_ratio
from verification.lab import Lab


@dataclass(frozen=True)
class TwoStates:
    """A recipe for a scheme and two states u and v."""

    setting: Setting
    u: tuple[Shape, Shape]
    v: tuple[Shape, Shape]

    def states(self) -> tuple[State, State]:
        return self.setting.state(self.u), self.setting.state(self.v)


def two_states(*, with_g: bool, most_modes: int = 32) -> st.SearchStrategy[TwoStates]:
    setting = settings(with_g=with_g, most_modes=most_modes)
    return st.builds(TwoStates, setting, shape_pairs(), shape_pairs())


def energy_change(scheme: Scheme, u: State, v: State) -> Reals:
    """𝓔(u − v, u) after a step, minus the same before."""
    u_new, v_new = scheme.step(u), scheme.step(v)
    return np.asarray(energy(scheme, u_new - v_new, u_new.u_hat) - energy(scheme, u - v, u.u_hat))


def step_remainder(scheme: Scheme, u: State, v: State) -> Reals:
    """κ 𝓡(Φu_n+1, Φu_n, Φv_n+1, Φv_n)."""
    filtered = (scheme.phi * y.u_hat for y in (scheme.step(u), u, scheme.step(v), v))
    return np.asarray(scheme.equation.kappa * remainder(scheme, *filtered))


def energy_roundoff(scheme: Scheme, u: State, v: State) -> float:
    """Each term of the identity is a product of two of these sizes, as τ‖Ψ₁f‖₁ ≤ ‖f‖₀."""
    kappa, states = abs(scheme.equation.kappa), (u, v, scheme.step(u), scheme.step(v))
    size = sum(y.norm(1) + kappa * force_size(scheme.equation, y.u_hat) for y in states)
    return float(fft_roundoff(scheme.modes) * size**2)


def identity_holds(lab: Lab, cases: st.SearchStrategy[TwoStates], psi: str | None) -> Observation:
    """Lemma 4.4 for the integrator's step and qlwcore's energy, up to round-off."""

    def ratio(case: TwoStates) -> float:
        scheme, (u, v) = case.setting.scheme(lab.integrator, psi), case.states()
        residual = energy_change(scheme, u, v) - step_remainder(scheme, u, v)
        return float(abs(residual)) / energy_roundoff(scheme, u, v)

    return for_all(lab, "residual / round-off", cases, ratio)


def change_is_small(
    lab: Lab,
    change: Callable[[Scheme, State, State], Reals],
    *,
    g: str = "0",
    decay: int = 3,
    room: int = 2,
) -> Observation:
    """The worst |change| / (τ|κ|·|||u − v|||₁²) stays bounded as N grows.

    v has a mode N of unit size in H^decay × H^(decay−1), τN is fixed, and K = room·N. The worst
    u − v is sought among the modes next to 0 and N.
    """

    def ratio(a: str, kappa: float, c: float, tau_N: float, N: int) -> float:
        K, tau = room * N, tau_N / N
        scheme = lab.scheme(Equation(kappa=kappa, a=a, g=g), sinc_filter(c), K, tau)
        v = State(ripple(N, decay, K), sine(1, K) / 2 + N ** (1.0 - decay) * sine(N, K))
        directions = basis((0, 1, N - 1, N, N + 1), K)
        worst = largest_ratio(lambda e: change(scheme, v + e, v), directions, size=0.01)
        return worst / (tau * abs(kappa))

    rungs = doubling(*lab.pick((2, 128), (4, 512), (4, 2048)))
    choices = [("u", 1, 0, 1), ("sin(u)", -1 / 64, 1, 2), ("u", 1, 2, 0.5), ("u^2", 2, 0, 3)]
    cases = {
        "a = {}, κ = {:g}, c = {}, τN = {}".format(*case): [ratio(*case, N) for N in rungs]
        for case in choices[: lab.pick(2, 4, 4)]
    }
    return all_stay_bounded("Worst change over τ|κ|·error²", rungs, cases, accuracy=1e-4)
