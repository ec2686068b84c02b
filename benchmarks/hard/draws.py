"""What a kind of problem draws, and the parts from which the kinds are built."""

import math
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from numpy.random import Generator
from scipy import fft

from benchmarks.hard import references
from benchmarks.hard.references import Array, Modes

TWO_PI = 2 * math.pi

Reference = Callable[[int, Array], Iterator[Modes]]
"""The states at rising times. Level 0 checks level 1: it is coarser, or has other round-off."""


class Draw(NamedTuple):
    equation: dict[str, Any]
    data: dict[str, Any]
    end: float
    reference: Reference
    tightest: int = 9
    """The least tolerance that is asked for, in digits."""
    loosest: int = 3
    is_smooth: bool = True
    """Whether the data, a and g have no jump and no kink."""
    lifespan: float = math.inf
    """If the solution does not reach `end`, a time until which it lasts."""
    pace: float = math.inf
    """The shortest time in which a or g changes, along the solution."""
    peaks: tuple[float, ...] = ()
    """Times at which u may be extreme for a moment only."""
    needs_saves: bool = False


Kind = Callable[[Generator, int], Draw]


def between(random: Generator, low: float, high: float) -> float:
    """Log-uniform, with three digits."""
    return float(f"{low * (high / low) ** random.random():.3g}")


def pick(random: Generator, *choices: Any) -> Any:
    return choices[random.integers(len(choices))]


def by_lines(
    texts: dict[str, str], mass: float, breaks: list[float], points: int, size: float = 1
) -> Reference:
    def reference(level: int, times: Array) -> Iterator[Modes]:
        shape = (fft.next_fast_len(int(points * (1, 1.3)[level]), real=True),)
        return references.on_a_grid(texts, mass, breaks, times, shape, (1e-11, 1e-12)[level], size)

    return reference


def on_a_line(
    random: Generator,
    dimensions: int,
    texts: dict[str, str],
    mass: float,
    breaks: list[float],
    points: int,
    size: float = 1,
) -> Draw:
    """By the method of lines, up to the last of the `breaks`. In a box it becomes a plane wave."""
    reference = by_lines(texts, mass, breaks, points, size)
    return oblique(random, dimensions, texts, mass, breaks[-1], reference)._replace(tightest=7)


def oblique(
    random: Generator,
    dimensions: int,
    texts: dict[str, str],
    mass: float,
    end: float,
    reference: Reference,
) -> Draw:
    """A plane wave in some direction, from formulas in x with the period 2π."""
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
    return Draw(equation, data, end, _along(direction, reference))


def plane(
    dimensions: int,
    texts: dict[str, str],
    mass: float,
    end: float,
    reference: Reference,
    length: float | str = "2*pi",
) -> Draw:
    """A plane wave along x, whose formulas need not be periodic."""
    equation = {name: texts.get(name, "0") for name in ("a", "g")}
    equation |= {"mass": mass, "length": [length] * dimensions}
    data = {name: texts.get(name, "0") for name in ("u", "ut")}
    return Draw(equation, data, end, _along((1, 0, 0)[:dimensions], reference))


def _along(direction: tuple[int, ...], reference: Reference) -> Reference:
    return lambda level, times: (state.along(direction) for state in reference(level, times))


class Units(NamedTuple):
    """Factors for u, length and time, and a constant that is then added to u."""

    u: float = 1
    x: float = 1
    t: float = 1
    offset: float = 0

    def of_state(self, state: Modes) -> Modes:
        scaled = Modes(state.j, self.u * state.u, self.u / self.t * state.ut)
        return scaled.raised(self.offset) if self.offset else scaled

    def of_draw(self, draw: Draw) -> Draw:
        U, X, T, offset = self
        units = {"u": U, "ut": U / T, "ux": U / X, "t": T, "x": X, "y": X, "z": X}
        old = {name: f"({name}/{unit})" for name, unit in units.items()}
        if offset:
            old["u"] = f"((u - {offset})/{U})"

        def converted(text: Any, unit: float) -> str:
            inner = re.sub(r"\b(u[tx]?|[txyz])\b", lambda name: old[name[0]], str(text))
            return f"{unit}*({inner})"

        equation = {
            "a": converted(draw.equation.get("a", 0), (X / T) ** 2),
            "g": converted(draw.equation.get("g", 0), U / T**2),
            "mass": draw.equation.get("mass", 1) / T**2,
            "speed": f"{X / T}*{draw.equation.get('speed', 1)}",
            "length": [f"{length}*{X}" for length in draw.equation["length"]],
        }
        data = {name: converted(text, units[name]) for name, text in draw.data.items()}
        if offset:
            data["u"] = f"{data.get('u', 0)} + {offset}"
        if offset and equation["mass"]:
            equation["g"] += f" + {equation['mass']}*{offset}"
        return draw._replace(
            equation=equation,
            data=data,
            end=draw.end * T,
            reference=lambda level, times: map(self.of_state, draw.reference(level, times / T)),
            lifespan=draw.lifespan * T,
            pace=draw.pace * T,
            peaks=tuple(t * T for t in draw.peaks),
        )
