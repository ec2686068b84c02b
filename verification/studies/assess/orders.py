"""The order in time for a fixed K, of a whole run and of one step."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from qlwcore import State
from qlwcore.reference.dop853 import Flow, float_flow
from qlwcore.space.spectral import Coefficients
from verification.evidence.ladders import power_of_two
from verification.evidence.orders import ABOVE_FLOOR, LEAST_POINTS
from verification.evidence.roundoff import run_roundoff
from verification.measuring.jobs import Job, Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.references import Reference
from verification.measuring.runs import runs
from verification.measuring.system import distance, norm
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.ladder import Ladder
from verification.studies.assess.powers import Halvings
from verification.studies.assess.sizes import fits
from verification.studies.assess.structure import linear_error

_LEAST_STEPS, _STEPS_PER_RADIAN = 512, 4
_FURTHER = 16
"""Times as many steps, for errors that have not settled."""
_CLOSES = 1.5
"""The least factor by which twice the modes must reduce the gap between two discretisations."""
_SEVEN_DIGITS, _SEVEN_DIGITS_IN_A_SUM = 1e-6, 2e-7
"""What such coefficients leave of an order condition, and of the condition for consistency."""
_ITERATED_TO = 1e-8


@dataclass(frozen=True)
class OrderDefect:
    """A term of lower order in the error, which leads only for steps `below` that size."""

    order: int
    below: float
    is_negligible: bool
    """Whether coefficients with seven digits would leave as much."""


@dataclass(frozen=True)
class Convergence:
    ladder: Ladder
    """The errors: against the method's own limit if that is not our flow, and closes in on it."""
    leading: Ladder
    """The errors without the defect, and without what an iteration leaves."""
    defect: OrderDefect | None = None
    gaps: dict[int, float] = field(default_factory=dict)
    """The distance from the method's limit to our flow, by K. Empty if the two are one."""
    is_consistent: bool = True

    @property
    def has_own_limit(self) -> bool:
        """Whether the method discretises space in its own way."""
        return bool(self.gaps) and self.is_consistent

    @property
    def converges(self) -> bool:
        return self.is_consistent and self.leading.converges

    @property
    def order(self) -> float | None:
        return self.leading.order if self.is_consistent else None

    @property
    def is_exact(self) -> bool:
        return self.is_consistent and self.ladder.is_exact


def global_errors(shared: Shared, system: ProblemSystem, step: Candidate, K: int) -> Convergence:
    (exact,) = system.references(shared, [K], accuracy=0)
    *_, (counts, halvings) = _ever_finer(shared, system, step, K, exact)
    target, doubt = _vector(system, exact.state), exact.error
    gaps: dict[int, float] = {}
    is_consistent, offset = True, None
    if halvings and (gap := _gap(system, halvings, exact)):
        gaps, closes = _gaps(shared, system, step, K, gap)
        if not closes and gap <= _SEVEN_DIGITS_IN_A_SUM * _scales(system, step, K, exact)[0]:
            gaps, offset = {}, gap
        if is_consistent := closes or offset is not None:
            target, doubt = halvings.limit

    def ladder(counts: list[int]) -> Ladder:
        ends = [run.state for run in system.runs(shared, step, ((K, n) for n in counts))]
        return Ladder(
            [system.duration / n for n in counts],
            [_norm(_vector(system, y) - target) if y else math.inf for y in ends],
            [doubt + run_roundoff(exact.state, n) for n in counts],
        )

    found, term = ladder(counts), halvings and halvings.lower_term
    if found.reaches_floor and not (found.is_settled or term):
        # A high order reaches round-off within a few doublings.
        between = {round(n * 2 ** (k / 3)) for n in counts[:-1] for k in (1, 2)}
        found = ladder(sorted({*counts, *between}))
    leading = term.rest if term else found
    if leading.order is None and is_consistent:
        leading = _above_an_iteration(found, system, exact)
    defect = None
    if leading.order and offset:
        defect = OrderDefect(0, _crossing(leading, 0, offset), True)
    if leading.order and term:
        impulse, time = _scales(system, step, K, exact)
        is_negligible = term.coefficient * time**term.order <= _SEVEN_DIGITS * impulse
        below = _crossing(leading, term.order, term.coefficient)
        defect = OrderDefect(term.order, below, is_negligible)
    return Convergence(found, leading, defect, gaps, is_consistent)


def _ever_finer(
    shared: Shared, system: ProblemSystem, step: Candidate, K: int, exact: Reference
) -> Iterator[tuple[list[int], Halvings | None]]:
    """The numbers of steps so far, and the runs since the last blow-up if there are two."""
    enough = max(_LEAST_STEPS, _STEPS_PER_RADIAN * system.phase(K))
    counts = [power_of_two(system.phase(K) / 4) << k for k in range(LEAST_POINTS)]
    while True:
        ends = [run.state for run in system.runs(shared, step, ((K, n) for n in counts))]
        sane = [distance(y, exact.state) < 1e6 * exact.size for y in ends]
        first = max((n + 1 for n, is_sane in enumerate(sane) if not is_sane), default=0)
        found = None
        if len(counts) - first > 1:
            found = Halvings(
                system.duration / np.array(counts[first:]),
                np.array([_vector(system, y) for y in ends[first:] if y]),
                np.array([run_roundoff(exact.state, n) for n in counts[first:]]),
            )
        yield counts, found
        is_clear = found and (found.changes.is_settled or found.lower_term)
        if found and found.changes.reaches_floor:
            return
        if counts[-1] >= (enough if is_clear else _FURTHER * enough):
            return
        counts = [*counts, 2 * counts[-1]]


