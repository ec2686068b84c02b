"""Solutions by other means than qlw's: nothing here imports it, or reads formulas through it."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from scipy import fft, special
from scipy.integrate import solve_ivp

Array = Any

_FUNCTIONS = {
    name: getattr(np, name) for name in ("sin", "cos", "exp", "tanh", "sqrt", "abs", "sign", "pi")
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

    def raised(self, constant: float) -> "Modes":
        return self - Modes(0 * self.j[:1], np.array([-constant]), np.zeros(1))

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
    slope: Callable[..., Array],
    start: Array,
    breaks: list[float],
    times: Array,
    rtol: float,
    **options: float,
) -> Array:
    """A row for each of the rising `times`. DOP853 starts anew at the `breaks`, to see them."""
    options = {"rtol": rtol, "atol": rtol, **options}
    rows = [start] * np.count_nonzero(times == 0)
    for low, high in pairwise([0, *(t for t in breaks if 0 < t < times[-1]), times[-1]]):
        inside = times[(low < times) & (times <= high)]
        outputs = np.unique([*inside, high])
        found = solve_ivp(slope, (low, high), start, "DOP853", outputs, **options)
        if not found.success:
            raise ArithmeticError("The solution ends.")
        rows += list(found.y.T[np.searchsorted(outputs, inside)])
        start = found.y[:, -1]
    return np.array(rows)


def on_a_grid(
    texts: dict[str, str],
    mass: float,
    breaks: list[float],
    times: Array,
    shape: tuple[int, ...],
    rtol: float,
    size: float,
) -> Iterator[Modes]:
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
    rows = integrate(slope, start, breaks, times, rtol, atol=rtol * size, max_step=3 / sum(shape))
    return (Modes.sampled(*row.reshape(2, *shape)) for row in rows)


def floquet(
    coefficients: Callable[[float], Array], period: float, times: Array, rtol: float
) -> Iterator[Array]:
    """The flows of v″ = −p(t) v − q(t) v′ for many periodic (p, q) at once, as 2 × 2 matrices."""
    count = len(coefficients(0)[0])

    def slope(t: float, y: Array) -> Array:
        (p, q), (v, vt) = coefficients(t), y.reshape(2, 2, count)
        return np.concatenate([vt, -p * v - q * vt], axis=None)

    periods, rests = np.divmod(times, period)
    outputs = np.unique([*rests, period])
    flows = integrate(slope, np.repeat(np.eye(2), count), [], outputs, rtol)
    flows = flows.reshape(-1, 2, 2, count).transpose(0, 3, 1, 2)
    for whole, row in zip(periods, np.searchsorted(outputs, rests), strict=True):
        yield flows[row] @ np.linalg.matrix_power(flows[-1], int(whole))


def oscillators(stiffness: Array, damping: float, v: Array, vt: Array, t: float) -> Array:
    """(v, v′) at the time t, for v″ + damping · v′ + stiffness · v = 0."""
    root = np.sqrt(damping**2 / 4 - stiffness + 0j)
    fast = -damping / 2 - root
    # From the product of the two rates, since their difference would cancel.
    slow = stiffness / np.where(fast, fast, 1)
    spread = np.where(root, -np.expm1(-2 * root * t) / np.where(root, 2 * root, 1), t)
    decay = np.exp(slow * t)
    response, rest = (decay * spread).real, (decay * (1 - slow * spread)).real
    return rest * v + response * vt, (rest - damping * response) * vt - stiffness * response * v


def gaussian_transform(omega: Array, upto: float) -> Array:
    """∫ exp(−s² − iωs) ds from −∞, by Faddeeva's function."""
    side = 1 if upto > 0 else -1
    tail = np.exp(-(upto**2) - 1j * omega * upto) * special.wofz(side * (1j * upto - omega / 2))
    return np.sqrt(np.pi) * (np.exp(-(omega**2) / 4) - tail / 2 if upto > 0 else tail / 2)


def polynomial_transform(polynomial: Polynomial, omega: Array, upto: float) -> Array:
    """∫ polynomial(s) exp(−iωs) ds over the part of [−1, 1] below `upto`, by Legendre's series."""
    if upto <= -1:
        return 0j * omega
    half = (min(upto, 1) + 1) / 2
    series = polynomial.convert(kind=Legendre, domain=[-1, 2 * half - 1]).coef
    total = sum(
        c * (-1j) ** n * special.spherical_jn(n, omega * half) for n, c in enumerate(series)
    )
    return 2 * half * np.exp(-1j * omega * (half - 1)) * total


def simple_wave(height: float, scale: float, power: float, time: float, points: int) -> Modes:
    """u = height · sin(x − c(u) t) with c = (1 + scale · u)^−power, along characteristics."""
    x = nodes(points, 1)["x"]
    u, width = np.zeros(points), height
    for _ in range(20):
        width /= 2
        u -= np.copysign(width, u - height * np.sin(x - time * (1 + scale * u) ** -power))
    # Newton's method finishes what bisection began.
    for _ in range(4):
        c = (1 + scale * u) ** -power
        slope = height * np.cos(x - c * time)
        squeeze = 1 - slope * time * power * scale * c / (1 + scale * u)
        u -= (u - height * np.sin(x - c * time)) / squeeze
    return Modes.sampled(u, -c * slope / squeeze)


def scattered_pulse(
    strength: float,
    width: float,
    wall: float,
    start: float,
    length: float,
    times: Array,
    level: int,
) -> Iterator[Modes]:
    """exp(−(x − start − t)²) meets a Gaussian potential whose integral is `strength`.

    It is a sum of the whole line's scattering states, and holds until a wave leaves [0, length).
    """
    points = fft.next_fast_len(int((3.2, 4)[level] * length / width), real=True)
    # The sum repeats in time, so its period must outlast the wall's ringing, exp(−strength·t/2).
    boxes = int(3 + level + 64 / (strength * length))
    dk = 2 * np.pi / (boxes * length)
    k = dk * np.arange(1, 13 / dk)
    x, reach = nodes(points, 1, length)["x"], 6.5 * width
    inside = abs(x - wall) < reach

    def slope(depth: float, y: Array) -> Array:
        potential = strength / (np.sqrt(np.pi) * width) * np.exp(-(((reach - depth) / width) ** 2))
        psi, backwards = y.reshape(2, -1)
        return np.r_[backwards, (potential - k**2) * psi]

    # Backwards through the wall, from the wave exp(ikx) that leaves it.
    leaving = np.exp(1j * k * (wall + reach))
    depths = np.r_[wall + reach - x[inside][::-1], 2 * reach]
    first, rtol = np.r_[leaving, -1j * k * leaving], (1e-12, 1e-13)[level]
    rows = integrate(slope, first, [], depths, rtol, max_step=width / 4).reshape(-1, 2, len(k))
    (psi, backwards), phase = rows[-1], np.exp(1j * k * (wall - reach))
    coming, going = (psi + 1j * backwards / k) / 2 / phase, (psi - 1j * backwards / k) / 2 * phase
    weights = dk / (2 * np.sqrt(np.pi)) * np.exp(-(k**2) / 4 - 1j * k * start) / coming

    def field(c: Array) -> Array:
        sides = np.pad([c * coming + (c * going).conj(), c], [(0, 0), (1, 0)])
        left, right = fft.irfft(sides, boxes * points, norm="forward")[:, :points]
        values = np.where(x < wall, left, right)
        values[inside] = 2 * (rows[-2::-1, 0] @ c).real
        return values

    for t in times:
        c = weights * np.exp(-1j * k * t)
        yield Modes.sampled(field(c), field(-1j * k * c))
