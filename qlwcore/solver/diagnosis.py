"""The cause and the place of a breakdown."""

from typing import Any

import numpy as np

from qlwcore.methods.scheme import Scheme
from qlwcore.model.equation import Equation
from qlwcore.model.force import Force
from qlwcore.solver.outcome import Breakdown, Outcome
from qlwcore.space.grid import Grid
from qlwcore.space.state import State


def diagnose(scheme: Scheme, sound: State, failed: State, time: float) -> Breakdown:
    """What went wrong in the step from `sound` to `failed`."""
    equation, grid, suspects = scheme.equation, scheme.grid, [failed]
    with np.errstate(all="ignore"):
        if equation.uses("ut") and not failed.is_finite():
            # A g without a value has spoilt its own argument. Euler's rule shows where that went.
            fields = scheme.phi * sound.u_hat, scheme.psi * sound.ut_hat
            pushed = scheme.pushed(sound, scheme.psi * scheme.f(*fields, float(sound.time)), 1)
            suspects = [sound, scheme.rotate(pushed)]
        for state in suspects:
            # An explosion also ends by leaving a domain or hyperbolicity, which would mislead.
            if _size(equation, state) <= 3 * _size(equation, sound) + 10:
                state = state.with_fields(scheme.phi * state.u_hat, scheme.psi * state.ut_hat)
                if found := undefined(scheme.f, state) or not_hyperbolic(equation, scheme.f, state):
                    return found._replace(time=time)
        u = grid.values(sound.u_hat, grid.product_points)
    peak = int(np.abs(u).argmax())
    cause = f"the computed solution blows up, from u = {u.flat[peak]:.4g} one step earlier"
    return _at(Outcome.BLOW_UP, time, cause, grid, u.shape, peak)


def undefined(force: Force, state: State) -> Breakdown | None:
    grid, points, time = force.grid, force.points, float(state.time)
    terms = *force.a_terms, force.g_term
    with np.errstate(all="ignore"):
        names = {name for term in terms for name in term.variables}
        variables = force.arguments(names, state.u_hat, state.ut_hat, time, points)
        for term in terms:
            if (bad := ~np.isfinite(term.at(variables, points))).any():
                k = int(bad.argmax())
                at = ", ".join(
                    f"{name} = {np.broadcast_to(variables[name], points).flat[k]:.4g}"
                    for name in term.variables
                )
                cause = f"{term} has no finite real value{at and ' at '}{at}"
                return _at(Outcome.UNDEFINED, time, cause, grid, points, k)
    return None


def not_hyperbolic(equation: Equation, force: Force, state: State) -> Breakdown | None:
    grid, time = force.grid, float(state.time)
    margin = 1 + equation.strength * force.a_values(state.u_hat, time)
    k = int(margin.argmin())
    # The engines round differently, so one may have seen 0 where this is barely above it.
    if not margin.flat[k] <= 1e-13:
        return None
    first = "1" if float(equation.speed) == 1 else "speed^2"
    if len(equation.a_terms) > 1:
        coefficient = f"the least eigenvalue of {first} + kappa*a"
    else:
        coefficient = f"{first} + kappa*a({', '.join(equation.a_terms[0].variables) or 'u'})"
    value = equation.speed**2 * margin.flat[k]
    cause = f"the equation is not hyperbolic, since {coefficient} = {value:.3g} is not above 0"
    return _at(Outcome.NOT_HYPERBOLIC, time, cause, grid, margin.shape, k)


def _size(equation: Equation, state: State) -> Any:
    velocity = np.abs(state.ut_hat).sum() if equation.uses("ut") else 0
    return np.abs(state.u_hat).sum() + velocity


def _at(
    outcome: Outcome, time: float, cause: str, grid: Grid, shape: tuple[int, ...], entry: int
) -> Breakdown:
    """The breakdown at one `entry` of an array whose last axes run over nodes."""
    indices = np.unravel_index(entry, shape)[-grid.dimensions :]
    nodes = grid.nodes(shape[-grid.dimensions :])
    x, *others = (float(axis.flat[index]) for axis, index in zip(nodes, indices, strict=True))
    return Breakdown(outcome, time, x, cause, *others)
