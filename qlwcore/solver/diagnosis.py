"""The cause and the place of a breakdown."""

import numpy as np

from qlwcore import spectral
from qlwcore.equation import Equation
from qlwcore.initial.fields import describe
from qlwcore.scheme import Scheme
from qlwcore.solver.outcome import Breakdown, Outcome
from qlwcore.spectral import Coefficients
from qlwcore.state import State


def diagnose(scheme: Scheme, sound: State, failed: State, time: float) -> Breakdown:
    """What went wrong in the step from `sound` to `failed`."""
    equation = scheme.equation
    with np.errstate(all="ignore"):
        # An explosion also ends by leaving a domain or hyperbolicity, which would mislead.
        before, after = (np.abs(state.u_hat).sum() for state in (sound, failed))
        if after <= 3 * before + 10:
            u_hat = scheme.phi * failed.u_hat
            if found := undefined(equation, u_hat, time) or not_hyperbolic(equation, u_hat, time):
                return found
        u = spectral.values(sound.u_hat, spectral.product_points(scheme.modes))
    peak = int(np.abs(u).argmax())
    cause = f"the computed solution blows up, from u = {u[peak]:.4g} one step earlier"
    return Breakdown(Outcome.BLOW_UP, time, peak * equation.length / len(u), cause)


def undefined(equation: Equation, u_hat: Coefficients, time: float) -> Breakdown | None:
    u, ux = (spectral.values(spectral.derivative(u_hat, n, equation.length)) for n in (0, 1))
    with np.errstate(all="ignore"):
        values = {"a": equation.a_at(u), "g": equation.g_at(u, ux)}
    for name, value in values.items():
        if (bad := ~np.isfinite(value)).any():
            k = int(bad.argmax())
            at = f"u = {u[k]:.4g}" + (f", ux = {ux[k]:.4g}" if name == "g" else "")
            cause = f"{name} = {describe(getattr(equation, name))} has no finite real value at {at}"
            return Breakdown(Outcome.UNDEFINED, time, k * equation.length / len(u), cause)
    return None


def not_hyperbolic(equation: Equation, u_hat: Coefficients, time: float) -> Breakdown | None:
    margin = 1 + equation.kappa * equation.a_values(u_hat)
    k = int(margin.argmin())
    # The engines round differently, so one may have seen 0 where this is barely above it.
    if not margin[k] <= 1e-13:
        return None
    cause = f"the equation is not hyperbolic, since 1 + kappa*a(u) = {margin[k]:.3g} is not above 0"
    return Breakdown(Outcome.NOT_HYPERBOLIC, time, k * equation.length / len(margin), cause)
