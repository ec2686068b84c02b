"""Whether a run has lost its resolution, as in a shock or an instability.

The shares are those of the norm in H² × H¹ of u − mean(u), in units in which the periods are 2π
and the wave speed is 1. So neither the user's units nor a constant in u hide anything.
"""

import numpy as np
from numpy.typing import NDArray

from qlwcore.accuracy.content import length
from qlwcore.accuracy.measures import EPSILON
from qlwcore.accuracy.path import Path, amplitudes, pace
from qlwcore.model.equation import Equation
from qlwcore.solver.solution import Solution
from qlwcore.space.grid import Grid
from qlwcore.space.spectral import Reals
from qlwcore.space.state import State

LOST, AT_FIRST = 0.5, 0.1
"""A band has taken over if it holds more than the share LOST, and held less than AT_FIRST."""

# Where no shock can form, only an instability fills the top third. It takes more than this share,
# and a layer in a medium, whose spectrum is flat, takes less.
_UNSTABLE = 0.75
# A state has decayed to nothing below this share of the run's largest.
_NOTHING = 0.01
# A mode below so many roundings of the largest coefficient is noise.
_ROUNDINGS = 1e3


def curvatures(path: Path) -> Reals:
    """What each mode of each state adds to the norm. Round-off adds nothing."""
    sizes = path.amplitudes()
    is_signal = sizes > _ROUNDINGS * EPSILON * sizes.max()
    return np.asarray(is_signal * sizes / (sizes.max() or 1) * _weights(path.problem.grid))


def top_third(grid: Grid) -> NDArray[np.bool]:
    return grid.beyond(tuple(2 * modes / 3 for modes in grid.modes))


def share_taken(path: Path, band: NDArray[np.bool]) -> float:
    """The largest share of the norm that has come to lie in a band; 0 if it lay there at first."""
    sizes = curvatures(path)
    norms = np.array([length(each) for each in sizes])
    shares = np.array([length(each[band]) for each in sizes]) / np.where(norms, norms, 1)
    if shares[0] >= AT_FIRST:
        return 0.0
    return float(shares.max(initial=0, where=norms > _NOTHING * norms.max()))


def is_lost(path: Path) -> bool:
    most = LOST if can_shock(path.problem.equation) else _UNSTABLE
    return share_taken(path, top_third(path.problem.grid)) > most


def can_shock(equation: Equation) -> bool:
    """Whether the wave speed depends on the solution."""
    return any(name[0] == "u" for term in equation.a_terms for name in term.variables)


def has_shock(path: Path) -> bool:
    return can_shock(path.problem.equation) and is_lost(path)


def may_have_shock(path: Path) -> bool:
    """Filters keep a shock from the top modes, so it shows at the edge of those that they pass."""
    problem, band = path.problem, top_third(path.problem.grid)
    if problem.discretisation.splitting.is_filtered:
        band |= problem.step_size * problem.equation.frequencies(problem.grid.modes) > 1
    return can_shock(problem.equation) and share_taken(path, band) > LOST / 2


def has_same_top(run: Solution, other: Solution) -> bool:
    """Whether another run ends with the same top third, which a source or a layer then causes."""
    error = run.state - other.state.project(run.modes)
    return _size_of_top(run, error) < _size_of_top(run, run.state) / 2


def has_as_large_a_top(run: Solution, reference: Solution) -> bool:
    """Whether the solution itself has nearly as much from the run's top third on."""
    return _size_of_top(run, reference.state) > _size_of_top(run, run.state) / 4


def _size_of_top(run: Solution, state: State) -> float:
    """The norm of a state with any modes, from the run's top third on."""
    grid = run.problem.equation.grid(state.modes)
    sizes = _weights(grid) * amplitudes(state.u_hat, state.ut_hat, pace(run.problem, grid))
    return length(sizes[grid.beyond(tuple(2 * modes / 3 for modes in run.grid.modes))])


def ends_lost(run: Solution) -> bool:
    first, last = run.state_at(0), run.state
    fields = np.array([first.u_hat, last.u_hat]), np.array([first.ut_hat, last.ut_hat])
    return is_lost(Path(run.problem, run.times[[0, -1]], *fields))


def _weights(grid: Grid) -> Reals:
    return np.asarray(sum(j.astype(np.float64) ** 2 for j in grid.indices))
