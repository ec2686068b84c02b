"""Problems on which two coarse runs agree in being wrong, each with its solution."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.random import Generator
from scipy import fft, linalg, special

from benchmarks.hard import references
from benchmarks.hard.draws import TWO_PI, Draw, Units, between, oblique, on_a_line, pick
from benchmarks.hard.references import Array, Modes, function, nodes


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

    def window(omega: Any, low: float, high: float) -> Any:
        half = max(high - low, 0) / 2
        return 2 * half * np.sinc(omega * half / np.pi) * np.exp(-1j * omega * (low + half))

    def gaussian(omega: Any, t: float) -> Any:
        unit = references.gaussian_transform(omega * brief, (t - at) / brief)
        return brief * np.exp(-1j * omega * at) * unit

    def compact(omega: Any, t: float) -> Any:
        bump = Polynomial([1, 0, -1]) ** 4
        unit = references.polynomial_transform(bump, omega * brief, (t - at) / brief)
        return brief * np.exp(-1j * omega * at) * unit

    def switched(omega: Any, t: float) -> Any:
        return window(omega, at - brief, min(t, at + brief))

    def periodic(omega: Any, t: float) -> Any:
        return (window(omega - nu, 0, t) + window(omega + nu, 0, t)) / 2

    # With ∫ exp(−iωs) signal(s) ds up to t, and the time in which the signal changes.
    signals = [
        (f"exp(-((t - {at})/{brief})^2)", gaussian, brief),
        (f"max(0, 1 - ((t - {at})/{brief})^2)^4", compact, brief),
        ("1", lambda omega, t: window(omega, 0, t), end),
        (f"cos({nu}*t)", periodic, 1 / nu),
        (f"heaviside({brief} - abs(t - {at}))", switched, brief),
    ]
    signal, transform, pace = pick(random, *signals[: 5 if dimensions == 1 else 4])
    height, wave = between(random, 0.01, 30), pick(random, 0, 1, 1)

    def reference(level: int, times: Array) -> Iterator[Modes]:
        points = ((12288, 16384), (384, 512), (64, 80))[dimensions - 1][level]
        profile = fft.rfftn(function(shape)(**nodes(points, dimensions, length)), norm="forward")
        j, profile, _ = Modes.of(profile, profile)
        squares, rows = np.unique((j**2).sum(axis=1), return_inverse=True)
        # A mode at rest is the limit of slow ones.
        omega = np.sqrt(np.maximum(mass + squares * (TWO_PI / length) ** 2, 1e-12 / (1 + level)))
        data = wave / 2 * ((abs(j[:, 0]) == 1) & ~j[:, 1:].any(axis=1))
        for t in times:
            turn = np.exp(1j * omega * t)
            kicked = height * turn * transform(omega, t)
            u = profile * (kicked.imag / omega)[rows] + data * turn.real[rows]
            yield Modes(j, u, profile * kicked.real[rows] - data * (omega * turn.imag)[rows])

    equation = {"g": f"{height}*{signal}*{shape}", "mass": mass, "length": [length] * dimensions}
    is_smooth = transform is not switched
    # u is highest just after the source has begun, before the wave spreads.
    delays = np.array([0, 0.5, 1, 2]) * math.hypot(width, min(pace, brief))
    return Draw(
        equation,
        {"u": f"{wave}*cos(2*pi*x/{length})"},
        end,
        reference,
        tightest if is_smooth else min(tightest, 4),
        is_smooth=is_smooth,
        pace=pace,
        peaks=(*delays, *(at + delays)),
    )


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

    def reference(level: int, times: Array) -> Iterator[Modes]:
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

        for flow in references.floquet(coefficients, TWO_PI / nu, times, (1e-12, 1e-13)[level]):
            yield Modes(modes, *(flow[rows, :, 0].T * (data + 1e-16 * (1 - level))))

    term = (
        {"a": f"{strength}*cos({nu}*t)"}
        if where == "a"
        else {"g": f"{strength}*cos({nu}*t)*{where}"}
    )
    equation = term | {"mass": mass, "length": ["2*pi"] * dimensions}
    return Draw(equation, {"u": u}, end, reference, 6, pace=1 / nu)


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

    def reference(level: int, times: Array) -> Iterator[Modes]:
        def slope(_: float, y: Any) -> Any:
            with np.errstate(over="ignore"):
                return y[1], force(u=y[0], ut=y[1])

        breaks = [(place + n * width) / speed for n in np.arange(-8, 8.1, 1 / 2)]
        for y in references.integrate(slope, [0, ut], breaks, times, (1e-12, 1e-13)[level]):
            yield Modes(np.zeros((1, dimensions), int), y[:1], y[1:])

    equation = {"g": g, "mass": 0, "length": ["2*pi"] * dimensions}
    return Draw(equation, {"ut": ut}, end, reference, pace=width / speed)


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
            return on_a_line(random, dimensions, texts, 0, times, 48, seed)._replace(pace=brief)
    # For u_tt = u_xx − u³ and a swing of height A, the band 3/2 < k²/A² < √3 is unstable.
    k = random.integers(3, 12 if dimensions == 1 else 5)
    height, seed = round(k / 1.27, 3), between(random, 1e-7, 1e-4)
    end = round(math.log(between(random, 10, 2000)) / (0.036 * height), 2) / 3
    texts = {"g": "-u^3", "u": f"{height} + {seed}*cos({k}*x)"}
    return on_a_line(random, dimensions, texts, 0, [0, end], 6 * k + 2)._replace(tightest=6)


def steepening(random: Generator, dimensions: int) -> Draw:
    """A simple wave of a gas, near its breaking; on a line, one in ten goes beyond it."""
    height, power = between(random, 0.05, 0.3), pick(random, 1, 1.2, 1.5)
    share = random.uniform(0.3, (0.92, 0.6, 0.5)[dimensions - 1])
    share = 1.1 if dimensions == 1 and random.random() < 0.1 else share
    return gas(random, dimensions, height, power, share)


def gas(random: Generator, dimensions: int, height: float, power: float, share: float) -> Draw:
    """A simple wave, for this `share` of the time that it takes to break."""
    s = np.linspace(0, TWO_PI, 4096)
    breaking = 1 / np.max(power * height * np.cos(s) * (1 + height * np.sin(s)) ** (-power - 1))
    end = round(share * breaking, 3)
    texts = {
        "a": f"(1 + u)^-{2 * power} - 1",
        "g": f"-{2 * power}*(1 + u)^-{2 * power + 1}*ux^2",
        "u": f"{height}*sin(x)",
        "ut": f"-{height}*cos(x)*(1 + {height}*sin(x))^-{power}",
    }

    def reference(level: int, times: Array) -> Iterator[Modes]:
        points = 2 ** (8 + level + 4 * (0.6 < share < 1))
        return (references.simple_wave(height, 1, power, t, points) for t in times)

    return oblique(random, dimensions, texts, 0, end, reference)._replace(
        tightest=7 - 2 * (share > 0.8), lifespan=breaking if share > 1 else math.inf
    )


def long_time(random: Generator, dimensions: int) -> Draw:
    """A cnoidal wave, waves in a lens with or without damping, or a weakly quasilinear string."""
    end = between(random, 30, (2000, 200, 100)[dimensions - 1])
    match pick(random, "cnoidal", "lens", *(["string"] if dimensions == 1 else [])):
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

    def reference(level: int, times: Array) -> Iterator[Modes]:
        x = nodes(48 + 16 * level, 1)["x"]
        return (Modes.sampled(*state(k * x - nu * t % (TWO_PI * k))) for t in times)

    first = Modes.sampled(*state(k * nodes(64, 1)["x"]))
    texts = {
        "g": "-u^3",
        "u": " + ".join(f"{2 * first.u[j].real:.17g}*cos({j}*x)" for j in range(1, 24, 2)),
        "ut": " + ".join(f"{-2 * first.ut[j].imag:.17g}*sin({j}*x)" for j in range(1, 24, 2)),
    }
    return oblique(random, dimensions, texts, 1, end, reference)._replace(tightest=8)


def _lens(random: Generator, dimensions: int, end: float) -> Draw:
    """By the eigenvectors of a matrix."""
    depth, damping = between(random, 0.1, 0.6), pick(random, 0, round(5 / end, 4))
    texts = {"a": f"{depth}*cos(x)", "g": f"-{depth}*sin(x)*ux - {damping}*ut"}
    texts |= {"u": "exp(sin(x))"} | ({} if damping else {"g": f"-{depth}*sin(x)*ux"})

    def reference(level: int, times: Array) -> Iterator[Modes]:
        x = nodes(points := 71 + 20 * level, 1)["x"]
        one = np.eye(points)
        d = fft.ifft(1j * points * fft.fftfreq(points)[:, None] * fft.fft(one, axis=0), axis=0).real
        stiffness, shapes = linalg.eigh(one - d @ ((1 + depth * np.cos(x))[:, None] * d))
        data = np.exp(np.sin(x)) @ shapes
        for t in times:
            yield Modes.sampled(*references.oscillators(stiffness, damping, data, 0, t) @ shapes.T)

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
    # Over two widths of the blow, DOP853's control can accept a step that errs by 1e-7.
    times = [0, *(0.7 + n * brief for n in range(-6, 7)), end]
    blow = f"{height}/{brief}/9*exp(-((t - 0.7)/{brief})^2)"
    if dimensions == 2 and random.random() < 0.5:
        texts |= {
            "a": "u/9",
            "g": f"-u^3 + {blow}*exp(cos(x - 1) + sin(y) - 2)",
            "u": "sin(x)*cos(y)/4",
        }
        end = 1.4

        def reference(level: int, outputs: Array) -> Iterator[Modes]:
            shape, rtol = (30 + 6 * level,) * 2, 1e-8 / 10**level
            return references.on_a_grid(texts, 1, times, outputs, shape, rtol, 1)

        equation = {"a": texts["a"], "g": texts["g"], "length": ["2*pi"] * 2}
        return Draw(equation, {"u": texts["u"], "ut": texts["ut"]}, end, reference, 5, pace=brief)
    forces = [
        f"{blow}*exp({sharp}*(cos(x - 1) - 1))",
        f"{height}*exp({sharp}*(cos(x - 1.3*t) - 1))",
        f"{blow}*cos({k}*x)/{k}^2",
        f"{height}*u*cos({k}*x)*cos({k}*t)",
    ]
    texts["g"] += " + " + pick(random, *forces[: 4 if dimensions == 1 else 2])
    draw = on_a_line(random, dimensions, texts, 1, times, 192 if dimensions == 1 else 96)
    return draw._replace(pace=brief if blow in texts["g"] else 1 / k)


def scales(random: Generator, dimensions: int) -> Draw:
    """A problem of the kinds above in other units of u, of length and of time."""
    draw = pick(random, driven, barrier, steepening)(random, dimensions)
    units = Units(*(10.0 ** random.integers(-most, most + 1) for most in (200, 9, 9)))
    return units.of_draw(draw)._replace(tightest=min(draw.tightest, 6))


KINDS = (source, source, resonance, barrier, instability, steepening, long_time, driven, scales)
