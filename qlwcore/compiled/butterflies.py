"""The passes of Stockham's transform, each on LANES columns of a matrix at once.

A pass of radix r finds the columns as `done` interleaved sequences of length r·`left`. With
w = exp(−2πi / (r·left)) it splits each sequence x into r sequences of length `left`,

    y_k[p] = w^(pk) Σ_j x[p + j·left] exp(−2πijk/r),

and interleaves those. `roots` are those of the whole column.
"""

import math
from collections.abc import Callable
from functools import reduce
from operator import add

import numpy as np

from qlwcore.compiled.jit import FEATURES
from qlwcore.compiled.lanes import Complex, Complexes, Reals, Value, either, loop
from qlwcore.compiled.rows import LANES, roots_of_unity

Z = Complexes
AT_ONCE = 3 if "+avx512f" in FEATURES else 1
"""How many values of k share the loads in `any_odd`: as many as keep their sums in registers."""


def _of_radix(radix: int) -> Callable[..., None]:
    def one_pass(x: Complexes, y: Complexes, roots: Complexes, done: Value, left: Value) -> None:
        for p in loop(left):
            for is_turned in either(p):
                for q in loop(done):
                    sums = _transform([row[0] for row in x.walk(p * done + q, left * done, radix)])
                    rows = y.walk(radix * p * done + q, done, radix)
                    for k, (z, row) in enumerate(zip(sums, rows, strict=True)):
                        row[0] = z * roots.repeated(k * p * done) if is_turned and k else z

    return one_pass


PASSES = {radix: _of_radix(radix) for radix in (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13)}


def any_odd(x: Z, y: Z, roots: Z, done: Value, left: Value, r: Value, matrix: Z, folded: Z) -> None:
    """Direct sums, halved by the symmetry between j and r − j.

    With r = 2h + 1, `matrix` holds exp(−2πijk/r) for j = 1..h, for one group of k after the other.
    """
    half, folded = r // 2, folded.by(LANES)
    for p in loop(left):
        for q in loop(done):
            first = x[p * done + q]
            total = _variables([first])
            for j in loop(half):
                ahead, behind = (x[(p + i * left) * done + q] for i in (j + 1, r - 1 - j))
                folded[2 * j], folded[2 * j + 1] = ahead + behind, (ahead - behind).times_i
                total[0] += ahead + behind
            y[r * p * done + q] = total[0]
            for k in loop(half, step=AT_ONCE):
                zero = Complex(first.real.like(0), first.real.like(0))
                even, odd = _variables([first] * AT_ONCE), _variables([zero] * AT_ONCE)
                for j in loop(half):
                    for n in range(AT_ONCE):
                        root = matrix.repeated(k * half + j * AT_ONCE + n)
                        even[n] += folded[2 * j] * root.real
                        odd[n] += folded[2 * j + 1] * root.imag
                for is_turned in either(p):
                    for n, i in enumerate(k + n + 1 for n in range(AT_ONCE)):
                        for m, z in (i, even[n] + odd[n]), (r - i, even[n] - odd[n]):
                            turned = z * roots.repeated(m * p * done) if is_turned else z
                            y[(r * p + m) * done + q] = turned


def _transform(x: list[Complex]) -> list[Complex]:
    """Σ_j x_j exp(−2πijk/r) for each k, without a loop."""
    radix = len(x)
    if radix <= 2:
        return [x[0] + x[1], x[0] - x[1]] if x[1:] else x
    p = next(factor for factor in range(2, radix + 1) if radix % factor == 0)
    q = radix // p
    if q == 1:
        return _of_prime_length(x)
    if math.gcd(p, q) == 1:
        # Good's order needs no roots between the two stages.
        parts = [_transform([x[(j * q + n * p) % radix] for n in range(q)]) for j in range(p)]
        sums = [_transform([part[k] for part in parts]) for k in range(q)]
        return [sums[k % q][k % p] for k in range(radix)]
    parts = [_transform(x[j::p]) for j in range(p)]
    sums = [_transform([_turned(parts[j][k], j * k, radix) for j in range(p)]) for k in range(q)]
    return [sums[k % q][k // q] for k in range(radix)]


def _of_prime_length(x: list[Complex]) -> list[Complex]:
    radix, half = len(x), np.arange(1, len(x) // 2 + 1)
    plus, minus = [x[j] + x[-j] for j in half], [(x[j] - x[-j]).times_i for j in half]
    sums = [reduce(add, plus, x[0])] * radix
    for k in half:
        roots = roots_of_unity(k * half, radix)
        even = reduce(add, map(Complex.__mul__, plus, roots.real.tolist()), x[0])
        odd = reduce(add, map(Complex.__mul__, minus, roots.imag.tolist()))
        sums[k], sums[-k] = even + odd, even - odd
    return sums


def _turned(z: Complex, power: int, order: int) -> Complex:
    if 4 * power == order:
        return Complex(z.imag, -z.real)
    return z * complex(roots_of_unity(power, order)) if power else z


def _variables(initial: list[Complex]) -> Complexes:
    parts = [z.real for z in initial], [z.imag for z in initial]
    return Complexes(*(Reals.variables(*part) for part in parts))
