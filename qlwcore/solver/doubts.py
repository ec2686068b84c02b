"""Reasons to distrust a run that can go on. Each is a sentence, or None."""

import numpy as np
from numpy.typing import NDArray

from qlwcore.methods.filters import Filter
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.solver.auto import least_c
from qlwcore.solver.medium import misplaced
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import Grid
from qlwcore.space.state import State

_MOST_DROPPED = 0.01
_MOST_UNRESOLVED = 0.1


def at_the_start(problem: Problem, spectra: list[Spectrum], chose_modes: bool = False) -> list[str]:
    found = [misplaced(problem)]
    for name, spectrum in zip(("u", "ut"), spectra, strict=True):
        found += [spectrum.flaw, None if chose_modes else truncated(spectrum, name, problem.grid)]
    return list(filter(None, [*found, saves_between_steps(problem)]))


def of_the_input(problem: Problem) -> list[str]:
    """The doubts that no number of modes or steps would remove."""
    spectra = problem.initial.spectra(problem.equation, 4)
    return list(filter(None, [misplaced(problem), *(spectrum.flaw for spectrum in spectra)]))


def truncated(spectrum: Spectrum, name: str, grid: Grid) -> str | None:
    if spectrum.v_hat.size == 1:
        return None
    known, sizes = grid.holding(spectrum.v_hat), np.abs(spectrum.v_hat)
    density = known.density(sizes / (sizes.max() or 1))
    share = np.sqrt(density.sum(where=known.beyond(grid.modes)) / (density.sum() or 1))
    if share <= _MOST_DROPPED:
        return None
    modes = list(grid.modes) if grid.dimensions > 1 else grid.modes[0]
    return f"{share:.0%} of {name}, in L², lies beyond modes = {modes} and is dropped. Add modes."


def saves_between_steps(problem: Problem) -> str | None:
    if problem.steps_between_saves.denominator == 1:
        return None
    return (
        f"save_every = {problem.save_every:g} is not a multiple of the step {problem.step_size:g}: "
        "the nearest steps are saved, each with its own time."
    )


def weak_filter(problem: Problem, A0: float, time: float) -> str | None:
    """Assumption 3, sampled on the first lobes and at the run's own frequencies."""
    if not isinstance(problem.filter, Filter):
        return None
    used = problem.step_size * problem.equation.frequencies(problem.grid.modes).ravel()
    xi = np.concatenate([used, np.linspace(0, 4 * np.pi, 513)[1:]])
    violated = A0 * (np.sin(xi / 2) * problem.filter.phi(xi)) ** 2 >= 1
    if not violated.any():
        return None
    unstable = "The run" if violated[: len(used)].any() else "With more modes or fewer steps it"
    return (
        f"The filter {problem.filter.name} is too weak for Assumption 3: kappa*a(u) has reached "
        f"{A0:.4g} by t = {time:g}. {unstable} may be unstable. "
        f'Use filter = "auto", or "sinc" with c = {least_c(A0):g} or more.'
    )


def too_few_modes(problem: Problem, state: State, time: float) -> str | None:
    top = problem.grid.beyond(tuple(2 * modes / 3 for modes in problem.grid.modes))
    remedy = "Add modes; if that does not help, a shock is forming or the step is unstable."
    return _unresolved(problem, state, time, top, "the top third of the modes", remedy)


def too_few_steps(problem: Problem, state: State, time: float) -> str | None:
    """The filters keep the nonlinearity from these modes, so a shock would not reach the top."""
    if not problem.equation.kappa or not problem.discretisation.splitting.is_filtered:
        return None
    fast = problem.step_size * problem.equation.frequencies(problem.grid.modes) > 2
    remedy = "Add steps; if that does not help, a shock is forming."
    return _unresolved(problem, state, time, fast, "the modes too fast for the step", remedy)


def _unresolved(
    problem: Problem, state: State, time: float, band: NDArray[np.bool], name: str, remedy: str
) -> str | None:
    if not band.any():
        return None
    with np.errstate(all="ignore"):
        density = problem.grid.density(state.u_hat, 2) + problem.grid.density(state.ut_hat, 1)
        share = np.sqrt(density.sum(where=band) / density.sum())
    if not share > _MOST_UNRESOLVED:
        return None
    return (
        f"The solution is not resolved at t = {time:g}: "
        f"{share:.0%} of its H² × H¹ norm lies in {name}. {remedy}"
    )
