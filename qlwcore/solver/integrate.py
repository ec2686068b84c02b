"""The loop over the legs of a run: advance, inspect, save, report progress."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from qlwcore.errors import InputError, warn
from qlwcore.methods.contract import Leg, Span
from qlwcore.methods.scheme import Scheme
from qlwcore.model.initial import projection
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.solver import doubts
from qlwcore.solver.damping import too_stiff
from qlwcore.solver.diagnosis import not_hyperbolic, undefined
from qlwcore.solver.outcome import Breakdown
from qlwcore.solver.position import Position
from qlwcore.solver.problem import Problem
from qlwcore.solver.run import Run
from qlwcore.solver.saves import Store, next_save
from qlwcore.solver.solution import Solution
from qlwcore.space.state import State

Progress = Callable[[int, int], None]
"""Is told the steps done and the steps in all."""

# In modes × steps. A leg should dwarf the Python around it, yet keep the progress bar moving.
_LEAST_WORK, _MOST_WORK = 2**16, 2**20
_INSPECTIONS = 16
# A leg begins by finding its first force again, which costs a step.
_FEWEST_STEPS = 10


@dataclass(frozen=True)
class Integration:
    problem: Problem
    guards: bool
    progress: Progress | None
    is_quiet: bool = False
    """The guards stop a run, but nothing is warned of."""
    visits: dict[int, State] = field(default_factory=dict)
    """The steps at which the state is wanted, by their number. The run fills the states in."""

    def initial_state(self, spectra: list[Spectrum] | None = None) -> State:
        problem = self.problem
        spectra = spectra or problem.initial.spectra(problem.equation, problem.grid.modes)
        state = projection(spectra, problem.grid.modes, problem.equation.length)
        state = replace(state, time=problem.start)
        if found := undefined(problem.force, state):
            raise InputError(
                f"{found.cause}, which the initial data have at {found.place}. "
                + found.outcome.remedy
            )
        if self.guards and not self.is_quiet:
            for doubt in doubts.at_the_start(problem, spectra):
                warn(doubt)
        return state

    def start(self, state: State) -> Position:
        problem = self.problem
        with np.errstate(all="ignore"):
            a_values = problem.force.a_values(state.u_hat, problem.start)
            seen = Span.of(problem.equation.strength * a_values)
        if not np.isfinite(seen).all():
            raise InputError("kappa*a(u) exceeds 1e308 on the initial data. Scale the problem.")
        return Position((Leg(state, 0, seen),) * (2 if problem.extrapolate else 1))

    def finish(
        self, position: Position, integrator: Callable[..., Scheme], store: Store
    ) -> tuple[Solution, Position]:
        """Runs to the end or to a breakdown. The caller tells the `store` how the run ended."""
        problem = self.problem
        runs = [Run(problem, n + 1, integrator, self.guards) for n in range(len(position.legs))]
        # A filter without a value is bad input, to be refused before anything is saved.
        for run, leg in zip(runs, position.legs, strict=True):
            _ = run.scheme(leg).phi, run.scheme(leg).psi
        position, breakdown = self._march(position, runs, store)
        store.save(position, None)
        solution = Solution(
            problem=problem,
            steps=position.steps,
            breakdown=breakdown,
            A0=position.seen.highest if self.guards else None,
            delta=1 + position.seen.lowest if self.guards else None,
            c=runs[-1].c(position.legs[-1]),
            saved=store.arrays(),
            precise=None,
        )
        return solution, position

    def _march(
        self, position: Position, runs: list[Run], store: Store
    ) -> tuple[Position, Breakdown | None]:
        problem, between = self.problem, self.problem.steps_between_saves
        breakdown = None
        if self.guards and position.steps == 0 and position.seen.lowest < -1 + 1e-9:
            state = replace(position.state, time=problem.start)
            breakdown = not_hyperbolic(problem.equation, problem.force, state)
        modes = math.prod(problem.grid.shape) - 1
        work = modes * problem.step_count // _INSPECTIONS
        leg = max(_FEWEST_STEPS, min(max(work, _LEAST_WORK), _MOST_WORK) // modes)
        warned: set[str] = set()
        save = position.steps
        while position.steps < problem.step_count and not breakdown:
            if position.steps == save:
                store.save(position, None)
                save = next_save(save, between)
            inspection = min((position.steps // leg + 1) * leg, problem.step_count)
            visit = min((each for each in self.visits if each > position.steps), default=save)
            position, breakdown = position.advance(runs, min(save, inspection, visit))
            if position.steps in self.visits:
                self.visits[position.steps] = position.state
            if self.guards and not self.is_quiet and (breakdown or position.steps == inspection):
                self._inspect(position, warned)
            if self.progress:
                self.progress(position.steps, problem.step_count)
        return position, breakdown

    def _inspect(self, position: Position, warned: set[str]) -> None:
        """Warns of each kind of doubt once."""
        problem, state = self.problem, position.state
        time = problem.time_after(position.steps)
        found = {
            "filter": doubts.weak_filter(problem, position.seen.highest, time),
            "modes": doubts.too_few_modes(problem, state, time),
            "steps": doubts.too_few_steps(problem, state, time),
            "damping": too_stiff(problem, state, time),
        }
        for kind, doubt in found.items():
            if doubt and kind not in warned:
                warn(doubt)
                warned.add(kind)
