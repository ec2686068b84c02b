"""The errors at the final time, each against the exact flow with the same K."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from verification.evidence.ladders import doubling
from verification.evidence.orders import ABOVE_FLOOR, estimate_order
from verification.instruments.accuracy.runs import Errors
from verification.jobs import Job, Shared
from verification.studies.error_grid.methods import Integrates, run_of
from verification.studies.error_grid.references import references, roundoff
from verification.studies.error_grid.system import System, power_of_two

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
    """Of the solution, in H² × H¹."""
    added: Sequence[float]
    """For each K, the distance of its exact flow from that of the largest K."""
    complaints: tuple[str, ...] = ()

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


def error_grid(shared: Shared, system: System, method: Integrates) -> ErrorGrid:
    modes, steps = mode_ladder(system), step_ladder(system)
    exact = references(shared, system, modes)
    runs = shared.gather(Job(run_of, method, system, K, n) for K, n in product(modes, steps))
    cases = list(zip(runs, product(exact, steps), strict=True))
    shape, size = (len(modes), len(steps)), max(each.size for each in exact)
    values = np.reshape([system.distance(run.state, to.state) for run, (to, _) in cases], shape)
    floor = np.reshape([to.error + roundoff(system, to.state, n) for _, (to, n) in cases], shape)
    values[values > BLOWN_UP * size] = math.inf
    return ErrorGrid(
        method=method.name,
        steps=steps,
        errors=Errors(modes, [system.duration / n for n in steps], values, floor),
        size=size,
        added=[system.distance(each.state, exact[-1].state) for each in exact],
        complaints=tuple(run.complaint for run in runs if run.complaint),
    )


def mode_ladder(system: System) -> list[int]:
    """The problem's K, halved up to four times."""
    return sorted({max(system.largest >> k, min(system.largest, 4)) for k in range(_RUNGS)})


def step_ladder(system: System) -> list[int]:
    """From about a step for each radian of the slowest mode, to τω = 1/16 for the largest K.

    Over a long time that would be too many, and τω = 1/2 for the smallest K is enough.
    """
    affordable = max(4096, 2 * system.phase(mode_ladder(system)[0]))
    last = power_of_two(min(max(16 * system.phase(system.largest), 256), affordable))
    return doubling(min(power_of_two(max(system.phase(1), last / 256, 4)), last // 16), last)
