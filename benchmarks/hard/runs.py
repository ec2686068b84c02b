"""One call of `solve`, timed and stopped in time, and what the judge reads from it."""

import math
import time
from typing import Any, NamedTuple

from benchmarks.hard.references import Modes
from qlwcore import Equation, InitialData, InputError, Outcome, Problem, Solution, SolveError, solve


class Run(NamedTuple):
    solution: Solution | None
    outcome: str
    """That of the solution, or else `stopped` or `refused`."""
    shortfall: str | None
    seconds: float
    """Of CPU time."""

    @property
    def saved(self) -> list[Modes] | None:
        """Its states, if it reached its end."""
        if self.solution is None or self.solution.breakdown:
            return None
        return list(map(Modes.of, self.solution.u_hat, self.solution.ut_hat))

    @property
    def u_error(self) -> float | None:
        return self.solution.u_error if self.solution else None


def run(problem: Problem, most_seconds: float = math.inf, **options: bool) -> Run:
    start = time.process_time()

    def progress(*_: int) -> None:
        if time.process_time() - start > most_seconds:
            raise TimeoutError

    try:
        solution = solve(problem, progress=progress, **options)
    except TimeoutError:
        return Run(None, "stopped", f"Stopped after {most_seconds:g} s", most_seconds)
    except InputError as error:
        return Run(None, "refused", str(error), time.process_time() - start)
    except SolveError as error:
        solution = error.solution
    shortfall = solution.shortfall
    if not shortfall and solution.outcome is not Outcome.FINISHED:
        shortfall = str(solution.breakdown)
    return Run(solution, str(solution.outcome), shortfall, time.process_time() - start)


def settings(problem: Problem) -> dict[str, Any]:
    """Those of a problem with given steps."""
    return {
        "modes": problem.modes,
        "steps": problem.steps,
        "method": str(problem.method),
        "filter": getattr(problem.filter, "name", problem.filter),
        "extrapolate": problem.extrapolate,
        "collocate": problem.collocate,
    }


def warm_up() -> None:
    """Load the compiled kernels, which no run's time should include."""
    for dimensions in (1, 2, 3):
        equation = Equation(a="u", g="-ut", length=["2*pi"] * dimensions)
        for method in ("trigonometric", "blanes-moan"):
            run(Problem(equation, InitialData(u="sin(x)/9"), end=1, tolerance=1e-3, method=method))
