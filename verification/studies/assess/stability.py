"""The largest stable step, and how it depends on K.

Smooth data hide an instability until it has grown out of round-off. So these runs start with noise
in the upper half of the modes, and one is unstable if that half ends far larger than it should.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.fft import next_fast_len

from verification.evidence.ladders import doubling
from verification.evidence.orders import estimate_order
from verification.jobs import Job, Shared
from verification.studies.assess.own_step import OwnStep
from verification.studies.error_grid.grid import mode_ladder
from verification.studies.error_grid.methods import run_of
from verification.studies.error_grid.references import flow, references
from verification.studies.error_grid.system import System, power_of_two

_NOISE = 1e-6
"""Relative to the solution."""
_CLEAR, _ONSET = 100, 10
"""Times the upper half of the exact flow from the same data. Only clear growth shows that there is
a limit. Its place is then sought at the onset, which depends less on the number of steps."""
_LEAST_PHASE, _GOOD_PHASE, _MOST_PHASE = 32, 256, 4096
"""Tω. An instability needs some steps to grow, even where τω is large."""
_FEWEST_STEPS = 4
_FAR_MODES, _MOST_POINTS = 600, 2**17
_BISECTIONS = 4
_LEAST_EXPONENT = 0.25
"""A limit that falls more slowly is the τ₀ that every method has."""


@dataclass(frozen=True)
class StepLimit:
    """The largest stable step is about constant · K^(−exponent)."""

    exponent: float
    constant: float

    def at(self, K: int) -> float:
        return float(self.constant * K**-self.exponent)


@dataclass(frozen=True)
class Stability:
    modes: int
    """The largest K that was tried."""
    limits: dict[int, float]
    """The largest stable step for each K that has one; 0 if no step was stable."""
    is_telling: bool
    """Whether the time is long enough, for these modes, to show an instability."""
    unstable: float | None = None
    """A step that is unstable for `modes`, though none is for the K that limits are sought at."""

    @property
    def law(self) -> StepLimit | None:
        limits = {K: tau for K, tau in self.limits.items() if tau}
        exponent = estimate_order([1 / K for K in limits], list(limits.values())).fitted
        if exponent is None or exponent < _LEAST_EXPONENT:
            return None
        constants = [tau * K**exponent for K, tau in limits.items()]
        return StepLimit(exponent, float(np.exp(np.mean(np.log(constants)))))

    @property
    def is_uniform(self) -> bool | None:
        """None if there are too few limits to tell a law from a constant."""
        if self.law or self.unstable or 0 in self.limits.values():
            return False
        return True if self.is_telling and len(self.limits) in (0, 4, 5) else None


def stability(shared: Shared, system: System, method: OwnStep) -> Stability:
    top = _top_modes(system)
    noise = _NOISE * references(shared, system, mode_ladder(system))[-1].size
    fewest = power_of_two(max(system.phase(top) / 64, _FEWEST_STEPS))
    most = max(4096, power_of_two(4 * system.phase(top)))
    is_telling = system.phase(top) >= _LEAST_PHASE

    def are_stable(cases: list[tuple[int, int]], growth: float) -> list[bool]:
        """Beyond `top` the exact flow would be costly, and its upper half only smaller."""
        exact = shared.gather(Job(flow, system, min(K, top), 1e-8, noise) for K, _ in cases)
        runs = shared.gather(Job(run_of, method, system, K, n, noise) for K, n in cases)
        return [
            run.state is not None
            and system.norm(system.upper_half(run.state))
            <= growth * max(system.norm(system.upper_half(to.state)), noise)
            for run, to in zip(runs, exact, strict=True)
        ]

    def limits(largest: int, guess: int) -> dict[int, float]:
        ladder = sorted({_quick(round(largest * 2 ** (-k / 2))) for k in range(5)})
        searches = {K: _Search(max(round(guess * K / top), fewest), fewest, most) for K in ladder}
        while cases := [(K, search.next) for K, search in searches.items() if search.next]:
            for (K, _), outcome in zip(cases, are_stable(cases, _ONSET), strict=True):
                searches[K].learn(outcome)
        return {K: system.duration / s.stable for K, s in searches.items() if s.unstable}

    counts = doubling(fewest, max(power_of_two(system.phase(top)), 4 * fewest))
    stable = are_stable([(top, n) for n in counts], _CLEAR)
    if all(stable):
        # For a small κ, a resonance shows only where τω is in the hundreds.
        far = top
        while far < min(16 * top, _FAR_MODES) and _fits(system, 2 * far):
            far *= 2
        far = _quick(far)
        (fine,) = are_stable([(far, counts[2])], _CLEAR)
        return Stability(far, {}, is_telling, None if fine else system.duration / counts[2])
    unstable = max(n for n, fine in zip(counts, stable, strict=True) if not fine)
    found = Stability(top, limits(top, unstable), is_telling)
    if 0 in found.limits.values() and not found.law and top >= 64:
        # A limit like 1/K² is within reach for fewer modes only.
        return Stability(top, limits(top // 4, unstable) | found.limits, is_telling)
    return found


@dataclass
class _Search:
    """For the fewest stable steps: it halves or doubles until it has both kinds, then bisects."""

    next: int
    """0 when it is done."""
    fewest: int
    most: int
    unstable: int = 0
    stable: float = math.inf

    def learn(self, is_stable: bool) -> None:
        tried = self.next
        if is_stable:
            self.stable = tried
        else:
            self.unstable = tried
        if not self.unstable:
            self.next = max(tried // 2, self.fewest) if tried > self.fewest else 0
        elif math.isinf(self.stable):
            self.next = 2 * tried if tried < self.most else 0
        else:
            close = self.stable <= max(self.unstable + 1, self.unstable * 2.1**0.5**_BISECTIONS)
            self.next = 0 if close else round(math.sqrt(self.stable * self.unstable))


def _top_modes(system: System) -> int:
    """The problem's K; more if its time is too short for those, and fewer if it is very long."""
    K = system.largest
    while system.phase(K) > _MOST_PHASE and K >= 64:
        K //= 2
    while (system.phase(K) < _GOOD_PHASE or K < 16) and _fits(system, 2 * K):
        K *= 2
    return _quick(K)


def _quick(K: int) -> int:
    """A nearby K whose 2K + 1 has small factors, which halves the cost of a force."""
    while K > 64 and next_fast_len(2 * K + 1) != 2 * K + 1:
        K -= 1
    return max(K, 1)


def _fits(system: System, K: int) -> bool:
    return K <= 4096 and system.equation.grid(system.modes(K)).size <= _MOST_POINTS
