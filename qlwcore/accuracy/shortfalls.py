"""Why a run with given steps cannot be used, and what to change."""

import math

import numpy as np

from qlwcore.accuracy.confirmation.estimate import Estimate
from qlwcore.accuracy.data import Data
from qlwcore.accuracy.measures import Height
from qlwcore.accuracy.search import causes
from qlwcore.accuracy.search.loop import Found
from qlwcore.accuracy.trial import Trial
from qlwcore.solver import doubts
from qlwcore.solver.damping import too_stiff
from qlwcore.solver.solution import Solution

# A part of the error is named as its cause if it makes up this share.
_MAIN_PART = 0.3
_OR_ASK = "or leave them to a tolerance."
_ADD_STEPS = f"Add steps, {_OR_ASK}"


def no_solution(finest: Solution) -> str:
    """The message for a `finest` run that broke down, or has lost its resolution."""
    if not finest.breakdown:
        return f"The run cannot be resolved: finer runs lose their resolution. {causes.SHOCK}"
    return (
        "The run seems to have passed the end of the solution. The finest of other runs stops at "
        f"t = {finest.breakdown.time:.3g}, where {finest.breakdown.cause}. Choose an earlier end."
    )


def of_run(
    run: Trial,
    u_error: float,
    has_lost_resolution: bool,
    data: Data,
    first: Estimate | None,
    reference: Found | None,
) -> str:
    """`first` is the estimate from the companion, and `reference` the best run that was found."""
    if has_lost_resolution:
        fault = "The run has lost its resolution: most of its norm has moved to the top modes."
    elif math.isfinite(u_error):
        fault = f"The run is inaccurate: u_error is about {u_error:.2g}."
    else:
        fault = "The run is inaccurate: other runs do not confirm it."
    return f"{fault} {_cause(run.solution, min(u_error, 1), data, first, reference)}"


def _cause(
    run: Solution, u_error: float, data: Data, first: Estimate | None, reference: Found | None
) -> str:
    problem, least = run.problem, _MAIN_PART * u_error
    measure = first.measure if first else data.extent()
    assert isinstance(measure, Height)
    if data.height_beyond(measure, run.grid.modes) + data.unread(measure) > least:
        return (
            f"{causes.rough_data(data)} Add modes. No number of them resolves a jump in u: smooth "
            "such data, or use --no-check (check=False)."
        )
    if first and first.unseen > least and first.unseen > first.gap:
        if (where := "txyz"[first.blame.argmax()]) == "t":
            return f"a or g has a brief feature that falls between the steps. {_ADD_STEPS}"
        return (
            f"Along {where}, a or g has a layer or a detail that falls between the nodes. "
            f"Add modes, {_OR_ASK}"
        )
    weak_filter = run.A0 is not None and doubts.weak_filter(problem, run.A0, run.time)
    if doubt := too_stiff(problem, run.state, run.time) or weak_filter:
        return doubt
    beyond = first.added + first.residual if first else 0.0
    if reference and isinstance(reference.measure, Height):
        grid, last = reference.trial.solution.grid, reference.trial.solution.state
        of_u, of_ut = reference.measure.weights(grid)
        sizes = np.hypot(of_u * np.abs(last.u_hat), of_ut * np.abs(last.ut_hat))
        beyond = max(beyond, sizes.sum(where=grid.beyond(run.grid.modes)))
    # Through aliasing, the modes that are left out can do far more harm than their own size.
    if beyond > least / 10 or doubts.too_few_modes(problem, run.state, run.time):
        return f"The modes are too few, or the step is unstable. Add modes and steps, {_OR_ASK}"
    return (
        f"Most likely the steps are too few. Add steps, and modes if that does not help; {_OR_ASK}"
    )
