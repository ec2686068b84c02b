"""Final states by other means than qlw's: nothing here imports it, or reads formulas through it."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import fft, special
from scipy.integrate import solve_ivp

Array = Any

_FUNCTIONS = {
    name: getattr(np, name) for name in ("sin", "cos", "exp", "tanh", "sqrt", "abs", "pi")
}
_FUNCTIONS |= {"max": np.maximum, "sech": lambda x: 1 / np.cosh(x), "erf": special.erf}
_FUNCTIONS["heaviside"] = lambda x: np.heaviside(x, 0.5)


class Modes(NamedTuple):
    """Coefficients at the rows of `j`, whose last entries are not negative."""

    j: Array
    u: Array
    ut: Array

    @classmethod
    def of(cls, u_hat: Array, ut_hat: Array) -> "Modes":
        """From the layout of a real FFT."""
        axes = [np.rint(fft.fftfreq(n) * n) for n in u_hat.shape[:-1]] + [range(u_hat.shape[-1])]
        j = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).astype(int)
        return cls(j.reshape(-1, u_hat.ndim), u_hat.ravel(), ut_hat.ravel())

    @classmethod
    def sampled(cls, u: Array, ut: Array) -> "Modes":
        return cls.of(fft.rfftn(u, norm="forward"), fft.rfftn(ut, norm="forward"))

    def along(self, direction: tuple[int, ...]) -> "Modes":
        """U(direction · x), from U on a line."""
        j, u, ut = self.j * direction, self.u, self.ut
        if direction[-1]:
            return Modes(j, u, ut)
        return Modes(np.r_[j, -j[1:]], np.r_[u, u[1:].conj()], np.r_[ut, ut[1:].conj()])

    def __sub__(self, other: "Modes") -> "Modes":
        j = np.r_[self.j, other.j]
        keys = j @ (2**20) ** np.arange(j.shape[1])
        _, first, rows = np.unique(keys, return_index=True, return_inverse=True)
        gap = np.zeros((len(first), 2), complex)
        np.add.at(gap, rows, np.c_[np.r_[self.u, -other.u], np.r_[self.ut, -other.ut]])
        return Modes(j[first], *gap.T)

    def norm(self, length: float) -> float:
        """In H² × H¹, on a cube of this side."""
        weight = np.sqrt(1 + ((2 * np.pi / length * self.j) ** 2).sum(axis=1))
        sizes = np.hypot(weight * abs(self.u), abs(self.ut)) * weight
        sizes *= np.where(self.j[:, -1], np.sqrt(2), 1)
        return float(sizes.max() * np.linalg.norm(sizes / (sizes.max() or 1)))


def function(text: str) -> Callable[..., Array]:
    """Of one of the generator's own formulas."""
    code = compile(text.replace("^", "**"), "formula", "eval")
    return lambda **variables: eval(code, _FUNCTIONS, variables)


def nodes(points: int, dimensions: int, length: float = 2 * np.pi) -> dict[str, Array]:
    return dict(
        zip("xyz", np.ix_(*[np.arange(points) * length / points] * dimensions), strict=False)
    )


def integrate(
    slope: Callable[..., Array], start: Array, times: list[float], rtol: float, **options: float
) -> Array:
    """DOP853 in pieces, so that it cannot step over what happens at the `times`."""
    options = {"rtol": rtol, "atol": rtol, **options}
    for span in pairwise(times):
        start = solve_ivp(slope, span, start, "DOP853", span[1:], **options).y
        if not np.size(start):
            raise ArithmeticError("The solution ends.")
        start = start[:, -1]
    return start


def on_a_grid(
    texts: dict[str, str],
    mass: float,
    times: list[float],
    shape: tuple[int, ...],
    rtol: float,
    size: float,
) -> Modes:
    """The method of lines on the period 2π. `texts` has a, g, u and ut; `size` is the data's."""
    a, g, u, ut = (function(texts.get(name, "0")) for name in ("a", "g", "u", "ut"))
    place, zeros = nodes(shape[0], len(shape)), np.zeros(shape)
    k = Modes.sampled(zeros, zeros).j.T.reshape(len(shape), *fft.rfftn(zeros).shape)
    symbols = np.array([-(k**2).sum(axis=0), 1j * k[0]])

    def slope(t: float, y: Array) -> Array:
        u, ut = y.reshape(2, *shape)
        if len(shape) == 1:
            laplacian, ux = np.fft.irfft(symbols * np.fft.rfft(u), shape[0])
        else:
            laplacian, ux = fft.irfftn(symbols * fft.rfftn(u), shape)
        at = {"u": u, "ut": ut, "ux": ux, "t": t, **place}
        return np.concatenate([ut, (1 + a(**at)) * laplacian - mass * u + g(**at)], axis=None)

    start = np.concatenate([zeros + u(**place), zeros + ut(**place)], axis=None)
    # Near the limit of stability, the highest modes would fill with noise.
    last = integrate(slope, start, times, rtol, atol=rtol * size, max_step=3 / sum(shape))
    return Modes.sampled(*last.reshape(2, *shape))


def floquet(
    coefficients: Callable[[float], Array], period: float, end: float, rtol: float
) -> Array:
    """The flow of v″ = −p(t) v − q(t) v′ for many periodic (p, q) at once, as 2 × 2 matrices."""
    count = len(coefficients(0)[0])

    def slope(t: float, y: Array) -> Array:
        (p, q), (v, vt) = coefficients(t), y.reshape(2, 2, count)
        return np.concatenate([vt, -p * v - q * vt], axis=None)

    def flow(time: float) -> Array:
        found = integrate(slope, np.repeat(np.eye(2), count), [0, time], rtol)
        return found.reshape(2, 2, count).transpose(2, 0, 1)

    periods, rest = divmod(end, period)
    return flow(rest) @ np.linalg.matrix_power(flow(period), int(periods))


def simple_wave(height: float, power: float, time: float, points: int) -> Modes:
    """u = height · sin(x − c(u) t) with c = (1 + u)^−power, by bisection along characteristics."""
    x = nodes(points, 1)["x"]
    low, high = np.full(points, -height), np.full(points, height)
    for _ in range(60):
        u = (low + high) / 2
        is_above = u > height * np.sin(x - time * (1 + u) ** -power)
        low, high = np.where(is_above, low, u), np.where(is_above, u, high)
    c = (1 + u) ** -power
    slope = height * np.cos(x - c * time)
    return Modes.sampled(u, -c * slope / (1 - slope * time * power * c / (1 + u)))
