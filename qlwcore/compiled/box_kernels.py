"""The work between the transforms in two and three dimensions, one pass over memory each.

Coefficients come as flat arrays or as blocks of three axes; in two dimensions the first has one
entry. A padded block has zeros between the two halves of its first two axes.
"""

import math
from typing import NamedTuple

import numpy as np

from qlwcore.compiled.jit import Block, Integers, compiled
from qlwcore.compiled.lanes import filled, greater, greatest, least, lesser, numbers, row_at
from qlwcore.compiled.machine import Ports, evaluate
from qlwcore.compiled.rows import LANES, RealRow
from qlwcore.compiled.translation import Code
from qlwcore.space.spectral import Coefficients, Reals

__all__ = [
    "add_unpadded",
    "eigenvalue_range",
    "formulas",
    "kick",
    "multiply",
    "pad",
    "rotate",
    "scale",
]


class Multiplier(NamedTuple):
    """x_i·y_j·z_k or x_i + y_j + z_k, and perhaps the imaginary unit as a factor."""

    is_imaginary: bool
    is_sum: bool
    x: Reals
    y: Reals
    z: Reals


def scale(multiplier: Reals, v: Coefficients, result: Coefficients) -> None:
    for i in range(v.size):
        result[i] = _times(multiplier[i], v[i])


def kick(ut: Coefficients, weight: float, force: Coefficients, result: Coefficients) -> None:
    for i in range(ut.size):
        result[i] = ut[i] + _times(weight, force[i])


def rotate(
    cos: Reals,
    tau_sinc: Reals,
    omega_sin: Reals,
    u: Coefficients,
    ut: Coefficients,
    new_u: Coefficients,
    new_ut: Coefficients,
) -> None:
    for i in range(u.size):
        position, velocity = u[i], ut[i]
        new_u[i] = _times(cos[i], position) + _times(tau_sinc[i], velocity)
        new_ut[i] = _times(cos[i], velocity) - _times(omega_sin[i], position)


def pad(multiplier: Multiplier, v: Block, padded: Block) -> None:
    """padded ← multiplier·v."""
    is_imaginary, is_sum, x, y, z = multiplier
    for row in range(padded.shape[0]):
        i = _unpadded(row, padded.shape[0], v.shape[0])
        for column in range(padded.shape[1]):
            j = _unpadded(column, padded.shape[1], v.shape[1])
            if i < 0 or j < 0:
                for k in range(z.size):
                    padded[row, column, k] = 0
                continue
            offset, slope = (x[i] + y[j], 1.0) if is_sum else (0.0, x[i] * y[j])
            source, target = v[i, j], padded[row, column]
            if is_imaginary:
                for k in range(z.size):
                    turned = complex(-source[k].imag, source[k].real)
                    target[k] = _times(offset + slope * z[k], turned)
            else:
                for k in range(z.size):
                    target[k] = _times(offset + slope * z[k], source[k])


def add_unpadded(padded: Block, weight: float, total: Block) -> None:
    """total ← total + weight·P^K(padded)."""
    for row in range(padded.shape[0]):
        i = _unpadded(row, padded.shape[0], total.shape[0])
        for column in range(padded.shape[1]):
            j = _unpadded(column, padded.shape[1], total.shape[1])
            if i >= 0 and j >= 0:
                for k in range(total.shape[2]):
                    total[i, j, k] += _times(weight, padded[row, column, k])


def formulas(code: Code, ports: Ports, points: int, time: float, stack: RealRow) -> None:
    evaluate(code, ports, points, time, stack)


def multiply(v: Reals, a_0: float, a_1: float, w: Reals) -> tuple[float, float]:
    """w ← (a_0 + a_1·v)·w on whole lanes. Returns the range of the first factor."""
    factor, product = row_at(np.intp(v.ctypes.data)), row_at(np.intp(w.ctypes.data))
    # A transform spreads a NaN to every point, so no comparison can lose it.
    low = high = filled(a_0) + filled(a_1) * factor[0]
    for i in range(0, v.size, LANES):
        a = filled(a_0) + filled(a_1) * factor[i]
        low, high = lesser(low, a), greater(high, a)
        product[i] = a * product[i]
    return least(low), greatest(high)


def eigenvalue_range(entries: Integers, points: int) -> tuple[float, float]:
    """Of symmetric matrices whose upper triangles lie at the addresses `entries`; NaN for NaN."""
    low, high, check = math.inf, -math.inf, 0.0
    for i in range(points):
        xx, xy = _entry(entries, 0, i), _entry(entries, 1, i)
        if entries.size == 3:
            yy = _entry(entries, 2, i)
            mean, radius = (xx + yy) / 2, math.sqrt((xx - yy) ** 2 / 4 + xy**2)
            low, high = min(low, mean - radius), max(high, mean + radius)
        else:
            xz, yy = _entry(entries, 2, i), _entry(entries, 3, i)
            yz, zz = _entry(entries, 4, i), _entry(entries, 5, i)
            mean = (xx + yy + zz) / 3
            xx, yy, zz = xx - mean, yy - mean, zz - mean
            radius = math.sqrt((xx**2 + yy**2 + zz**2 + 2 * (xy**2 + xz**2 + yz**2)) * (2 / 3))
            # The eigenvalues are mean + radius·cos(angle + 2πn/3), so most points need no more.
            if mean - radius < low or mean + radius > high:
                det = xx * (yy * zz - yz**2) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz)
                cosine = 4 * det / radius**3 if radius**3 > 0 else 0.0
                angle = math.acos(min(1.0, max(-1.0, cosine))) / 3
                low = min(low, mean + radius * math.cos(angle + 2 * math.pi / 3))
                high = max(high, mean + radius * math.cos(angle))
        check += 0 * (mean + radius)
    return low + check, high + check


@compiled
def _entry(addresses: Integers, which: int, point: int) -> float:
    value: float = numbers(row_at(addresses[which]))[point]
    return value


@compiled
def _times(x: float, z: complex) -> complex:
    """Numba would make x complex first."""
    return complex(x * z.real, x * z.imag)


@compiled
def _unpadded(index: int, padded: int, size: int) -> int:
    """The index of the same mode along an axis of `size` entries, or −1."""
    if index <= size // 2:
        return index
    return index - (padded - size) if index >= padded - size // 2 else -1
