"""What a run of the search is given, and what to try next.

The result's accuracy rests on `estimate`, and on `finer` halving the error. The rest is guesswork
that saves time.
"""

import math
from dataclasses import dataclass
from operator import truediv
from typing import NamedTuple

from scipy.fft import next_fast_len

from qlwcore.methods.collocation import collocation_points
from qlwcore.methods.discretisation import MAX_MODES
from qlwcore.methods.splittings import Method
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution
from qlwcore.tolerance.estimate import Estimate

MORE_MODES, MORE_STEPS = 1.3, 1.5
"""From the coarser run of a pair to the finer one. A high order needs less of a rise in steps."""

_FEWEST_MODES = 3
# The splitting's step may span so many radians of the fastest mode, or of the kicks' frequency.
_RADIANS = 8
_FORCES = {Method.TRIGONOMETRIC: 3, Method.BLANES_MOAN: len(Method.BLANES_MOAN.splitting.drifts)}


class Settings(NamedTuple):
    """The paper's method is always extrapolated."""

    modes: tuple[int, ...]
    steps: int
    method: Method

    @classmethod
    def of(cls, run: Solution) -> "Settings":
        return cls(run.grid.modes, run.problem.steps, run.method)

    @property
    def forces(self) -> int:
        return self.steps * _FORCES[self.method]

    @property
    def points(self) -> int:
        return math.prod(2 * modes + 1 for modes in self.modes)


