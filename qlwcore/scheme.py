"""The fully discrete trigonometric integrator of Section 2.3, in plain NumPy.

This is the definition; the compiled engine is tested against it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qlwcore.equation import Equation, Function
from qlwcore.errors import InputError
from qlwcore.filters import Filter
from qlwcore.formula.floats import sinc
from qlwcore.spectral import Coefficients, Reals
from qlwcore.state import State


class Span(NamedTuple):
    """A range of values of κ·a."""

    lowest: float
    highest: float

    @classmethod
    def of(cls, kappa_a: Reals) -> "Span":
        return cls(float(kappa_a.min()), float(kappa_a.max()))

    def is_inside(self, window: "Span") -> bool:
        """Strictly so; never for NaN or infinity."""
        return window.lowest < self.lowest and self.highest < window.highest


class Leg(NamedTuple):
    """The state after `steps` steps, and the range of κ·a over the states that they reached."""

    state: State
    steps: int
    seen: Span


@dataclass(frozen=True)
class Scheme:
    """Strang splitting with the filtered force: half a kick, the linear flow, half a kick."""

    equation: Equation
    filter: Filter
    modes: int
    step_size: float

    def __post_init__(self) -> None:
        if self.modes < 1:
            raise InputError(f"modes must be at least 1, not {self.modes}.")
        if not math.isfinite(self.step_size):
            raise InputError(f"step_size must be a finite number, not {self.step_size}.")

    @cached_property
    def omega(self) -> Reals:
        return self.equation.frequencies(self.modes)

    @cached_property
    def phi(self) -> Reals:
        """Φ = φ(τΩ)."""
        return self._multiplier(self.filter.phi, "phi")

    @cached_property
    def psi(self) -> Reals:
        """Ψ₁ = ψ₁(τΩ)."""
        return self._multiplier(self.filter.psi, "psi")

    @cached_property
    def rotation(self) -> tuple[Reals, Reals, Reals]:
        """cos(τΩ), τ sinc(τΩ) and Ω sin(τΩ), all defined where Ω = 0."""
        xi = self.step_size * self.omega
        return np.cos(xi), self.step_size * sinc(xi), self.omega * np.sin(xi)

    def force(self, u_hat: Coefficients) -> Coefficients:
        """f̂^K(u) = P^K Ψ₁ f^K(Φu), without κ."""
        return self.psi * self.equation.nonlinearity(self.phi * u_hat)

    def half_kick(self, state: State, force: Coefficients) -> State:
        return State(state.u_hat, state.ut_hat + self.step_size * self.equation.kappa / 2 * force)

    def rotate(self, state: State) -> State:
        """The exact flow of u_tt = −Ω²u over one step."""
        cos, tau_sinc, omega_sin = self.rotation
        u, ut = state.u_hat, state.ut_hat
        return State(cos * u + tau_sinc * ut, cos * ut - omega_sin * u)

    def step_with(self, state: State, force: Coefficients) -> tuple[State, Coefficients]:
        """One step from a state whose force is known. The new force serves the next step too."""
        state = self.rotate(self.half_kick(state, force))
        force = self.force(state.u_hat)
        return self.half_kick(state, force), force

    def step(self, state: State) -> State:
        """The numerical flow φ_τ."""
        return self.advance(state, 1)

    def advance(self, state: State, steps: int) -> State:
        """φ_τ applied `steps` times, unguarded: a run that blows up ends in NaN or infinity."""
        return self.march(state, steps).state

    def march(self, state: State, steps: int, window: Span | None = None) -> Leg:
        """Take `steps` steps; with a `window`, end early on a state whose `span` is not inside it.

        Without a window nothing is watched, and `seen` is empty: (∞, −∞). The states do not depend
        on how a run is cut into legs, to the last bit.
        """
        self.require_matching(state)
        seen = Span(math.inf, -math.inf)
        with np.errstate(all="ignore"):
            force = self.force(state.u_hat)
            for taken in range(1, steps + 1):
                if window is None:
                    state, force = self.step_with(state, force)
                    continue
                state, force, now = self.watched_step(state, force)
                # In this order min and max pass a NaN on.
                seen = Span(min(now.lowest, seen.lowest), max(now.highest, seen.highest))
                if not now.is_inside(window):
                    return Leg(state, taken, seen)
        return Leg(state, steps, seen)

    def watched_step(self, state: State, force: Coefficients) -> tuple[State, Coefficients, Span]:
        """`step_with` and then `span`, without computing the values of a twice."""
        state = self.rotate(self.half_kick(state, force))
        filtered = self.phi * state.u_hat
        a_values = self.equation.a_values(filtered)
        force = self.psi * self.equation.nonlinearity_with(a_values, filtered)
        return self.half_kick(state, force), force, Span.of(self.equation.kappa * a_values)

    def span(self, u_hat: Coefficients) -> Span:
        """The range of κ·a^K(Φu), the coefficient that the step uses, on the product's grid."""
        return Span.of(self.equation.kappa * self.equation.a_values(self.phi * u_hat))

    def require_matching(self, state: State) -> None:
        if state.modes != self.modes:
            raise InputError(
                f"The scheme has {self.modes} modes and the state {state.modes}. "
                f"Pass state.project({self.modes})."
            )

    def _multiplier(self, function: Function, name: str) -> Reals:
        xi = abs(self.step_size) * self.omega
        multiplier: Reals = np.full(xi.shape, function(xi), dtype=np.float64)
        if not np.isfinite(multiplier).all():
            raise InputError(
                f"The filter {name} = {function} has no finite value at "
                f"xi = {xi[~np.isfinite(multiplier)][0]:g}. Write sin(xi)/xi as sinc(xi)."
            )
        return multiplier
