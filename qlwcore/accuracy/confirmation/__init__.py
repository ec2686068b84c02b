"""The error of one run, from a coarser run and from the equation. It knows nothing of the search.

The distance of the two bounds what the finer run has improved on, as long as that halves the error.
What both could miss comes from the equation, along the finer run's `path`:

    unseen    features of a and g between the nodes and stages, by `intervals` or `sampled`
    residual  the force beyond the modes, or behind the filters
    growth    by how much these, the data beyond the modes and round-off grow
"""

import math
import sys
from typing import Any, NamedTuple

import numpy as np

from qlwcore.accuracy.confirmation import residual
from qlwcore.accuracy.confirmation.growth import Linearised, Rerun, amplitudes, measured, sharpened
from qlwcore.accuracy.confirmation.path import Path
from qlwcore.accuracy.confirmation.unseen import unseen
from qlwcore.accuracy.content import Content, length, pace, reach_of_velocity, weights
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution
from qlwcore.space.spectral import Reals

EPSILON = sys.float_info.epsilon
# A bound on the growth that is below this is not worth a run to measure it.
_MODEST = 30
_LONGEST_STAGE, _DISTRUST = 0.5, 10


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
        return float(total) if math.isfinite(total) else math.inf


def distance(coarse: Solution, fine: Solution) -> float:
    """On the modes that both have."""
    gap = fine.state.project(coarse.modes) - coarse.state
    return math.inf if coarse.breakdown else float(gap.norm(1, fine.grid.lengths))


