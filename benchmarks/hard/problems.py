"""The generator. Each kind draws a problem, and says how to find its final state without qlw."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft, linalg, special

from benchmarks.hard import references
from benchmarks.hard.references import Modes, function, nodes
from qlwcore import Equation, InitialData, Problem

TWO_PI = 2 * math.pi


class Draw(NamedTuple):
    """`reference(0)` is a check on `reference(1)`: coarser, and with round-off in its data."""

    equation: dict[str, Any]
    data: dict[str, Any]
    end: float
    reference: Callable[[int], Modes]
    tightest: int = 9
    """The least tolerance that is asked for, in digits."""


class Hard(NamedTuple):
    kind: str
    problem: Problem
    reference: Callable[[int], Modes]


def hard_problem(seed: int) -> Hard:
    random = np.random.default_rng(seed)
    kind = KINDS[seed % len(KINDS)]
    dimensions = int(random.choice([1, 2, 3], p=[0.6, 0.28, 0.12]))
    draw = kind(random, dimensions)
    equation = Equation(**draw.equation)
    digits = random.integers(3, 1 + min(draw.tightest, (9, 6, 4)[equation.dimensions - 1]))
    given = [{}, {"method": "trigonometric"}, {"method": "blanes-moan"}]
    options = given[random.choice(3, p=[0.84, 0.08, 0.08]) if digits < 7 else 0]
    data = InitialData(**draw.data)
    problem = Problem(equation, data, end=draw.end, tolerance=f"1e-{digits}", **options)
    return Hard(kind.__name__, problem, draw.reference)


def between(random: Generator, low: float, high: float) -> float:
    """Log-uniform, with three digits."""
    return float(f"{low * (high / low) ** random.random():.3g}")


def pick(random: Generator, *choices: Any) -> Any:
    return choices[random.integers(len(choices))]


def source(random: Generator, dimensions: int) -> Draw:
    """Localised or compact in space, and brief or lasting, beside a wave. Duhamel's formula."""
    length, end, mass = pick(random, 6, 10, 20), between(random, 1, 8), pick(random, 0, 1)
    width = round(length * between(random, (0.002, 0.015, 0.05)[dimensions - 1], 0.075), 3)
    centre = np.round(length * random.uniform(0.45, 0.55, dimensions), 2)
    r2 = " + ".join(f"({x} - {at})^2" for x, at in zip("xyz", centre, strict=False))
    shapes = [
        (f"exp(-({r2})/{width}^2)", 9),
        (f"max(0, 1 - ({r2})/(5*{width})^2)^{pick(random, 6, 8)}", 6),
        (f"exp(-1/max(1e-300, 1 - ({r2})/(6*{width})^2))", 6 if dimensions == 1 else 3),
        (f"exp(-({r2})/{width}^2)*cos({pick(random, 1, 3)}*x/{width})", 9),
    ]
    shape, tightest = pick(random, *shapes[: 2 if dimensions == 3 else 4])
    at, brief = (
        round(end * random.uniform(0.3, 0.7), 3),
        end * between(random, 1e-3 * 4 ** (dimensions - 1), 0.04),
    )
    nu = between(random, 1, 20)

    def window(omega: Any, half: float, middle: float) -> Any:
        return 2 * half * np.sinc(omega * half / np.pi) * np.exp(-1j * omega * middle)

    def gaussian(omega: Any) -> Any:
        return math.sqrt(math.pi) * brief * np.exp(-((omega * brief / 2) ** 2) - 1j * omega * at)

    def compact(omega: Any) -> Any:
        z = omega * brief
        return 768 * brief * special.spherical_jn(4, z) / z**4 * np.exp(-1j * omega * at)

    def lasting(omega: Any) -> Any:
        return window(omega, end / 2, end / 2)

    # With ∫ exp(−iωt) s(t) dt.
    signals = [
        (f"exp(-((t - {at})/{brief})^2)", gaussian),
        (f"max(0, 1 - ((t - {at})/{brief})^2)^4", compact),
        ("1", lasting),
        (f"cos({nu}*t)", lambda omega: (lasting(omega - nu) + lasting(omega + nu)) / 2),
        (f"heaviside({brief} - abs(t - {at}))", lambda omega: window(omega, brief, at)),
    ]
    signal, transform = pick(random, *signals[: 5 if dimensions == 1 else 4])
    height, wave = between(random, 0.01, 30), pick(random, 0, 1, 1)

    def reference(level: int) -> Modes:
        points = ((12288, 16384), (384, 512), (64, 80))[dimensions - 1][level]
        profile = fft.rfftn(function(shape)(**nodes(points, dimensions, length)), norm="forward")
        j, profile, _ = Modes.of(profile, profile)
        squares, rows = np.unique((j**2).sum(axis=1), return_inverse=True)
        # A mode at rest is the limit of slow ones.
        omega = np.sqrt(np.maximum(mass + squares * (TWO_PI / length) ** 2, 1e-12 / (1 + level)))
        kicked = (height * np.exp(1j * omega * end) * transform(omega))[rows]
        omega, data = omega[rows], wave / 2 * ((abs(j[:, 0]) == 1) & ~j[:, 1:].any(axis=1))
        u = profile * kicked.imag / omega + data * np.cos(omega * end)
        return Modes(j, u, profile * kicked.real - data * omega * np.sin(omega * end))

    equation = {"g": f"{height}*{signal}*{shape}", "mass": mass, "length": [length] * dimensions}
    tightest = min(tightest, 4) if "heaviside" in signal else tightest
    return Draw(equation, {"u": f"{wave}*cos(2*pi*x/{length})"}, end, reference, tightest)


