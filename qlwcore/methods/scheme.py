"""A splitting with a filtered force, in plain NumPy. The default is the method of Section 2.3.

This is the definition; the compiled engine is tested against it.
"""

import math
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from qlwcore.errors import InputError
from qlwcore.methods.filters import Filter
from qlwcore.methods.splittings import STRANG, Splitting
from qlwcore.model.equation import Equation
from qlwcore.model.force import Force
from qlwcore.model.terms import Function, called
from qlwcore.space.grid import Grid
from qlwcore.space.spectral import Coefficients, Reals
from qlwcore.space.state import State

Rotation = tuple[Reals, Reals, Reals]
Path = Iterator[tuple[State, Reals | None]]
"""The state after each step, and the values of a there if the step has them."""

# `Scheme.force` has no argument for the time, so an override could not pass one on.
_TIME = ContextVar("time", default=0.0)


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

    def joined(self, later: "Span") -> "Span":
        """In this order min and max pass a NaN on."""
        return Span(min(later.lowest, self.lowest), max(later.highest, self.highest))


class Leg(NamedTuple):
    """The state after `steps` steps, and the range of κ·a over the states that they reached."""

    state: State
    steps: int
    seen: Span


@dataclass(frozen=True)
class Scheme:
    """Kicks by the filtered force, and the linear flow between them.

    In a subclass, whatever is overridden is what runs, be it `step`, `force` or another method.
    """

    equation: Equation
    filter: Filter
    modes: Any
    """K: a number, or one for each direction."""
    step_size: float
    _: KW_ONLY
    splitting: Splitting = STRANG
    force_type: type[Force] = Force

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
    def f(self) -> Force:
        """The force without its filters."""
        return self.equation.force(self.modes, self.force_type)

    @cached_property
    def rotation(self) -> Rotation:
        """cos(τΩ), τ sinc(τΩ) and Ω sin(τΩ), all defined where Ω = 0."""
        return self._rotation(1)

    @cached_property
    def rotations(self) -> dict[float, Rotation]:
        """For each size of a drift."""
        return {n: self.rotation if n == 1 else self._rotation(n) for n in self.splitting.drifts}

    @cached_property
    def overridden(self) -> set[str]:
        return {name for name, ours in _OURS.items() if getattr(type(self), name) is not ours}

    @property
    def time(self) -> float:
        """That at which `force` is asked for; 0 outside a step."""
        return _TIME.get()

    def force(self, u_hat: Coefficients) -> Coefficients:
        """f̂^K(u) = P^K Ψ₁ f^K(Φu), without κ. A g that uses u_t is left to `drag`."""
        return self._force_and_a(u_hat, self.time)[0]

    def drag(self, state: State) -> Coefficients:
        """Ψ₁ g^K(Φu, Ψ₁u_t), for a g that uses u_t.

        sinc(τΩ) u_t is the centred difference of u. With Φ in the place of Ψ₁, a damping term
        would feed the modes on which sinc is negative.
        """
        filtered = self.phi * state.u_hat, self.psi * state.ut_hat
        return self.psi * self.f.g_hat(*filtered, float(state.time))

    def kick(self, state: State, force: Coefficients, size: float) -> State:
        """The flow of u̇_t = κf over `size` steps: exact, unless g uses u_t."""
        if not self.equation.uses("ut"):
            return self.pushed(state, force, size)
        trial = result = state
        for reach, weight in self.splitting.rule:
            slope = force + self.drag(trial)
            trial = self.pushed(state, slope, size * reach)
            result = self.pushed(result, slope, size * weight)
        return result

    def pushed(self, state: State, force: Coefficients, size: float) -> State:
        """After a constant `force` has acted for `size` steps."""
        impulse = self.step_size * self.equation.kappa * size * force
        return state.with_fields(state.u_hat, state.ut_hat + impulse)

    def rotate(self, state: State, size: float = 1, time: Fraction | None = None) -> State:
        """The exact flow of u_tt = −Ω²u over `size` steps, which end at `time`."""
        cos, tau_sinc, omega_sin = self.rotations.get(size) or self._rotation(size)
        u, ut = state.u_hat, state.ut_hat
        time = self.time_after(state, size) if time is None else time
        return state.with_fields(cos * u + tau_sinc * ut, cos * ut - omega_sin * u, time)

    def step(self, state: State) -> State:
        """The numerical flow φ_τ."""
        if "step" in self.overridden:
            return self.split(self._in_the_box(state), 1).state
        return self.advance(state, 1)

    def advance(self, state: State, steps: int) -> State:
        """φ_τ applied `steps` times, unguarded: a run that blows up ends in NaN or infinity."""
        # Then `march` would come back here, by way of `step`.
        is_circular = self.overridden & {"step", "advance"} == {"advance"}
        return (self.split if is_circular else self.march)(self._in_the_box(state), steps).state

    def march(self, state: State, steps: int, window: Span | None = None) -> Leg:
        """Take `steps` steps; with a `window`, end early on a state whose `span` is not inside it.

        Without a window nothing is watched, and `seen` is empty: (∞, −∞). The states do not depend
        on how a run is cut into legs, to the last bit.
        """
        if self.overridden & {"step", "advance"}:
            return self._follow(self._own_path(state), state, steps, window)
        return self.split(state, steps, window)

    def split(self, state: State, steps: int, window: Span | None = None) -> Leg:
        """`march` by the splitting. This is what the compiled engine replaces."""
        return self._follow(self._path(state), state, steps, window)

    def span(self, u_hat: Coefficients, time: float = 0) -> Span:
        """The range of κ·a^K(Φu), the coefficient that the step uses."""
        return Span.of(self.equation.strength * self.f.a_values(self.phi * u_hat, time))

    def time_after(self, state: State, steps: float) -> Fraction:
        return Fraction(state.time) + _lapse(steps, float(self.step_size))

    def clock(self, state: State) -> tuple[Fraction, int]:
        """The state's time as t₀ + nτ, with a t₀ that is the same for all states of a run."""
        steps = Fraction(state.time) // _lapse(1, float(self.step_size)) if self.step_size else 0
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

    def _in_the_box(self, state: State) -> State:
        """With the equation's period, which a state built from arrays may lack."""
        self.require_matching(state)
        length = self.equation.length
        return state if state.length == length else replace(state, length=length)

    def _path(self, state: State) -> Path:
        """The force at the end of a step serves the next one too."""
        splitting, (force, a_values) = self.splitting, self._force_on(state)
        stages = list(zip(splitting.kicks, splitting.drifts, splitting.times, strict=False))
        while True:
            start = state
            for kick, drift, time in stages:
                kicked = self.kick(state, force, kick)
                state = self.rotate(kicked, drift, self.time_after(start, time))
                force, a_values = self._force_on(state)
            state = self.kick(state, force, splitting.kicks[-1])
            yield state, a_values

    def _own_path(self, state: State) -> Path:
        """A subclass's step need not keep the time."""
        while True:
            state = replace(self.step(state), time=self.time_after(state, 1))
            yield state, None

    def _follow(self, path: Path, state: State, steps: int, window: Span | None) -> Leg:
        self.require_matching(state)
        seen = Span(math.inf, -math.inf)
        with np.errstate(all="ignore"):
            for taken in range(1, steps + 1):
                state, a_values = next(path)
                if window is None:
                    continue
                if a_values is None or "span" in self.overridden:
                    now = self.span(state.u_hat, float(state.time))
                else:
                    now = Span.of(self.equation.strength * a_values)
                seen = seen.joined(now)
                if not now.is_inside(window):
                    return Leg(state, taken, seen)
        return Leg(state, steps, seen)

    def _force_on(self, state: State) -> tuple[Coefficients, Reals | None]:
        if "force" not in self.overridden:
            return self._force_and_a(state.u_hat, float(state.time))
        before = _TIME.set(float(state.time))
        try:
            return self.force(state.u_hat), None
        finally:
            _TIME.reset(before)

    def _force_and_a(self, u_hat: Coefficients, time: float) -> tuple[Coefficients, Reals]:
        filtered = self.phi * u_hat
        f, a_values = self.f.principal_part(filtered, time)
        if not self.equation.uses("ut"):
            f = f + self.f.g_hat(filtered, None, time)
        return self.psi * f, a_values

    def _rotation(self, size: float) -> Rotation:
        tau = size * self.step_size
        xi = tau * self.omega
        sin = np.sin(xi)
        sinc = np.divide(sin, xi, out=np.ones(xi.shape), where=xi != 0)
        return np.cos(xi), tau * sinc, self.omega * sin

    def _multiplier(self, function: Function, name: str) -> Reals:
        if not self.splitting.is_filtered:
            return np.ones(self.grid.shape)
        xi = abs(self.step_size) * self.omega
        multiplier: Reals = np.full(xi.shape, called(function, name, xi), dtype=np.float64)
        if not np.isfinite(multiplier).all():
            raise InputError(
                f"The filter {name} = {function} has no finite value at "
                f"xi = {xi[~np.isfinite(multiplier)][0]:g}. Write sin(xi)/xi as sinc(xi)."
            )
        return multiplier


@lru_cache
def _lapse(steps: float, step_size: float) -> Fraction:
    return Fraction(steps) * Fraction(step_size)


_OURS = {name: ours for name, ours in vars(Scheme).items() if not name.startswith("__")}
