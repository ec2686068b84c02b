"""How a transform of a given length is carried out, and the tables that it needs."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import scipy.fft

from qlwcore.compiled.jit import Integers
from qlwcore.compiled.rows import LANES, ComplexRow, whole_lanes
from qlwcore.space.spectral import Coefficients

# The radices with a butterfly of their own, and the time of a pass against one of radix 4.
_PASS_COSTS = {2: 0.9, 3: 1.0, 4: 1.0, 5: 1.2, 8: 1.3}


class Columns(NamedTuple):
    """The transform of a matrix's columns: one pass for each radix, as in `butterflies`."""

    length: int
    radices: Integers
    lefts: Integers
    roots: ComplexRow
    matrices: ComplexRow


class Factored(NamedTuple):
    """A transform whose length is the product of two: columns, twiddles, transposition, columns.

    The rows of the transposed matrix lie `stride` apart.
    """

    first: Columns
    twiddles: ComplexRow
    stride: int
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
    strip: ComplexRow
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
    transposed = max(_stride(height) * whole_lanes(width) for height, width in shapes)
    strip = LANES * whole_lanes(max(map(max, shapes)))
    return [signal, transposed, strip, strip, strip, strip]


def _factored(length: int) -> Factored:
    height, width = _shape(length)
    # In the order of use: strips of LANES columns, each from top to bottom.
    column = np.arange(whole_lanes(width), dtype=np.int64).reshape(-1, 1, LANES)
    twiddles = _roots(column * np.arange(whole_lanes(height))[:, None], length)
    return Factored(_columns(height), ComplexRow.of(twiddles), _stride(height), _columns(width))


def _stride(height: int) -> int:
    """An odd number of cache lines, so that the rows of a strip do not evict each other."""
    return whole_lanes(height) | LANES


def _columns(length: int) -> Columns:
    radices = np.array(_radices(length), dtype=np.intp)
    matrices = [
        _roots(np.outer(range(1, radix // 2 + 2), range(1, radix // 2 + 1)), radix).ravel()
        for radix in radices
        if radix > 1 and radix not in _PASS_COSTS
    ]
    return Columns(
        length,
        radices,
        lefts=length // radices.cumprod(),
        roots=ComplexRow.of(_roots(np.arange(length), length)),
        matrices=ComplexRow.of(np.concatenate([[], *matrices])),
    )


def _roots(powers: Any, order: int) -> Coefficients:
    """exp(−2πi·powers/order). Whole quarter turns are taken out first, and are exact."""
    quarters, rest = np.divmod(4 * powers + order // 2, order)
    roots: Coefficients = np.array([1, -1j, -1, 1j])[quarters % 4]
    roots *= np.exp(-0.5j * np.pi * ((rest - order // 2) / order))
    return roots


def _radices(length: int) -> list[int]:
    radices = []
    for radix in (8, 4, 2, *range(3, math.isqrt(length) + 1, 2)):
        while length % radix == 0:
            radices.append(radix)
            length //= radix
    return [*radices, length] if length > 1 or not radices else radices


def _shape(length: int) -> tuple[int, int]:
    """The cheapest height and width. A strip must not spill over into more than one row."""
    divisors = (d for d in range(2, math.isqrt(length) + 1) if length % d == 0)
    shapes = [(length // d, d) for d in divisors if length // d >= LANES]
    return min([*shapes, (length, 1)], key=lambda shape: (_cost(*shape), shape))


def _cost(height: int, width: int) -> float:
    """Roughly the time, in passes of radix 4 over one number. Lanes left empty cost as much."""

    def passes(length: int) -> float:
        return sum(_PASS_COSTS.get(radix, 1.5 + radix / 8) for radix in _radices(length))

    return (
        height * whole_lanes(width) * passes(height)
        + whole_lanes(height) * whole_lanes(width) * 1.5
        + whole_lanes(height) * width * passes(width)
    )
