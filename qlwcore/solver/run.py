"""One sequence of steps, watched at every step, with the filter that it needs."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property

from qlwcore.formula import Constant
from qlwcore.methods.contract import Leg, Span, Stepping
from qlwcore.methods.filters import Filter, sinc_filter
from qlwcore.methods.scheme import Scheme
from qlwcore.solver.auto import ceiling, least_c
from qlwcore.solver.diagnosis import diagnose
from qlwcore.solver.outcome import Breakdown
from qlwcore.solver.problem import Problem
from qlwcore.space.state import State

_FINITE = Span(-math.inf, math.inf)
_sinc_filter = cache(sinc_filter)


@dataclass
class Run:
    """Takes `substeps` steps for each one of the problem.

    The filter is a function of the range of κ·a so far. A leg from t = 0 is therefore all that
    the run needs to go on, and it makes no difference where it pauses.
    """

    problem: Problem
    substeps: int
    integrator: Callable[..., Scheme]
    guards: bool
    _latest: tuple[float | None, Scheme] | None = field(default=None, init=False)
    _paused: tuple[Scheme, State, Stepping] | None = field(default=None, init=False)
    """The method under way, and the state at which it stands."""

    def advance(self, past: Leg, steps: int) -> tuple[Leg, Breakdown | None]:
        """Goes on to the problem's step number `steps`, or to the last sound state before it."""
        while (left := steps * self.substeps - past.steps) > 0:
            leg = self._march(past, left)
            if not self._is_sound(past, leg):
                return self._last_sound(past, leg)
            past = _joined(past, leg)
        return past, None

    def c(self, past: Leg) -> float | None:
        return least_c(past.seen.highest) if self._is_automatic else None

    def scheme(self, past: Leg) -> Scheme:
        problem, c = self.problem, self.c(past)
        if self._latest is None or self._latest[0] != c:
            filter = problem.filter if isinstance(problem.filter, Filter) else _sinc_filter(c or 0)
            arguments = problem.equation, filter, problem.modes, self._tau
            self._latest = c, self.integrator(*arguments, **problem.discretisation.parts)
        return self._latest[1]

    @property
    def _is_automatic(self) -> bool:
        return self.problem.filter == "auto" and self.problem.discretisation.splitting.is_filtered

    @cached_property
    def _tau(self) -> Constant:
        """The step as a `Constant`, which is exact in mpmath too."""
        problem = self.problem
        duration = float(problem.duration) if problem.start else problem.end.formula
        return Constant(f"({duration})/{problem.step_count * self.substeps}")

    def _state(self, past: Leg) -> State:
        """The leg's state with its exact time, which a file does not keep."""
        time = Fraction(self.problem.start) + past.steps * Fraction(self._tau)
        return past.state if past.state.time == time else replace(past.state, time=time)

    def _march(self, past: Leg, steps: int) -> Leg:
        """Pauses where κ·a reaches the next rung of the automatic filter's ladder."""
        window = Span(-1 if self.guards else -math.inf, self._next_rung(past))
        watched = self.guards or self._is_automatic
        scheme = self.scheme(past)
        stepping = self._stepping(scheme, past)
        leg = stepping.take(steps, window if watched else None)
        self._paused = scheme, leg.state, stepping
        return leg

    def _stepping(self, scheme: Scheme, past: Leg) -> Stepping:
        """The method goes on with its memory, unless the filter changes or the run steps back."""
        if self._paused and self._paused[0] is scheme and self._paused[1] is past.state:
            return self._paused[2]
        return scheme.start(self._state(past))

    def _next_rung(self, past: Leg) -> float:
        """A splitting without filters has none, and its steps are long enough for κ·a to jump."""
        is_filtered = self.problem.discretisation.splitting.is_filtered
        return ceiling(least_c(past.seen.highest)) if is_filtered else math.inf

    def _is_sound(self, past: Leg, leg: Leg) -> bool:
        """A step that doubles the greatest wave speed √(1 + κ·a) no longer follows a solution.

        Only an a that depends on t may jump like that.
        """
        jumps = any("t" in term.variables for term in self.problem.equation.a_terms)
        highest = math.inf if jumps else 4 * (1 + self._next_rung(past)) - 1
        bounds = Span(-1, highest) if self.guards else _FINITE
        return leg.seen.is_inside(bounds) and leg.state.is_finite()

    def _last_sound(self, past: Leg, failed: Leg) -> tuple[Leg, Breakdown]:
        """Finds the last sound state by bisection.

        A NaN in g shows in κ·a a step late, and in a constant κ·a never.
        """
        left = failed.steps
        while left > 1:
            leg = self._march(past, left // 2)
            if self._is_sound(past, leg):
                past, left = _joined(past, leg), left - leg.steps
            else:
                failed, left = leg, leg.steps
        time = self.problem.time_after(Fraction(past.steps + 1, self.substeps))
        return past, diagnose(self.scheme(past), self._state(past), failed.state, time)


def _joined(past: Leg, leg: Leg) -> Leg:
    return Leg(leg.state, past.steps + leg.steps, past.seen.joined(leg.seen))
