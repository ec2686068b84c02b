"""The infimum of Re⟨(I + 𝓛(Φu))v, v⟩₀ / ‖v‖₀² over all of L², enclosed in ball arithmetic.

For a(u) = u = m + r cos x, the Hermitian part H of 𝓛 joins only modes at most 2 apart. Split
v = x + y into the modes |j| ≤ N and the rest, and let x′ be the part of x in the modes ±N and
±(N − 1). If η bounds H on the modes from N − 1 on, then

    ⟨Hv, v⟩ = ⟨Hx, x⟩ + 2 Re⟨Hx′, y⟩ + ⟨Hy, y⟩ ≥ ⟨Hx, x⟩ − η‖x′‖² − 2η‖y‖².

So λ is a lower bound if 1 − 2η ≥ λ and the finite section of I + H, less η on those four modes,
exceeds λ. It is an upper bound if the finite section itself does not exceed λ.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
import scipy.sparse
from flint import arb, fmpq

from qlwcore import Equation, Scheme, sinc_filter
from qlwcore.solver.engines import Integrator
from qlwcore.space.spectral import Coefficients
from verification.evidence.energy_operator import Matrix, lowest_eigenvalue, section
from verification.evidence.observation import Approx, Observation, at_least, undecided
from verification.evidence.precision import precision

DELTA, A0 = Fraction(15, 100), Fraction(13)
RADIUS = 1e-9
"""The radius of an enclosure. The floats that suggest its centre are good to about 1e-13."""

Rows = list[list[arb]]
"""A symmetric matrix: of row j the entries in the columns j, j − 1 and j − 2."""


@dataclass(frozen=True)
class Instance:
    """φ = sinc(cξ), and κa(u) = u = m + r cos x, by default over the whole range of Lemma 4.8.

    With `weighted`, 𝓛 becomes D𝓛D for D = j²/⟨j⟩², which gives the energy's form in Ω²e.
    """

    c: str
    tau: str
    lowest: Fraction = -1 + DELTA / 2
    highest: Fraction = A0 + DELTA / 2
    weighted: bool = False

    @property
    def modes(self) -> int:
        """N, far beyond the first resonance at τ⟨j⟩ = π."""
        return math.ceil(4 * math.pi / float(self.tau)) + 2

    @property
    def profile(self) -> tuple[Fraction, Fraction]:
        """The Fourier coefficients m and r/2 of u."""
        return (self.highest + self.lowest) / 2, (self.highest - self.lowest) / 4

    @property
    def u_hat(self) -> Coefficients:
        return np.array([complex(coefficient) for coefficient in self.profile])

    def scheme(self, integrator: Integrator = Scheme) -> Scheme:
        """The instance's scheme, with the one further mode that the section passes through."""
        equation = Equation(kappa=1, a="u")
        return integrator(equation, sinc_filter(self.c), self.modes + 1, float(self.tau))

    def section(self, integrator: Integrator = Scheme) -> Matrix:
        """I + H on the modes −N..N, in floats from the scheme's own multipliers."""
        matrix = section(self.scheme(integrator), self.u_hat)
        if not self.weighted:
            return matrix
        j = np.arange(-self.modes, self.modes + 1.0)
        D, identity = scipy.sparse.diags_array(j**2 / (1 + j**2)), scipy.sparse.eye_array(j.size)
        return identity + D @ (matrix - identity) @ D

    def enclosed_section(self) -> Rows:
        """The same matrix from the formula, in balls at the working precision."""
        N, a = self.modes, self._filtered_profile()
        modes = range(-N - 3, N + 2)
        phi = {j: self._phi(j) for j in modes}
        cos = {j: self._xi(j).cos() for j in modes}
        middle = {j: (self._xi(j).sin() * phi[j]) ** 2 for j in modes}
        outer = {j: phi[j] * j * j / (1 + j * j) if self.weighted else phi[j] for j in modes}

        def entry(j: int, k: int) -> arb:
            once = a.get(j - k, arb(0)) * (cos[j] + cos[k]) / 2
            twice = sum(a[j - n] * middle[n] * a[n - k] for n in range(j - 1, k + 2))
            return int(j == k) + outer[j] * (once - twice / arb(4)) * outer[k]

        return [[entry(j, k) for k in (j, j - 1, j - 2) if k >= -N] for j in range(-N, N + 1)]

    def tail(self) -> arb:
        """η, from |φ| ≤ 1/(cτ|j|) on the modes from N − 2 on. For c = 0 it is not finite."""
        size = sum(map(abs, self._filtered_profile().values()), arb(0))
        filtered = size / (_ball(self.c) * _ball(self.tau) * (self.modes - 2)) ** 2
        return filtered + filtered**2 / 4

    def _xi(self, j: int) -> arb:
        return _ball(self.tau) * arb(1 + j * j).sqrt()

    def _phi(self, j: int) -> arb:
        return (_ball(self.c) * self._xi(j)).sinc()

    def _filtered_profile(self) -> dict[int, arb]:
        """The coefficients of κa(Φu)."""
        return {j: self._phi(j) * _ball(self.profile[abs(j)]) for j in (-1, 0, 1)}


@dataclass(frozen=True)
class Infimum:
    """Proved bounds; one that could not be proved is infinite."""

    lower: float
    upper: float
    tail: float
    """η."""

    def is_at_least(self, name: str, limit: Fraction) -> Observation:
        # One float further out, so that rounding the limit cannot decide.
        if self.lower >= math.nextafter(limit, math.inf):
            return at_least(name, Approx(self.lower, RADIUS), float(limit))
        if self.upper < math.nextafter(limit, -math.inf):
            return at_least(name, Approx(self.upper, RADIUS), float(limit))
        return undecided(f"{name} was only shown to lie in [{self.lower:g}, {self.upper:g}].")


def enclose_infimum(instance: Instance, guess: float | None = None) -> Infimum:
    """Tries to prove that it lies within RADIUS of `guess`, by default of the float eigenvalue."""
    guess = lowest_eigenvalue(instance.section()) if guess is None else guess
    lower, upper = guess - RADIUS, guess + RADIUS
    # Balls grow from row to row of an elimination, by up to a few bits.
    for bits in (128, 512, 2048, 8192):
        with precision(bits):
            rows, eta = instance.enclosed_section(), instance.tail()
            edge = {0, 1, len(rows) - 2, len(rows) - 1}
            penalised = [arb(lower) + (eta if j in edge else 0) for j in range(len(rows))]
            above = bool(1 - 2 * eta >= lower) and is_positive(rows, penalised)
            beyond = is_positive(rows, [arb(upper)] * len(rows))
            tail = float(eta)
        if above is not None and beyond is not None:
            break
    return Infimum(lower if above else -math.inf, upper if beyond is False else math.inf, tail)


def is_positive(rows: Rows, shifts: list[arb]) -> bool | None:
    """Whether the matrix less diag(shifts) is positive definite: by the pivots of LDLᵀ."""
    rows = [[row[0] - shift, *row[1:]] for row, shift in zip(rows, shifts, strict=True)]
    for j, row in enumerate(rows):
        if not (pivot := row[0]) > 0:
            return False if pivot < 0 else None
        below = [rows[j + k][k] for k in (1, 2) if j + k < len(rows)]
        for k, left in enumerate(below, 1):
            for n, right in enumerate(below[:k], 1):
                rows[j + k][k - n] -= left * right / pivot
    return True


def _ball(number: Any) -> arb:
    return arb(fmpq(*Fraction(number).as_integer_ratio()))
