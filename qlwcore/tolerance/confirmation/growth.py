"""How much an error grows from each time of a path until its end.

An error e follows e_tt = cΔe − mass·e + b₀e + b₁·∇e + b₂e_t. The energy inequality for that gives
a cheap bound. Over long times it is far too large, and a perturbed run measures the growth.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from qlwcore.solver.solution import Solution
from qlwcore.space.spectral import Reals
from qlwcore.space.state import State
from qlwcore.tolerance.confirmation.path import Path, Values, force
from qlwcore.tolerance.content import weights

Rerun = Callable[[State], Path | None]
"""The same run with this added to its data; None if that breaks down."""

_MOST_TIMES, _PLACES = 2**15, 12


class Coefficients(NamedTuple):
    c: Any
    b0: Any
    b1: Any
    """Its length."""
    b2: Any


class Linearised:
    def __init__(self, path: Path, run: Solution) -> None:
        self.path, self.equation, self.grid = path, run.problem.equation, run.grid
        assert run.delta is not None and run.A0 is not None
        self.slowest, self.fastest = min(max(run.delta, 1e-6), 1), max(1 + run.A0, 1)
        size, duration = np.abs(path.u_hat).max() or 1e-100, float(run.problem.duration)
        slope = size / min(self.grid.lengths)
        self.changes = {"u": size, "ut": max(np.abs(path.ut_hat).max(), size / duration)}
        self.changes |= {f"u{axis}": slope for axis in self.grid.names}
        self.greatest_b0, self.places = 0.0, list[Values]()

    def bounds(self, *frequencies: float) -> list[Reals]:
        """For the modes from each of the `frequencies` on."""
        path, points, speed = self.path, self.grid.points, self.equation.speed
        rates, delta = np.zeros((len(frequencies), len(path.times))), 1e-4 * path.spacing
        for rows, piece in path.pieces(points):
            shape, values = (len(piece.times), *points), piece.values(points)
            c, b0, b1, b2 = self._at(values, shape)
            rate = b1 / (2 * speed * np.sqrt(c[0]))
            if moving := {name for term in self.equation.a_terms for name in term.variables}:
                ahead = piece.moved(delta)
                then = self._c({name: ahead.variable(name, points) for name in moving}, shape)
                rise = piece.column(piece.inward) * (then[1] - c[1]) / delta
                rate = rate + np.maximum(rise if len(rise) == 1 else abs(rise), 0).sum(0) / (
                    2 * c[0]
                )
            for k, omega in enumerate(frequencies):
                # Under a strong damping, a slow mode only creeps.
                drag = np.fmax(np.maximum(b2, b2 / 2), -(omega**2) * self.slowest / np.abs(b2))
                pull = np.fmin(np.abs(b0) / (2 * omega * np.sqrt(c[0])), np.sqrt(np.abs(b0)))
                total = np.broadcast_to(rate + drag + pull, shape)
                rates[k, rows] = np.fmax.reduce(total.reshape(shape[0], -1), axis=1)
            self.greatest_b0 = max(self.greatest_b0, float(np.fmax.reduce(b0, axis=None)))
            if self.equation.uses("t"):
                for row, where in enumerate(np.nan_to_num(total).reshape(shape[0], -1).argmax(1)):
                    place = {
                        k: np.broadcast_to(v, shape)[row].flat[where] for k, v in values.items()
                    }
                    self.places.append(place)
        gains = np.nan_to_num(rates[:, 1:] + rates[:, :-1]) * np.diff(path.times) / 2
        exponents = np.append(gains[:, ::-1].cumsum(axis=1)[:, ::-1], 0 * gains[:, :1], axis=1)
        return list((self.fastest / self.slowest) ** 0.25 * np.exp(np.minimum(exponents, 200)))

    def own_frequency(self) -> float:
        """Up to this one, modes may be unstable, or resonate with the solution itself."""
        path = self.path
        omega = self.equation.frequencies(self.grid.modes)
        u, ut = np.abs(path.u_hat - path.u_hat.mean(axis=0)), np.abs(path.ut_hat)
        swing = np.linalg.norm(ut / u.max()) / np.linalg.norm(u / u.max())
        waves = np.linalg.norm(omega * (ut / ut.max())) / np.linalg.norm(ut / ut.max())
        is_driven = bool(self.equation.variables & self.changes.keys())
        return float(
            np.nanmax([1.3 * math.sqrt(self.greatest_b0), 2.5 * swing, 2 * waves]) * is_driven
        )

    def driving_frequency(self) -> float:
        """The highest at which t shakes the coefficients enough to make a mode grow."""
        if not self.places:
            return 0.0
        start, end = self.path.times[[0, -1]]
        count = min(
            2 ** math.ceil(math.log2(64 + 2 * (end - start) / self.path.spacing)), _MOST_TIMES
        )
        places = self.places[:: math.ceil(len(self.places) / _PLACES)]
        values = {name: np.array([[each[name]] for each in places]) for name in places[0]}
        shape = len(places), count
        c, *b = self._at(values | {"t": np.linspace(start, end, count)}, shape)
        nu = 2 * np.pi * np.arange(1, count // 2 + 1) / (end - start)
        lines = [
            np.abs(np.fft.rfft(np.nan_to_num(np.broadcast_to(each, shape)) * np.hanning(count)))
            for each in (c[1].sum(axis=0), *b)
        ]
        # The rates of the first resonance, at half the frequency.
        factors = nu / (8 * self.slowest), 1 / (2 * nu), 1 / (4 * self.equation.speed), 1 / 4
        rates = sum(
            4 / count * line[:, 1:].max(axis=0) * k for line, k in zip(lines, factors, strict=True)
        )
        return float(nu.max(initial=0, where=rates * (end - start) > 0.5))

    def _c(self, values: Values, shape: tuple[int, ...]) -> tuple[Any, Reals]:
        """c / speed², or a matrix's least eigenvalue; and the entries of κa / speed²."""
        a = self.equation.strength * np.array([t.at(values, shape) for t in self.equation.a_terms])
        return (self.slowest if a[1:].size else np.maximum(1 + a[0], self.slowest)), a

    def _at(self, values: Values, shape: tuple[int, ...]) -> Coefficients:
        here, slopes = force(self.equation, values, shape), {}
        for name in self.changes.keys() & values.keys():
            change = 1e-6 * self.changes[name]
            there = force(self.equation, values | {name: values[name] + change}, shape)
            slopes[name] = (there - here) / change
        b0, b2 = slopes.pop("u", np.float64(0)), slopes.pop("ut", np.float64(0))
        b1 = np.sqrt(sum(slopes[name] ** 2 for name in sorted(slopes)))
        return Coefficients(self._c(values, shape), b0, b1, b2)


