"""One measurement of whichever qlw is on the path, as JSON. It uses only what each release has."""

import json
import sys
import time
import timeit
import tracemalloc
import warnings
from functools import partial
from typing import Any

from qlwcore import GRIMM_HOCHBRUCK, Engine, Equation, InitialData, Problem, Scheme, solve

DATA = InitialData(u_hat="exp(-abs(j))/20", ut_hat="exp(-abs(j))/20")
LINES = (16, 32, 64, 128, 512, 1024, 2048, 16384)
BOXES = (127, 127), (511, 511), (31, 31, 31), (67, 67, 67), (10000, 1), (100, 100, 1), (4000, 1, 1)


def compilation() -> dict[str, float]:
    """Of a process with an empty cache, to the end of its first step on a line."""
    _scheme(1).step(DATA.project(_model(1), 1))
    return {"first step": time.process_time()}


def steps() -> dict[str, float]:
    seconds = {}
    for modes in LINES:
        count = max(20, 100_000 // modes)
        run = partial(_scheme(modes).advance, DATA.project(_model(1), modes), count)
        seconds[f"K = {modes:,}"] = min(timeit.repeat(run, "", time.process_time, 10, 1)) / count
    return seconds


def memory() -> dict[str, float]:
    """The peak of `solve`, in arrays of the grid's size. The first run loads the kernel."""
    arrays = {}
    for modes in ((1, 1), *BOXES):
        problem = Problem(_model(len(modes)), DATA, modes=modes, end=1e-5, steps=2)
        tracemalloc.start()
        with warnings.catch_warnings(action="ignore"):
            assert not solve(problem).breakdown
        arrays[f"K = {modes}"] = tracemalloc.get_traced_memory()[1] / (8 * problem.grid.size)
        tracemalloc.stop()
    return dict(list(arrays.items())[1:])


def checks() -> dict[str, list[str]]:
    from verification.catalogue import catalogue

    return {id: [check.id for check in claim.checks] for id, claim in catalogue().items()}


def suite(kept: dict[str, list[str]]) -> float:
    """A standard run of these checks and of the wrong integrators, without Coq or a report."""
    from verification.catalogue import catalogue
    from verification.running.parallel import Workers
    from verification.running.runner import verify

    claims = catalogue()
    for id, claim in list(claims.items()):
        claim.checks[:] = [check for check in claim.checks if check.id in kept.get(id, ())]
        if not claim.checks:
            del claims[id]
    assert checks().keys() == kept.keys()
    assert all(sorted(ids) == sorted(kept[id]) for id, ids in checks().items())
    with Workers(jobs=1) as workers:
        results = verify(list(claims.values()), workers, coq=False)
    assert results.wrong_integrators and all(each.caught_by for each in results.wrong_integrators)
    return time.process_time()


def _model(dimensions: int) -> Equation:
    slopes = " + ".join(f"u{axis}^2" for axis in "xyz"[:dimensions])
    return Equation(kappa=0.01, a="u", g=f"{slopes} + kappa*u^3", length=["2*pi"] * dimensions)


def _scheme(modes: int) -> Scheme:
    return Engine.COMPILED(_model(1), GRIMM_HOCHBRUCK, modes, 1e-4)


if __name__ == "__main__":
    name, *arguments = sys.argv[1:]
    found: Any = globals()[name](*map(json.loads, arguments))
    print(json.dumps(found))
