"""The discrete Fourier transform y_k = Σ_j x_j exp(−2πijk/n) of any length, as instructions."""

import math
from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np
import scipy.fft

from qlwcore.compiled.butterflies import AT_ONCE, PASSES, any_odd
from qlwcore.compiled.instructions import multiply, transpose_product
from qlwcore.compiled.program import Program
from qlwcore.compiled.rows import (
    LANES,
    ComplexRow,
    complex_constants,
    groups,
    roots_of_unity,
    spaced,
)

Transform = Callable[[Program, int, ComplexRow, ComplexRow], None]
"""Of a length, from x to y, which may be x."""


def columns(program: Program, length: int, x: ComplexRow, y: ComplexRow) -> None:
    """Of LANES columns, one in each lane."""
    padded = scipy.fft.next_fast_len(2 * length - 1, real=True)
    if length * _cost(length) > 2.3 * padded * _cost(padded):
        _convolve(program, columns, length, padded, LANES, x, y)
        return
    with program.borrowing():
        spare, done = [program.complex_row(length * LANES) for _ in range(2)], 1
        for index, radix in enumerate(_radices(length)):
            left = length // done // radix
            target = y if left == 1 else spare[index % 2]
            arguments = x, target, _roots(length), done, left
            if radix in PASSES:
                program.add(PASSES[radix], *arguments)
            else:
                folded = program.complex_row(radix * LANES)
                program.add(any_odd, *arguments, radix, _matrix(radix), folded)
            x, done = target, done * radix


def whole_row(program: Program, length: int, x: ComplexRow, y: ComplexRow) -> None:
    """Of consecutive numbers. They are read as a matrix, in strips that stay in the cache."""
    padded = LANES**2 * scipy.fft.next_fast_len(groups(2 * length - 1, LANES**2), real=True)
    (cost, height, width), (padded_cost, *_) = _shape(length), _shape(padded)
    if cost > 2.3 * padded_cost:
        _convolve(program, whole_row, length, padded, 1, x, y)
        return
    tiles, stride = groups(height), spaced(height)
    with program.borrowing():
        sideways = program.complex_row(groups(width) * LANES * stride).at(step=stride)
        strip = program.complex_row(tiles * LANES**2)
        for turn in program.each(groups(width)):
            columns(program, height, turn.of(x, LANES, width), strip)
            twiddles = turn.of(_twiddles(height, width), tiles * LANES**2)
            program.add(
                transpose_product, strip, twiddles, turn.of(sideways, LANES * stride), tiles
            )
        # The last strip may spill over into the next row, so it goes first.
        last = (tiles - 1) * LANES
        for turn in program.each(tiles):
            source, target = turn.of(sideways.at(last), -LANES), turn.of(y.at(last), -LANES, height)
            columns(program, width, source, target)


def _convolve(
    program: Program,
    transform: Transform,
    length: int,
    padded: int,
    lanes: int,
    x: ComplexRow,
    y: ComplexRow,
) -> None:
    """Bluestein's way, for a length with a large prime factor. An entry takes so many `lanes`."""
    chirp, response = _chirp(length, padded, lanes)
    with program.borrowing():
        z = program.complex_row(padded * lanes)
        program.add(multiply, z, x, chirp, groups(length * lanes))
        program.fill(z.at(length * lanes), groups((padded - length) * lanes))
        transform(program, padded, z, z)
        program.add(multiply, z, z, response, groups(padded * lanes))
        transform(program, padded, z.swapped, z.swapped)
        program.add(multiply, y, z, chirp, groups(length * lanes))


@lru_cache(maxsize=32)
def _chirp(length: int, padded: int, lanes: int) -> tuple[ComplexRow, ComplexRow]:
    """jk = (j² + k² − (k − j)²)/2 makes the transform a convolution with the chirp's conjugate."""
    j = np.arange(length, dtype=np.int64)
    chirp, kernel = roots_of_unity(j**2, 2 * length), np.zeros(padded, dtype=np.complex128)
    kernel[j] = kernel[-j] = chirp.conj()
    response = scipy.fft.fft(kernel, norm="forward")
    return complex_constants(chirp.repeat(lanes)), complex_constants(response.repeat(lanes))


@lru_cache(maxsize=256)
def _roots(length: int) -> ComplexRow:
    return complex_constants(roots_of_unity(np.arange(length), length))


@lru_cache(maxsize=256)
def _matrix(radix: int) -> ComplexRow:
    powers = np.outer(range(1, radix // 2 + 1 + AT_ONCE), range(1, radix // 2 + 1))
    return complex_constants(roots_of_unity(powers, radix))


@lru_cache(maxsize=64)
def _twiddles(height: int, width: int) -> ComplexRow:
    """In the order of use: strips of LANES columns, each from top to bottom."""
    column = np.arange(groups(width) * LANES, dtype=np.int64).reshape(-1, 1, LANES)
    row = np.arange(groups(height) * LANES)[:, None]
    return complex_constants(roots_of_unity(column * row, height * width))


@cache
def _radices(length: int) -> tuple[int, ...]:
    """The cheapest. The largest comes last, where no roots are needed."""
    splits = [(radix, length // radix) for radix in _divisors(length)]
    choices = [tuple(sorted(_radices(first) + _radices(rest))) for first, rest in splits]
    whole = [(length,)] if length in PASSES or length % 2 else []
    return min(choices + whole, key=lambda radices: sum(map(_pass_cost, radices)))


@cache
def _shape(length: int) -> tuple[float, int, int]:
    """The least cost, with its height and width. A strip must not spill over more than one row."""
    shapes = [(length // width, width) for width in (1, *_divisors(length))]
    shapes += [(width, height) for height, width in shapes[1:]]

    def cost(height: int, width: int) -> float:
        """Lanes left empty cost as much as full ones."""
        tall, wide = groups(height), groups(width)
        passes = height * wide * _cost(height) + tall * width * _cost(width)
        return passes + 1.5 * tall * wide * LANES

    return min((cost(*shape), *shape) for shape in shapes if shape[0] >= LANES or shape[1] == 1)


def _cost(length: int) -> float:
    return sum(map(_pass_cost, _radices(length)))


def _pass_cost(radix: int) -> float:
    """Roughly its time for each entry, against that of radix 4."""
    return 0.8 + radix / 18 + radix % 2 * radix / 40 if radix in PASSES else 1.2 + radix / 8


def _divisors(length: int) -> list[int]:
    """From 2 to the root."""
    return [d for d in range(2, math.isqrt(length) + 1) if length % d == 0]
