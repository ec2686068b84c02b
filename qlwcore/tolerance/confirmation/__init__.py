"""The error of one run, from a coarser run and from the equation. It knows nothing of the search.

The distance of the two bounds what the finer run has improved on, as long as that halves the error.
What both could miss comes from the equation, along the finer run's `path`:

    unseen    features of a and g between the nodes and stages, by `intervals`
    residual  the force beyond the modes, or behind the filters
    growth    by how much these, the data beyond the modes and round-off grow
"""

import math
import sys
from typing import Any, NamedTuple

import numpy as np

from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution
from qlwcore.space.spectral import Reals
from qlwcore.tolerance.confirmation import residual
from qlwcore.tolerance.confirmation.growth import Linearised, Rerun, measured
from qlwcore.tolerance.confirmation.path import Path
from qlwcore.tolerance.confirmation.unseen import unseen
from qlwcore.tolerance.content import Content, length, reach_of_velocity, weights

EPSILON = sys.float_info.epsilon
# A bound on the growth that is below this is not worth a run to measure it.
_MODEST = 30


class Estimate(NamedTuple):
    """The parts of the finer run's error in H² × H¹. They are absolute."""

    content: Content
    largest: float
    """Of the norms along the path."""
    shared: float
    """The distance on the modes that both runs have."""
    added: float
    """The modes that only the finer run has."""
    unseen: float
    blame: Reals
    """Of t and of each direction, for `unseen`."""
    round_off: float
    dropped: float = 0
    """The data beyond the modes."""
    residual: float = 0
    filtered: float = 0
    aliased: float = 0
    """On given modes, the effect of a collocation that was not asked for."""
    left_out: tuple[Content, ...] = ()
    """Where `dropped` and `residual` lie."""
    resonant: tuple[int, ...] = ()
    """The modes that a run needs before it can tell whether any of the others grow."""
    growth: float = 1
    """As measured, if it was."""

    @property
    def distance(self) -> float:
        return math.hypot(self.shared, self.added)

    @property
    def total(self) -> float:
        missed = math.hypot(self.distance, self.dropped, self.residual, self.filtered, self.aliased)
        total = missed + self.unseen + self.round_off
        return total if math.isfinite(total) else math.inf


