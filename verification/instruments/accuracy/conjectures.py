"""The two measurements behind each conjecture: the order in τ, and a search for an instability."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from hypothesis import strategies as st

from qlwcore import IMPULSE, Filter, Scheme, State
from qlwcore.solver.engines import Integrator
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation, table
from verification.evidence.properties import for_all
from verification.framework.claim import Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.rates import has_uniform_order
from verification.instruments.problems.wider_problems import (
    WiderProblem,
    narrowest_filter,
    strongest,
)
from verification.measuring.jobs import Job
from verification.measuring.runs import Filtered
from verification.measuring.system import distance

END = 1 / 4

SAME_GROWTH = 4
"""The factor by which more modes may raise the growth. An instability exceeds any such factor."""

NUDGE, ROUNDS = 1e-5, 4


def _sizes(lab: Lab, dimensions: int, s: float) -> tuple[list[int], list[int]]:
    """The K, most with a fast FFT of length 2K + 1, and the numbers of steps."""
    if dimensions == 1:
        return lab.pick([16, 112], [16, 62, 512], [16, 62, 512, 1012]), doubling(8, 256)
    # For rougher data, the references are too coarse at a larger K.
    more = lab.pick([], [62], [62, 112]) if s == 0 else []
    return [7, 22, *more], doubling(4, 64)


def second_order(
    lab: Lab,
    problems: Sequence[WiderProblem],
    *,
    count: int | None = None,
    filter: Filter | None = None,
    s: float = 0,
    integrator: Integrator | None = None,
) -> Observation:
    """The largest error over K has order 2, for each problem with its narrowest filter.

    `count` is the number of problems to run: by default one at quick effort, and else all.
    """
    problems = problems[: count or lab.pick(1, len(problems), len(problems))]
    (modes, steps), errors, rows = _sizes(lab, problems[0].dimensions, s), {}, []
    for problem, seen in lab.gather(Job(strongest, lab.engine, p, END) for p in problems):
        used, runs = filter or narrowest_filter(seen), [(END, n) for n in steps]
        errors[str(problem)] = lab.errors(
            Filtered(integrator or lab.engine, used), replace(problem, s=s), modes, runs
        )
        rows.append((str(problem), *seen, used.name))
    level, columns = problems[0].level, ("problem", "least κa", "largest κa", "filter")
    tau_K = {"least τK": END / steps[-1] * modes[0], "largest τK": END / steps[0] * modes[-1]}
    return (
        has_uniform_order(errors, 2, space=f"H{'²³'[level - 1]} × H{'¹²'[level - 1]}")
        .with_values(tau_K)
        .with_table(table("problems", "The problems", columns, rows))
    )


@dataclass(frozen=True)
class Trial:
    """`steps` steps of the size 1/`rate`, for the problem with this twist at its strongest."""

    problem: WiderProblem
    twist: float
    steps: int
    rate: float


def growth(scheme: Scheme, start: State, steps: int, level: int) -> float:
    """By how much `steps` steps magnify a small change of `start`, in the norm of the error.

    The change begins as white noise. Each round starts from the outcome of the last, so that the
    direction that grows fastest takes over.
    """
    grid, random = scheme.grid, np.random.default_rng(0)
    weight = np.sqrt(1 + grid.squared_wavenumbers())
    u, ut = (grid.interpolate(random.normal(size=grid.points)) / weight**level for _ in range(2))
    change, end, largest = start.with_fields(u / weight, ut), scheme.advance(start, steps), 0.0
    for _ in range(ROUNDS):
        nudged = scheme.advance(start + float(NUDGE / change.norm(level)) * change, steps)
        largest, change = max(largest, distance(nudged, end, level) / NUDGE), nudged - end
        if math.isinf(largest):
            break
    return largest


def no_instability(
    lab: Lab,
    problems: Sequence[WiderProblem],
    *,
    filter: Filter | None = None,
    share: float = 1,
    most_steps: int = 64,
    examples: int = 10,
) -> Observation:
    """Searches for the run in which the larger K lets errors grow most, against the smaller K.

    Without a `filter`, its c is `share` times the least that Remark 2.2 allows.
    """
    in_a_box = problems[0].dimensions > 1
    modes = (10, lab.pick(31, 112, 112)) if in_a_box else (16, lab.pick(112, 1012, 1012))

    def ratio(trial: Trial) -> float:
        twisted, tau = replace(trial.problem, twist=trial.twist), 1 / trial.rate
        problem, seen = strongest(lab.engine, twisted, trial.steps * tau)
        used = filter or narrowest_filter(seen, share)
        few, many = (
            growth(
                lab.engine(problem.equation, used, K, tau),
                problem.start(K),
                trial.steps,
                problem.level,
            )
            for K in modes
        )
        return many / max(few, 1)

    trials = st.builds(
        Trial,
        st.sampled_from(problems),
        st.floats(0, 6),
        st.integers(4, most_steps),
        st.floats(12, 64),
    )
    name, first = f"growth for K = {modes[1]} / for K = {modes[0]}", [Trial(problems[0], 0, 8, 32)]
    return for_all(lab, name, trials, ratio, limit=SAME_GROWTH, examples=examples, first=first)


def add_controls(
    claim: Claim, order: Callable[..., Observation], search: Callable[..., Observation], fewer: int
) -> None:
    """Adds the controls of a claim's two checks. The rough data have `fewer` derivatives."""
    rough = f"The data have {'a derivative' if fewer == 1 else f'{fewer} derivatives'} fewer."
    claim.control("impulse", order, "The impulse method.", count=1, filter=IMPULSE)
    claim.control("rougher", order, rough, count=1, s=-fewer)
    claim.control("impulse-searched", search, "The impulse method.", filter=IMPULSE)
    claim.control("narrow-filter", search, "c is half of what Remark 2.2 asks.", share=1 / 2)
