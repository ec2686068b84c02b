"""A method's errors over K and τ, each against the exact flow with the same K."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from qlwcore.space.spectral import Reals
from verification.evidence.orders import Order, estimate_order
from verification.evidence.roundoff import run_roundoff
from verification.measuring.jobs import Shared
from verification.measuring.references import Care, references
from verification.measuring.runs import Integrates, runs
from verification.measuring.system import System, distance


@dataclass(frozen=True)
class Errors:
    """`values[i, n]` is the error for `modes[i]` and `step_sizes[n]`, infinite after a blow-up."""

    modes: Sequence[int]
    step_sizes: Sequence[float]
    values: Reals
    floor: Reals
    """For each error, that of its reference and the run's round-off."""
    complaints: tuple[str, ...] = ()
    """What the method said when it gave up."""

    def uniform_order(self) -> Order:
        """The order in τ of the largest error over all K."""
        return estimate_order(self.step_sizes, self.values.max(axis=0), self.floor.max(axis=0))


def errors(
    shared: Shared,
    method: Integrates,
    system: System,
    modes: Sequence[int],
    lengths: Sequence[tuple[float, int]],
    care: Callable[[float], Care],
) -> Errors:
    """The error for each K, and each time with its number of steps. `care` is given the time."""
    cases = [(K, time, steps) for K in modes for time, steps in lengths]
    exact = references(shared, [(system, K, time, care(time)) for K, time, _ in cases])
    done, level = runs(shared, method, system, cases), system.level
    values = [distance(run.state, to.state, level) for run, to in zip(done, exact, strict=True)]
    floor = [
        to.error + run_roundoff(to.state, steps, level)
        for (_, _, steps), to in zip(cases, exact, strict=True)
    ]
    shape = len(modes), len(lengths)
    return Errors(
        modes,
        [time / steps for time, steps in lengths],
        np.reshape(values, shape),
        np.reshape(floor, shape),
        tuple(run.complaint for run in done if run.complaint),
    )