class Confirmation:
    """Of `fine`, which solves what was `asked`. `data` is the content of the initial data."""

    def __init__(
        self, asked: Problem, coarse: Solution, fine: Solution, path: Path, data: Content
    ) -> None:
        self.asked, self.coarse, self.fine, self.path, self.data = asked, coarse, fine, path, data
        self.points = fine.grid.points if asked.modes else residual.wider_points(fine.grid)
        with np.errstate(all="ignore"):
            self.hidden = unseen(path, self.points, in_time_alone=bool(asked.modes))
            self.first_look = self._first_look()

    def estimate(self, allowed: float, rerun: Rerun) -> Estimate:
        """Sharper bounds are tried only where the cheap ones exceed what is `allowed`."""
        if not self.asked.equation.has_force:
            dropped = 0 if self.asked.modes else self.data.outside(self.fine.grid.modes)
            return self.first_look._replace(dropped=dropped, left_out=(self.data,))
        most = len(self.path.times)
        path = self.path.also_at(self.hidden.times[:: 1 + len(self.hidden.times) // most])
        equation, grid = self.asked.equation, self.fine.grid
        wavenumber = min(
            2 * math.pi * (k + 1) / x for k, x in zip(grid.modes, grid.lengths, strict=True)
        )
        lowest = math.sqrt(equation.mass)
        with np.errstate(all="ignore"):
            linearised = Linearised(path, self.fine)
            of_all, of_high = linearised.bounds(
                lowest, math.hypot(lowest, equation.speed * wavenumber)
            )
            found = self._with_growth(path, of_all, allowed, rerun)
            if found.total > allowed:
                # It fails anyway, and what it left out serves only as a hint.
                of_high = np.minimum(of_high, 1)
            if self.asked.modes:
                return self._on_given_modes(
                    found, path, np.minimum(of_high, 2 * found.growth + _MODEST)
                )
            return self._beyond(found, path, of_high, linearised, allowed, rerun)

    def _first_look(self) -> Estimate:
        """From the distance and the enclosures alone, with no growth."""
        coarse, fine, sizes = self.coarse, self.fine, self.path.sizes()
        content = Content.of(sizes[-1])
        gap, (of_u, of_ut) = fine.state.project(coarse.modes) - coarse.state, weights(coarse.grid)
        # Both runs round the frequencies alike, and so share an error in every phase.
        omega = fine.problem.equation.frequencies(fine.modes)
        phases = length(float(fine.problem.duration) * omega * EPSILON * sizes[-1])
        return Estimate(
            content=content,
            largest=max(map(length, sizes)),
            shared=length(np.hypot(of_u * np.abs(gap.u_hat), of_ut * np.abs(gap.ut_hat))),
            added=content.outside(coarse.grid.modes),
            unseen=self.hidden.impulse and self.hidden.impulse * self._reach_of_impulse(),
            blame=self.hidden.blame,
            round_off=4 * EPSILON * content.norm + phases,
        )

    def _reach_of_impulse(self) -> float:
        """It is spread over the modes as the solution's own velocity is."""
        grid, ut = self.fine.grid, np.abs(self.path.ut_hat).max(axis=0)
        reach = reach_of_velocity(self.asked, grid)
        return float(np.fmax(length(reach * ut) / np.float64(length(ut)), reach.flat[0]))

    def _with_growth(self, path: Path, growth: Reals, allowed: float, rerun: Rerun) -> Estimate:
        """Of what arises in the run's own modes: round-off, and what it did not see."""
        found, (of_u, _) = self.first_look, weights(self.fine.grid)
        omega = np.maximum(
            self.asked.equation.frequencies(self.fine.modes), 1 / float(self.asked.duration)
        )
        fields = np.hypot(np.abs(path.u_hat), np.abs(path.ut_hat) / omega)
        noise = EPSILON / 2 * fields.reshape(len(path.times), -1).max(axis=1)
        weight, worst = (
            of_u.flat[0],
            found.unseen * growth.max() + of_u.max() * (noise * growth).max(),
        )
        if growth.max() > (3 if found.unseen > allowed / 10 else _MODEST) and worst > allowed / 10:
            size = max(1e5 * noise[0], 1e2 * noise.max()) * of_u.max() or 1e-100
            seen, mode = measured(self.path, rerun, True, size)
            growth = np.minimum(growth, np.interp(path.times, self.path.times, seen))
            found = found._replace(growth=float(growth.max()))
            weight = of_u.flat[mode] if found.growth > _MODEST else weight
        return found._replace(
            unseen=found.unseen * max(growth.max(), 1),
            round_off=found.round_off + weight * (noise * growth).max(),
        )

    def _on_given_modes(self, found: Estimate, path: Path, growth: Reals) -> Estimate:
        if self.fine.problem.collocate and not self.asked.collocate:
            found = found._replace(aliased=length(residual.aliasing(path, growth)))
        if self.fine.problem.discretisation.splitting.is_filtered:
            response = residual.response(path, self.points, growth, by_parts=False)
            found = found._replace(filtered=self._filtered(response))
        return found

    def _beyond(
        self,
        found: Estimate,
        path: Path,
        growth: Reals,
        linearised: Linearised,
        allowed: float,
        rerun: Rerun,
    ) -> Estimate:
        """With what lies beyond the modes."""
        grid = self.fine.grid
        bounded = self._left_out(found, path, growth, allowed)
        # A mode may start below the data's round-off.
        unknown = EPSILON * found.largest * weights(grid)[0].max() * growth.max()
        if growth.max() <= _MODEST or bounded.total + unknown <= max(allowed, 2 * found.total):
            return bounded
        driving = linearised.driving_frequency()
        least = self._modes_up_to(max(linearised.own_frequency(), 1.2 * driving), linearised)
        # The higher resonances are weak, and matter only where there is something to amplify.
        seeded = zip(*(each.modes_for(allowed) for each in bounded.left_out), strict=True)
        most = self._modes_up_to(4 * driving, linearised)
        resonant = tuple(map(max, least, map(min, map(max, seeded), most)))
        if any(np.greater(resonant, grid.modes)):
            dropped = max(bounded.dropped, unknown)
            return bounded._replace(dropped=dropped, resonant=resonant, left_out=())
        top = grid.beyond(self.coarse.grid.modes)
        size = min(allowed, 1e-4 * found.largest) / math.sqrt(top.sum())
        seen = measured(self.path, rerun, top, max(size, 1e3 * unknown / growth.max()) or 1e-100)[0]
        growth = np.minimum(growth, np.interp(path.times, self.path.times, np.maximum(seen, 1)))
        return self._left_out(found, path, growth, allowed)

    def _left_out(self, found: Estimate, path: Path, growth: Reals, allowed: float) -> Estimate:
        modes, fewer = self.fine.grid.modes, self.coarse.grid.modes
        grid, data = residual.holding(path, self.points), self.data.scaled(growth[0])
        new, outside = grid.beyond(fewer), grid.beyond(modes)
        far = grid.beyond(tuple(k * k / j for j, k in zip(fewer, modes, strict=True)))
        for by_parts in (False, True):
            response = residual.response(path, self.points, growth, by_parts)
            filtered = self._filtered(self.fine.grid.project(response).real)
            near = outside & ~far
            # Plain bounds cannot tell a source's steady tail from a resonant line beside it.
            if by_parts or self.asked.equation.variables.isdisjoint(grid.names):
                response[near] *= self._calibration(response[new & ~outside], growth)
            response[~outside] = 0
            if length(response) <= allowed / 3:
                break
        return found._replace(
            dropped=data.outside(modes),
            residual=length(response),
            filtered=filtered,
            left_out=(data, Content.of(response)),
        )

    def _filtered(self, response: Reals) -> float:
        """The filters keep the force from the fast modes of both runs."""
        problem = self.fine.problem
        if not problem.discretisation.splitting.is_filtered:
            return 0.0
        xi = (
            problem.step_size
            / (1 + problem.extrapolate)
            * problem.equation.frequencies(problem.modes)
        )
        return length(response[xi > 2]) * self._calibration(response[(xi > 1) & (xi <= 2)])

    def _calibration(self, bounds: Reals, growth: Any = 1) -> float:
        """The share of its `bounds` by which a band moved the coarser run, which lacked it.

        The next band is taken to have as much effect.
        """
        moved = self.first_look.distance * np.max(growth)
        return float(np.fmin(moved / np.float64(length(bounds)), 1))

    def _modes_up_to(self, frequency: float, linearised: Linearised) -> list[int]:
        equation = self.asked.equation
        speed = equation.speed * math.sqrt(linearised.slowest)
        wavenumber = math.sqrt(max(frequency**2 - equation.mass, 0)) / speed
        return [int(min(wavenumber * each / (2 * math.pi), 1e12)) for each in equation.lengths]