def _gap(system: ProblemSystem, halvings: Halvings, exact: Reference) -> float:
    """The distance from the method's limit to our flow; 0 unless it exceeds the errors of both."""
    gap = _norm(halvings.limit.vector - _vector(system, exact.state))
    return gap if gap > ABOVE_FLOOR * (halvings.limit.error + exact.error) else 0


def _gaps(
    shared: Shared, system: ProblemSystem, step: Candidate, K: int, gap: float
) -> tuple[dict[int, float], bool]:
    """The gap for K, 2K and 4K, or a bound where it is too small to see; and whether it closes."""
    gaps = {K: gap}
    for more in (2 * K, 4 * K) if fits(system.modes(4 * K)) else (2 * K,):
        (exact,) = system.references(shared, [more], accuracy=0)
        for _, halvings in _ever_finer(shared, system, step, more, exact):
            if halvings and halvings.changes.order and _gap(system, halvings, exact):
                break
        if halvings is None:
            return gaps | {more: math.inf}, False
        limit = halvings.limit
        gaps[more] = _norm(limit.vector - _vector(system, exact.state)) + limit.error
        if not _gap(system, halvings, exact):
            return gaps, gaps[more] <= gap / _CLOSES
    *_, before, last = gaps.values()
    return gaps, last <= min(before, gap) / _CLOSES


def _scales(
    system: ProblemSystem, step: Candidate, K: int, exact: Reference
) -> tuple[float, float]:
    """The integral of what the method approximates, and the time in which the solution changes.

    A method that is exact for κ = 0 approximates the nonlinearity alone.
    """
    equation, forces, slopes = system.equation, [], []
    for y in (system.start(K), exact.state):
        force = equation.kappa * equation.nonlinearity(y.u_hat, y.ut_hat, float(y.time))
        pull = force - equation.frequencies(y.modes) ** 2 * y.u_hat
        forces.append(norm(y.with_fields(0 * force, force)))
        slopes.append(norm(y.with_fields(y.ut_hat, pull)))
    rate = max(forces if linear_error(system, step, K, exact.size).vanishes else slopes)
    return system.duration * rate, exact.size / max(*slopes, exact.size / system.duration)


def _above_an_iteration(ladder: Ladder, system: ProblemSystem, exact: Reference) -> Ladder:
    """The ladder without the errors that an iteration could leave, if the others have an order."""
    noise = [_ITERATED_TO * exact.size * system.duration / tau for tau in ladder.step_sizes]
    raised = replace(
        ladder, floors=np.maximum(ladder.floors, np.divide(noise, ABOVE_FLOOR)).tolist()
    )
    return raised if raised.reaches_floor and raised.order else ladder


def _crossing(leading: Ladder, order: int, coefficient: float) -> float:
    """The step at which coefficient · τ^order equals the leading term."""
    rungs = zip(leading.step_sizes, leading.errors, leading.floors, strict=True)
    tau, error = min((tau, error) for tau, error, floor in rungs if error > ABOVE_FLOOR * floor)
    power = max(round(leading.order or 0) - order, 1)
    return float(tau * (coefficient * tau**order / error) ** (1 / power))


def _vector(system: ProblemSystem, state: State) -> Coefficients:
    """The state as a vector whose Euclidean norm is that of H² × H¹."""
    grid = system.equation.grid(state.modes)
    with np.errstate(all="ignore"):
        return np.ravel([grid.weights(2) * state.u_hat, grid.weights(1) * state.ut_hat])


def _norm(vector: Coefficients) -> float:
    with np.errstate(all="ignore"):
        size = float(np.linalg.norm(vector))
    return size if math.isfinite(size) else math.inf


def local_errors(
    shared: Shared, system: ProblemSystem, step: Candidate, K: int, has_own_limit: bool = False
) -> Ladder:
    """The errors of the first step: against DOP853, or two half steps if it has its own limit."""

    def ladder(taus: list[float]) -> Ladder:
        whole = runs(shared, step, system, ((K, tau, 1) for tau in taus))
        if has_own_limit:
            halves = runs(shared, step, system, ((K, tau, 2) for tau in taus))
            flows = [Flow(run.end, 0) for run in halves]
        else:
            flows = shared.gather(Job(_short_flow, system, K, tau) for tau in taus)
        return Ladder(
            taus,
            [distance(run.state, to.state) for run, to in zip(whole, flows, strict=True)],
            [to.error + run_roundoff(to.state, K) for to in flows],
        )

    longest = min(2 / system.frequency(K), system.duration)
    found = ladder([longest * 2 ** (-k / 2) for k in range(25)])
    if found.order is None and found.reaches_floor:
        # A high order is at round-off for all but the longest of those steps.
        return ladder([longest * 2 ** (-k / 4) for k in range(-6, 12)])
    return found


def _short_flow(system: ProblemSystem, K: int, tau: float) -> Flow:
    return float_flow(system.equation, system.start(K), tau)
