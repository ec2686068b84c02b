"""The discrete Fourier transform y_k = Σ_j x_j exp(−2πijk/n) of any length, as instructions."""

import math
from functools import cache, lru_cache

import numpy as np
import scipy.fft

from qlwcore.compiled.butterflies import AT_ONCE, PASSES, any_odd
from qlwcore.compiled.instructions import multiply, transpose_product
from qlwcore.compiled.pairs import complete, unpack_rows
from qlwcore.compiled.program import Program
from qlwcore.compiled.rows import LANES, Row, constants, groups, roots_of_unity, spaced

_TILE = LANES**2
# A convolution is two transforms and three products.
_CONVOLUTION = 2.3
# So few strips do not repay a phase of their own.
_FEW = 4


def columns(program: Program, length: int, x: Row, y: Row) -> None:
    """Transforms LANES columns, one in each lane, from x to y, which may be x."""
    padded = scipy.fft.next_fast_len(max(1, 2 * length - 2), real=True)
    if length * _cost(length) > _CONVOLUTION * padded * _cost(padded):
        return _convolve(program, length, padded, LANES, x, y)
    with program.borrowing():
        spare, done = [program.row(length * LANES) for _ in range(2)], 1
        for index, radix in enumerate(_radices(length)):
            left = length // done // radix
            target = y if left == 1 else spare[index % 2]
            more: list[Row | int] = (
                [] if radix in PASSES else [radix, _matrix(radix), program.row(radix * LANES)]
            )
            program.add(PASSES.get(radix, any_odd), x, target, _roots(length), done, left, *more)
            x, done = target, done * radix
    return None


def whole_row(program: Program, length: int, x: Row, y: Row) -> None:
    """Transforms consecutive numbers, read as a matrix in strips that stay in the cache."""
    if padded := _padded(length):
        _convolve(program, length, padded, 1, x, y)
    else:
        _as_matrix(program, *_shape(length)[1:], x, y, is_real=False)


def of_reals(program: Program, length: int, z: Row, modes: int) -> Row:
    """The modes 0..K of the real parts of z, which has room for 2·LANES more numbers."""
    cost, height, width = _shape(length, is_real=True)
    if _padded(length) or cost >= _shape(length)[0] or height < LANES:
        program.fill(z.parts[1], groups(length))
        whole_row(program, length, z, z)
        program.add(complete, z, z, modes, length, modes + 1, modes + 1)
        return z
    program.fill(z.at(length), 2)
    _as_matrix(program, height, width, z, z, is_real=True)
    y = program.row(modes + height)
    program.add(complete, z, y, modes, length, height, _tiles(height, True) * LANES)
    return y


def _as_matrix(program: Program, height: int, width: int, x: Row, y: Row, is_real: bool) -> None:
    """Columns, twiddles, transposition, columns.

    For a real x, two strips share a transform, and only the first half of each column goes on.
    """
    tiles, together = _tiles(height, is_real), 1 + is_real
    pairs, stride = groups(width, together * LANES), spaced(tiles * LANES)
    with program.borrowing():
        sideways = program.row(pairs * together * LANES * stride).by(stride)
        strip, x = program.row(groups(height) * _TILE), x._replace(apart=LANES) if is_real else x
        strips = [program.row(tiles * _TILE) for _ in range(2)] if is_real else [strip]
        twiddles = _twiddles(height * width, tiles, pairs * together, together)
        for turn in program.each(pairs, is_written_out=pairs <= _FEW):
            columns(program, height, turn(x, together * LANES).by(width), strip)
            if is_real:
                program.add(unpack_rows, strip, *strips, tiles * LANES - 1, height)
            for n, each in enumerate(strips):
                w = turn(twiddles.at(n * tiles * _TILE), together * tiles * _TILE)
                target = turn(sideways.at(n * LANES * stride), together * LANES * stride)
                program.add(transpose_product, each, w, target, tiles)
        # The last strip may spill over into the next row, so it goes first.
        last = (tiles - 1) * LANES
        for turn in program.each(tiles, is_written_out=tiles <= _FEW):
            source, target = turn(sideways.at(last), -LANES), turn(y.at(last), -LANES).by(height)
            columns(program, width, source, target)


