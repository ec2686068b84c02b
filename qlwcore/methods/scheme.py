"""The fully discrete trigonometric integrator of Section 2.3, in plain NumPy.

This is the definition; the compiled engine is tested against it.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from qlwcore.errors import InputError
from qlwcore.formula.floats import sinc
from qlwcore.methods.filters import Filter
from qlwcore.model.equation import Equation
from qlwcore.model.terms import Function, called
from qlwcore.space.grid import Grid
from qlwcore.space.spectral import Coefficients, Reals
from qlwcore.space.state import State


class Span(NamedTuple):
    """A range of values of κ·a / speed², or of its eigenvalues: κ·a, for short."""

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
    modes: Any
    """K: a number, or one for each direction."""
    step_size: float

    def __post_init__(self) -> None:
        if isinstance(self.modes, list):
            object.__setattr__(self, "modes", tuple(self.modes))
        if min(self.grid.modes) < 1:
            raise InputError(f"modes must be at least 1, not {self.modes}.")
        if not math.isfinite(self.step_size):
            raise InputError(f"step_size must be a finite number, not {self.step_size}.")

    @cached_property
    def grid(self) -> Grid:
        return self.equation.grid(self.modes)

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
        """f̂^K(u) = P^K Ψ₁ f^K(Φu), without κ, at t = 0. A g that uses u_t is left to `drag`."""
        return self._force(u_hat, 0.0)

    def force_on(self, state: State) -> Coefficients:
        """The `force` at the state's time."""
        if self.equation.uses("t"):
            return self._force(state.u_hat, float(state.time))
        return self.force(state.u_hat)

    def force_and_a(self, u_hat: Coefficients, time: float) -> tuple[Coefficients, Reals]:
        """The force, and the values of a that went into it."""
        equation, filtered = self.equation, self.phi * u_hat
        f, a_values = equation.principal_part(filtered, time)
        if not equation.uses("ut"):
            f = f + equation.g_hat(filtered, None, time)
        return self.psi * f, a_values

    def drag(self, state: State) -> Coefficients:
        """Ψ₁ g^K(Φu, Ψ₁u_t), for a g that uses u_t.

        sinc(τΩ) u_t is the centred difference of u. With Φ in the place of Ψ₁, a damping term
        would feed the modes on which sinc is negative.
        """
        filtered = self.phi * state.u_hat, self.psi * state.ut_hat
        return self.psi * self.equation.g_hat(*filtered, float(state.time))

    def midpoint(self, state: State, force: Coefficients) -> State:
        """The state halfway through a half kick, by Euler's rule."""
        return self.kicked(state, force + self.drag(state), 1 / 4)

    def half_kick(self, state: State, force: Coefficients) -> State:
        """The flow of u̇_t = κ f over τ/2: exact, or by the midpoint rule if g uses u_t."""
        if self.equation.uses("ut"):
            force = force + self.drag(self.midpoint(state, force))
        return self.kicked(state, force, 1 / 2)

    def kicked(self, state: State, force: Coefficients, fraction: float) -> State:
        """After `force` has acted for a `fraction` of the step."""
        impulse = self.step_size * self.equation.kappa * fraction * force
        return state.with_fields(state.u_hat, state.ut_hat + impulse)

    def rotate(self, state: State) -> State:
        """The exact flow of u_tt = −Ω²u over one step."""
        cos, tau_sinc, omega_sin = self.rotation
        u, ut, time = state.u_hat, state.ut_hat, self.time_after(state, 1)
        return state.with_fields(cos * u + tau_sinc * ut, cos * ut - omega_sin * u, time)

    def step_with(self, state: State, force: Coefficients) -> tuple[State, Coefficients]:
        """One step from a state whose force is known. The new force serves the next step too."""
        state = self.rotate(self.half_kick(state, force))
        force = self.force_on(state)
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
            force = self.force_on(state)
            for taken in range(1, steps + 1):
                state, force = self.step_with(state, force)
                if window is None:
                    continue
                now = self._span_after_step(state)
                # In this order min and max pass a NaN on.
                seen = Span(min(now.lowest, seen.lowest), max(now.highest, seen.highest))
                if not now.is_inside(window):
                    return Leg(state, taken, seen)
        return Leg(state, steps, seen)

    def span(self, u_hat: Coefficients, time: float = 0) -> Span:
        """The range of κ·a^K(Φu), the coefficient that the step uses."""
        return Span.of(self.equation.strength * self.equation.a_values(self.phi * u_hat, time))

    def time_after(self, state: State, steps: int) -> Fraction:
        return Fraction(state.time) + steps * self._exact_step

    def clock(self, state: State) -> tuple[Fraction, int]:
        """The state's time as t₀ + nτ, with a t₀ that is the same for all states of a run."""
        steps = Fraction(state.time) // self._exact_step if self.step_size else 0
        return self.time_after(state, -steps), steps

    def require_matching(self, state: State) -> None:
        if state.dimensions != self.grid.dimensions:
            raise InputError(
                f"The equation has {self.grid.dimensions} dimensions and the state "
                f"{state.dimensions}. Build it with dimensions={self.grid.dimensions}."
            )
        if state.u_hat.shape[-state.dimensions :] != self.grid.shape:
            raise InputError(
                f"The scheme has {self.modes} modes and the state {state.modes}. "
                f"Pass state.project({self.modes})."
            )

    @cached_property
    def _exact_step(self) -> Fraction:
        return Fraction(float(self.step_size))

    def _force(self, u_hat: Coefficients, time: float) -> Coefficients:
        force, a_values = self.force_and_a(u_hat, time)
        vars(self)["_latest_a"] = u_hat, a_values
        return force

    def _span_after_step(self, state: State) -> Span:
        """From the values of a that the step's force left behind, if it did."""
        u_hat, a_values = vars(self).get("_latest_a", (None, None))
        if u_hat is state.u_hat:
            return Span.of(self.equation.strength * a_values)
        return self.span(state.u_hat, float(state.time))

    def _multiplier(self, function: Function, name: str) -> Reals:
        xi = abs(self.step_size) * self.omega
        multiplier: Reals = np.full(xi.shape, called(function, name, xi), dtype=np.float64)
        if not np.isfinite(multiplier).all():
            raise InputError(
                f"The filter {name} = {function} has no finite value at "
                f"xi = {xi[~np.isfinite(multiplier)][0]:g}. Write sin(xi)/xi as sinc(xi)."
            )
        return multiplier
