"""The one estimator of errors, for runs with given steps and for those of a search.

The distance of two runs bounds the error of the better one, as long as that has at most half the
error of the other. What both could miss comes from the equation, along the path of the run with
more modes.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from qlwcore.accuracy.confirmation import residual
from qlwcore.accuracy.confirmation.estimate import Estimate
from qlwcore.accuracy.confirmation.growth import Linearised, Measured, Rerun, measured, sharpened
from qlwcore.accuracy.confirmation.sampled import is_tied_to_its_grid
from qlwcore.accuracy.confirmation.unseen import unseen
from qlwcore.accuracy.data import Data
from qlwcore.accuracy.measures import EPSILON, Height, Measure
from qlwcore.accuracy.path import Path, pace
from qlwcore.accuracy.trial import Trial
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import AXES, Grid
from qlwcore.space.spectral import Reals

# A bound on the growth that is below this is not worth a run to measure it.
_MODEST = 30
# If a stage spans more radians of the solution than this, more steps need not halve the error.
# The distance then counts so many times.
_LONGEST_STAGE, _DISTRUST = 0.5, 10
# The greatest ratio of one band of a spectrum to the band before it that a tail is given.
_SLOWEST_FALL = 0.8


class Confirmation:
    """The errors of two runs that solve what was `asked`; `fine` has a path, and no fewer modes.

    If modes were asked for, the error is that in time alone. `rerun` repeats `fine` with noise.
    `times` are those of the features that an earlier confirmation has come across.
    The force is read on points that are finer than both runs', and far finer than `judged`.
    """

    def __init__(
        self,
        asked: Problem,
        coarse: Trial,
        fine: Trial,
        data: Data,
        rerun: Rerun,
        times: list[float],
        judged: Grid,
    ) -> None:
        assert fine.path
        self.asked, self.coarse, self.fine, self.data, self.rerun = asked, coarse, fine, data, rerun
        self.path, self.grid, equation = fine.path, fine.solution.grid, asked.equation
        self.points = self.grid.points
        if not asked.modes:
            self.points = residual.wider_points(judged, self.grid, equation, data.varies)
        self.is_opaque = is_tied_to_its_grid(asked)
        with np.errstate(all="ignore"):
            terms = () if self.is_opaque else equation.all_terms
            self.hidden = unseen(self.path, terms, self.points, in_time_alone=bool(asked.modes))
        # Samples may miss a pulse that they have met before. Enclosures cannot.
        self.times = self.hidden.times + ([] if equation.has_only_formulas else times)
        self._responses: dict[tuple[bytes, bool], residual.Response] = {}

    def would_see_all(self, finer: float) -> bool:
        """Whether a spacing so many times `finer` leaves nothing unseen, as a jump always does."""
        terms, in_time_alone = self.asked.equation.all_terms, bool(self.asked.modes)
        with np.errstate(all="ignore"):
            then = unseen(self.path, terms, self.points, in_time_alone, finer)
        return then.impulse < self.hidden.impulse / finer**3

    def height(self) -> Height:
        """The measure `u_error`. A run that is flat may have missed the only wave there is."""
        measure = Height.of(self.asked, self.fine, self.data.least_wave)
        is_uniform = self.asked.equation.variables.isdisjoint(AXES)
        if measure.wave < math.inf or is_uniform or self.is_opaque:
            return measure
        with np.errstate(all="ignore"):
            impulses = self._response(np.ones(len(self._wider_path.times)), False).whole
        waves = impulses / pace(self.asked, residual.holding(self.path, self.points))
        hidden = self.hidden.blame[1:].sum() * float(self.asked.duration)
        return Height.of(self.asked, self.fine, waves.ravel()[1:].max() + hidden)

    def first_look(self, measure: Measure) -> Estimate:
        """A cheap estimate, from the distance and the enclosures alone, with no growth."""
        with np.errstate(all="ignore"):
            run, sizes = self.fine.solution, measure.of_run(self.path)
            content, omega = measure.content(sizes), self.asked.equation.frequencies(run.modes)
            shared, added = measure.distance(self.coarse, self.fine)
            # Each step repeats the rounding of its rotations.
            rotations = (4 + run.steps / 2) * EPSILON * content.norm
            # Both runs round the frequencies alike, and so share an error in every phase.
            phases = measure.length(float(self.asked.duration) * omega * EPSILON * sizes)
            # A constant in u is no part of what turns.
            moving = np.minimum(sizes, measure.scale(content))
            turn = measure.length(omega * moving) * self.path.spacing
            is_hasty = turn > _LONGEST_STAGE * measure.length(moving)
            return Estimate(
                measure=measure,
                content=content,
                largest=measure.largest(self.path),
                gap=measure.length([shared, added]),
                shared=shared * (_DISTRUST if is_hasty else 1),
                added=added,
                unseen=self._unseen(measure),
                blame=self.hidden.blame,
                round_off=rotations + phases + self._ripples(measure, sizes),
            )

    def estimate(self, found: Estimate, allowed: float) -> Estimate:
        """Completes a first look. Sharper bounds are tried where cheap ones exceed `allowed`."""
        with np.errstate(all="ignore"):
            if self.is_opaque:
                return found
            if not self.asked.equation.has_force:
                return found if self.asked.modes else self._dropped(found, 1, allowed)
            found = self._within(found, allowed)
            # If it fails anyway, what it left out serves only as a hint.
            growth = np.minimum(self._linearised.of_high, 1 if found.total > allowed else np.inf)
            if self.asked.modes:
                return self._on_given_modes(found, growth)
            return self._beyond(found, growth, allowed)

    @cached_property
    def _wider_path(self) -> Path:
        return self.path.also_at(self.times)

    @cached_property
    def _linearised(self) -> Linearised:
        return Linearised(self._wider_path, self.fine.solution)

    @cached_property
    def _noise(self) -> Reals:
        """One rounding of the largest amplitude, at each time."""
        amplitudes = self._wider_path.amplitudes()
        return np.asarray(EPSILON / 2 * amplitudes.reshape(len(amplitudes), -1).max(axis=1))

    @cached_property
    def _measured(self) -> Measured:
        size = max(1e5 * self._noise[0], 1e2 * self._noise.max()) or 1e-100
        top = self.grid.beyond(self.coarse.solution.grid.modes)
        return measured(self.path, self.rerun, top, size)

    def _ripples(self, measure: Measure, sizes: Reals) -> float:
        """The round-off on a flat state, which the norm of a tiny box weighs heavily."""
        u = np.abs(self.path.u_hat[-1]).ravel()
        is_flat = self.asked.equation.has_force and u[1:].max() < EPSILON * u[0]
        return measure.length(sizes.ravel()[1:]) if is_flat else 0

    def _unseen(self, measure: Measure) -> float:
        """The size of the error that the hidden part of the force may cause."""
        if not (hidden := self.hidden).impulse:
            return 0.0
        extent = max(hidden.extent, 1e-30)
        of_waves = sum(part * measure.reach_at(wavenumber) for part, wavenumber in hidden.waves)
        rest = max(hidden.impulse - sum(part for part, _ in hidden.waves), 0)
        return of_waves + rest * measure.reach_of_pulse(self.path, extent, hidden.lasts)

    def _within(self, found: Estimate, allowed: float) -> Estimate:
        """Adds the growth of what arises in the run's own modes: round-off, and what it missed."""
        growth, noise = self._linearised.of_all, self._noise
        of_u = found.measure.weights(self.grid)[0]
        # A transform spreads its round-off over all modes.
        spread = max(of_u.flat[0], of_u.max() / math.sqrt(self.grid.size))
        worst, weight = found.unseen * growth.max() + spread * (noise * growth).max(), of_u.flat[0]
        if growth.max() > (3 if found.unseen > allowed / 10 else _MODEST) and worst > allowed / 10:
            seen = self._measured.of_all
            growth = sharpened(growth, self._wider_path, seen, self.path.times)
            found = found._replace(growth=float(growth.max()) if np.isfinite(seen[0]) else 1)
            if growth.max() > _MODEST:
                weight = max(weight, (self._measured.shape * of_u).max())
        return found._replace(
            unseen=found.unseen * max(growth.max(), 1),
            round_off=found.round_off + weight * (noise * growth).max(),
        )

    def _on_given_modes(self, found: Estimate, growth: Reals) -> Estimate:
        measure, ran = found.measure, self.fine.solution.problem
        reach = measure.reach_of_velocity(self.grid)
        if ran.collocate and not self.asked.collocate:
            aliased = residual.aliasing(
                self._wider_path, growth, ran.equation.force(ran.grid.modes)
            )
            found = found._replace(aliased=measure.length(reach * aliased))
        if ran.discretisation.splitting.is_filtered:
            # Steps that see all of a and g leave no resonance behind the filters.
            response = reach * self._response(np.minimum(growth, _MODEST), False).whole
            found = found._replace(filtered=self._filtered(found, response))
        return found

    def _beyond(self, found: Estimate, growth: Reals, allowed: float) -> Estimate:
        """Adds what lies beyond the modes, and its growth."""
        linearised, bounded = self._linearised, self._left_out(found, growth, allowed)
        # A mode may start below the data's round-off.
        unknown = 8 * self._noise.max() * found.measure.weights(self.grid)[0].max() * growth.max()
        if growth.max() <= _MODEST or bounded.total + unknown <= max(allowed, 2 * found.total):
            return bounded
        driving = linearised.driving_frequency()
        least = linearised.modes_up_to(max(linearised.own_frequency(), 1.2 * driving))
        # The higher resonances are weak, and matter only where there is something to amplify.
        seeded = zip(*(each.modes_for(allowed) for each in bounded.left_out), strict=True)
        most = linearised.modes_up_to(4 * driving)
        needed = map(max, least, map(min, map(max, seeded), most))
        resonant = tuple(
            k if varies else 0 for k, varies in zip(needed, self.data.varies, strict=True)
        )
        if any(np.greater(resonant, self.grid.modes)):
            dropped = max(bounded.dropped, unknown)
            return bounded._replace(dropped=dropped, resonant=resonant, left_out=())
        seen = np.maximum(self._measured.of_top, 1)
        growth = sharpened(growth, self._wider_path, seen, self.path.times)
        return self._left_out(found, growth, allowed)

    def _dropped(self, found: Estimate, growth: float, allowed: float) -> Estimate:
        """Adds the data beyond the modes."""
        measure, modes = found.measure, self.grid.modes
        content = self.data.content(measure)
        dropped = content.outside(modes)
        if isinstance(measure, Height):
            # The first save counts too, however the data decay later.
            growth = max(growth, 1)
            if growth * dropped > allowed / 3:
                dropped = min(dropped, self.data.height_beyond(measure, modes))
        dropped = growth * (dropped + self.data.unread(measure))
        return found._replace(dropped=dropped, left_out=(content.scaled(growth),))

    def _left_out(self, found: Estimate, growth: Reals, allowed: float) -> Estimate:
        """Adds the data and the force beyond the modes, and the force behind the filters."""
        measure, modes, fewer = found.measure, self.grid.modes, self.coarse.solution.grid.modes
        grid = residual.holding(self.path, self.points)
        new, outside = grid.beyond(fewer), grid.beyond(modes)
        near = outside & ~grid.beyond(tuple(k * k / j for j, k in zip(fewer, modes, strict=True)))
        # An error that has decayed by the end may have spoilt a save before.
        if isinstance(measure, Height) and self.fine.snapshots[2:]:
            growth = np.maximum(growth, 1)
        for by_parts in (False, True):
            whole, misread = self._response(growth, by_parts)
            response = measure.reach_of_velocity(grid) * whole
            filtered = self._filtered(found, self.grid.project(response.astype(complex)).real)
            # Plain bounds cannot tell a source's steady tail from a resonant line beside it.
            if by_parts or self.asked.equation.variables.isdisjoint(grid.names):
                response[near] *= _calibration(
                    found, response[new & ~outside], response[near], growth
                )
            response[~outside] = 0
            if measure.length(response) <= allowed / 3:
                break
        in_low_modes = self._misread(found, misread, growth, allowed)
        found = self._dropped(found, growth[0], allowed)
        return found._replace(
            residual=measure.length(
                [measure.length(response), _tail(measure, response, grid, modes), in_low_modes]
            ),
            filtered=filtered,
            left_out=(*found.left_out, measure.content(response)),
        )

    def _misread(self, found: Estimate, misread: Reals, growth: Reals, allowed: float) -> float:
        """The effect of the run's error in the force on the low modes, as from a thin layer.

        Two grids may misjudge such a layer alike. Their distance shows only the gap between their
        forces, and so tells what share of a bound has an effect.
        """
        measure, other = found.measure, self.coarse.solution.problem.force
        is_low = ~other.grid.beyond(tuple(k / 2 for k in other.grid.modes))
        reach = is_low * measure.reach_of_velocity(other.grid)
        bound = measure.length(reach * other.grid.project(misread.astype(complex)).real)
        if bound <= allowed / 10:
            return bound
        gap = measure.length(reach * residual.aliasing(self._wider_path, growth, other))
        return bound * float(np.fmin(found.distance / np.float64(gap), 1))

    def _response(self, growth: Reals, by_parts: bool) -> residual.Response:
        """What the force adds to each mode. It is cached, since both measures ask for it."""
        if (key := (growth.tobytes(), by_parts)) not in self._responses:
            self._responses[key] = residual.response(
                self._wider_path, self.points, growth, by_parts
            )
        return self._responses[key]

    def _filtered(self, found: Estimate, response: Reals) -> float:
        """The filters keep the force from the fast modes of both runs."""
        problem = self.fine.solution.problem
        if not problem.discretisation.splitting.is_filtered:
            return 0.0
        tau = problem.step_size / (1 + problem.extrapolate)
        xi = tau * problem.equation.frequencies(problem.grid.modes)
        fast, slower = response[xi > 2], response[(xi > 1) & (xi <= 2)]
        return found.measure.length(fast) * _calibration(found, slower, fast)


def _calibration(found: Estimate, bounds: Reals, further: Reals, growth: Any = 1) -> float:
    """The share of its `bounds` by which a band moved the run that lacked it.

    The `further` band is taken to have as much effect, if it is the same spectrum falling on.
    """
    size = found.measure.length
    if size(further) > size(bounds):
        return 1.0
    return float(np.fmin(found.distance * np.max(growth) / np.float64(size(bounds)), 1))


def _tail(measure: Measure, sizes: Reals, grid: Grid, modes: tuple[int, ...]) -> float:
    """What lies beyond the `grid`, if the `sizes` beyond `modes` go on falling like a power.

    It matters for a force with a jump, whose spectrum falls slowly.
    """
    middle = tuple(math.sqrt(k * most) for k, most in zip(modes, grid.modes, strict=True))
    is_outer = grid.beyond(middle)
    inner, outer = measure.length(sizes[~is_outer]), measure.length(sizes[is_outer])
    ratio = float(np.fmin((outer / np.float64(inner)) ** measure.power, _SLOWEST_FALL))
    return float(outer * (ratio / (1 - ratio)) ** (1 / measure.power))
