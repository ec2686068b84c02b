"""The scheme in mpmath, at the working precision (`mpmath.workdps`).

It shares no numerics with the float path: direct sums in place of FFTs, a convolution in place of
the padded product, and the one-step form in place of the splitting.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

import mpmath
from mpmath import mp

from qlwcore.equation import Equation, Function
from qlwcore.errors import InputError
from qlwcore.filters import Filter
from qlwcore.formula import Constant, Formula
from qlwcore.formula.program import FUNCTIONS, Arithmetic

__all__ = ["PreciseScheme", "PreciseState", "PreciseSystem", "exact", "inner", "norm"]

Number = Any
"""An mpmath number."""

Modes = list[Number]
"""Coefficients for j = 0..K."""


def _of_reals(function: Callable[..., Number]) -> Callable[..., Number]:
    """NaN unless every argument is a real number, as in floats."""

    def apply(*arguments: Number) -> Number:
        if any(mp.im(x) or mp.isnan(x) for x in arguments):
            return mp.nan
        return function(*map(mp.re, arguments))

    return apply


MPMATH: Arithmetic = {
    **{name: getattr(mpmath, "fabs" if name == "abs" else name) for name in FUNCTIONS},
    **{name: getattr(mpmath, name) for name in ("asinh", "atanh", "log10", "erf")},
    "heaviside": _of_reals(lambda x: (1 + mp.sign(x)) / 2),
    "max": _of_reals(max),
    "min": _of_reals(min),
    "mod": _of_reals(mp.fmod),
    "number": mp.mpf,
    "pi": lambda: +mp.pi,
    "e": lambda: +mp.e,
}


def exact(number: Number) -> Number:
    """A `Constant` as it was written; any other number as it is."""
    if isinstance(number, Constant):
        return number.formula.evaluate(MPMATH, {})
    return mp.mpmathify(number)


def evaluate(function: Function, **variables: Number) -> Number:
    """A formula's value, which must be real and finite."""
    if not isinstance(function, Formula):
        raise InputError("mpmath needs a, g and the filter as formulas, not as Python callables.")
    try:
        value = function.evaluate(MPMATH, variables)
    except ZeroDivisionError:
        value = mp.nan
    if not (mp.isfinite(value) and mp.im(value) == 0):
        place = ", ".join(f"{name} = {mp.nstr(x, 6)}" for name, x in variables.items())
        raise ArithmeticError(f"{function.name} = {function} has no real value at {place}.")
    return mp.re(value)


def inner(v: Sequence[Number], w: Sequence[Number], s: Number = 0) -> Number:
    """⟨v, w⟩_s for the period 2π."""
    return mp.fsum(
        (2 if j else 1) * mp.mpf(1 + j * j) ** s * mp.re(mp.conj(v_j) * w_j)
        for j, (v_j, w_j) in enumerate(zip(v, w, strict=True))
    )


def norm(v: Sequence[Number], s: Number = 0) -> Number:
    return mp.sqrt(inner(v, v, s))


def minus(v: Sequence[Number], w: Sequence[Number]) -> Modes:
    return [v_j - w_j for v_j, w_j in zip(v, w, strict=True)]


def times(multiplier: Sequence[Number], v: Sequence[Number]) -> Modes:
    return [m_j * v_j for m_j, v_j in zip(multiplier, v, strict=True)]


def convolve(v: Sequence[Number], w: Sequence[Number]) -> Modes:
    """P^K(vw)."""
    modes = len(v) - 1
    # Negative indices wrap around to the conjugate modes.
    v, w = ([*x, *(mp.conj(x_j) for x_j in x[:0:-1])] for x in (v, w))
    return [
        mp.fdot((v[k], w[j - k]) for k in range(j - modes, modes + 1)) for j in range(modes + 1)
    ]


def values(v: Sequence[Number]) -> list[Number]:
    """v at its 2K + 1 grid points."""
    points = 2 * len(v) - 1
    roots = _roots_of_unity(points, mp.prec)
    return [
        2 * mp.re(mp.fdot((v_j, roots[j * n % points]) for j, v_j in enumerate(v))) - mp.re(v[0])
        for n in range(points)
    ]


