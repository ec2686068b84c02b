"""Our own methods, by name, to set beside a user's."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from qlwcore import IMPULSE, Engine, Equation, Filter, Method, Scheme, State
from qlwcore.space.state import richardson
from verification.studies.assess.own_step import OwnStep
from verification.studies.error_grid.methods import timed_run
from verification.studies.error_grid.system import Cost, Run, System

NAMES = ("trigonometric", "extrapolated", "blanes-moan")


@dataclass(frozen=True)
class _Compiled:
    name: str
    filter: Filter

    def schemes(self, equation: Equation, modes: Any, tau: float) -> list[Scheme]:
        """With the step τ; and with τ/2, if the two runs are to be extrapolated."""
        if self.name == "blanes-moan":
            return [Engine.COMPILED(equation, IMPULSE, modes, tau, Method.BLANES_MOAN)]
        taus = (tau, tau / 2) if self.name == "extrapolated" else (tau,)
        return [Engine.COMPILED(equation, self.filter, modes, each) for each in taus]

    def __call__(self, state: State, tau: float, equation: Equation) -> State | Iterator[State]:
        first, *finer = self.schemes(equation, state.modes, tau)
        return _extrapolated(state, first, *finer) if finer else first.step(state)


def _extrapolated(start: State, coarse: Scheme, fine: Scheme) -> Iterator[State]:
    ends = start, start
    while True:
        ends = coarse.step(ends[0]), fine.advance(ends[1], 2)
        yield richardson(*ends)


@dataclass(frozen=True, eq=False)
class OurMethod(OwnStep):
    """Its whole runs stay in the compiled engine."""

    function: _Compiled

    @classmethod
    def named(cls, name: str, filter: Filter) -> "OurMethod":
        return cls(_Compiled(name, filter), filter if name == "trigonometric" else None)

    def __reduce__(self) -> tuple[Any, ...]:
        return OurMethod, (self.function, self.filter)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OurMethod) and self.function == other.function

    def __hash__(self) -> int:
        return hash(self.function)

    @property
    def name(self) -> str:
        return self.function.name

    def advance(
        self, start: State, tau: float, equation: Equation, steps: int, meter: Any = None
    ) -> Run:
        schemes = self.function.schemes(equation, start.modes, tau)
        return _joined([Run(each.advance(start, steps << n)) for n, each in enumerate(schemes)])

    def run(self, system: System, K: int, steps: int, disturbance: float = 0) -> Run:
        start, tau = system.start(K, disturbance), system.duration / steps
        schemes = self.function.schemes(system.equation, start.modes, tau)
        return _joined([timed_run(each, start, steps << n) for n, each in enumerate(schemes)])


def _joined(runs: list[Run]) -> Run:
    """One run, or the extrapolation of two."""
    ends = [run.state for run in runs if run.state and run.state.is_finite()]
    state = None if len(ends) < len(runs) else richardson(*ends) if ends[1:] else ends[0]
    if not (costs := [run.cost for run in runs if run.cost]):
        return Run(state)
    calls, seconds = sum(cost.calls for cost in costs), sum(cost.seconds for cost in costs)
    return Run(state, cost=Cost(calls, 0, seconds, costs[0].is_compiled))
