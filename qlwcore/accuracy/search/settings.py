"""What a run of the search is given, and what to try next.

The result's accuracy rests on `confirmation`, and on `finer` halving the error in time. The rest is
guesswork that saves time.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import truediv
from typing import NamedTuple

import numpy as np
from scipy.fft import next_fast_len

from qlwcore.accuracy.confirmation.estimate import Estimate
from qlwcore.accuracy.content import Content, length
from qlwcore.accuracy.data import Data, plain
from qlwcore.accuracy.search.forecast import modes_to_come
from qlwcore.accuracy.trial import Trial
from qlwcore.methods.collocation import collocation_points
from qlwcore.methods.discretisation import MAX_MODES, Discretisation
from qlwcore.methods.splittings import Method
from qlwcore.solver.damping import damping_rate
from qlwcore.solver.problem import Problem

MORE_MODES, MORE_STEPS = 1.3, 1.5
"""From the coarser run of a pair to the finer one."""

_FEWEST_MODES = 3
# The splitting's step may span so many radians of the fastest mode, or of the kicks' frequency.
_RADIANS = 8
# Likewise so many times in which damping changes u_t by a factor e.
_DAMPINGS = 2
# Errors fall a little more slowly than their order says.
_SHARE_OF_ORDER = 0.92
# With so many times the steps that the waves ask for, the paper's method is accurate too.
_AMPLE = 100
# How much the spacing in t, and in space, may shrink at once: in one, two and three dimensions.
_MOST_REFINEMENT = ((4, 3), (3, 1.6), (2, 1.4))


class Settings(NamedTuple):
    modes: tuple[int, ...]
    steps: int
    method: Method

    @classmethod
    def of(cls, trial: Trial) -> "Settings":
        run = trial.solution
        return cls(run.grid.modes, run.problem.step_count, run.method)

    @property
    def extrapolates(self) -> bool:
        return self.method.splitting.order == 2

    @property
    def forces(self) -> int:
        return self.steps * len(self.method.splitting.drifts) * (3 if self.extrapolates else 1)

    @property
    def points(self) -> int:
        return math.prod(2 * modes + 1 for modes in self.modes)


@dataclass
class Planner:
    problem: Problem
    aim: float
    collocates: bool
    damping: float
    """How often the u_t in g changes u_t by a factor e, over the run."""
    is_rough: bool
    """Whether the data are."""
    varies: Sequence[bool]
    """For each direction, whether the solution can vary along it."""
    for_data: Sequence[int]
    """The modes of a finer run, for the rest of the data to be negligible even if it grows."""
    largest_a: float = 0
    """The greatest |κ·a| / speed² seen so far."""
    failures: int = 0
    """Runs of the splitting that broke down. Each halves the step that counts as stable."""
    has_brief_pulse: bool = False
    """Whether a feature in t asks for far more steps than the waves do."""

    @classmethod
    def of(cls, problem: Problem, aim: float, collocates: bool, data: Data) -> "Planner":
        equation, rate = problem.equation, 0.0
        if equation.uses("ut"):
            state = data.state(problem.modes or plain(data.modes))
            # Data at rest will move.
            moving = state.ut_hat + equation.frequencies(state.modes) * state.u_hat
            rate = damping_rate(equation, state.with_fields(state.u_hat, moving), problem.start)
        is_rough = any(spectrum.flaw for spectrum in data.spectra)
        damping = rate * float(problem.duration)
        return cls(
            problem, aim, collocates, damping, is_rough, data.varies, [0] * equation.dimensions
        )

    @property
    def method(self) -> Method | None:
        """The one that must run, if any. A filter or extrapolation asks for the paper's."""
        problem = self.problem
        is_papers = problem.filter != "auto" or problem.extrapolate
        return problem.method if is_papers else problem.given.method

    def needed(self, data: Content, allowed: float) -> list[int]:
        """The modes that the data show to matter, if an error of this size is `allowed`."""
        # A greater wave speed makes u_t greater in the high modes; its peak overstates that.
        loss = allowed / (1.5 * math.sqrt(1 + self.largest_a / 3))
        needed, self.for_data = data.modes_for(loss), data.modes_for(loss / 5)
        if self.problem.modes:
            return needed
        if len(needed) == 1:
            return [data.by_power_law(needed[0], loss)] if self.is_rough else needed
        # The force widens the spectrum of smooth data, and in a box a second pair is dear.
        return list(map(min, self.for_data, (math.ceil(1.1 * k) for k in needed)))

    def first(self, needed: list[int], pilot: bool = False) -> Settings:
        """The first settings for a solution that may need these modes.

        A `pilot` ignores the modes that the user gave.
        """
        given = not pilot and self.problem.modes and self.problem.grid.modes
        modes = given or self._where_needed(self._fast(max(k, _FEWEST_MODES)) for k in needed)
        radians = self._radians(tuple(map(min, zip(modes, needed, strict=True))))
        if not self.problem.equation.has_force:
            return Settings(modes, 1, self.method or Method.TRIGONOMETRIC)
        # Under a weak force a step may span a whole period; under a strong one, a radian.
        per_radian = max(1 / 6, min(self.largest_a, 1) * math.sqrt(1 + self.largest_a))
        steps = max(radians * per_radian, self.damping, 4)
        paper = Settings(modes, math.ceil(steps), Method.TRIGONOMETRIC)
        splitting = self._splitting(modes, math.ceil(radians / _RADIANS))
        # Long steps pay where few modes matter, or over a long time with a loose tolerance.
        is_long = splitting.forces > max(500, 2 * paper.forces) and (pilot or self.aim > 1e-7)
        pays = is_long or splitting.forces > 10 * paper.forces or self.damping > 10 * radians
        return paper if self.method is paper.method or (pays and not self.method) else splitting

    def for_accuracy(self, first: Settings, data: Content, allowed: float) -> Settings:
        """Adds steps, if the data's modes suggest that the splitting's error is too large."""
        if first.method.splitting.is_filtered or self.problem.modes or not allowed:
            return first
        tail, order = data.tails[0][: first.modes[0] + 1], first.method.splitting.order
        error = length(tail * (np.arange(len(tail)) / first.modes[0]) ** order)
        error *= min(self.largest_a, 1) / 5
        steps = self._radians(first.modes) / _RADIANS * min(error / allowed, 1e6) ** (1 / order)
        return first._replace(steps=max(first.steps, math.ceil(steps)))

    def finer(self, coarse: Settings) -> Settings:
        modes = self._more(coarse.modes)
        if not self.problem.modes:
            least = (min(2 * k, each) for k, each in zip(coarse.modes, self.for_data, strict=True))
            modes = self._where_needed(map(max, modes, (self._fast(k, 0.9) for k in least)))
        return Settings(modes, math.ceil(MORE_STEPS * coarse.steps), coarse.method)

    def between(self, coarse: Settings) -> Settings:
        return coarse._replace(steps=math.ceil(1.13 * coarse.steps))

    def after(
        self,
        coarse: Settings,
        fine: Settings,
        found: Estimate,
        in_time: float,
        allowed: float,
        hold: bool,
    ) -> Settings:
        """The coarser run of the next pair. To `hold` is to add no modes that seem needless.

        `in_time` is the part of the runs' distance that is due to the steps.
        """
        modes, (in_t, *in_space) = fine.modes, _refinements(found, allowed)
        if not self.problem.modes:
            # The modes that are left out may do more harm to the others than their own size.
            harm = max(1, (found.shared - in_time) / (2 * found.added)) if found.added else 1
            modes = self._where_needed(
                self._modes_after(coarse, fine, found, axis, allowed, harm, hold, factor)
                for axis, factor in enumerate(in_space)
            )
        if not self.problem.equation.has_force:
            return coarse._replace(modes=modes)
        splitting, ran = fine.method.splitting, Discretisation(*fine, extrapolate=fine.extrapolates)
        order = _SHARE_OF_ORDER * ran.order(is_damped=self.problem.equation.uses("ut"))
        in_time = math.hypot(in_time, found.filtered)
        # A large error says little about its order, and that of a pulse falls faster than any.
        most = MORE_STEPS**2 if self.has_brief_pulse else 10 if in_time < found.scale / 20 else 3
        factor = min(most, (2.5 * in_time / allowed) ** (1 / order))
        steps = max(math.ceil(max(factor, in_t * MORE_STEPS) * coarse.steps), fine.steps)
        if found.added > allowed / 10 and _piles_up(coarse, fine, found):
            steps = math.ceil(1.3 * steps * max(map(truediv, modes, fine.modes)))
        if steps < 1.1 * fine.steps and modes == fine.modes:
            return fine
        resolving = math.ceil(self._radians(modes) / _RADIANS)
        if in_t > 1 and not (self.method or splitting.is_filtered) and steps > _AMPLE * resolving:
            # Equal steps sum a brief pulse far better than unequal stages do.
            self.has_brief_pulse = True
            return Settings(modes, math.ceil(MORE_STEPS * steps), Method.TRIGONOMETRIC)
        if not splitting.is_filtered:
            return self._splitting(modes, steps if self.problem.modes else max(steps, resolving))
        paper, other = Settings(modes, steps, fine.method), self._splitting(modes, resolving)
        switches = not self.method and self.failures < 2 and other.forces < paper.forces
        return other if switches and not self.has_brief_pulse else paper

    def after_breakdown(self, failed: Settings) -> Settings:
        """The second failure of the splitting hands over to the paper's method."""
        modes, steps = self._more(failed.modes), math.ceil(2.5 * failed.steps)
        is_unfiltered = not failed.method.splitting.is_filtered
        self.failures += is_unfiltered and self.failures < 2
        if is_unfiltered and self.failures > 1 and not self.method:
            return Settings(modes, 2 * steps, Method.TRIGONOMETRIC)
        return Settings(modes, steps, failed.method)

    def halved(self, settings: Settings) -> Settings:
        """Less work, for a tolerance that is out of reach."""
        if not self.problem.modes and max(settings.modes) > 32:
            most = max(settings.modes) // 2
            modes = tuple(fast_modes(min(each, most)) for each in settings.modes)
            return Settings(modes, math.ceil(settings.steps / 1.9), settings.method)
        method = self.method or Method.TRIGONOMETRIC
        return Settings(settings.modes, math.ceil(settings.steps / 2), method)

    def _modes_after(
        self,
        coarse: Settings,
        fine: Settings,
        found: Estimate,
        axis: int,
        allowed: float,
        harm: float,
        hold: bool,
        refinement: float,
    ) -> int:
        content, modes = found.content, coarse.modes[axis]
        # What the equation asks of the finer run.
        asked = [each.modes_for(allowed / 3)[axis] for each in found.left_out]
        least = max(*asked, *found.resonant[axis : axis + 1], refinement * fine.modes[axis], 0)
        wanted = least / 1.15 if least > fine.modes[axis] else 0
        allowed /= 2 * harm * math.sqrt(len(fine.modes))
        tail, last = (content.beyond(axis, k) for k in (modes, _near_the_end(fine.modes[axis])))
        if tail > allowed and last > allowed / 10:
            wanted = max(wanted, modes_to_come(content, axis, modes, allowed, fine.points))
        elif (tail if hold else content.beyond(axis, 0)) <= allowed / 10 and not wanted:
            return modes
        return max(fine.modes[axis], self._fast(math.ceil(wanted), 0.96))

    def _splitting(self, modes: tuple[int, ...], steps: int) -> Settings:
        stable = self._radians(modes) * math.sqrt(self.largest_a) * 2**self.failures / _RADIANS
        # With given modes, one run too many costs as much as the others.
        stable *= 1.2 if self.problem.modes else 1
        stable = max(stable, self.damping / _DAMPINGS)
        method = self.method if self.method is not Method.TRIGONOMETRIC else None
        return Settings(modes, max(steps, math.ceil(stable), 1), method or Method.BLANES_MOAN)

    def _more(self, modes: tuple[int, ...]) -> tuple[int, ...]:
        if self.problem.modes:
            return modes
        more = (max(math.ceil(MORE_MODES * k), k + 2) for k in modes)
        return self._where_needed(self._fast(k, 0.92) for k in more)

    def _where_needed(self, modes: Iterable[int]) -> tuple[int, ...]:
        """The modes, with only one in each direction along which nothing varies."""
        return tuple(k if varies else 1 for k, varies in zip(modes, self.varies, strict=True))

    def _fast(self, modes: int, least: float = 1) -> int:
        """About as many. Under collocation the share `least`, if a shorter transform then does."""
        if not self.collocates:
            return fast_modes(modes)
        dimensions = self.problem.equation.dimensions
        most = (collocation_points(math.ceil(least * modes), dimensions) - 1) // 2
        # In a box the grids lie close together, and a full one costs no more.
        return most if dimensions > 1 and modes > 7 else min(modes, most)

    def _radians(self, modes: tuple[int, ...]) -> float:
        """The phase through which the fastest mode turns."""
        equation = self.problem.equation
        waves = math.hypot(*(k / side for k, side in zip(modes, equation.lengths, strict=True)))
        omega = math.hypot(math.sqrt(equation.mass), 2 * math.pi * equation.speed * waves)
        return omega * float(self.problem.duration)


