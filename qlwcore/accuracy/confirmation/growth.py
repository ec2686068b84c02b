"""How much an error grows from each time of a path until its end.

An error e follows e_tt = cΔe − mass·e + b₀e + b₁·∇e + b₂e_t. The energy inequality for that gives
a cheap bound. Over long times it is far too large, and a perturbed run measures the growth.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from qlwcore.accuracy.content import length
from qlwcore.accuracy.path import Path, Values, amplitudes, force, pace
from qlwcore.solver.solution import Solution
from qlwcore.space.spectral import Reals
from qlwcore.space.state import State

Rerun = Callable[[State], Path | None]
"""The same run with this added to its data; None if that breaks down."""

_MOST_TIMES, _PLACES = 2**15, 12
_UNBOUNDED = 1e80


class Linearised:
    """`of_all` bounds the growth of any mode, and `of_high` that of those beyond the run's."""

    def __init__(self, path: Path, run: Solution) -> None:
        assert run.delta is not None and run.A0 is not None
        self.path, self.equation, grid = path, run.problem.equation, run.grid
        self.slowest, fastest = min(max(run.delta, 1e-6), 1), max(1 + run.A0, 1)
        # The secants must be short beside what u does, however large a constant it carries.
        size = _variation(path) or 1e-100
        speed = max(np.abs(path.ut_hat).max(), size / float(run.problem.duration))
        self.sizes = {"u": size, "ut": speed}
        self.sizes |= {f"u{axis}": size / min(grid.lengths) for axis in grid.names}
        self.greatest_b0, self.places = 0.0, list[Values]()
        self.damping: float | None = None
        wavenumber = 2 * np.pi * np.min(np.add(grid.modes, 1) / grid.lengths)
        omegas = np.sqrt(self.equation.mass + np.array([0, self.equation.speed * wavenumber]) ** 2)
        pieces = path.pieces(run.problem.force.points)
        rates = np.nan_to_num(np.hstack([self._rates(piece, omegas) for _, piece in pieces]))
        gains = (rates[:, 1:] + rates[:, :-1]) * np.diff(path.times) / 2
        exponents = np.hstack([gains[:, ::-1].cumsum(axis=1)[:, ::-1], np.zeros((2, 1))])
        if self.equation.uses("t"):
            # Rates that swing with t are known from a sample, so add two standard errors.
            swings = (rates - np.median(rates, axis=1, keepdims=True)) * path.durations
            exponents += 2 * np.sqrt((swings**2)[:, ::-1].cumsum(axis=1)[:, ::-1])
        # The energy weighs u by the wave speed, and the norm does not.
        growth = np.fmin((fastest / self.slowest) ** 0.25 * np.exp(exponents), _UNBOUNDED)
        self.of_all, self.of_high = growth

    def own_frequency(self) -> float:
        """The frequency up to which modes may be unstable, or resonate with the solution itself."""
        if self.equation.variables.isdisjoint(self.sizes):
            return 0.0
        u, ut = np.abs(self.path.u_hat - self.path.u_hat.mean(axis=0)), np.abs(self.path.ut_hat)
        omega = self.equation.frequencies(self.path.problem.grid.modes)
        swing, waves = np.divide([length(ut), length(omega * ut)], [length(u), length(ut)])
        frequencies = np.array([1.3 * math.sqrt(self.greatest_b0), 2.5 * swing, 2 * waves])
        return float(frequencies.max(initial=0, where=np.isfinite(frequencies)))

    def driving_frequency(self) -> float:
        """The highest at which t shakes the coefficients enough to make a mode grow."""
        if not self.places:
            return 0.0
        start, end = self.path.times[[0, -1]]
        count = min(2 ** math.ceil(math.log2(64 + 2 / self.path.share_of_time)), _MOST_TIMES)
        places = self.places[:: math.ceil(len(self.places) / _PLACES)]
        values = {name: np.array([[each[name]] for each in places]) for name in places[0]}
        values["t"], shape = np.linspace(start, end, count), (len(places), count)
        nu = 2 * np.pi * np.arange(1, count // 2 + 1) / (end - start)
        # The rate of the first resonance, at ν/2, for each coefficient.
        factors = nu / (8 * self.slowest), 1 / (2 * nu), 1 / (4 * self.equation.speed), 1 / 4
        series, rates = (self._a(values, shape).sum(axis=0), *self._b(values, shape)), 0 * nu
        for each, factor in zip(series, factors, strict=True):
            windowed = np.nan_to_num(np.broadcast_to(each, shape)) * np.hanning(count) * 4 / count
            rates += factor * np.abs(np.fft.rfft(windowed)[:, 1:]).max(axis=0)
        return float(nu.max(initial=0, where=rates * (end - start) > 0.5))

    def modes_up_to(self, frequency: float) -> list[int]:
        speed = self.equation.speed * math.sqrt(self.slowest)
        # A power of a float would raise where this product is infinite.
        wavenumber = math.sqrt(max(frequency * frequency - self.equation.mass, 0)) / speed
        return [int(min(wavenumber * each / (2 * math.pi), 1e12)) for each in self.equation.lengths]

    def _rates(self, piece: Path, omegas: Reals) -> Reals:
        """The greatest rate of growth at each time, for the modes from each of the `omegas` on."""
        points, rows, delta = piece.problem.force.points, len(piece.times), 1e-4 * piece.spacing
        shape, values = (rows, *points), piece.values(points)
        a, (b0, b1, b2) = self._a(values, shape), self._b(values, shape)
        c = self.slowest if a[1:].size else np.maximum(1 + a[0], self.slowest)
        rate, totals = b1 / (2 * self.equation.speed * np.sqrt(c)), []
        if moving := {name for term in self.equation.a_terms for name in term.variables}:
            then = self._a(piece.moved(delta).variables(moving, points), shape)
            rise = piece.column(piece.inward) * (then - a) / delta
            rate = rate + (abs(rise).sum(axis=0) if a[1:].size else np.fmax(rise[0], 0)) / (2 * c)
        if self.damping is None:
            self.damping = float(np.fmin(np.max(b2), 0))
        for omega in omegas:
            # Only a steady damping is sure to damp, and under a strong one a slow mode only creeps.
            drag = (b2 + np.abs(b2 - self.damping)) / 2
            drag = np.fmax(drag, -(omega**2) * self.slowest / np.abs(b2))
            pull = np.fmin(np.abs(b0) / (2 * omega * np.sqrt(c)), np.sqrt(np.abs(b0)))
            totals.append(np.broadcast_to(rate + drag + pull, shape).reshape(rows, -1))
        self.greatest_b0 = max(self.greatest_b0, float(np.fmax.reduce(b0, axis=None)))
        for row, node in enumerate(totals[-1].argmax(axis=1) if "t" in values else ()):
            at = {name: np.broadcast_to(v, shape)[row].flat[node] for name, v in values.items()}
            self.places.append(at)
        return np.array([np.fmax.reduce(total, axis=1) for total in totals])

    def _a(self, values: Values, shape: tuple[int, ...]) -> Reals:
        """The entries of κa / speed²."""
        a = [term.at(values, shape) for term in self.equation.a_terms]
        return self.equation.strength * np.array(a)

    def _b(self, values: Values, shape: tuple[int, ...]) -> tuple[Any, Any, Any]:
        """b₀, |b₁| and b₂."""
        here, slopes = force(self.equation, values, shape), {}
        for name in sorted(self.sizes.keys() & values.keys()):
            change = 1e-6 * self.sizes[name]
            there = force(self.equation, values | {name: values[name] + change}, shape)
            slopes[name] = (there - here) / change
        b0, b2 = slopes.pop("u", np.float64(0)), slopes.pop("ut", np.float64(0))
        return b0, np.sqrt(sum(each**2 for each in slopes.values())), b2


def _variation(path: Path) -> float:
    """How much the coefficients of u vary, but enough to stand out from the mean's round-off."""
    u_hat = path.u_hat.reshape(len(path.times), -1)
    changes = np.abs(u_hat[:, 1:]).max(), np.ptp(u_hat[:, 0].real), 1e-5 * np.abs(u_hat[:, 0]).max()
    return float(max(changes))


class Measured(NamedTuple):
    """How noise grew from each time of a path until its end: in all modes, and in the top ones.

    `shape` has the amplitudes that it ended with, of which the largest is 1.
    """

    of_all: Reals
    of_top: Reals
    shape: Reals


def measured(path: Path, rerun: Rerun, top: Any, size: float) -> Measured:
    """Measures growth by a run with noise of this `size` in each coefficient.

    If that run fails, the growth is infinite.
    """
    grid = path.problem.grid
    noise = grid.interpolate(np.random.default_rng(0).normal(size=grid.points))
    u, omega = size * noise / np.abs(noise), pace(path.problem, grid)
    # A travelling wave holds both solutions of its mode, so none that grows is left out.
    way = np.sign(sum(j * math.pi**d for d, j in enumerate(grid.indices)))
    ut = np.where(way, 1j * way, 1) * omega * u
    if not (other := rerun(State(u, ut, dimensions=grid.dimensions))):
        unknown = np.full(len(path.times), np.inf)
        return Measured(unknown, unknown, np.zeros(grid.shape))
    gap = amplitudes(other.u_hat - path.u_hat, other.ut_hat - path.ut_hat, omega)

    def growth(modes: Any) -> Reals:
        largest = (modes * gap).reshape(len(path.times), -1).max(axis=1)
        # Noise is not the perturbation that grows most.
        return np.asarray(2 * np.nan_to_num(largest[-1] / largest, nan=1, posinf=1))

    return Measured(growth(True), growth(top), np.nan_to_num(gap[-1] / gap[-1].max()))


def sharpened(bound: Reals, path: Path, seen: Reals, times: Reals) -> Reals:
    """The `bound` on a path, by the growth that was `seen` at some of its `times`."""
    growth = np.interp(path.times, times, np.fmin(seen, 1e300))
    return np.where((bound < _UNBOUNDED) | (seen[0] == np.inf), np.fmin(bound, growth), growth)
