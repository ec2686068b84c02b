"""The scheme in mpmath, at the working precision (`mpmath.workdps`).

It shares no numerics with the float path: direct sums in place of FFTs, a convolution in place of
the padded product, and the one-step form in place of the splitting.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count, islice
from typing import Any, NamedTuple

from qlwcore.errors import InputError
from qlwcore.formula import Constant, Formula
from qlwcore.formula.program import FUNCTIONS, Arithmetic
from qlwcore.methods.filters import Filter
from qlwcore.model.equation import Equation
from qlwcore.model.terms import Function, Term
from qlwcore.reference.context import mp, released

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


def _current(name: str) -> Callable[..., Number]:
    """The function of whichever context is in use when it is called."""
    return lambda *arguments: getattr(mp, name)(*arguments)


MPMATH: Arithmetic = {
    **{name: _current("fabs" if name == "abs" else name) for name in FUNCTIONS},
    **{name: _current(name) for name in ("asinh", "atanh", "log10", "erf")},
    "heaviside": _of_reals(lambda x: (1 + mp.sign(x)) / 2),
    "max": _of_reals(max),
    "min": _of_reals(min),
    "mod": _of_reals(_current("fmod")),
    "number": _current("mpf"),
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
        place = ", ".join(
            f"{name} = {mp.nstr(x, 6)}" for name, x in variables.items() if function.uses(name)
        )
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
    roots = _roots_of_unity(points, mp.prec, mp.mpf)
    return [
        2 * mp.re(mp.fdot((v_j, roots[j * n % points]) for j, v_j in enumerate(v))) - mp.re(v[0])
        for n in range(points)
    ]


def interpolate(samples: Sequence[Number], modes: int) -> Modes:
    """The discrete Fourier coefficients j = 0..K of equally spaced samples."""
    points = len(samples)
    roots = _roots_of_unity(points, mp.prec, mp.mpf)
    return [
        mp.fdot((sample, roots[-j * n % points]) for n, sample in enumerate(samples)) / points
        for j in range(modes + 1)
    ]


@lru_cache(maxsize=64)
def _roots_of_unity(points: int, bits: int, real: type) -> list[Number]:
    """The precision and the context's type of numbers keep the cache's entries apart."""
    return [mp.expjpi(real(2 * n) / points) for n in range(points)]


class PreciseState(NamedTuple):
    u_hat: Modes
    ut_hat: Modes

    @classmethod
    def of(cls, u_hat: Iterable[Number], ut_hat: Iterable[Number]) -> "PreciseState":
        """The state from numbers of any kind; floats convert without rounding."""
        return cls([mp.mpc(x) for x in u_hat], [mp.mpc(x) for x in ut_hat])

    def released(self) -> "PreciseState":
        """Moves the numbers from a context of their own to the surrounding one."""
        return PreciseState(*([released(x) for x in field] for field in self))

    def minus(self, other: "PreciseState") -> "PreciseState":
        return PreciseState(minus(self.u_hat, other.u_hat), minus(self.ut_hat, other.ut_hat))

    def norm(self, s: Number = 1) -> Number:
        """The norm of H^(s+1) × H^s for the period 2π."""
        return mp.hypot(norm(self.u_hat, s + 1), norm(self.ut_hat, s))


class PreciseSystem:
    """The K-mode system u_tt = −Ω²u + κ P^K f^K(u), in one dimension."""

    def __init__(self, equation: Equation, modes: int) -> None:
        if equation.dimensions > 1:
            raise InputError("The mpmath reference works in one dimension only.")
        self.equation, self.modes, self.kappa = equation, modes, exact(equation.kappa)
        length, speed, points = exact(equation.length), exact(equation.speed), 2 * modes + 1
        k = [2 * mp.pi * j / length for j in range(modes + 1)]
        self.dx, self.dxx = [1j * k_j for k_j in k], [-(k_j**2) for k_j in k]
        self.omega = [mp.sqrt(exact(equation.mass) + (speed * k_j) ** 2) for k_j in k]
        # Each point is moved by whole periods into the interval; one on its edge is inside.
        first = int(mp.ceil(points * exact(equation.origins[0]) / length - 1e-9))
        self.x = [(first + (n - first) % points) * length / points for n in range(points)]

    def a_hat(self, u: Modes, time: Number = 0) -> Modes:
        return self._interpolant(self.equation.a_terms[0], u, [], time)

    def g_hat(self, u: Modes, ut: Sequence[Number] = (), time: Number = 0) -> Modes:
        return self._interpolant(self.equation.g_term, u, ut, time)

    def principal_part(self, u: Modes, time: Number = 0) -> Modes:
        return convolve(self.a_hat(u, time), times(self.dxx, u))

    def nonlinearity(self, u: Modes, ut: Sequence[Number] = (), time: Number = 0) -> Modes:
        """P^K f^K(u)."""
        parts = zip(self.principal_part(u, time), self.g_hat(u, ut, time), strict=True)
        return [p + g for p, g in parts]

    def acceleration(self, u: Modes) -> Modes:
        terms = zip(self.omega, u, self.nonlinearity(u), strict=True)
        return [self.kappa * f_j - omega**2 * u_j for omega, u_j, f_j in terms]

    def _interpolant(self, term: Term, u: Modes, ut: Sequence[Number], time: Number) -> Modes:
        fields = {"u": u, "ux": times(self.dx, u), "ut": ut}
        known = {name: values(v) for name, v in fields.items() if name in term.variables}
        samples = [
            evaluate(
                term.function, **{k: v[n] for k, v in known.items()}, x=x, t=time, kappa=self.kappa
            )
            for n, x in enumerate(self.x)
        ]
        return interpolate(samples, self.modes)


class PreciseScheme:
    """The fully discrete method in its one-step form."""

    def __init__(self, equation: Equation, filter: Filter, modes: int, step_size: Number) -> None:
        self.system, self.tau = PreciseSystem(equation, modes), exact(step_size)
        xi = [self.tau * omega for omega in self.system.omega]
        self.phi = [evaluate(filter.phi, xi=abs(x)) for x in xi]
        self.psi = [evaluate(filter.psi, xi=abs(x)) for x in xi]
        self.cos, self.sinc = [mp.cos(x) for x in xi], [mp.sinc(x) for x in xi]

    def force(self, u: Modes, time: Number = 0) -> Modes:
        """f̂^K(u), without a g that uses u_t."""
        system, filtered = self.system, times(self.phi, u)
        if system.equation.uses("ut"):
            return times(self.psi, system.principal_part(filtered, time))
        return times(self.psi, system.nonlinearity(filtered, (), time))

    def advance(self, state: PreciseState, steps: int, time: Number = 0) -> PreciseState:
        return next(islice(self.path(state, time), steps - 1, None)) if steps else state

    def path(self, state: PreciseState, time: Number = 0) -> Iterator[PreciseState]:
        """The state after each step."""
        tau, kappa, omega = self.tau, self.system.kappa, self.system.omega
        cos, sinc, modes = self.cos, self.sinc, range(len(omega))
        (u, ut), force = state, self.force(state.u_hat, time)
        for n in count():
            f = self._with_drag(force, u, ut, time + n * tau)
            u, ut = (
                [
                    cos[j] * u[j] + tau * sinc[j] * ut[j] + tau**2 / 2 * sinc[j] * kappa * f[j]
                    for j in modes
                ],
                [
                    -tau * omega[j] ** 2 * sinc[j] * u[j]
                    + cos[j] * ut[j]
                    + tau / 2 * kappa * cos[j] * f[j]
                    for j in modes
                ],
            )
            force = self.force(u, time + (n + 1) * tau)
            f = self._with_drag(force, u, ut, time + (n + 1) * tau)
            ut = [ut[j] + tau / 2 * kappa * f[j] for j in modes]
            yield PreciseState(u, ut)

    def _with_drag(self, force: Modes, u: Modes, ut: Modes, time: Number) -> Modes:
        """Adds a g that uses u_t, at the u_t that is predicted for a quarter of a step later."""
        if not self.system.equation.uses("ut"):
            return force

        def whole(velocity: Modes) -> Modes:
            g = self.system.g_hat(times(self.phi, u), times(self.psi, velocity), time)
            return [f_j + g_j for f_j, g_j in zip(force, times(self.psi, g), strict=True)]

        quarter = self.tau / 4 * self.system.kappa
        return whole([v_j + quarter * f_j for v_j, f_j in zip(ut, whole(ut), strict=True)])
