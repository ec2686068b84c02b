"""How time and memory grow with K and with the number of steps."""

import math
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.model import SMALL
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import GRIMM_HOCHBRUCK, Engine

MODES = [2**power for power in range(5, 17)]


def rows() -> Iterator[Row]:
    steps = {modes: max(10, 200_000 // modes) for modes in MODES}
    least = least_times({modes: _run(modes, steps[modes]) for modes in MODES}, 15)
    step = {modes: least[modes] / steps[modes] for modes in MODES}
    yield Row(
        f"Time like K^p log K for K = {MODES[0]} to {MODES[-1]:,}: p",
        exponent({modes: step[modes] / math.log(modes) for modes in MODES}),
        "",
        ", ".join(f"{duration(step[modes])} at {modes:,}" for modes in (*MODES[::2], MODES[-1])),
    )
    unit = {modes: 1e9 * step[modes] / (modes * math.log2(modes)) for modes in MODES}
    best, worst = min(unit, key=unit.__getitem__), max(unit, key=unit.__getitem__)
    basis = f"{unit[worst]:.2g} ns at K = {worst:,} and {unit[best]:.2g} ns at K = {best:,}"
    yield Row("… largest time / (K log₂ K) against the least", unit[worst] / unit[best], "×", basis)

    peak = {modes: _peak_bytes(modes, 2) for modes in MODES[5:]}
    yield Row(
        f"Memory like K^p for K = {min(peak):,} to {max(peak):,}: p",
        exponent(peak),
        "",
        f"{peak[max(peak)] / 1e6:.0f} MB at {max(peak):,}",
    )
    short, long = _peak_bytes(512, 10), _peak_bytes(512, 100_000)
    basis = f"{long / 1e3:.0f} kB for 100,000 steps and {short / 1e3:.0f} kB for 10"
    yield Row("Memory per further step, K = 512", (long - short) / 1e5, " B", basis)


def _run(modes: int, steps: int) -> Callable[[], object]:
    problem = SMALL._replace(modes=modes)
    scheme = Engine.COMPILED(problem.equation, GRIMM_HOCHBRUCK, modes, 0.001)
    return partial(scheme.advance, problem.start, steps)


def _peak_bytes(modes: int, steps: int) -> int:
    """Of a new scheme, with its tables. The kernel's memory is NumPy's, which tracemalloc sees."""
    tracemalloc.start()
    _run(modes, steps)()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def exponent(values: dict[int, float]) -> float:
    return float(np.polyfit(np.log(list(values)), np.log(list(values.values())), 1)[0])
