"""How many modes the measurements take."""

import math

from scipy.fft import next_fast_len

from qlwcore.space.grid import Modes
from verification.measuring.jobs import Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.references import Reference
from verification.measuring.system import distance

_MOST_MODES, _MOST_POINTS = 4096, 2**17


def rough_reference(shared: Shared, system: ProblemSystem) -> Reference:
    """A reference for the problem's K that is just good enough to choose sizes by."""
    return system.references(shared, [system.largest], accuracy=1e-5)[0]


def small_modes(shared: Shared, system: ProblemSystem) -> int:
    """8, or as many more as it takes to come within a tenth of the solution for the largest K."""
    exact = rough_reference(shared, system)
    ends, K = (system.start(system.largest), exact.state), 8
    while system.largest > K and any(
        distance(y.project(system.modes(K)), y) > exact.size / 10 for y in ends
    ):
        K *= 2
    return min(K, system.largest)


def quick(K: int) -> int:
    """A nearby K whose 2K + 1 has small factors, which halves the cost of a force."""
    while K > 64 and next_fast_len(2 * K + 1) != 2 * K + 1:
        K -= 1
    return max(K, 1)


def fits(modes: Modes) -> bool:
    """Whether a measurement may go to these modes, beyond the problem's own."""
    each = modes if isinstance(modes, tuple) else (modes,)
    return max(each) <= _MOST_MODES and math.prod(2 * K + 1 for K in each) <= _MOST_POINTS