def _convolve(program: Program, length: int, padded: int, lanes: int, x: Row, y: Row) -> None:
    """Bluestein's way, for a length with a large prime factor. An entry takes so many `lanes`."""
    chirp, response = _chirp(length, padded, lanes)
    transform = columns if lanes > 1 else whole_row
    with program.borrowing():
        z = program.row(padded * lanes)
        program.add(multiply, z, x, chirp, groups(length * lanes))
        program.fill(z.at(length * lanes), groups((padded - length) * lanes))
        transform(program, padded, z, z)
        program.add(multiply, z, z, response, groups(padded * lanes))
        transform(program, padded, z.swapped, z.swapped)
        program.add(multiply, y, z, chirp, groups(length * lanes))


@lru_cache(maxsize=32)
def _chirp(length: int, padded: int, lanes: int) -> tuple[Row, Row]:
    """jk = (j² + k² − (k − j)²)/2 makes the transform a convolution with the chirp's conjugate.

    That is even, so its two ends may share a place, and 2n − 2 places are enough.
    """
    j = np.arange(length, dtype=np.int64)
    chirp, kernel = roots_of_unity(j**2, 2 * length), np.zeros(padded, dtype=np.complex128)
    kernel[j] = kernel[-j] = chirp.conj()
    response = scipy.fft.fft(kernel, norm="forward")
    return constants(chirp.repeat(lanes)), constants(response.repeat(lanes))


@lru_cache(maxsize=256)
def _roots(length: int) -> Row:
    return constants(roots_of_unity(np.arange(length), length))


@lru_cache(maxsize=256)
def _matrix(radix: int) -> Row:
    k = np.arange(1, groups(radix // 2, AT_ONCE) * AT_ONCE + 1).reshape(-1, 1, AT_ONCE)
    return constants(roots_of_unity(k * np.arange(1, radix // 2 + 1)[:, None], radix))


@lru_cache(maxsize=64)
def _twiddles(length: int, tiles: int, strips: int, divisor: int) -> Row:
    """The twiddle factors in the order of use: strips of LANES columns, each from top to bottom."""
    column = np.arange(strips * LANES, dtype=np.int64).reshape(-1, 1, LANES)
    return constants(roots_of_unity(column * np.arange(tiles * LANES)[:, None], length) / divisor)


def _tiles(height: int, is_real: bool) -> int:
    return groups(height // 2 + 1 if is_real else height)


def _padded(length: int) -> int:
    """The length of a convolution that is quicker than the factors, or 0."""
    # The rows of a large power of two would evict each other from the cache.
    least = max(1, 2 * length - 2) + (length > 2**15)
    padded = _TILE * scipy.fft.next_fast_len(groups(least, _TILE), real=True)
    return padded if _shape(length)[0] > _CONVOLUTION * _shape(padded)[0] else 0


@cache
def _radices(length: int) -> tuple[int, ...]:
    """The cheapest. The largest comes last, where no roots are needed."""
    splits = [(radix, length // radix) for radix in _divisors(length)]
    choices = [tuple(sorted(_radices(first) + _radices(rest))) for first, rest in splits]
    whole = [(length,)] if length in PASSES or length % 2 else []
    return min(choices + whole, key=lambda radices: sum(map(_pass_cost, radices)))


@cache
def _shape(length: int, is_real: bool = False) -> tuple[float, int, int]:
    """The least cost, with its height and width. Lanes left empty cost as much as full ones."""

    def cost(height: int, width: int) -> float:
        tiles, strips = _tiles(height, is_real), groups(width, (1 + is_real) * LANES)
        passes = height * strips * (_cost(height) + is_real) + tiles * width * _cost(width)
        return passes + 2 * tiles * strips * (1 + is_real) * LANES + is_real * length / 16

    # A strip must not spill over more than one row.
    heights = [each for d in _divisors(length) for each in (d, length // d) if each >= LANES]
    return min((cost(each, length // each), each, length // each) for each in [*heights, length])


def _cost(length: int) -> float:
    """Long columns leave the nearest cache."""
    return sum(map(_pass_cost, _radices(length))) * math.pow(max(1, length / 128), 0.15)


def _pass_cost(radix: int) -> float:
    """Roughly its time for each entry, against that of radix 4."""
    return 0.8 + radix / 18 + radix % 2 * radix / 40 if radix in PASSES else 1.2 + radix / 8


def _divisors(length: int) -> list[int]:
    """The divisors from 2 to the root."""
    return [d for d in range(2, math.isqrt(length) + 1) if length % d == 0]