def interpolate(samples: Sequence[Number], modes: int) -> Modes:
    """The discrete Fourier coefficients j = 0..K of equally spaced samples."""
    points = len(samples)
    roots = _roots_of_unity(points, mp.prec)
    return [
        mp.fdot((sample, roots[-j * n % points]) for n, sample in enumerate(samples)) / points
        for j in range(modes + 1)
    ]


@cache
def _roots_of_unity(points: int, bits: int) -> list[Number]:
    with mp.workprec(bits):
        return [mp.expjpi(mp.mpf(2 * n) / points) for n in range(points)]


class PreciseState(NamedTuple):
    u_hat: Modes
    ut_hat: Modes

    @classmethod
    def of(cls, u_hat: Iterable[Number], ut_hat: Iterable[Number]) -> "PreciseState":
        """From numbers of any kind; floats convert without rounding."""
        return cls([mp.mpc(x) for x in u_hat], [mp.mpc(x) for x in ut_hat])

    def minus(self, other: "PreciseState") -> "PreciseState":
        return PreciseState(minus(self.u_hat, other.u_hat), minus(self.ut_hat, other.ut_hat))

    def norm(self, s: Number = 1) -> Number:
        """The norm of H^(s+1) × H^s for the period 2π."""
        return mp.hypot(norm(self.u_hat, s + 1), norm(self.ut_hat, s))


class PreciseSystem:
    """The K-mode system u_tt = −Ω²u + κ P^K f^K(u)."""

    def __init__(self, equation: Equation, modes: int) -> None:
        self.equation, self.modes, self.kappa = equation, modes, exact(equation.kappa)
        k = [2 * mp.pi * j / exact(equation.length) for j in range(modes + 1)]
        self.dx, self.dxx = [1j * k_j for k_j in k], [-(k_j**2) for k_j in k]
        self.omega = [mp.sqrt(exact(equation.mass) + k_j**2) for k_j in k]

    def a_hat(self, u: Modes) -> Modes:
        samples = [evaluate(self.equation.a, u=x, kappa=self.kappa) for x in values(u)]
        return interpolate(samples, self.modes)

    def g_hat(self, u: Modes) -> Modes:
        pairs = zip(values(u), values(times(self.dx, u)), strict=True)
        samples = [evaluate(self.equation.g, u=x, ux=y, kappa=self.kappa) for x, y in pairs]
        return interpolate(samples, self.modes)

    def nonlinearity(self, u: Modes) -> Modes:
        """P^K f^K(u)."""
        product = convolve(self.a_hat(u), times(self.dxx, u))
        return [p + g for p, g in zip(product, self.g_hat(u), strict=True)]

    def acceleration(self, u: Modes) -> Modes:
        terms = zip(self.omega, u, self.nonlinearity(u), strict=True)
        return [self.kappa * f_j - omega**2 * u_j for omega, u_j, f_j in terms]


class PreciseScheme:
    """The fully discrete method in its one-step form."""

    def __init__(self, equation: Equation, filter: Filter, modes: int, step_size: Number) -> None:
        self.system, self.tau = PreciseSystem(equation, modes), exact(step_size)
        xi = [self.tau * omega for omega in self.system.omega]
        self.phi = [evaluate(filter.phi, xi=abs(x)) for x in xi]
        self.psi = [evaluate(filter.psi, xi=abs(x)) for x in xi]
        self.cos, self.sinc = [mp.cos(x) for x in xi], [mp.sinc(x) for x in xi]

    def force(self, u: Modes) -> Modes:
        """f̂^K(u)."""
        return times(self.psi, self.system.nonlinearity(times(self.phi, u)))

    def advance(self, state: PreciseState, steps: int) -> PreciseState:
        tau, kappa, omega = self.tau, self.system.kappa, self.system.omega
        cos, sinc, modes = self.cos, self.sinc, range(len(omega))
        (u, ut), f = state, self.force(state.u_hat)
        for _ in range(steps):
            u_new = [
                cos[j] * u[j] + tau * sinc[j] * ut[j] + tau**2 / 2 * sinc[j] * kappa * f[j]
                for j in modes
            ]
            f_new = self.force(u_new)
            ut = [
                -tau * omega[j] ** 2 * sinc[j] * u[j]
                + cos[j] * ut[j]
                + tau / 2 * kappa * (cos[j] * f[j] + f_new[j])
                for j in modes
            ]
            u, f = u_new, f_new
        return PreciseState(u, ut)
