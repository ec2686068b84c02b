"""What every method offers: it is started on a state, keeps its own memory, and is asked for steps.

The NumPy step, the compiled kernel, mpmath and a user's function or generator all meet this.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from qlwcore.model.equation import Equation
from qlwcore.space.spectral import Reals
from qlwcore.space.state import State


class Span(NamedTuple):
    """A range of values of κ·a / speed², or of its eigenvalues: κ·a, for short."""

    lowest: float
    highest: float

    @classmethod
    def of(cls, kappa_a: Reals) -> "Span":
        return cls(float(kappa_a.min()), float(kappa_a.max()))

    def is_inside(self, window: "Span") -> bool:
        """Whether it lies strictly inside, which NaN and infinity never do."""
        return window.lowest < self.lowest and self.highest < window.highest

    def joined(self, later: "Span") -> "Span":
        """The range of both. In this order min and max pass a NaN on."""
        return Span(min(later.lowest, self.lowest), max(later.highest, self.highest))


def span_of(equation: Equation, state: State) -> Span:
    """The range of κ·a in a state, for a method that has no filter to show."""
    a_values = equation.force(state.modes).a_values(state.u_hat, float(state.time))
    return Span.of(equation.strength * a_values)


class Leg(NamedTuple):
    """The state after `steps` steps, and the range of κ·a over the states that they reached."""

    state: State
    steps: int
    seen: Span


class Stepping(Protocol):
    """A method under way, with all that it remembers."""

    def take(self, steps: int, window: Span | None = None) -> Leg:
        """Takes `steps` more steps; with a `window`, ends early on a state whose κ·a leaves it.

        Without a window nothing is watched, and `seen` is empty: (∞, −∞). The states do not depend
        on how a run is cut into legs, to the last bit.
        """


class Stepper(ABC):
    """A method for one equation and one step size. It need only define `start`."""

    @abstractmethod
    def start(self, state: State) -> Stepping:
        """Begins a run that remembers nothing of any other."""

    def advance(self, state: State, steps: int) -> State:
        """The end of a run of `steps` steps, unguarded: a blow-up ends in NaN or infinity."""
        return self.start(state).take(steps).state

    def step(self, state: State) -> State:
        """The first step of a run."""
        return self.advance(state, 1)


@dataclass
class Path:
    """The `Stepping` of a method that yields the state after each step."""

    state: State
    later: Iterator[State]
    span: Callable[[State], Span]
    """The range of κ·a, as the method sees it in a state."""

    def take(self, steps: int, window: Span | None = None) -> Leg:
        seen = Span(math.inf, -math.inf)
        with np.errstate(all="ignore"):
            for taken in range(1, steps + 1):
                self.state = next(self.later)
                if window is None:
                    continue
                now = self.span(self.state)
                seen = seen.joined(now)
                if not now.is_inside(window):
                    return Leg(self.state, taken, seen)
        return Leg(self.state, steps, seen)
