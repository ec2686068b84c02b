"""The exact flow of the K-mode system in mpmath, by extrapolated Störmer-Verlet steps.

Verlet's error expands in even powers of its step, so each further run gains two orders. It uses
neither the filters nor the rotation of the scheme.
"""

from itertools import count
from typing import NamedTuple

from qlwcore.errors import InputError
from qlwcore.model.equation import Equation
from qlwcore.reference.context import mp, own_precision, released
from qlwcore.reference.precise import Modes, Number, PreciseState, PreciseSystem, exact

__all__ = ["PreciseFlow", "precise_flow"]

_GUARD_DIGITS = 20
_MOST_HALVINGS = 12


class PreciseFlow(NamedTuple):
    """`error` estimates the H² × H¹ error: the last corrections, summed over the pieces."""

    state: PreciseState
    error: Number


def precise_flow(equation: Equation, state: PreciseState, end: Number, digits: int) -> PreciseFlow:
    """The solution at time `end`, aiming at an absolute error of 10^(−digits)."""
    if equation.uses("ut") or equation.uses("t"):
        raise InputError("Verlet's steps need an a and a g that depend on neither ut nor t.")
    with own_precision(digits + _GUARD_DIGITS):
        system, start = PreciseSystem(equation, len(state.u_hat) - 1), PreciseState.of(*state)
        flow = _flow(system, start, exact(end), mp.mpf(10) ** -digits, _MOST_HALVINGS)
    return PreciseFlow(flow.state.released(), released(flow.error))


def _flow(
    system: PreciseSystem, state: PreciseState, time: Number, tolerance: Number, halvings: int
) -> PreciseFlow:
    short_enough = abs(time) * system.omega[-1] <= 2
    if short_enough and (flow := _extrapolate(system, state, time, tolerance)):
        return flow
    if halvings == 0:
        raise ArithmeticError("The mpmath flow does not converge: the solution may blow up.")
    first = _flow(system, state, time / 2, tolerance / 2, halvings - short_enough)
    second = _flow(system, first.state, time / 2, tolerance / 2, halvings - short_enough)
    return PreciseFlow(second.state, first.error + second.error)


def _extrapolate(
    system: PreciseSystem, state: PreciseState, time: Number, tolerance: Number
) -> PreciseFlow | None:
    """Neville's table over 1, 2, 3, ... Verlet steps; None if the piece is too long for it."""
    size = len(state.u_hat)
    row: list[Modes] = []
    for n in count(1):
        previous, row = row, [_verlet(system, state, time / n, n)]
        for k, older in enumerate(previous, start=1):
            weight = 1 / (mp.mpf(n) ** 2 / (n - k) ** 2 - 1)
            row.append([x + weight * (x - y) for x, y in zip(row[-1], older, strict=True)])
        if n > 2:
            best, second = (PreciseState(x[:size], x[size:]) for x in (row[-1], previous[-1]))
            if (error := best.minus(second).norm(1)) <= tolerance:
                return PreciseFlow(best, error)
        if n > mp.dps // 2:
            break
    return None


def _verlet(system: PreciseSystem, state: PreciseState, h: Number, steps: int) -> Modes:
    """The coefficients of u, followed by those of u_t."""

    def moved(v: Modes, time: Number, rate: Modes) -> Modes:
        return [v_j + time * r_j for v_j, r_j in zip(v, rate, strict=True)]

    u, ut = state
    for _ in range(steps):
        u = moved(u, h / 2, ut)
        ut = moved(ut, h, system.acceleration(u))
        u = moved(u, h / 2, ut)
    return u + ut