def measured(path: Path, rerun: Rerun, modes: Any, size: float) -> tuple[Reals, int]:
    """Of noise with this `size` in each of the chosen `modes`; and the mode that ends largest."""
    problem, random = path.problem, np.random.default_rng(0)
    grid, duration = problem.grid, float(problem.duration)
    omega = np.maximum(problem.equation.frequencies(grid.modes), 1 / duration)
    of_u, of_ut = weights(grid)
    # In this norm the linear flow keeps the size of each mode.
    of_ut = np.maximum(of_ut, of_u / omega)
    # A travelling wave in each mode holds both of its solutions, so none that grows is left out.
    noise = grid.interpolate(random.normal(size=grid.points))
    u = modes * size * noise / (np.abs(noise) * of_ut)
    way = np.sign(sum(j * math.pi**d for d, j in enumerate(grid.indices)))
    ut = np.where(way, 1j * way, 1) * u
    if not (other := rerun(State(u / omega, ut, dimensions=grid.dimensions))):
        return np.full(len(path.times), np.inf), 0
    gap = np.hypot(omega * np.abs(other.u_hat - path.u_hat), np.abs(other.ut_hat - path.ut_hat))
    gap = (modes * of_ut * gap).reshape(len(path.times), -1)
    largest = gap.max(axis=1)
    # Noise is not the perturbation that grows most.
    return 2 * np.nan_to_num(largest[-1] / largest, nan=1, posinf=1), int(gap[-1].argmax())
