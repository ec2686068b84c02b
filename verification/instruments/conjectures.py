"""The two measurements behind each conjecture: the order in τ, and a search for an instability."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from hypothesis import strategies as st

from qlwcore import Filter, Scheme, State
from qlwcore.engines import Integrator
from verification.evidence.observation import Observation, table
from verification.evidence.properties import for_all
from verification.instruments.rates import has_uniform_order
from verification.instruments.runs import distance, temporal_errors
from verification.instruments.wider_problems import WiderProblem, narrowest_filter, strongest
from verification.lab import Lab
from verification.running.parallel import Job

END = 1 / 4

SAME_GROWTH = 4
"""The factor by which more modes may raise the growth. An instability exceeds any such factor."""

NUDGE, ROUNDS = 1e-5, 4


def second_order(
    lab: Lab,
    problems: Sequence[WiderProblem],
    modes: Sequence[int],
    steps: Sequence[int],
    *,
    filter: Filter | None = None,
    s: float = 0,
    integrator: Integrator | None = None,
) -> Observation:
    """The largest error over K has order 2, for each problem with its narrowest filter."""
    errors, rows = {}, []
    for problem, seen in lab.gather(Job(strongest, lab.engine, p, END) for p in problems):
        used, runs = filter or narrowest_filter(seen), [(END, n) for n in steps]
        errors[str(problem)] = temporal_errors(
            lab, replace(problem, s=s), used, modes, runs, integrator or lab.engine, least_steps=64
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
    modes: tuple[int, int],
    *,
    filter: Filter | None,
    share: float,
    most_steps: int,
    examples: int,
) -> Observation:
    """Searches for the run in which the larger K lets errors grow most, against the smaller K.

    Without a `filter`, its c is `share` times the least that Remark 2.2 allows.
    """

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
