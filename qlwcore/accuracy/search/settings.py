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
"""The factors by which the finer run of a pair exceeds the coarser one."""

# The values below were tuned on the problems of `benchmarks.hard`. They cost or save time only.

# Modes.
_FEWEST_MODES = 3
# Of the error that is allowed, the data's cut-off may take one part in so many...
_PARTS_FOR_DATA = 1.5
# ...and in the finer run so many times less, since what is cut off may grow.
_ROOM_TO_GROW = 5
# The force widens the spectrum of smooth data by about this factor.
_WIDENING = 1.1
# A shorter transform is worth it if it keeps this share of the modes: those that the data ask
# for, those of a plain refinement, and those that an estimate asks for.
_KEPT_FOR_DATA, _KEPT_OF_MORE, _KEPT_OF_WANTED = 0.9, 0.92, 0.96
# What the finer run must hold, the coarser one may miss by this factor.
_SHORT_OF_FINER = 1.15
# A search that is out of reach halves its modes, until there are so few.
_FEW_MODES = 32
# A spectrum that has died out by this share of its modes has ended, and was not cut off.
_NEAR_THE_END = 0.95

# Steps.
_FEWEST_STEPS = 4
# The splitting's step may span so many radians of the fastest mode, or of the kicks' frequency.
_RADIANS = 8
# Under a weak force the paper's step may span so many radians, about a period.
_PERIOD = 6
# The splitting's step may span so many times in which damping changes u_t by a factor e.
_DAMPINGS = 2
# Errors fall a little more slowly than their order says.
_SHARE_OF_ORDER = 0.92
# The steps aim at an error so many times smaller than the one allowed.
_STEPS_MARGIN = 2.5
# An error above this share of the solution says little about its order, so the steps grow by
# the first factor at most. Otherwise they may grow by the second.
_LARGE_ERROR, _CAUTIOUS_GROWTH, _BOLD_GROWTH = 0.05, 3, 10
# Factors on the steps: for a third run between a pair, after a spectrum that piles up, and
# after a breakdown.
_BETWEEN, _AFTER_PILING_UP, _AFTER_BREAKDOWN = 1.13, 1.3, 2.5
# With given modes, one unstable run costs as much as all the others, so stability gets a margin.
_STABILITY_MARGIN = 1.2
# Steps that have grown by less than this factor are not worth a new run.
_HARDLY_MORE = 1.1

# Methods.
# The paper's method is tried first if the splitting takes so many forces and the aim is this
# loose, or if the splitting takes so many times more forces.
_LONG_RUN, _LOOSE_AIM, _FAR_DEARER = 500, 1e-7, 10
# With so many times the steps that the waves ask for, the paper's method is accurate too.
_AMPLE = 100
# After so many breakdowns of the splitting, the paper's method takes over.
_MOST_FAILURES = 2

