"""The order in time for a fixed K, of a whole run and of one step."""

from collections.abc import Sequence
from dataclasses import dataclass

from qlwcore.reference.dop853 import Flow, float_flow
from verification.evidence.orders import (
    ABOVE_FLOOR,
    ACCEPTED_WITHIN,
    LEAST_POINTS,
    Order,
    finest_order,
)
from verification.jobs import Job, Shared
from verification.studies.assess.own_step import OwnStep
from verification.studies.error_grid.grid import mode_ladder
from verification.studies.error_grid.methods import run_of
from verification.studies.error_grid.references import references, roundoff
from verification.studies.error_grid.system import Run, System, power_of_two

_FALLING = 0.25
"""The least running order of errors that still tend to 0."""
_FURTHER_DOUBLINGS = 2


@dataclass(frozen=True)
class Ladder:
    """Errors for ever shorter steps."""

    step_sizes: Sequence[float]
    errors: Sequence[float]
    floors: Sequence[float]

    @property
    def fit(self) -> Order:
        return finest_order(self.step_sizes, self.errors, self.floors)

    @property
    def reaches_floor(self) -> bool:
        return self.errors[-1] <= ABOVE_FLOOR * self.floors[-1]

    @property
    def is_exact(self) -> bool:
        return self.fit.obstacle == "at round-off"

    @property
    def converges(self) -> bool:
        return self.reaches_floor or min(self.fit.running[-2:], default=0) >= _FALLING

    @property
    def order(self) -> float | None:
        """None unless the errors fall, and each running order is close to the fitted one."""
        fitted, running = self.fit.fitted, self.fit.running
        if fitted is None or not self.converges:
            return None
        return fitted if all(abs(p - fitted) <= 2 * ACCEPTED_WITHIN for p in running) else None

    @property
    def is_settled(self) -> bool:
        return self.order is not None and self.fit.spread < ACCEPTED_WITHIN / 10


def small_modes(shared: Shared, system: System) -> int:
    """8, or as many more as it takes to come within a tenth of the solution for the largest K."""
    exact = references(shared, system, mode_ladder(system))[-1]
    ends, K = (system.start(system.largest), exact.state), 8
    while system.largest > K and any(
        system.distance(y.project(system.modes(K)), y) > exact.size / 10 for y in ends
    ):
        K *= 2
    return min(K, system.largest)


def global_errors(shared: Shared, system: System, step: OwnStep, K: int) -> Ladder:
    """Goes on well after an order shows, since a small inconsistency shows only late."""
    (exact,) = references(shared, system, [K], accuracy=0)

    def ladder(counts: list[int]) -> Ladder:
        runs = shared.gather(Job(run_of, step, system, K, n) for n in counts)
        return Ladder(
            [system.duration / n for n in counts],
            [system.distance(run.state, exact.state) for run in runs],
            [exact.error + roundoff(system, exact.state, n) for n in counts],
        )

    enough, counts = max(2048, 8 * system.phase(K)), [power_of_two(system.phase(K) / 4)]
    while not (found := ladder(counts)).reaches_floor or len(counts) < LEAST_POINTS:
        if counts[-1] >= enough * (1 if found.is_settled else 1 << _FURTHER_DOUBLINGS):
            return found
        counts.append(2 * counts[-1])
    # A high order reaches round-off within a few doublings.
    between = {round(n * 2 ** (k / 3)) for n in counts[:-1] for k in (1, 2)}
    return found if found.is_settled else ladder(sorted({*counts, *between}))


def local_errors(shared: Shared, system: System, step: OwnStep, K: int) -> Ladder:
    """Of the first step, against DOP853."""
    longest = min(2 / system.frequency(K), system.duration)
    taus = [longest * 2 ** (-k / 2) for k in range(25)]
    flows = shared.gather(Job(_short_flow, system, K, tau) for tau in taus)
    runs = shared.gather(Job(_one_step, step, system, K, tau) for tau in taus)
    return Ladder(
        taus,
        [system.distance(run.state, to.state) for run, to in zip(runs, flows, strict=True)],
        [to.error + roundoff(system, to.state, K) for to in flows],
    )


def _short_flow(system: System, K: int, tau: float) -> Flow:
    return float_flow(system.equation, system.start(K), tau)


def _one_step(step: OwnStep, system: System, K: int, tau: float) -> Run:
    return step.advance(system.start(K), tau, system.equation, 1)
