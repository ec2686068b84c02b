"""Why a tolerance was not reached, from the largest part of the error."""

import numpy as np

from qlwcore.accuracy.confirmation.estimate import Estimate
from qlwcore.accuracy.confirmation.estimator import Confirmation
from qlwcore.accuracy.content import length
from qlwcore.accuracy.data import Data
from qlwcore.accuracy.path import Path
from qlwcore.accuracy.resolution import can_shock, curvatures, has_shock

BREAKS_DOWN = "The solution breaks down, whatever the steps and modes."
BROKE_DOWN = "The finest runs broke down, and finer ones cost too much."
ROUND_OFF = "That is the limit of round-off."
TOO_ROUGH = "The initial data are too rough or too fine"
SHOCK = "The solution steepens, and a shock or a peak may be forming: choose an earlier end."

UNSTABLE = 1e4
"""A growth beyond this is named as a cause."""


def cause(best: Estimate, last: Estimate, run: Confirmation, limit: str | None) -> str:
    """`run` is the `best` one's. `limit` is what ended the search; None for round-off."""
    found = last if last.growth > best.growth else best
    if limit and limit.startswith(TOO_ROUGH):
        return limit
    is_noise = found.round_off > 100 * found.added and not found.resonant
    if found.growth > UNSTABLE and (is_noise or not limit):
        return (
            f"A small change in one mode grows by about {found.growth / 2:.0e}, and round-off "
            "with it. Choose an earlier end."
        )
    if not limit:
        return ROUND_OFF
    # The finest run shows best which details no refinement has resolved.
    if last.unseen > last.total / 10 and not _steepens(run.path):
        where = "txyz"[last.blame.argmax()]
        return f"Along {where}, a or g has a jump, a kink or a detail that is too fine. {limit}"
    return f"{_obstacle(found, run)} {limit}"


def rough_data(data: Data) -> str:
    """The sentence that blames the data, with their finest feature if one was found."""
    if not data.details:
        return f"{TOO_ROUGH}."
    detail = data.details[0]
    return f"{TOO_ROUGH}: {detail.name} has a narrow pulse, a kink or a jump near {detail.place}."


def _obstacle(found: Estimate, run: Confirmation) -> str:
    in_space = found.measure.length([found.added, found.residual, found.dropped])
    if has_shock(run.path):
        return SHOCK
    if found.resonant:
        return "Modes beyond those of the run may resonate or be unstable."
    if in_space < found.shared / 10:
        sensitive = (
            f"Errors grow by {found.growth:.0e}, so" if found.growth > 1e3 else "The run is long:"
        )
        return f"{sensitive} the steps are too few."
    if _steepens(run.path):
        return SHOCK
    if found.dropped > in_space / 10 or not run.asked.equation.has_force:
        return rough_data(run.data)
    return "In space, a or g is too rough or too fine."


def _steepens(path: Path) -> bool:
    """Whether it drives its own high modes, which keep gaining until they hold a part of it."""
    grid = path.problem.grid
    variables = path.problem.equation.variables
    # A medium or a source drives them too, however gentle the solution is.
    is_driven = not (can_shock(path.problem.equation) or variables.isdisjoint(grid.names))
    if is_driven or not any(name[0] == "u" for name in variables):
        return False
    upper = grid.beyond(tuple(k // 2 for k in grid.modes))
    shares = [length(each[upper]) / length(each) for each in curvatures(path) if np.any(each)]
    return bool(shares) and shares[-1] > 30 * max(shares[: len(shares) // 4 + 1])
