"""Problems on which an unchecked run looks sound while its u is wrong, each with its solution."""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator
from scipy import special

from benchmarks.hard import references
from benchmarks.hard.draws import (
    TWO_PI,
    Draw,
    Reference,
    Units,
    between,
    by_lines,
    oblique,
    on_a_line,
    pick,
    plane,
)
from benchmarks.hard.kinds import barrier, gas
from benchmarks.hard.references import Array, Modes


def _exactly(j: Array, state: Callable[[float], Array]) -> Reference:
    """From a closed form on a line. Its check shows what the rounding of the time does."""

    def reference(level: int, times: Array) -> Iterator[Modes]:
        return (Modes(j[:, None], *state(t * (1 + 4e-16 * (1 - level)))) for t in times)

    return reference


def _linear(j: Array, stiffness: Array, damping: float, u: Array, ut: Array = 0) -> Reference:
    return _exactly(j, lambda t: references.oscillators(stiffness, damping, u, ut, t))


def _truncated(reference: Reference) -> Reference:
    """For a series that converges slowly. Its check has a quarter of the terms."""

    def truncated(level: int, times: Array) -> Iterator[Modes]:
        for state in reference(level, times):
            yield Modes(*(part[: len(part) // (4, 1)[level]] for part in state))

    return truncated


def westervelt(random: Generator, dimensions: int) -> Draw:
    """Ultrasound in water, in SI units. It is a simple wave, and a run's mean drifts."""
    c, length, height = 1500, between(random, 3e-4, 3e-3), between(random, 1e6, 1e7)
    k, share = 3.5 / (1000 * c**2), random.uniform(0.1, (0.85, 0.5, 0.3)[dimensions - 1])
    q = TWO_PI / length
    texts = {
        "a": f"2*{c}^2*{k}*u/(1 - 2*{k}*u)",
        "g": f"2*{k}*ut^2/(1 - 2*{k}*u)",
        "u": f"{height}*sin(2*pi*x/{length})",
        "ut": f"-{height * c * q}*cos(2*pi*x/{length})"
        f"/sqrt(1 - 2*{k}*{height}*sin(2*pi*x/{length}))",
    }

    def reference(level: int, times: Array) -> Iterator[Modes]:
        points = 2 ** (8 + level + 2 * (share > 0.6))
        for t in times:
            j, u, ut = references.simple_wave(height, -2 * k, 1 / 2, c * q * t, points)
            yield Modes(j, u, c * q * ut)

    end = float(f"{share / (c * q * k * height):.3g}")
    draw = plane(dimensions, texts, 0, end, reference, length)
    return draw._replace(equation=draw.equation | {"speed": c}, loosest=2, tightest=5)


def blow_up(random: Generator, dimensions: int) -> Draw:
    """u_tt = u_xx + u^p, up to its blow-up or through it.

    The flat solutions A/(T − t)^m with T = `earliest` and T = `latest` enclose it.
    """
    p, latest = pick(random, 2, 3, 3, 5), between(random, 0.3, 3)
    m, ripple = 2 / (p - 1), pick(random, 0, between(random, 0.003, 0.2))
    height, earliest = (m * (m + 1)) ** (m / 2) / latest**m, latest / (1 + ripple) ** (1 / m)
    texts = {"g": f"u^{p}", "u": f"{height}*(1 + {ripple}*cos(x/2)^2)" if ripple else f"{height}"}
    texts["ut"] = f"{m * height / latest}"
    goes_through = random.random() < 0.5
    if goes_through:
        end = round(latest * (1 + between(random, 0.003, 0.5)), 4)
    else:
        end = round(earliest * (1 - between(random, 0.01, 0.5)), 4)
    return on_a_line(random, dimensions, texts, 0, [end], 64 if ripple else 1)._replace(
        lifespan=earliest if goes_through else math.inf, pace=abs(earliest - end)
    )


def thin_wall(random: Generator, dimensions: int) -> Draw:
    """A pulse meets a layer that may lie between the nodes."""
    length, wall = 40, round(random.uniform(19, 21), 3)
    width, strength, start = between(random, 0.003, 0.1), between(random, 0.5, 20), 10
    texts = {
        "g": f"-{strength}/(sqrt(pi)*{width})*u*exp(-((x - {wall})/{width})^2)",
        "u": f"exp(-(x - {start})^2)",
        "ut": f"2*(x - {start})*exp(-(x - {start})^2)",
    }

    def reference(level: int, times: Array) -> Iterator[Modes]:
        return references.scattered_pulse(strength, width, wall, start, length, times, level)

    draw = plane(dimensions, texts, 0, between(random, 12, 22), reference, length)
    return draw._replace(loosest=2, tightest=4)


def brief_source(random: Generator, dimensions: int) -> Draw:
    """A blow that may fall between two steps, beside a wave. Duhamel's formula."""
    end, impulse, wave = between(random, 1, 10), between(random, 1e-3, 3), pick(random, 0, 1, 1)
    at, brief = round(end * random.uniform(0.1, 0.9), 4), between(random, 1e-5 * end, 3e-3 * end)
    sharp, j = between(random, 0.3, 5), np.arange(40)
    omega, profile = np.sqrt(1 + j**2), impulse * special.ive(j, sharp)

    def state(t: float) -> Array:
        unit = references.gaussian_transform(omega * brief, (t - at) / brief)
        kicked = profile * np.exp(1j * omega * (t - at)) * unit
        u, ut = references.oscillators(omega**2, 0, wave / 2 * (j == 1), 0, t)
        return u + kicked.imag / omega, ut + kicked.real

    g = f"{impulse}/{brief}*exp(-((t - {at})/{brief})^2)*exp({sharp}*(cos(x) - 1))"
    texts = {"g": g, "u": f"{wave}*cos(x)"}
    draw = oblique(random, dimensions, texts, 1, end, _exactly(j, state))
    return draw._replace(tightest=7, pace=10 * brief)


def shock(random: Generator, dimensions: int) -> Draw:
    """A simple wave of a gas, beyond its breaking."""
    height, power = between(random, 0.05, 0.3), pick(random, 1, 1.2, 1.5)
    draw = gas(random, dimensions, height, power, 1 + between(random, 0.05, 1.5))
    return draw._replace(loosest=2)


def stiff_damping(random: Generator, dimensions: int) -> Draw:
    """Friction so strong that the wave creeps."""
    damping, k, mass = between(random, 20, 3000), random.integers(2, 6), pick(random, 0, 0, 1)
    end, second = between(random, 0.5, damping / 30), pick(random, 0, 0.3)
    texts = {"g": f"-{damping}*ut", "u": f"cos(x) + {second}*cos({k}*x)"}
    j = np.array([0, 1, k])
    reference = _linear(j, mass + j**2, damping, np.array([0, 1, second]) / 2)
    draw = oblique(random, dimensions, texts, mass, end, reference)
    return draw._replace(tightest=6, pace=3 / damping)


def decay(random: Generator, dimensions: int) -> Draw:
    """A wave that dies away, so that only the saves show its error."""
    damping, mass = between(random, 0.2, 2), pick(random, 0, 1)
    k, end = random.integers(3, (17, 9, 5)[dimensions - 1]), between(random, 8, 50) / damping
    j = np.array([0, k])
    reference = _linear(j, mass + j**2, damping, np.array([0, -0.5j]))
    texts = {"g": f"-{damping}*ut", "u": f"sin({k}*x)"}
    draw = oblique(random, dimensions, texts, mass, round(end, 2), reference)
    return draw._replace(tightest=5, needs_saves=True, peaks=(math.pi / k,))


def drift(random: Generator, dimensions: int) -> Draw:
    """A small wave beside a mean that runs away."""
    a, height = pick(random, 1, -1) * between(random, 0.05, 0.8), between(random, 1e-3, 1)
    k, speed = random.integers(2, (13, 9, 5)[dimensions - 1]), between(random, 1, 1000)
    j = np.array([0, k])
    reference = _linear(j, (1 + a) * j**2, 0, np.array([0, -0.5j * height]), np.array([speed, 0]))
    texts = {"a": f"{a}", "u": f"{height}*sin({k}*x)", "ut": f"{speed}"}
    draw = oblique(random, dimensions, texts, 0, between(random, 1, 10), reference)
    return draw._replace(tightest=6)


def faint_resonance(random: Generator, dimensions: int) -> Draw:
    """A weak source that travels with a mode far above those of the data."""
    k = int(between(random, 50, (5000, 1000, 300)[dimensions - 1]))
    height, omega = between(random, 0.01 / k, 100 / k), math.sqrt(k * k + 1)

    def state(t: float) -> Array:
        turn, slow = np.exp(-1j * omega * t), math.sqrt(2)
        u = 1j * height / (4 * omega) * (t * turn + turn.imag / omega)
        ut = height / 4 * (t * turn - turn.imag / omega)
        return np.array([[0, -0.5j * np.cos(slow * t), u], [0, 0.5j * slow * np.sin(slow * t), ut]])

    texts = {"g": f"{height}*cos({k}*x - sqrt({k * k + 1})*t)", "u": "sin(x)"}
    draw = plane(dimensions, texts, 1, between(random, 1, 3), _exactly(np.array([0, 1, k]), state))
    return draw._replace(tightest=5)


def narrow_pulse(random: Generator, dimensions: int) -> Draw:
    """A long wave, and on it a pulse that may lie between the points where data are sampled."""
    length, height, end = pick(random, 100, 1000), between(random, 0.03, 3), between(random, 1, 30)
    narrowest = (1e-5, 1e-4, 3e-4)[dimensions - 1] * length
    width, place = between(random, narrowest, 100 * narrowest), random.uniform(0.3, 0.7) * length
    place, j = round(place, 2), np.arange(int(1.8 * length / width))
    k = TWO_PI / length * j
    pulse = math.sqrt(math.pi) * width / length * np.exp(-((k * width / 2) ** 2) - 1j * k * place)
    u = height * pulse - 0.5j * (j == 1)
    reference = _exactly(j, lambda t: (u * np.cos(k * t), -k * u * np.sin(k * t)))
    texts = {"u": f"sin(2*pi*x/{length}) + {height}*exp(-((x - {place})/{width})^2)"}
    return plane(dimensions, texts, 0, end, reference, length)._replace(tightest=5)


def offset(random: Generator, dimensions: int) -> Draw:
    """A wave in a gas, or a flat solution at a barrier, with a large constant added to u."""
    if random.random() < 0.25:
        draw = barrier(random, dimensions)
    else:
        share = random.uniform(0.3, (0.85, 0.6, 0.5)[dimensions - 1])
        draw = gas(random, dimensions, between(random, 0.05, 0.3), 1.2, share)
    return Units(offset=between(random, 10, 1e6)).of_draw(draw)._replace(tightest=5)


def rough_source(random: Generator, _: int) -> Draw:
    """A steady force with jumps, on a line."""
    k, mass, height = random.integers(1, 4), pick(random, 0, 1), between(random, 0.1, 10)
    wave, n = pick(random, 0, 1), np.arange(1, 2**17, 2)
    j = k * n
    rest = -2j * height / (math.pi * n * (mass + j**2))
    swing = -0.5j * wave * (n == 1) - rest
    omega = np.sqrt(mass + j**2)

    def state(t: float) -> Array:
        return rest + swing * np.cos(omega * t), -omega * swing * np.sin(omega * t)

    texts = {"g": f"{height}*sign(sin({k}*x))", "u": f"{wave}*sin({k}*x)"}
    draw = plane(1, texts, mass, between(random, 0.5, 5), _truncated(_exactly(j, state)))
    return draw._replace(loosest=1, tightest=2, is_smooth=False)


def kink(random: Generator, _: int) -> Draw:
    """A plucked string, with or without friction. Its norm in H² × H¹ is infinite."""
    mass, damping = pick(random, 0, 0, 1), pick(random, 0, between(random, 0.05, 1))
    place, j = round(random.uniform(0, TWO_PI), 2), np.arange(2**15)
    triangle = np.where(j, 2 * (j % 2) / (math.pi * np.maximum(j, 1) ** 2), math.pi / 2)
    arch = 2 / (math.pi * (1 - 4 * j**2)) * np.exp(-1j * j * place)
    text, u = pick(random, ("abs(x - pi)", triangle), (f"abs(sin((x - {place})/2))", arch))
    texts = {"u": text, "g": f"-{damping}*ut" if damping else "0"}
    reference = _truncated(_linear(j, mass + j**2, damping, u))
    draw = plane(1, texts, mass, between(random, 0.5, 10), reference)
    return draw._replace(loosest=2, tightest=3, is_smooth=False)


def tsunami(random: Generator, dimensions: int) -> Draw:
    """A long wave crosses a shoal, in metres and seconds."""
    depth, shoal = between(random, 0.3, 0.88), between(random, 0.3, 0.4)
    pulse, end = between(random, 0.18, 0.3), between(random, 2, 4)
    bed = f"{depth}*exp(-((x - 3.7)/{shoal})^2)"
    texts = {"a": f"-{bed}", "g": f"2*(x - 3.7)/{shoal}^2*{bed}*ux"}
    texts["u"] = f"exp(-((x - 1.9)/{pulse})^2)"
    reference = by_lines(texts, 0, [], int(30 / (pulse * math.sqrt(1 - depth))))
    metres, speed = between(random, 3e4, 1e6), between(random, 50, 250)
    units = Units(between(random, 0.1, 10), metres, metres / speed)
    return units.of_draw(plane(dimensions, texts, 0, end, reference))._replace(tightest=7)


TRAPS = (
    westervelt,
    blow_up,
    thin_wall,
    brief_source,
    shock,
    stiff_damping,
    decay,
    drift,
    faint_resonance,
    narrow_pulse,
    offset,
    rough_source,
    kink,
    tsunami,
)
