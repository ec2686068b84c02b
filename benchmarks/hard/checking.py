"""What the check adds to a run's time and memory: python -m benchmarks.hard.checking."""

import resource
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from typing import NamedTuple

from benchmarks.hard.runs import run
from qlwcore import Equation, InitialData, Problem, QlwWarning

_MEBIBYTE = 2**20 if sys.platform == "darwin" else 2**10
"""In the unit of `ru_maxrss`."""


def _problems() -> dict[str, Problem]:
    line, wave = Equation(a="u", g="ux^2"), InitialData(u="sin(x)/4")
    lens = Equation(a="cos(x)*cos(y)/3", g="-u^3 - ut/10", length=["2*pi"] * 2)
    box = Equation(a="u", g="exp(-((t - 0.5)/0.2)^2)*cos(z)/9", length=["2*pi"] * 3)
    bump = InitialData(u="exp(sin(x) + cos(y))/20")
    return {
        "1D, many steps": Problem(line, wave, modes=64, steps=400_000, end=2),
        "1D, many modes": Problem(line, wave, modes=2**16, steps=80, end=1),
        "1D, 200 saves": Problem(line, wave, modes=4096, steps=2400, end=2, save_every=0.01),
        "1D, extrapolated": Problem(line, wave, modes=1024, steps=5000, end=2, extrapolate=True),
        "1D, callables": Problem(Equation(a=lambda u: u), wave, modes=256, steps=6000, end=2),
        "2D": Problem(lens, bump, modes=128, steps=80, end=2),
        "2D, blanes-moan": Problem(lens, bump, modes=48, steps=50, end=2, method="blanes-moan"),
        "3D, many steps": Problem(box, bump, modes=12, steps=1000, end=1),
        "3D, many modes": Problem(box, bump, modes=32, steps=20, end=1),
    }


class Usage(NamedTuple):
    outcome: str
    seconds: float
    peak: float
    """The process's resident memory, in MiB."""
    added: float
    """The part of it that a tiny run of the same problem did not need."""


def usage(name: str, check: bool) -> Usage:
    warnings.simplefilter("ignore", QlwWarning)
    problem = _problems()[name]
    # Both kinds of run load the check's code, which a process pays for once.
    run(replace(problem, modes=4, steps=20))
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _MEBIBYTE
    found = run(problem, check=check)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / _MEBIBYTE
    return Usage(found.outcome, found.seconds, peak, peak - before)


def main() -> None:
    print("| Problem | Outcome | Seconds | Checked | Peak MiB | Checked | The run's own MiB |")
    print("|---" * 7 + "|")
    # Each run has a fresh process, since a peak never falls.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in _problems():
            plain, checked = (pool.submit(usage, name, check).result() for check in (False, True))
            print(
                f"| {name} | {checked.outcome} "
                f"| {plain.seconds:.2f} | × {checked.seconds / plain.seconds:.2f} "
                f"| {plain.peak:.0f} | × {checked.peak / plain.peak:.2f} "
                f"| {plain.added:.0f}, checked {checked.added:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
