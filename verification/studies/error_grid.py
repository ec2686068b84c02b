"""The experiment of the paper's figures, for any problem and method: the error over K and τ."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from qlwcore import Filter
from verification.evidence.ladders import doubling, power_of_two
from verification.evidence.orders import ABOVE_FLOOR, estimate_order
from verification.measuring.errors import Errors, errors
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.runs import Filtered, Integrates
from verification.measuring.system import distance

_RUNGS = 5
BLOWN_UP = 10
"""Times the solution's norm. A run that has only lost the phase errs by twice the norm."""


@dataclass(frozen=True)
class ErrorGrid:
    """The error of a run that blew up is infinite."""

    method: str
    steps: Sequence[int]
    errors: Errors
    size: float
    """The norm of the solution in H² × H¹."""
    added: Sequence[float]
    """For each K, the distance of its exact flow from that of the largest K."""

    def running_orders(self, row: int) -> list[float | None]:
        """For each step, from the one before it, where both errors are above their floor."""
        taus, errors, floor = self.errors.step_sizes, self.errors.values, self.errors.floor
        pairs = (slice(n, n + 2) for n in range(len(taus) - 1))
        orders = (estimate_order(taus[n], errors[row, n], floor[row, n]) for n in pairs)
        return [None, *(next(iter(order.running), None) for order in orders)]

    def spoiled_step(self) -> float | None:
        """The least τ for which the error grows with K, from a half or a quarter of the largest.

        It must double, after allowing that the added modes come out wholly wrong. Runs that are
        useless with the fewer modes too say nothing.
        """
        values, floor = self.errors.values, self.errors.floor
        allowed = 2 * (values + 2 * np.array(self.added)[:, None]) + ABOVE_FLOOR * floor[-1]
        spoiled = ((values[-1] > allowed) & (values < self.size / 2))[-3:-1].any(axis=0)
        return min(np.array(self.errors.step_sizes)[spoiled].tolist(), default=None)


def error_grid(shared: Shared, system: ProblemSystem, method: Integrates, name: str) -> ErrorGrid:
    modes, steps = mode_ladder(system), step_ladder(system)
    lengths = [(system.duration, n) for n in steps]
    found = errors(shared, method, system, modes, lengths, lambda _: system.care())
    exact = system.references(shared, modes)
    size = max(each.size for each in exact)
    return ErrorGrid(
        method=name,
        steps=steps,
        errors=replace(
            found, values=np.where(found.values > BLOWN_UP * size, math.inf, found.values)
        ),
        size=size,
        added=[distance(each.state, exact[-1].state) for each in exact],
    )


def papers_grid(shared: Shared, system: ProblemSystem, filter: Filter) -> ErrorGrid:
    """The errors of the paper's method with this filter."""
    method = Filtered(system.engine, filter)
    return error_grid(shared, system, method, f"trigonometric, {filter.name}")


def mode_ladder(system: ProblemSystem) -> list[int]:
    """The problem's K, halved up to four times."""
    return sorted({max(system.largest >> k, min(system.largest, 4)) for k in range(_RUNGS)})


def step_ladder(system: ProblemSystem) -> list[int]:
    """Numbers of steps: from one for each radian of the slowest mode, to τω = 1/16 at the top.

    Over a long time that would be too many, and τω = 1/2 for the smallest K is enough.
    """
    affordable = max(4096, 2 * system.phase(mode_ladder(system)[0]))
    last = power_of_two(min(max(16 * system.phase(system.largest), 256), affordable))
    return doubling(min(power_of_two(max(system.phase(1), last / 256, 4)), last // 16), last)