# Details of a and g that a run has not seen.
# How much the spacing in t, and in space, may shrink at once: in one, two and three dimensions.
_MOST_REFINEMENT = ((4, 3), (3, 1.6), (2, 1.4))
# A direction is refined if it has this share of the blame of the worst one.
_SHARE_OF_BLAME = 0.4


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
        loss = allowed / (_PARTS_FOR_DATA * math.sqrt(1 + self.largest_a / 3))
        needed, self.for_data = data.modes_for(loss), data.modes_for(loss / _ROOM_TO_GROW)
        if self.problem.modes:
            return needed
        if len(needed) == 1:
            return [data.by_power_law(needed[0], loss)] if self.is_rough else needed
        # In a box a second pair is dear, so the first one gets room.
        return list(map(min, self.for_data, (math.ceil(_WIDENING * k) for k in needed)))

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
        per_radian = max(1 / _PERIOD, min(self.largest_a, 1) * math.sqrt(1 + self.largest_a))
        steps = max(radians * per_radian, self.damping, _FEWEST_STEPS)
        paper = Settings(modes, math.ceil(steps), Method.TRIGONOMETRIC)
        splitting = self._splitting(modes, math.ceil(radians / _RADIANS))
        # Long steps pay where few modes matter, or over a long time with a loose tolerance.
        is_long = splitting.forces > max(_LONG_RUN, 2 * paper.forces)
        pays = (
            (is_long and (pilot or self.aim > _LOOSE_AIM))
            or splitting.forces > _FAR_DEARER * paper.forces
            or self.damping > _FAR_DEARER * radians
        )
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
            modes = self._where_needed(
                map(max, modes, (self._fast(k, _KEPT_FOR_DATA) for k in least))
            )
        return Settings(modes, math.ceil(MORE_STEPS * coarse.steps), coarse.method)

    def between(self, coarse: Settings) -> Settings:
        return coarse._replace(steps=math.ceil(_BETWEEN * coarse.steps))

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
        factor = self._more_steps(fine, math.hypot(in_time, found.filtered), found.scale, allowed)
        steps = max(math.ceil(max(factor, in_t * MORE_STEPS) * coarse.steps), fine.steps)
        if found.added > allowed / 10 and _piles_up(coarse, fine, found):
            steps = math.ceil(_AFTER_PILING_UP * steps * max(map(truediv, modes, fine.modes)))
        if steps < _HARDLY_MORE * fine.steps and modes == fine.modes:
            return fine
        return self._with_best_method(Settings(modes, steps, fine.method), misses_in_t=in_t > 1)

    def after_breakdown(self, failed: Settings) -> Settings:
        """Finer settings. If the splitting keeps failing, they are for the paper's method."""
        modes, steps = self._more(failed.modes), math.ceil(_AFTER_BREAKDOWN * failed.steps)
        if not failed.method.splitting.is_filtered:
            self.failures = min(self.failures + 1, _MOST_FAILURES)
            if self.failures == _MOST_FAILURES and not self.method:
                return Settings(modes, 2 * steps, Method.TRIGONOMETRIC)
        return Settings(modes, steps, failed.method)

    def halved(self, settings: Settings) -> Settings:
        """Less work, for a tolerance that is out of reach."""
        if not self.problem.modes and max(settings.modes) > _FEW_MODES:
            most = max(settings.modes) // 2
            modes = tuple(fast_modes(min(each, most)) for each in settings.modes)
            return Settings(modes, math.ceil(settings.steps / 1.9), settings.method)
        method = self.method or Method.TRIGONOMETRIC
        return Settings(settings.modes, math.ceil(settings.steps / 2), method)

    def _more_steps(self, fine: Settings, error: float, scale: float, allowed: float) -> float:
        """The factor on the steps that should bring their `error` within what is `allowed`."""
        # Extrapolation gains no order in modes that turn by half a period or more in a step.
        is_resolved = bool(self.problem.modes) or self._radians(fine.modes) < math.pi * fine.steps
        ran = Discretisation(*fine, extrapolate=fine.extrapolates and is_resolved)
        order = _SHARE_OF_ORDER * ran.order(is_damped=self.problem.equation.uses("ut"))
        most: float = _BOLD_GROWTH if error < _LARGE_ERROR * scale else _CAUTIOUS_GROWTH
        if self.has_brief_pulse:
            # The error of a pulse falls faster than any order says.
            most = MORE_STEPS**2
        return min(most, (_STEPS_MARGIN * error / allowed) ** (1 / order))

    def _with_best_method(self, planned: Settings, misses_in_t: bool) -> Settings:
        """The `planned` settings, or those of the other method if that should cost less."""
        modes, steps, splitting = planned.modes, planned.steps, planned.method.splitting
        resolving = math.ceil(self._radians(modes) / _RADIANS)
        is_free = not (self.method or splitting.is_filtered)
        if misses_in_t and is_free and steps > _AMPLE * resolving:
            # Equal steps sum a brief pulse far better than unequal stages do.
            self.has_brief_pulse = True
            return Settings(modes, math.ceil(MORE_STEPS * steps), Method.TRIGONOMETRIC)
        if not splitting.is_filtered:
            return self._splitting(modes, steps if self.problem.modes else max(steps, resolving))
        other = self._splitting(modes, resolving)
        may_switch = not (self.method or self.has_brief_pulse) and self.failures < _MOST_FAILURES
        return other if may_switch and other.forces < planned.forces else planned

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
        wanted = least / _SHORT_OF_FINER if least > fine.modes[axis] else 0
        allowed /= 2 * harm * math.sqrt(len(fine.modes))
        tail, last = (content.beyond(axis, k) for k in (modes, _near_the_end(fine.modes[axis])))
        if tail > allowed and last > allowed / 10:
            wanted = max(wanted, modes_to_come(content, axis, modes, allowed, fine.points))
        elif (tail if hold else content.beyond(axis, 0)) <= allowed / 10 and not wanted:
            return modes
        return max(fine.modes[axis], self._fast(math.ceil(wanted), _KEPT_OF_WANTED))

    def _splitting(self, modes: tuple[int, ...], steps: int) -> Settings:
        stable = self._radians(modes) * math.sqrt(self.largest_a) * 2**self.failures / _RADIANS
        if self.problem.modes:
            stable *= _STABILITY_MARGIN
        stable = max(stable, self.damping / _DAMPINGS)
        method = self.method if self.method is not Method.TRIGONOMETRIC else None
        return Settings(modes, max(steps, math.ceil(stable), 1), method or Method.BLANES_MOAN)

    def _more(self, modes: tuple[int, ...]) -> tuple[int, ...]:
        if self.problem.modes:
            return modes
        more = (max(math.ceil(MORE_MODES * k), k + 2) for k in modes)
        return self._where_needed(self._fast(k, _KEPT_OF_MORE) for k in more)

    def _where_needed(self, modes: Iterable[int]) -> tuple[int, ...]:
        """The modes, with only one in each direction along which nothing varies."""
        return tuple(k if varies else 1 for k, varies in zip(modes, self.varies, strict=True))

    def _fast(self, modes: int, least: float = 1) -> int:
        """About as many modes, with a fast transform.

        Under collocation as few as the share `least` of them will do, if the transform is shorter.
        """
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
    least = _SHARE_OF_BLAME * max(found.blame)
    return [0 if share < least else min(factor, most) for share, most in shares]


def _piles_up(coarse: Settings, fine: Settings, found: Estimate) -> bool:
    """Whether the spectrum rises towards its end, as in an instability."""
    for axis, (fewer, modes) in enumerate(zip(coarse.modes, fine.modes, strict=True)):
        top, both = (found.content.beyond(axis, k) for k in (fewer, max(0, 2 * fewer - modes)))
        last = found.content.beyond(axis, _near_the_end(modes))
        if top > max(0.9 * both, found.added / 2) and last > top / 100:
            return True
    return False


def _near_the_end(modes: int) -> int:
    return max(0, min(int(_NEAR_THE_END * modes), modes - 3))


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
