"""The approximate solution v on a slab of time: a polynomial in t, and trigonometric in x.

With t = middle − cos θ · length/2, it is a trigonometric polynomial in θ too. Its grids are even
in θ ∈ [0, π] and in x.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import acb, arb, arb_mat, fmpq
from numpy.polynomial.chebyshev import chebder

from qlwcore.space.spectral import Coefficients
from verification.evidence.certificate.balls import Balls, around, each

Widths = tuple[float, float]


class Sampling(NamedTuple):
    """Where the checker is to look. Each pair is for θ and x. A poor choice gives a poor bound."""

    cells: tuple[int, int]
    """How many intervals the coefficients of the error's equation are enclosed on."""
    nodes: tuple[int, int]
    """How many intervals lie between the nodes at which the residual is evaluated."""
    strips: tuple[Widths, Widths]
    """How far the residual extends into the complex plane: for its modes in θ, and in x."""
    growth: float = 1.0
    """A guess of the factor by which the error grows."""


class Piece(NamedTuple):
    """A proposal for v up to the user's time `end`, a formula. Nothing of it is trusted."""

    end: str
    coefficients: Coefficients
    """Row k and column j multiply Chebyshev's T_k(−cos θ) and exp(ijx), for j ≥ 0."""
    sampling: Sampling


@dataclass(frozen=True)
class Polynomial:
    """A function on a slab of this `length`, with coefficients laid out as in a `Piece`."""

    coefficients: Balls
    length: arb

    @cached_property
    def x(self) -> "Polynomial":
        """The derivative by x."""
        return Polynomial(self.coefficients * (self._j * acb(0, 1)), self.length)

    @cached_property
    def t(self) -> "Polynomial":
        """The derivative by t."""
        return Polynomial(chebder(self.coefficients) * (2 / self.length), self.length)

    def first(self) -> Balls:
        """The Fourier coefficients at the start of the slab."""
        return np.asarray((-1) ** self._k @ self.coefficients)

    def last(self) -> Balls:
        return np.asarray(self.coefficients.sum(axis=0))

    def values(self, times: int, points: int) -> Balls:
        """Encloses v at θ = πi/times for i = 0..times, and x = 2πn/points for n < points."""
        in_space = arb_mat(self._rows_in_space(points))
        cosines = [arb.cos_pi_fmpq(fmpq(n, times)) for n in range(2 * times)]
        chebyshev = arb_mat(
            [[cosines[k * (times - i) % (2 * times)] for k in self._k] for i in range(times + 1)]
        )
        return np.fromiter((chebyshev * in_space).entries(), object).reshape(times + 1, points)

    def cells(self, times: int, points: int) -> Balls:
        """For each cell of the grid of `values`, a ball that holds every value on it."""
        corners = self.values(times, points)
        edges = each(arb.union, corners[:-1], corners[1:])
        return np.asarray(
            around(each(arb.union, edges, np.roll(edges, -1, axis=1)), self.bulge(times, points))
        )

    def bulge(self, times: int, points: int) -> arb:
        """Bounds the error of bilinear interpolation, which is h²/8 times a second derivative."""
        in_time = self._weighted((self._k * (arb.pi() / times)) ** 2, self._j**0)
        in_space = self._weighted(self._k**0, (self._j * (2 * arb.pi() / points)) ** 2)
        return (in_time + in_space) / 8

    def size(self, widths: Widths) -> arb:
        """Bounds the modulus for complex θ and x with imaginary parts up to `widths`."""
        in_time, in_space = (
            each(arb.exp, n * arb(width))
            for n, width in zip((self._k, self._j), widths, strict=True)
        )
        return self._weighted(in_time, in_space)

    def departure(self, widths: Widths) -> arb:
        """Bounds how far such a value lies from that at the real parts of θ and x.

        For |exp(z) − 1| ≤ exp |z| − 1.
        """
        return self.size(widths) - self.size((0, 0))

    def _rows_in_space(self, points: int) -> list[list[arb]]:
        """The real function of each row. One transform gives two, as f + ig."""
        rows = np.vstack([self.coefficients, self.coefficients[:1]])
        f, g = rows[:-1:2], rows[1::2] * acb(0, 1)
        forward, backward = f + g, each(acb.conjugate, f - g)
        folded = np.full((len(f), points), acb(0), dtype=object)
        np.add.at(folded.T, -self._j.astype(int) % points, forward.T)
        np.add.at(folded.T, self._j[1:].astype(int) % points, backward.T[1:])
        values = []
        for pair in map(acb.dft, folded):
            values += [[z.real for z in pair], [z.imag for z in pair]]
        return values[: len(self.coefficients)]

    def _weighted(self, by_k: Balls, by_j: Balls) -> arb:
        return (arb_mat([list(by_k)]) * self._moduli * arb_mat([[w] for w in by_j]))[0, 0]

    @cached_property
    def _moduli(self) -> arb_mat:
        moduli = each(acb.abs_upper, self.coefficients) * np.where(self._j > 0, 2, 1)
        return arb_mat(moduli.tolist())

    @property
    def _k(self) -> Balls:
        return np.arange(self.coefficients.shape[0]).astype(object)

    @property
    def _j(self) -> Balls:
        return np.arange(self.coefficients.shape[1]).astype(object)


def durations(length: arb, times: int) -> Balls:
    """How long each of the `times` rows of cells lasts, on a slab of this length."""
    cosines = np.array([arb.cos_pi_fmpq(fmpq(i, times)) for i in range(times + 1)])
    return np.asarray((cosines[:-1] - cosines[1:]) * (length / 2))


def clock(start: arb, length: arb) -> Polynomial:
    """The function t on a slab."""
    return Polynomial(np.array([[acb(start + length / 2)], [acb(length / 2)]]), length)


def places(points: int) -> Balls:
    """The x of the nodes, as one row."""
    return np.array([[2 * arb.pi() * n / points for n in range(points)]])


def place_cells(points: int) -> Balls:
    """The x of the cells, as one row."""
    half = arb.pi() / points
    return np.asarray(around(places(points) + half, half))