@dataclass
class Planner:
    """`samples` is the least number of times at which a run must look at a and g."""

    problem: Problem
    aim: float
    samples: int
    is_smooth: bool
    collocates: bool
    largest_a: float = 0
    """The greatest |κ·a| / speed² seen so far."""
    failures: int = 0
    """Runs of the splitting that broke down. Each halves the step that counts as stable."""

    def first(self, needed: list[int], pilot: bool = False) -> Settings:
        """For a solution that is thought to need these modes. A `pilot` ignores given ones."""
        given = not pilot and self.problem.modes and self.problem.grid.modes
        modes = given or tuple(self._fast(max(each, _FEWEST_MODES)) for each in needed)
        radians = self._radians(tuple(map(min, zip(modes, needed, strict=True))))
        if not self.problem.equation.has_force:
            return Settings(modes, 1, Method.TRIGONOMETRIC)
        # Under a weak force a step may span a whole period; under a strong one, a radian.
        per_radian = max(1 / 6, min(self.largest_a, 1) * math.sqrt(1 + self.largest_a))
        steps = max(math.ceil(radians * per_radian), self.samples, 4)
        paper = Settings(modes, steps, Method.TRIGONOMETRIC)
        splitting = self._splitting(modes, math.ceil(radians / _RADIANS))
        # Long steps pay where few modes matter, or over a long time with a loose tolerance.
        is_long = splitting.forces > max(500, 2 * paper.forces) and (pilot or self.aim > 1e-7)
        pays = is_long or splitting.forces > 10 * paper.forces
        return paper if pays or self.problem.filter != "auto" else splitting

    def finer(self, coarse: Settings) -> Settings:
        modes = self._scaled(coarse.modes, MORE_MODES)
        factor = MORE_STEPS
        if coarse.method is Method.BLANES_MOAN and self.is_smooth:
            # Enough to cut the error to a third, and to keep up with the modes.
            order = 4 if self.problem.equation.uses("ut") else 6
            factor = max(3 ** (1 / order), 1 if self.problem.modes else MORE_MODES)
        return Settings(modes, math.ceil(factor * coarse.steps), coarse.method)

    def after(self, coarse: Settings, fine: Settings, found: Estimate, hold: bool) -> Settings:
        """The coarser run of the next pair. To `hold` is to add no modes that seem needless."""
        modes = fine.modes
        if not self.problem.modes:
            axes = range(len(modes))
            modes = tuple(self._modes_after(coarse, fine, found, axis, hold) for axis in axes)
        is_splitting = fine.method is Method.BLANES_MOAN
        order = (5.5 if is_splitting else 3.7) / (1.35 if self.problem.equation.uses("ut") else 1)
        # An error in space shows on the shared modes too.
        in_time = found.shared if found.shared > 2 * found.added else 0
        factor = min(10, (2.5 * in_time / self.aim) ** (1 / order))
        steps = max(math.ceil(factor * coarse.steps), fine.steps)
        if _piles_up(coarse, fine, found):
            steps = math.ceil(1.3 * steps * max(map(truediv, modes, fine.modes)))
        if steps < 1.1 * fine.steps and modes == fine.modes:
            return fine
        resolving = math.ceil(self._radians(modes) / _RADIANS)
        if is_splitting:
            return self._splitting(modes, steps if self.problem.modes else max(steps, resolving))
        paper, splitting = Settings(modes, steps, fine.method), self._splitting(modes, resolving)
        switches = self.problem.filter == "auto" and splitting.forces < paper.forces
        return splitting if switches and self.problem.equation.has_force else paper

    def after_breakdown(self, failed: Settings) -> Settings:
        """The second failure of the splitting hands over to the paper's method."""
        modes, steps = self._scaled(failed.modes, MORE_MODES), math.ceil(2.5 * failed.steps)
        self.failures += failed.method is Method.BLANES_MOAN
        if failed.method is Method.BLANES_MOAN and self.failures > 1:
            return Settings(modes, 2 * steps, Method.TRIGONOMETRIC)
        return Settings(modes, steps, failed.method)

    def halved(self, settings: Settings) -> Settings:
        """Less work, for a tolerance that is out of reach."""
        if not self.problem.modes and max(settings.modes) > 32:
            most = max(settings.modes) // 2
            modes = tuple(fast_modes(min(each, most)) for each in settings.modes)
            return Settings(modes, math.ceil(settings.steps / 1.9), settings.method)
        return Settings(settings.modes, math.ceil(settings.steps / 2), Method.TRIGONOMETRIC)

    def _modes_after(
        self, coarse: Settings, fine: Settings, found: Estimate, axis: int, hold: bool
    ) -> int:
        content, modes = found.content, coarse.modes[axis]
        allowed = self.aim * content.norm / (2 * math.sqrt(len(fine.modes)))
        if (tail := content.beyond(axis, modes)) <= allowed:
            return modes if hold and tail <= allowed / 10 else fine.modes[axis]
        # As if the spectrum went on falling exponentially; a slower one takes another round.
        earlier = int(0.6 * modes)
        rate = math.log(content.beyond(axis, earlier) / tail) / (modes - earlier)
        wanted = min(modes + math.log(tail / allowed) / max(rate, 1e-9), 3 * modes)
        return max(fine.modes[axis], self._fast(math.ceil(wanted)))

    def _splitting(self, modes: tuple[int, ...], steps: int) -> Settings:
        stable = self._radians(modes) * math.sqrt(self.largest_a) * 2**self.failures / _RADIANS
        # With given modes, one run too many costs as much as the others.
        stable *= 1.2 if self.problem.modes else 1
        return Settings(
            modes, max(steps, math.ceil(stable), self.samples // 4, 1), Method.BLANES_MOAN
        )

    def _scaled(self, modes: tuple[int, ...], factor: float) -> tuple[int, ...]:
        if self.problem.modes:
            return modes
        return tuple(self._fast(max(math.ceil(factor * each), each + 2)) for each in modes)

    def _fast(self, modes: int) -> int:
        """About as many. Under collocation a few less, if they make a shorter transform do."""
        if not self.collocates:
            return fast_modes(modes)
        return min(modes, (collocation_points(math.ceil(0.96 * modes)) - 1) // 2)

    def _radians(self, modes: tuple[int, ...]) -> float:
        """The phase through which the fastest mode turns."""
        equation = self.problem.equation
        waves = math.hypot(*(k / length for k, length in zip(modes, equation.lengths, strict=True)))
        omega = math.hypot(math.sqrt(equation.mass), 2 * math.pi * equation.speed * waves)
        return omega * float(self.problem.duration)


def doubled(settings: Settings, directions: list[bool]) -> Settings:
    pairs = zip(settings.modes, directions, strict=True)
    modes = tuple(fast_modes(2 * each) if more else each for each, more in pairs)
    return Settings(modes, 2 * settings.steps, settings.method)


def _piles_up(coarse: Settings, fine: Settings, found: Estimate) -> bool:
    """Whether the spectrum rises towards its end, as in an instability."""
    for axis, (fewer, modes) in enumerate(zip(coarse.modes, fine.modes, strict=True)):
        top, both = (found.content.beyond(axis, k) for k in (fewer, max(0, 2 * fewer - modes)))
        if top > max(0.9 * both, found.added / 2):
            return True
    return False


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