class Confirmation:
    """Of `fine`, which solves what was `asked`. `data` is the content of the initial data.

    `times` are those of the features that an earlier confirmation has come across.
    """

    def __init__(
        self,
        asked: Problem,
        coarse: Solution,
        fine: Solution,
        path: Path,
        data: Content,
        times: list[float],
    ) -> None:
        self.asked, self.coarse, self.fine, self.path, self.data = asked, coarse, fine, path, data
        self.points = (
            fine.grid.points if asked.modes else residual.wider_points(fine.grid, asked.equation)
        )
        with np.errstate(all="ignore"):
            self.hidden = unseen(path, self.points, in_time_alone=bool(asked.modes))
            self.first_look = self._first_look()
        # Samples may miss a pulse that they have met before. Enclosures cannot.
        self.times = self.hidden.times + ([] if asked.equation.has_only_formulas else times)

    def estimate(self, allowed: float, rerun: Rerun) -> Estimate:
        """Sharper bounds are tried only where the cheap ones exceed what is `allowed`."""
        if not self.asked.equation.has_force:
            dropped = 0 if self.asked.modes else self.data.outside(self.fine.grid.modes)
            return self.first_look._replace(dropped=dropped, left_out=(self.data,))
        path = self.path.also_at(self.times)
        with np.errstate(all="ignore"):
            linearised = Linearised(path, self.fine)
            found = self._within(path, linearised.of_all, allowed, rerun)
            # If it fails anyway, what it left out serves only as a hint.
            growth = np.minimum(linearised.of_high, 1 if found.total > allowed else np.inf)
            if self.asked.modes:
                return self._on_given_modes(found, path, growth)
            return self._beyond(found, linearised, growth, allowed, rerun)

    def _first_look(self) -> Estimate:
        """From the distance and the enclosures alone, with no growth."""
        coarse, fine, sizes = self.coarse, self.fine, self.path.sizes()
        content = Content.of(sizes[-1])
        # Both runs round the frequencies alike, and so share an error in every phase.
        omega = fine.problem.equation.frequencies(fine.modes)
        phases = length(float(fine.problem.duration) * omega * EPSILON * sizes[-1])
        # If a stage spans much of the solution's own period, more steps need not halve the error.
        is_hasty = length(omega * sizes[-1]) * self.path.spacing > _LONGEST_STAGE * content.norm
        return Estimate(
            content=content,
            largest=max(map(length, sizes)),
            shared=distance(coarse, fine) * (_DISTRUST if is_hasty else 1),
            added=content.outside(coarse.grid.modes),
            unseen=self.hidden.impulse and self.hidden.impulse * self._reach_of_impulse(),
            blame=self.hidden.blame,
            # Each step repeats the rounding of its rotations.
            round_off=(4 + fine.steps / 2) * EPSILON * content.norm
            + phases
            + self._ripples(sizes[-1]),
        )

    def _ripples(self, sizes: Reals) -> float:
        """On a flat state they are round-off, which the norm of a tiny box weighs heavily."""
        u = np.abs(self.path.u_hat[-1]).ravel()
        is_flat = self.asked.equation.has_force and u[1:].max() < EPSILON * u[0]
        return length(sizes.ravel()[1:]) if is_flat else 0

    def _reach_of_impulse(self) -> float:
        """It is spread over the modes as the solution's velocity is, or as its own extent says."""
        grid, ut, extent = self.fine.grid, np.abs(self.path.ut_hat).max(axis=0), self.hidden.extent
        reach, equation = reach_of_velocity(self.asked, grid), self.asked.equation
        k = math.pi / (min(grid.lengths) * max(extent, 1e-30) ** (1 / grid.dimensions))
        omega, weight = math.hypot(math.sqrt(equation.mass), equation.speed * k), math.hypot(1, k)
        narrow = weight * max(1, weight / omega) * (max(extent, 1e-30) ** -0.5 - 1)
        wide = np.fmax(length(reach * ut) / np.float64(length(ut)), reach.flat[0])
        return max(float(wide), narrow)

    def _within(self, path: Path, growth: Reals, allowed: float, rerun: Rerun) -> Estimate:
        """With the growth of what arises in the run's own modes: round-off, and what it missed."""
        found, grid, of_u = self.first_look, self.fine.grid, weights(self.fine.grid)[0]
        fields = amplitudes(path.u_hat, path.ut_hat, pace(self.asked, grid))
        noise, weight = EPSILON / 2 * fields.reshape(len(path.times), -1).max(axis=1), 1.0
        # A transform spreads its round-off over all modes.
        spread = max(1, of_u.max() / math.sqrt(grid.size))
        worst = found.unseen * growth.max() + spread * (noise * growth).max()
        if growth.max() > (3 if found.unseen > allowed / 10 else _MODEST) and worst > allowed / 10:
            size = max(1e5 * noise[0], 1e2 * noise.max()) or 1e-100
            seen, weight = measured(self.path, rerun, True, size)
            growth = sharpened(growth, path, seen, self.path.times)
            found = found._replace(growth=float(growth.max()) if np.isfinite(seen[0]) else 1)
            weight = weight if growth.max() > _MODEST else 1
        return found._replace(
            unseen=found.unseen * max(growth.max(), 1),
            round_off=found.round_off + weight * (noise * growth).max(),
        )

    def _on_given_modes(self, found: Estimate, path: Path, growth: Reals) -> Estimate:
        if self.fine.problem.collocate and not self.asked.collocate:
            found = found._replace(aliased=length(residual.aliasing(path, growth)))
        if self.fine.problem.discretisation.splitting.is_filtered:
            # Steps that see all of a and g leave no resonance behind the filters.
            response = residual.response(path, self.points, np.minimum(growth, _MODEST), False)
            found = found._replace(filtered=self._filtered(response))
        return found

    def _beyond(
        self, found: Estimate, linearised: Linearised, growth: Reals, allowed: float, rerun: Rerun
    ) -> Estimate:
        """With what lies beyond the modes."""
        grid, path = self.fine.grid, linearised.path
        bounded = self._left_out(found, path, growth, allowed)
        # A mode may start below the data's round-off.
        unknown = EPSILON * found.largest * weights(grid)[0].max() * growth.max()
        if growth.max() <= _MODEST or bounded.total + unknown <= max(allowed, 2 * found.total):
            return bounded
        driving = linearised.driving_frequency()
        least = linearised.modes_up_to(max(linearised.own_frequency(), 1.2 * driving))
        # The higher resonances are weak, and matter only where there is something to amplify.
        seeded = zip(*(each.modes_for(allowed) for each in bounded.left_out), strict=True)
        most = linearised.modes_up_to(4 * driving)
        resonant = tuple(map(max, least, map(min, map(max, seeded), most)))
        if any(np.greater(resonant, grid.modes)):
            dropped = max(bounded.dropped, unknown)
            return bounded._replace(dropped=dropped, resonant=resonant, left_out=())
        top = grid.beyond(self.coarse.grid.modes)
        size = max(min(allowed, 1e-4 * found.largest), 1e3 * EPSILON * found.largest) or 1e-100
        reach = reach_of_velocity(self.asked, grid) * pace(self.asked, grid)
        seen = measured(self.path, rerun, top, size / length(top * reach))[0]
        growth = sharpened(growth, path, np.maximum(seen, 1), self.path.times)
        return self._left_out(found, path, growth, allowed)

    def _left_out(self, found: Estimate, path: Path, growth: Reals, allowed: float) -> Estimate:
        modes, fewer = self.fine.grid.modes, self.coarse.grid.modes
        grid, data = residual.holding(path, self.points), self.data.scaled(growth[0])
        new, outside = grid.beyond(fewer), grid.beyond(modes)
        far = grid.beyond(tuple(k * k / j for j, k in zip(fewer, modes, strict=True)))
        for by_parts in (False, True):
            response = residual.response(path, self.points, growth, by_parts)
            filtered = self._filtered(self.fine.grid.project(response.astype(complex)).real)
            near = outside & ~far
            # Plain bounds cannot tell a source's steady tail from a resonant line beside it.
            if by_parts or self.asked.equation.variables.isdisjoint(grid.names):
                response[near] *= self._calibration(
                    response[new & ~outside], response[near], growth
                )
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
        tau = problem.step_size / (1 + problem.extrapolate)
        xi = tau * problem.equation.frequencies(problem.modes)
        fast = response[xi > 2]
        return length(fast) * self._calibration(response[(xi > 1) & (xi <= 2)], fast)

    def _calibration(self, bounds: Reals, further: Reals, growth: Any = 1) -> float:
        """The share of its `bounds` by which a band moved the coarser run, which lacked it.

        The `further` band is taken to have as much effect, if it is the same spectrum falling on.
        """
        if length(further) > length(bounds):
            return 1.0
        moved = self.first_look.distance * np.max(growth)
        return float(np.fmin(moved / np.float64(length(bounds)), 1))