def doubled(settings: Settings) -> Settings:
    modes = tuple(fast_modes(2 * each) for each in settings.modes)
    return Settings(modes, 2 * settings.steps, settings.method)


def _refinements(found: Estimate, allowed: float) -> list[float]:
    """By how much to shrink the spacing of t and of each direction, for what was not seen."""
    if found.unseen <= allowed / 3:
        return [0] * len(found.blame)
    factor, dimensions = math.sqrt(3 * found.unseen / allowed), len(found.blame) - 1
    in_t, in_space = _MOST_REFINEMENT[dimensions - 1]
    shares = zip(found.blame, [in_t, *[in_space] * dimensions], strict=True)
    return [min(factor, most) * (not share < 0.4 * max(found.blame)) for share, most in shares]


def _piles_up(coarse: Settings, fine: Settings, found: Estimate) -> bool:
    """Whether the spectrum rises towards its end, as in an instability."""
    for axis, (fewer, modes) in enumerate(zip(coarse.modes, fine.modes, strict=True)):
        top, both = (found.content.beyond(axis, k) for k in (fewer, max(0, 2 * fewer - modes)))
        last = found.content.beyond(axis, _near_the_end(modes))
        if top > max(0.9 * both, found.added / 2) and last > top / 100:
            return True
    return False


def _near_the_end(modes: int) -> int:
    """A spectrum that has died out by this mode has ended, and was not cut off."""
    return max(0, min(int(0.95 * modes), modes - 3))


def fast_modes(least: int) -> int:
    """The next K for which 2K + 1 has no prime factor above 11.

    >>> [fast_modes(modes) for modes in (30, 128, 512)]
    [31, 137, 514]
    """
    if least > MAX_MODES:
        return least
    points = next_fast_len(2 * least + 1)
    while points % 2 == 0:
        points = next_fast_len(points + 1)
    return points // 2
