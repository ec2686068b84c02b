"""The run that a given one is compared with: coarser in time, and finer in space.

So it costs less, and its distance shows the errors of both the steps and the modes.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from qlwcore.accuracy.search.settings import fast_modes
from qlwcore.methods.collocation import collocation_points
from qlwcore.methods.discretisation import MAX_MODES, Discretisation
from qlwcore.solver.problem import Problem

# The companion's error in time is at most so many times the run's, and its step at most twice.
_MORE_ERROR, _LONGER_STEP = 8, 2
# It has at least so many times the modes in each direction.
_ON_A_LINE, _IN_A_BOX = 1.25, 1.06


def companion_of(problem: Problem, keeps_steps: bool, widens: Sequence[bool]) -> Discretisation:
    """The run to compare with, which has more modes in the directions that it `widens`.

    With no list of directions, it keeps the problem's nodes.
    """
    given, equation = problem.discretisation, problem.equation
    if not equation.has_force:
        return replace(given, steps=1)
    order = given.order(is_damped=equation.uses("ut"))
    fewer = math.ceil(given.steps / min(_MORE_ERROR ** (1 / order), _LONGER_STEP))
    companion = replace(given, steps=given.steps if keeps_steps else fewer)
    if not widens:
        return companion
    # Collocation is cheaper, and its nodes alias otherwise than the run's.
    collocate = len(equation.a_terms) == 1

    def wider(modes: int) -> int:
        if equation.dimensions == 1:
            return max(math.ceil(_ON_A_LINE * modes), modes + 2)
        least = max(math.ceil(_IN_A_BOX * modes), modes + 2)
        # The modes that fill the nodes cost no more.
        full = (collocation_points(least, equation.dimensions) - 1) // 2
        return full if collocate else fast_modes(least)

    rows = zip(given.modes, widens, strict=True)
    modes = tuple(min(wider(k), MAX_MODES) if is_widened else k for k, is_widened in rows)
    return replace(companion, modes=modes, collocate=collocate)
