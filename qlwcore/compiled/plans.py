"""How a transform of a given length is carried out, and the tables that it needs."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import scipy.fft

from qlwcore.compiled.jit import Integers
from qlwcore.compiled.rows import LANES, ComplexRow, whole_lanes
from qlwcore.spectral import Coefficients


class Columns(NamedTuple):
    """The transform of a matrix's columns: one pass for each radix."""

    length: int
    radices: Integers
    roots: ComplexRow


class Factored(NamedTuple):
    """A transform whose length is the product of two: columns, twiddles, transposition, columns."""

    first: Columns
    twiddles: ComplexRow
    second: Columns


class Plan(NamedTuple):
    """With a large prime in `length`, `factored` is longer and serves Bluestein's convolution."""

    length: int
    factored: Factored
    chirp: ComplexRow
    response: ComplexRow


class Scratch(NamedTuple):
    """The memory in which a transform works."""

    transposed: ComplexRow
    ping: ComplexRow
    pong: ComplexRow
    folded: ComplexRow


@lru_cache(maxsize=256)
def plan(length: int) -> Plan:
    padded = LANES**2 * scipy.fft.next_fast_len(-(-(2 * length - 1) // LANES**2), real=True)
    if _cost(*_shape(length)) <= 2.5 * _cost(*_shape(padded)):
        return Plan(length, _factored(length), *ComplexRow.zeros([0, 0]))
    # jk = (j² + k² − (k − j)²)/2 turns the transform into a convolution with the chirp's conjugate.
    j = np.arange(length, dtype=np.int64)
    chirp = _roots(j**2, 2 * length)
    kernel = np.zeros(padded, dtype=np.complex128)
    kernel[j] = kernel[-j] = chirp.conj()
    response = scipy.fft.fft(kernel, norm="forward")
    return Plan(length, _factored(padded), ComplexRow.of(chirp), ComplexRow.of(response))


def room(*plans: Plan) -> list[int]:
    """The lengths of a row that any of the plans can transform, and of the rows of a `Scratch`."""
    shapes = [(each.factored.first.length, each.factored.second.length) for each in plans]
    signal = max(height * width for height, width in shapes)
    transposed = max(whole_lanes(height) * whole_lanes(width) for height, width in shapes)
    strip = LANES * whole_lanes(max(map(max, shapes)))
    return [signal, transposed, strip, strip, strip]


def _factored(length: int) -> Factored:
    height, width = _shape(length)
    # In the order of use: strips of LANES columns, each from top to bottom.
    column = np.arange(whole_lanes(width), dtype=np.int64).reshape(-1, 1, LANES)
    twiddles = _roots(column * np.arange(height)[:, None], length) * (column < width)
    return Factored(_columns(height), ComplexRow.of(twiddles), _columns(width))


def _columns(length: int) -> Columns:
    roots = ComplexRow.of(_roots(np.arange(length), length))
    return Columns(length, np.array(_radices(length), dtype=np.intp), roots)


def _roots(powers: Any, order: int) -> Coefficients:
    """exp(−2πi·powers/order). Whole quarter turns are taken out first, and are exact."""
    quarters, rest = np.divmod(4 * powers + order // 2, order)
    roots: Coefficients = np.exp(-0.5j * np.pi * ((rest - order // 2) / order))
    return roots * np.array([1, -1j, -1, 1j])[quarters % 4]


def _radices(length: int) -> list[int]:
    radices = []
    for radix in (4, 2, *range(3, math.isqrt(length) + 1, 2)):
        while length % radix == 0:
            radices.append(radix)
            length //= radix
    return radices if length == 1 else [*radices, length]


def _shape(length: int) -> tuple[int, int]:
    divisors = (d for d in range(1, math.isqrt(length) + 1) if length % d == 0)
    return min(((length // d, d) for d in divisors), key=lambda shape: (_cost(*shape), shape))


def _cost(height: int, width: int) -> float:
    """Roughly the time, in passes of radix 4 over one number. Lanes left empty cost as much."""

    def passes(length: int) -> float:
        return sum(1 if radix in (2, 4, 5) else 1.5 + radix / 6 for radix in _radices(length))

    return (
        height * whole_lanes(width) * passes(height)
        + whole_lanes(height) * whole_lanes(width) * 2
        + whole_lanes(height) * width * passes(width)
    )
