"""The largest stable step, and how it depends on K.

Smooth data hide an instability until it has grown out of round-off. So these runs start with noise
in the upper half of the modes, and one is unstable if that half ends far larger than it should.
"""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from verification.evidence.ladders import doubling, power_of_two
from verification.evidence.orders import estimate_order
from verification.measuring.jobs import Job, Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.references import flow
from verification.measuring.system import norm
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.growth import Growth, Resonance, growth
from verification.studies.assess.sizes import fits, quick, rough_reference

_NOISE = 1e-6
"""Relative to the solution."""
_CLEAR, _ONSET = 100, 10
"""Times the upper half of the exact flow from the same data. Only clear growth shows that there is
a limit. Its place is then sought at the onset, which depends less on the number of steps."""
_LEAST_PHASE, _GOOD_PHASE, _MOST_PHASE = 32, 256, 4096
"""Tω. An instability needs some steps to grow, even where τω is large."""
_FEWEST_STEPS = 4
_FEWEST_MODES, _FAR_MODES = 16, 600
_E_FOLDINGS = 12
"""Clear growth of the few resonant modes, out of the noise in all the others, takes about 8."""
_RESONANT_SHARE = 0.75
"""K puts the resonance at this share of the highest frequency, amid the noise."""
_MOST_WORK = 2**23
"""Steps times points, of a run that is to confirm a resonance."""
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
    growth: Growth
    unstable: float | None = None
    """A step that is unstable for `modes`, though none is for the K that limits are sought at."""
    resonant: tuple[int, float] | None = None
    """K and τ of a run that confirms the suspect of `growth`."""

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
        """None if growth is in doubt, or there are too few limits to tell a law from a constant."""
        if self.law or self.unstable or self.resonant or 0 in self.limits.values():
            return False
        if self.growth.suspect or not self.growth.is_measured:
            return None
        return True if self.is_telling and len(self.limits) in (0, 4, 5) else None


def stability(shared: Shared, system: ProblemSystem, method: Candidate) -> Stability:
    found = _by_short_runs(shared, system, method, growth(shared, system, method))
    if found.growth.suspect and found.is_uniform is not False:
        return replace(found, resonant=_confirmed(shared, system, method, found.growth.suspect))
    return found


def _are_stable(
    shared: Shared,
    system: ProblemSystem,
    method: Candidate,
    cases: list[tuple[int, int]],
    factor: float,
) -> list[bool]:
    """For each K and number of steps."""
    top, noise = _top_modes(system), _NOISE * rough_reference(shared, system).size
    # Beyond `top` the exact flow would be costly, and its upper half only smaller.
    noisy, care = replace(system, noise=noise), system.care(1e-8)
    exact = shared.gather(Job(flow, noisy, min(K, top), system.duration, care) for K, _ in cases)
    runs = noisy.runs(shared, method, cases)
    return [
        run.state is not None
        and norm(system.upper_half(run.state))
        <= factor * max(norm(system.upper_half(to.state)), noise)
        for run, to in zip(runs, exact, strict=True)
    ]


def _confirmed(
    shared: Shared, system: ProblemSystem, method: Candidate, suspect: Resonance
) -> tuple[int, float] | None:
    """K and τ of a run that the resonance spoils. More steps in the same time need more modes."""
    top = _top_modes(system)
    fewest = math.ceil(max(_E_FOLDINGS / math.log1p(suspect.size), _LEAST_PHASE))
    for steps in (fewest, 2 * fewest, 4 * fewest):
        K = quick(round(top * steps * suspect.tau_omega / (_RESONANT_SHARE * system.phase(top))))
        modes = system.modes(K)
        if not fits(modes) or steps * system.equation.grid(modes).size > _MOST_WORK:
            break
        if K >= _FEWEST_MODES and not _are_stable(shared, system, method, [(K, steps)], _CLEAR)[0]:
            return K, system.duration / steps
    return None


def _by_short_runs(
    shared: Shared, system: ProblemSystem, method: Candidate, growth: Growth
) -> Stability:
    top = _top_modes(system)
    fewest = power_of_two(max(system.phase(top) / 64, _FEWEST_STEPS))
    most = max(4096, power_of_two(4 * system.phase(top)))
    is_telling = system.phase(top) >= _LEAST_PHASE
    are_stable = partial(_are_stable, shared, system, method)

    def limits(largest: int, guess: int) -> dict[int, float]:
        ladder = sorted({quick(round(largest * 2 ** (-k / 2))) for k in range(5)})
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
        while far < min(16 * top, _FAR_MODES) and fits(system.modes(2 * far)):
            far *= 2
        far = quick(far)
        (fine,) = are_stable([(far, counts[2])], _CLEAR)
        return Stability(far, {}, is_telling, growth, None if fine else system.duration / counts[2])
    unstable = max(n for n, fine in zip(counts, stable, strict=True) if not fine)
    found = Stability(top, limits(top, unstable), is_telling, growth)
    if 0 in found.limits.values() and not found.law and top >= 64:
        # A limit like 1/K² is within reach for fewer modes only.
        return Stability(top, limits(top // 4, unstable) | found.limits, is_telling, growth)
    return found


@dataclass
class _Search:
    """Finds the fewest stable steps: it halves or doubles until it has both kinds, then bisects."""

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


def _top_modes(system: ProblemSystem) -> int:
    """The problem's K; more if its time is too short for those, and fewer if it is very long."""
    K = system.largest
    while system.phase(K) > _MOST_PHASE and K >= 64:
        K //= 2
    while (system.phase(K) < _GOOD_PHASE or K < _FEWEST_MODES) and fits(system.modes(2 * K)):
        K *= 2
    return quick(K)