def resonance(random: Generator, dimensions: int) -> Draw:
    """A modulated speed, mass or damping, and a faint mode in a resonance. Floquet's theory."""
    top, mass = (30, 9, 4)[dimensions - 1], pick(random, 0, 1)
    j = np.r_[random.integers(0, top, dimensions - 1), random.integers(top // 3 + 1, top + 1)]
    omega, tongue = math.sqrt(mass + j @ j), pick(random, 1, 1, 1, 2)
    depth, where = (
        between(random, 0.1 * tongue**2, 0.5),
        pick(random, "a", "u", *["ut"][: 2 - tongue]),
    )
    nu = round(2 * omega / tongue * (1 - (tongue - 1) * depth**2 / 12), 3)
    rate = omega * (depth / 4 if tongue == 1 else depth**2 / 16)
    seed = between(random, 1e-11, 1e-5)
    end = round(math.log(between(random, 1e-4, 1) / seed) / rate, 2)
    strength = round(depth * {"a": 1, "u": omega**2, "ut": omega}[where], 3)
    # exp(cos) has faint modes of its own.
    is_smooth = dimensions == 1 and 6 < j[0] < 15 and random.random() < 0.7
    phase = " + ".join(f"{n}*{x}" for n, x in zip(j, "xyz", strict=False))
    u = "exp(cos(x))" if is_smooth else f"cos(x) + {seed}*cos({phase})"

    def reference(level: int) -> Modes:
        zeros = np.zeros((int(2.4 * omega) * 2 + 21,) * dimensions)
        modes = Modes.sampled(zeros, zeros).j
        if is_smooth:
            data = special.iv(modes[:, 0], 1.0)
        else:
            is_first = (abs(modes[:, 0]) == 1) & ~modes[:, 1:].any(axis=1)
            data = is_first / 2 + seed / 2 * (modes == j).all(axis=1)
        squares, rows = np.unique((modes**2).sum(axis=1), return_inverse=True)

        def coefficients(t: float) -> Any:
            s = {name: strength * math.cos(nu * t) * (name == where) for name in ("a", "u", "ut")}
            return mass + squares * (1 + s["a"]) - s["u"], -s["ut"]

        flow = references.floquet(coefficients, TWO_PI / nu, end, (1e-12, 1e-13)[level])[rows]
        return Modes(modes, *(flow[:, :, 0].T * (data + 1e-16 * (1 - level))))

    term = (
        {"a": f"{strength}*cos({nu}*t)"}
        if where == "a"
        else {"g": f"{strength}*cos({nu}*t)*{where}"}
    )
    return Draw(term | {"mass": mass, "length": ["2*pi"] * dimensions}, {"u": u}, end, reference, 6)


def barrier(random: Generator, dimensions: int) -> Draw:
    """A flat solution meets a narrow feature of g in u or u_t. That is an ODE."""
    place, speed = between(random, 2, 50), between(random, 0.3, 3)
    width, end = (
        round(place * between(random, 2e-3, 0.05), 4),
        round(place / speed * between(random, 1.5, 10), 2),
    )
    height, name = (
        f"{speed**2 / width * between(random, 1e-3, 3):.3g}",
        pick(random, "u", "u", "ut"),
    )
    s = f"(({name} - {place})/{width})"
    bump = pick(random, f"exp(-{s}^2)", f"sech({s})^2", f"max(0, 1 - {s}^2)^6", f"1/(1 + {s}^4)")
    # A steady pull carries u_t through a band of friction.
    g = f"-{height}*{bump}" if name == "u" else f"{speed}*(1 - {between(random, 0.05, 0.9)}*{bump})"
    force, ut = function(g), speed * (name == "u")

    def reference(level: int) -> Modes:
        def slope(_: float, y: Any) -> Any:
            with np.errstate(over="ignore"):
                return y[1], force(u=y[0], ut=y[1])

        times = [0, *((place + n * width) / speed for n in np.arange(-8, 8.1, 1 / 2)), end]
        y = references.integrate(slope, [0, ut], times, (1e-12, 1e-13)[level])
        return Modes(np.zeros((1, dimensions), int), y[:1], y[1:])

    return Draw({"g": g, "mass": 0, "length": ["2*pi"] * dimensions}, {"ut": ut}, end, reference)


def on_a_line(
    random: Generator,
    dimensions: int,
    texts: dict[str, str],
    mass: float,
    times: list[float],
    points: int,
    size: float = 1,
) -> Draw:
    """By the method of lines. In a box it becomes a plane wave."""

    def reference(level: int) -> Modes:
        shape = (fft.next_fast_len(int(points * (1, 1.3)[level]), real=True),)
        return references.on_a_grid(texts, mass, times, shape, (1e-11, 1e-12)[level], size)

    return oblique(random, dimensions, texts, mass, times[-1], reference)._replace(tightest=7)


def oblique(
    random: Generator,
    dimensions: int,
    texts: dict[str, str],
    mass: float,
    end: float,
    reference: Callable[[int], Modes],
) -> Draw:
    directions = [(1,)], [(1, 1), (1, 1), (1, 0)], [(1, 0, 1), (1, 0, 0)]
    direction = pick(random, *directions[dimensions - 1])
    phase, squared = (
        " + ".join(x for x, n in zip("xyz", direction, strict=False) if n),
        sum(direction),
    )
    texts = {name: re.sub(r"\bx\b", f"({phase})", text) for name, text in texts.items()}
    equation = {"g": texts.get("g", "0"), "mass": mass, "length": ["2*pi"] * dimensions}
    if "a" in texts:
        equation["a"] = f"({texts['a']})/{squared}"
    data = {name: texts.get(name, "0") for name in ("u", "ut")}
    equation["speed"] = f"1/sqrt({squared})"
    return Draw(equation, data, end, lambda level: reference(level).along(direction))


def instability(random: Generator, dimensions: int) -> Draw:
    """From a tiny seed in the data or in a brief push; or of a ripple on a large flat swing."""
    seed, mu = between(random, 1e-12, 1e-5), between(random, 1.5, 4 if dimensions == 1 else 2.5)
    end = round(math.log(between(random, 1e-3, 3) / seed) / mu, 2)
    g = f"{mu}^2*u - u^3"
    match pick(random, "data", "push", "swing"):
        case "data":
            texts = {"g": g, "u": f"{seed}*(cos(x) + sin(3*x) + 0.1)"}
            return on_a_line(random, dimensions, texts, 0, [0, end], 48, seed)
        case "push":
            brief = between(random, 0.003, 0.1)
            texts = {"g": f"{g} + {seed}/{brief}*exp(-((t - 0.7)/{brief})^2)*exp(cos(x))"}
            times = [0, *(0.7 + n * brief for n in range(-6, 7, 2)), end + 0.7]
            return on_a_line(random, dimensions, texts, 0, times, 48, seed)
    # For u_tt = u_xx − u³ and a swing of height A, the band 3/2 < k²/A² < √3 is unstable.
    k = random.integers(3, 12 if dimensions == 1 else 5)
    height, seed = round(k / 1.27, 3), between(random, 1e-7, 1e-4)
    end = round(math.log(between(random, 10, 2000)) / (0.036 * height), 2) / 3
    texts = {"g": "-u^3", "u": f"{height} + {seed}*cos({k}*x)"}
    return on_a_line(random, dimensions, texts, 0, [0, end], 6 * k + 2)._replace(tightest=6)


def steepening(random: Generator, dimensions: int) -> Draw:
    """A simple wave of a gas, near its breaking; on a line, one in ten goes beyond it."""
    height, power = between(random, 0.05, 0.3), pick(random, 1, 1.2, 1.5)
    s = np.linspace(0, TWO_PI, 4096)
    breaking = 1 / np.max(power * height * np.cos(s) * (1 + height * np.sin(s)) ** (-power - 1))
    share = random.uniform(0.3, (0.92, 0.6, 0.5)[dimensions - 1])
    share = 1.1 if dimensions == 1 and random.random() < 0.1 else share
    end = round(share * breaking, 3)
    texts = {
        "a": f"(1 + u)^-{2 * power} - 1",
        "g": f"-{2 * power}*(1 + u)^-{2 * power + 1}*ux^2",
        "u": f"{height}*sin(x)",
        "ut": f"-{height}*cos(x)*(1 + {height}*sin(x))^-{power}",
    }

    def reference(level: int) -> Modes:
        return references.simple_wave(height, power, end, 2 ** (8 + level + 4 * (share > 0.6)))

    return oblique(random, dimensions, texts, 0, end, reference)._replace(
        tightest=7 - 2 * (share > 0.8)
    )


def long_time(random: Generator, dimensions: int) -> Draw:
    """A cnoidal wave, waves in a lens with or without damping, or a weakly quasilinear string."""
    end = between(random, 30, (2000, 200, 100)[dimensions - 1])
    match pick(random, "cnoidal", "lens", *["string"] * (dimensions == 1)):
        case "cnoidal":
            return _cnoidal(random, dimensions, end)
        case "lens":
            return _lens(random, dimensions, min(end, 500))
    texts = {"a": pick(random, "u", "ux^2"), "g": pick(random, "ux^2", "-u^3", "-sin(u)")}
    texts["u"] = f"{between(random, 0.01, 0.05)}*(sin(x) + cos(2*x)/3)"
    return on_a_line(random, 1, texts, 1, [0, between(random, 15, 50)], 32, 0.1)


def _cnoidal(random: Generator, dimensions: int, end: float) -> Draw:
    """u = A cn(kx − νt, m) solves u_tt = u_xx − u − u³."""
    m = between(random, 0.02, 0.3)
    k, swing = 2 * special.ellipk(m) / math.pi, 1 / (1 - 2 * m)
    nu, height = math.sqrt(k * k + swing), math.sqrt(2 * m * swing)

    def state(phase: Any) -> tuple[Any, Any]:
        sn, cn, dn, _ = special.ellipj(phase, m)
        return height * cn, height * nu * sn * dn

    def reference(level: int) -> Modes:
        return Modes.sampled(*state(k * nodes(48 + 16 * level, 1)["x"] - nu * end % (TWO_PI * k)))

    first = Modes.sampled(*state(k * nodes(64, 1)["x"]))
    texts = {
        "g": "-u^3",
        "u": " + ".join(f"{2 * first.u[j].real:.17g}*cos({j}*x)" for j in range(1, 24, 2)),
        "ut": " + ".join(f"{-2 * first.ut[j].imag:.17g}*sin({j}*x)" for j in range(1, 24, 2)),
    }
    return oblique(random, dimensions, texts, 1, end, reference)._replace(tightest=8)


def _lens(random: Generator, dimensions: int, end: float) -> Draw:
    """By the exponential of a matrix."""
    depth, damping = between(random, 0.1, 0.6), pick(random, 0, round(5 / end, 4))
    texts = {"a": f"{depth}*cos(x)", "g": f"-{depth}*sin(x)*ux - {damping}*ut"}
    texts |= {"u": "exp(sin(x))"} | ({} if damping else {"g": f"-{depth}*sin(x)*ux"})

    def reference(level: int) -> Modes:
        x = nodes(points := 71 + 20 * level, 1)["x"]
        one = np.eye(points)
        d = fft.ifft(1j * points * fft.fftfreq(points)[:, None] * fft.fft(one, axis=0), axis=0).real
        pull = d @ ((1 + depth * np.cos(x))[:, None] * d) - one
        flow = linalg.expm(end * np.block([[0 * one, one], [pull, -damping * one]]))
        return Modes.sampled(*(flow[:, :points] @ np.exp(np.sin(x))).reshape(2, -1))

    return oblique(random, dimensions, texts, 1, end, reference)._replace(tightest=7)


def driven(random: Generator, dimensions: int) -> Draw:
    """A nonlinear medium, with a blow, a moving load, a fine grating or a shaken one."""
    height, brief, k = between(random, 0.01, 1), between(random, 0.003, 0.1), random.integers(8, 25)
    texts = {
        "a": pick(random, "0", "u/4", "ux^2/4"),
        "g": "-u^3",
        "u": "sin(x)/4",
        "ut": "cos(2*x)/9",
    }
    end, sharp = between(random, 1.5, 3), between(random, 3, 60 if dimensions == 1 else 6)
    times = [0, *(0.7 + n * brief for n in range(-6, 7, 2)), end]
    blow = f"{height}/{brief}/9*exp(-((t - 0.7)/{brief})^2)"
    if dimensions == 2 and random.random() < 0.5:
        texts |= {
            "a": "u/9",
            "g": f"-u^3 + {blow}*exp(cos(x - 1) + sin(y) - 2)",
            "u": "sin(x)*cos(y)/4",
        }
        end = times[-1] = 1.4

        def reference(level: int) -> Modes:
            return references.on_a_grid(texts, 1, times, (30 + 6 * level,) * 2, 1e-8 / 10**level, 1)

        equation = {"a": texts["a"], "g": texts["g"], "length": ["2*pi"] * 2}
        return Draw(equation, {"u": texts["u"], "ut": texts["ut"]}, end, reference, 5)
    forces = [
        f"{blow}*exp({sharp}*(cos(x - 1) - 1))",
        f"{height}*exp({sharp}*(cos(x - 1.3*t) - 1))",
        f"{blow}*cos({k}*x)/{k}^2",
        f"{height}*u*cos({k}*x)*cos({k}*t)",
    ]
    texts["g"] += " + " + pick(random, *forces[: 4 if dimensions == 1 else 2])
    return on_a_line(random, dimensions, texts, 1, times, 192 if dimensions == 1 else 96)


def scales(random: Generator, dimensions: int) -> Draw:
    """A problem of the kinds above in other units of u, of length and of time."""
    draw = pick(random, driven, barrier, steepening)(random, dimensions)
    U, X, T = (10.0 ** random.integers(-most, most + 1) for most in (200, 9, 9))
    units = {"u": U, "ut": U / T, "ux": U / X, "t": T, "x": X, "y": X, "z": X}

    def rescaled(text: Any, unit: float) -> str:
        inner = re.sub(r"\b(u[tx]?|[txyz])\b", lambda m: f"({m[0]}/{units[m[0]]})", str(text))
        return f"{unit}*({inner})"

    old = draw.equation
    equation = {
        "a": rescaled(old.get("a", 0), (X / T) ** 2),
        "g": rescaled(old["g"], U / T**2),
        "mass": old.get("mass", 1) / T**2,
        "speed": f"{X / T}*{old.get('speed', 1)}",
        "length": [f"2*pi*{X}"] * dimensions,
    }

    def reference(level: int) -> Modes:
        j, u, ut = draw.reference(level)
        return Modes(j, U * u, U / T * ut)

    data = {name: rescaled(text, units[name]) for name, text in draw.data.items()}
    return Draw(equation, data, draw.end * T, reference, min(draw.tightest, 6))


KINDS = (source, source, resonance, barrier, instability, steepening, long_time, driven, scales)
