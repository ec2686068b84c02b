"""Why a tolerance was not reached, from the largest part of the error."""

import math

from qlwcore.accuracy.confirmation import Estimate
from qlwcore.accuracy.confirmation.path import Path
from qlwcore.accuracy.content import Content

BREAKS_DOWN = "The solution breaks down, whatever the steps and modes."
BROKE_DOWN = "The finest runs broke down, and finer ones cost too much."
ROUND_OFF = "That is the limit of round-off."
TOO_ROUGH = "The initial data are too rough or too fine."

UNSTABLE = 1e4
"""A growth beyond this is named as a cause."""


def cause(best: Estimate, last: Estimate, path: Path, limit: str | None) -> str:
    """`path` is that of the `best` run. `limit` is what ended the search; None for round-off."""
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
    if last.unseen > last.total / 10 and not _steepens(path):
        where = "txyz"[last.blame.argmax()]
        return f"Along {where}, a or g has a jump, a kink or a detail that is too fine. {limit}"
    return f"{_obstacle(found, path)} {limit}"


def _obstacle(found: Estimate, path: Path) -> str:
    equation = path.problem.equation
    in_space = math.hypot(found.added, found.residual, found.dropped)
    if found.resonant:
        return "Modes beyond those of the run may resonate or be unstable."
    if in_space < found.shared / 10:
        sensitive = (
            f"Errors grow by {found.growth:.0e}, so" if found.growth > 1e3 else "The run is long:"
        )
        return f"{sensitive} the steps are too few."
    if _steepens(path):
        return "The solution steepens, and a shock or a peak may be forming: choose an earlier end."
    if found.dropped > in_space / 10 or not equation.has_force:
        return TOO_ROUGH
    return "In space, a or g is too rough or too fine."


def _steepens(path: Path) -> bool:
    """Whether it drives its own high modes, which keep gaining until they hold a part of it."""
    equation, modes = path.problem.equation, [k // 2 for k in path.problem.grid.modes]
    if not any(name[0] == "u" for name in equation.variables):
        return False
    contents = map(Content.of, path.sizes())
    shares = [each.outside(modes) / each.norm for each in contents if each.norm]
    return bool(shares) and shares[-1] > 30 * max(shares[: len(shares) // 4 + 1])
