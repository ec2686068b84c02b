"""An approximate solution, slab by slab: DOP853 computes it, and Chebyshev polynomials fit it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy.fft
from scipy.integrate import DOP853, OdeSolution

from qlwcore import State
from qlwcore.space.spectral import bracket
from verification.certifying.floats import (
    FloatForm,
    Slab,
    fitted,
    nodes,
    norm,
    size,
    through,
)
from verification.certifying.obstacles import is_smooth

DEGREE = 32
FEWEST_MODES = 8

_EPSILON = float(np.finfo(float).eps)
_MOST_STEPS = 400
_UNEVEN = 8
_SHORTEST = 1e-4
"""A slab that is shorter than this part of the longest means a singularity."""


@dataclass(frozen=True)
class FreePath:
    """The exact solution without a and g. It is called as an `OdeSolution` of `Flow` is."""

    state: State
    mass: float
    t_max: float

    def __call__(self, times: Any) -> Any:
        u, ut, weight = self.state.u_hat, self.state.ut_hat, bracket(self.state.degree)
        t, omega = np.asarray(times)[..., None], np.sqrt(np.arange(len(u)) ** 2 + self.mass)
        cosine, sine = np.cos(omega * t), t * np.sinc(omega * t / np.pi)
        fields = weight**2 * (cosine * u + sine * ut), weight * (cosine * ut - omega**2 * sine * u)
        return np.concatenate(fields, axis=-1).T


Path = OdeSolution | FreePath


@dataclass
class Flow:
    """Each slab has a residual of about `allowed` in H¹, if `most_modes` and round-off permit."""

    equation: FloatForm
    allowed: float
    most_modes: int
    is_limited: bool = False
    """Whether some slab has wanted more modes."""

    def slabs(self, data: State, end: float) -> Iterator[Slab]:
        """Approximates the solution slab by slab. Stops before `end` if the solution seems to."""
        state = data.project(self._modes_for(data, end))
        time, longest, length = 0.0, 0.0, min(end, DEGREE / self._frequency(state, 0))
        while time < end and length > _SHORTEST * longest:
            rest = end - time
            path = self._integrate(state, time, rest if length > rest / 1.2 else length)
            if path is None or (found := self._fit(path, time)) is None:
                return
            slab, spills = found
            if spills and state.degree < self.most_modes:
                state = state.project(min(self.most_modes, _more(state.degree)))
                continue
            self.is_limited |= spills
            yield slab
            state = State(*_unpacked(path(slab.length)))
            time, longest = end if slab.length == rest else slab.end, max(longest, slab.length)
            length = slab.length * min(2, (DEGREE + 2) / len(slab.coefficients))

    def _modes_for(self, data: State, end: float) -> int:
        """No more than matter beside what lies beyond `most_modes`."""

        def tail(modes: int) -> float:
            return norm(data - data.project(modes).project(data.degree))

        if (lost := tail(self.most_modes)) > self.allowed * end:
            self.allowed, self.is_limited = lost / end, True
        modes, tolerance = FEWEST_MODES, 1.1 * max(self.allowed * end, _EPSILON * norm(data))
        while tail(modes) > tolerance and modes < self.most_modes:
            modes = _more(modes)
        return min(modes, self.most_modes)

    def _frequency(self, state: State, time: float) -> float:
        at = self.equation.point(state.u_hat, state.ut_hat, time, 2 * state.degree + 1)
        c = np.nanmax([*self.equation.c(at), _EPSILON])
        return math.sqrt(c * state.degree**2 + abs(self.equation.mass))

    def _integrate(self, state: State, time: float, length: float) -> Path | None:
        """Integrates as far towards `length` as is easy. The path's times count from `time`."""
        if self.equation.is_free:
            return FreePath(state, self.equation.mass, length)
        modes, frequency = state.degree, self._frequency(state, time)
        points, weight = scipy.fft.next_fast_len(3 * modes + 1, real=True), bracket(modes)

        def slope(elapsed: float, z: Any) -> Any:
            u, ut = z[: modes + 1] / weight**2, z[modes + 1 :]
            force = self.equation.acceleration(u, ut / weight, time + elapsed, points)[: modes + 1]
            return np.concatenate([weight * ut, weight * force])

        start = np.concatenate([weight**2 * state.u_hat, weight * state.ut_hat])
        if not np.isfinite(first := slope(0, start)).all():
            return None
        scale = max(np.abs(start).max(), np.abs(first).max() * min(length, 1 / frequency))
        tolerance = max(self.allowed / (4 * frequency), _EPSILON * scale, 1e-290) / modes**0.5
        stable = 4 / frequency
        solver = DOP853(
            slope,
            0,
            start,
            length,
            rtol=128 * _EPSILON,
            atol=tolerance,
            max_step=stable,
            first_step=min(length, stable / 4),
        )
        times = [0.0]
        parts: list[Any] = []
        while solver.status == "running" and len(parts) < _MOST_STEPS:
            failure = solver.step()
            has_stalled = solver.t < min(length, times[-1] * (1 + 1e-6))
            if failure or has_stalled:
                break
            times.append(solver.t)
            parts.append(solver.dense_output())
        return OdeSolution(times, parts) if parts else None

    def _fit(self, path: Path, start: float) -> tuple[Slab, bool] | None:
        """Fits a slab to as much of the path as DEGREE resolves. True asks for more modes."""
        length, earlier = float(path.t_max), math.inf
        while length > _SHORTEST * path.t_max:
            elapsed = (nodes(DEGREE) + 1) * length / 2
            u, ut = _unpacked(path(elapsed).T)
            modes = u.shape[1] - 1
            if self.equation.has_kinks:
                at = self.equation.point(u, ut, start + elapsed, max(256, 4 * modes))
                if not is_smooth(self.equation, at):
                    length /= 2
                    continue
            force = self.equation.acceleration(u, ut, start + elapsed, 4 * modes)
            weight = bracket(2 * modes)
            acceleration = through(force[:, : modes + 1])
            rows = size(acceleration, weight[: modes + 1])
            spills = size(force[:, modes + 1 :], weight[modes + 1 :])
            noise = 8 * _EPSILON * modes * np.abs(force).sum(axis=1).max()
            allowed, tail, spill = max(self.allowed, noise), rows[-3:].sum(), spills.max()
            # A tail that shortening does not lower is noise, of the formulas or of the path.
            if earlier / 2 < tail < 1e3 * allowed + 1e-9 * rows.max():
                allowed = max(allowed, tail)
            # A late spill would count for the whole slab.
            is_even = spill <= _UNEVEN * max(allowed, spills[: DEGREE // 4].max())
            if tail <= max(allowed, spill) and (is_even or modes < self.most_modes):
                kept = np.cumsum(rows[::-1])[::-1] > max(allowed, spill) / 2
                slab = fitted(start, length, u, acceleration[: max(1, kept.sum())])
                return slab, bool(spill > allowed)
            length, earlier = 0.75 * length, tail
        return None


def _more(modes: int) -> int:
    """8, 12, 16, 24, 32, ..."""
    return modes * 3 // 2 if modes.bit_count() == 1 else 1 << modes.bit_length()


def _unpacked(z: Any) -> tuple[Any, Any]:
    u, ut = np.split(z, 2, axis=-1)
    weight = bracket(u.shape[-1] - 1)
    return u / weight**2, ut / weight
