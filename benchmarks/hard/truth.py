"""The true errors of a run, in H² × H¹ and as `u_error`. Nothing here uses qlw."""

import math
import os
import pickle
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import fft

from benchmarks.hard.draws import Draw, Units
from benchmarks.hard.references import Array, Modes

SAVES = 8
"""A reference keeps the first state, and this many more at equal distances."""

ROUND_OFF = 100 * np.finfo(float).eps
"""Relative to max |u|."""

# Multiples of the golden ratio, so that no oscillation keeps time with them.
_RANGE_TIMES = np.arange(1, 33) * (math.sqrt(5) - 1) / 2 % 1
_SHARE_OF_A_LIFESPAN = 0.8
_MOST_POINTS = 2**21


class Spread(NamedTuple):
    """Over the box and the whole run: the ranges of u and of u − mean(u), and max |u|."""

    whole: float
    wave: float
    size: float

    def u_error(self, gap: Modes) -> float:
        """Of a run that differs from the solution by `gap` at one time."""
        if not np.isfinite(gap.u).all():
            return math.inf
        mean, low, high = extremes(gap)
        noise = ROUND_OFF * self.size
        parts = [(max(mean + high, -mean - low), self.whole if self.whole > noise else self.size)]
        if self.wave > noise:
            parts.append((max(high, -low), self.wave))
        shares = [error / scale if scale else math.inf for error, scale in parts if error > noise]
        return float(max(shares, default=0))


class Truth(NamedTuple):
    """Of a solution that does not last, these are the states of most of its life."""

    states: list[Modes]
    check: Modes
    """The last state, by the coarser reference."""
    spread: Spread
    u_doubts: list[float]
    """The `u_error` of the coarser reference, at each of the states."""
    lasts: bool

    def error(self, last: Modes, length: float) -> float:
        """Relative, in H² × H¹."""
        if not self.lasts:
            return math.inf
        return (last - self.states[-1]).norm(length) / self.states[-1].norm(length)

    def u_errors(self, saved: list[Modes]) -> list[float]:
        """For states at equal distances, from the first to the last."""
        if not self.lasts:
            return [math.inf]
        exact = self.states[:: SAVES // (len(saved) - 1)]
        return [self.spread.u_error(ours - its) for ours, its in zip(saved, exact, strict=True)]

    def u_doubt(self, saves: int) -> float:
        return max(self.u_doubts[:: SAVES // saves]) if self.lasts else 0

    def needed_modes(self, share: float) -> Array:
        """In each direction, those that hold all of u but this share of its range."""
        whole, wave, size = self.spread
        allowed = max(share * min(whole, wave), ROUND_OFF * size)
        return np.max([_extent(state, allowed) for state in self.states], axis=0)

    def in_units(self, units: Units) -> "Truth":
        whole, wave, size = (units.u * each for each in self.spread)
        return self._replace(
            states=list(map(units.of_state, self.states)),
            check=units.of_state(self.check),
            spread=Spread(whole, wave, size + abs(units.offset)),
        )


def truth_of(draw: Draw, cache: Path | None = None) -> Truth:
    """The `cache` is a folder of pickles, named by the problem. Several processes may share it."""
    if cache is None:
        return _computed(draw)
    text = repr((draw.equation, draw.data, float(draw.end))).encode()
    path = cache / f"{zlib.crc32(text):08x}{zlib.adler32(text):08x}.pickle"
    if path.exists():
        return pickle.loads(path.read_bytes())
    truth, partial = _computed(draw), path.with_suffix(f".{os.getpid()}")
    cache.mkdir(parents=True, exist_ok=True)
    partial.write_bytes(pickle.dumps(truth))
    partial.replace(path)
    return truth


def _computed(draw: Draw) -> Truth:
    lasts = draw.lifespan > draw.end
    end = draw.end if lasts else _SHARE_OF_A_LIFESPAN * draw.lifespan
    saved = np.linspace(0, end, SAVES + 1)
    times = np.unique([*saved, *(end * _RANGE_TIMES), *(t for t in draw.peaks if t < end)])
    states, seen = [], []
    for t, state in zip(times, draw.reference(1, times), strict=True):
        seen.append(extremes(state))
        if t in saved:
            states.append(state)
    mean, low, high = np.transpose(seen)
    top, bottom = max(mean + high), min(mean + low)
    spread = Spread(top - bottom, max(high) - min(low), max(top, -bottom))
    checks = list(draw.reference(0, saved))
    doubts = [spread.u_error(check - state) for check, state in zip(checks, states, strict=True)]
    return Truth(states, checks[-1], spread, doubts, lasts)


def extremes(state: Modes) -> tuple[float, float, float]:
    """The mean of u, and the least and the greatest value of u − mean on a fine grid."""
    is_mean = ~state.j.any(axis=1)
    mean, u = float(state.u[is_mean].real.sum()), np.where(is_mean, 0, state.u)
    if (largest := abs(u).max()) < np.finfo(float).tiny:
        return mean, 0, 0
    # No coefficient exceeds max |u − mean|, so this drops a hundredth of it at most.
    modes = _extent(state._replace(u=u), largest / 100 / state.j.shape[1])
    active = modes[modes > 0]
    fineness = np.clip((_MOST_POINTS / np.prod(active)) ** (1 / len(active)), 2.5, 24)
    shape = [fft.next_fast_len(int(fineness * each) + 1, real=True) for each in modes]
    kept = (abs(state.j) <= modes).all(axis=1)
    u_hat = np.zeros((*shape[:-1], shape[-1] // 2 + 1), np.complex64)
    u_hat[tuple(state.j[kept].T)] = u[kept] / largest
    values = fft.irfftn(u_hat, shape, norm="forward")
    return mean, largest * float(values.min()), largest * float(values.max())


def _extent(state: Modes, allowed: float) -> Array:
    """For each direction, the least K beyond which the terms of u sum to `allowed` at most."""
    sizes = abs(state.u) * np.where(state.j[:, -1], 2, 1)
    tails = (np.bincount(j, sizes)[:0:-1].cumsum() for j in abs(state.j.T))
    return np.array([np.count_nonzero(tail > allowed) for tail in tails])
