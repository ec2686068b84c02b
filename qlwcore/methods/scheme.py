"""A splitting with a filtered force, in plain NumPy. The default is the method of Section 2.3.

This is the definition; the compiled engine is tested against it.
"""

import math
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from qlwcore.errors import InputError
from qlwcore.methods.contract import Leg, Path, Span, Stepper, Stepping
from qlwcore.methods.filters import Filter
from qlwcore.methods.splittings import STRANG, Splitting
from qlwcore.model.equation import Equation
from qlwcore.model.force import Force
from qlwcore.model.terms import Function, called
from qlwcore.space.grid import Grid, Modes
from qlwcore.space.spectral import Coefficients, Reals
from qlwcore.space.state import State

Rotation = tuple[Reals, Reals, Reals]

T = TypeVar("T")

# `step` and `force` have no argument for these, so an override could not pass them on.
_TIME = ContextVar("time", default=0.0)
_MEMORY: ContextVar["_Memory | None"] = ContextVar("memory", default=None)


@dataclass(frozen=True)
class Scheme(Stepper):
    """Kicks by the filtered force, and the linear flow between them.

    In a subclass, whatever is overridden is what runs, be it `step`, `force` or another method.
    """

    equation: Equation
    filter: Filter
    modes: Modes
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

    @property
    def degree(self) -> int:
        """K, for a scheme in one dimension."""
        (modes,) = self.grid.modes
        return modes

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

    @property
    def time(self) -> float:
        """The time at which `force` is asked for; 0 outside a step."""
        return _TIME.get()

    def force(self, u_hat: Coefficients) -> Coefficients:
        """f̂^K(u) = P^K Ψ₁ f^K(Φu), without κ. A g that uses u_t is left to `drag`."""
        filtered, time = self.phi * u_hat, self.time
        f, a_values = self.f.principal_part(filtered, time)
        if (memory := self._memory()).is_at(u_hat, time):
            memory.a_values = a_values
        if not self.equation.uses("ut"):
            f = f + self.f.g_hat(filtered, None, time)
        return self.psi * f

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
        """The state after a constant `force` has acted for `size` steps."""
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
        start = state = self.in_the_box(state)
        splitting = self.splitting
        stages = zip(splitting.kicks, splitting.drifts, splitting.times, strict=False)
        with np.errstate(all="ignore"):
            for kick, drift, time in stages:
                kicked = self.kick(state, self._force_on(state), kick)
                state = self.rotate(kicked, drift, self.time_after(start, time))
            return self.kick(state, self._force_on(state), splitting.kicks[-1])

    def start(self, state: State) -> Stepping:
        """A run that calls `step`, and remembers the force with which each step ends."""
        state = self.in_the_box(state)
        path = Path(state, self._steps(state), lambda y: self.span(y.u_hat, float(y.time)))
        return _Remembering(path, _Memory(self))

    def span(self, u_hat: Coefficients, time: float = 0) -> Span:
        """The range of κ·a^K(Φu), the coefficient that the step uses."""
        memory = self._memory()
        a_values = memory.a_values if memory.is_at(u_hat, time) else None
        if a_values is None:
            a_values = self.f.a_values(self.phi * u_hat, time)
        return Span.of(self.equation.strength * a_values)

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

    def in_the_box(self, state: State) -> State:
        """The state with the equation's period, which a state built from arrays may lack."""
        self.require_matching(state)
        length = self.equation.length
        return state if state.length == length else replace(state, length=length)

    def _steps(self, state: State) -> Iterator[State]:
        """The state after each step, with the time, which a subclass's step need not keep."""
        while True:
            new = self.step(state)
            state = state.with_fields(new.u_hat, new.ut_hat, self.time_after(state, 1))
            yield state

    def _force_on(self, state: State) -> Coefficients:
        memory, time = self._memory(), float(state.time)
        if memory.force is None or not memory.is_at(state.u_hat, time):
            memory.move_to(state.u_hat, time)
            memory.force = _with(_TIME, time, lambda: self.force(state.u_hat))
        return memory.force

    def _memory(self) -> "_Memory":
        """The memory of this scheme's run; an empty one outside a run."""
        memory = _MEMORY.get()
        return memory if memory and memory.scheme is self else _Memory(self)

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


@dataclass
class _Memory:
    """The latest force of a run, and the values of a that came with it."""

    scheme: Scheme
    place: tuple[float, tuple[int, ...], bytes] | None = None
    """The time and u. They are compared by value, since an override may change u in place."""
    force: Coefficients | None = None
    a_values: Reals | None = None

    def is_at(self, u_hat: Coefficients, time: float) -> bool:
        return self.place is not None and self.place == (time, u_hat.shape, u_hat.tobytes())

    def move_to(self, u_hat: Coefficients, time: float) -> None:
        self.force = self.a_values = None
        self.place = time, u_hat.shape, u_hat.tobytes()


@dataclass(frozen=True)
class _Remembering:
    path: Path
    memory: _Memory

    def take(self, steps: int, window: Span | None = None) -> Leg:
        return _with(_MEMORY, self.memory, lambda: self.path.take(steps, window))


def _with(variable: ContextVar[Any], value: Any, work: Callable[[], T]) -> T:
    before = variable.set(value)
    try:
        return work()
    finally:
        variable.reset(before)


@lru_cache
def _lapse(steps: float, step_size: float) -> Fraction:
    return Fraction(steps) * Fraction(step_size)
