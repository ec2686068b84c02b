"""The cost of one compiled step on the model problem."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.fft import irfft, rfft

from benchmarks.model import SMALL
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import (
    GRIMM_HOCHBRUCK,
    HAIRER_LUBICH,
    Engine,
    InitialData,
    Problem,
    Scheme,
    State,
    solve,
)
from qlwcore.space import spectral

STEP_SIZE = 0.01
ROUNDS = 20


def rows() -> Iterator[Row]:
    yield from _against_numpy(modes=32)
    yield from _against_numpy(modes=512)
    yield from (_guards(engine, modes) for engine in Engine for modes in (32, 512))


def specialised_numpy(scheme: Scheme, state: State, steps: int) -> State:
    """A loop for this equation alone: no formulas, no objects, and no transform of a = u."""
    kappa, modes, phi = float(scheme.equation.kappa), scheme.modes, scheme.phi
    points, padded = 2 * modes + 1, spectral.product_points(modes)
    ik, weight = 1j * np.arange(modes + 1), scheme.step_size * kappa / 2 * scheme.psi
    cos, tau_sinc, omega_sin = scheme.rotation

    def half_kick(u_hat: spectral.Coefficients) -> spectral.Coefficients:
        v_hat = phi * u_hat
        vx_hat = ik * v_hat
        v, vx = irfft(v_hat, points, norm="forward"), irfft(vx_hat, points, norm="forward")
        product = irfft(v_hat, padded, norm="forward") * irfft(ik * vx_hat, padded, norm="forward")
        g_hat = rfft(vx * vx + kappa * v * v * v, norm="forward")
        return weight * (rfft(product, norm="forward")[: modes + 1] + g_hat)

    u, ut, kick = state.u_hat, state.ut_hat, half_kick(state.u_hat)
    for _ in range(steps):
        ut = ut + kick
        u, ut = cos * u + tau_sinc * ut, cos * ut - omega_sin * u
        kick = half_kick(u)
        ut = ut + kick
    return State(u, ut)


def _against_numpy(modes: int) -> Iterator[Row]:
    problem = SMALL._replace(modes=modes)
    start, arguments = problem.start, (problem.equation, GRIMM_HOCHBRUCK, modes, STEP_SIZE)
    compiled, definition = Engine.COMPILED(*arguments), Engine.NUMPY(*arguments)
    if not (specialised_numpy(definition, start, 10) - compiled.advance(start, 10)).norm() < 1e-12:
        raise ArithmeticError(
            "The specialised loop and the compiled engine solve different problems."
        )
    steps, numpy_steps = 200_000 // modes, 50
    tasks = {
        "compiled": partial(compiled.advance, start, steps),
        "specialised": partial(specialised_numpy, definition, start, numpy_steps),
        "definition": partial(definition.advance, start, numpy_steps),
    }
    least = least_times(tasks, ROUNDS)
    step = least["compiled"] / steps
    specialised, engine = least["specialised"] / numpy_steps, least["definition"] / numpy_steps
    basis = f"{duration(step)} against {duration(engine)}"
    yield Row(f"A step against the NumPy engine, K = {modes}", engine / step, "×", basis)
    basis = duration(specialised)
    yield Row("… against NumPy specialised to the model", specialised / step, "×", basis)


def _guards(engine: Engine, modes: int) -> Row:
    """`solve` with its guards and the automatic filter, against the same steps without them."""
    model = SMALL._replace(modes=modes)
    data = InitialData(u_hat=model.start.u_hat, ut_hat=model.start.ut_hat)
    steps = 5_000_000 // modes if engine is Engine.COMPILED else 500
    problem = Problem(model.equation, data, modes=modes, end=steps / 2000, steps=steps)
    bare = replace(problem, filter=HAIRER_LUBICH)
    tasks = {
        "guarded": partial(solve, problem, engine=engine, check=False),
        "bare": partial(solve, bare, engine=engine, guards=False, check=False),
    }
    guarded, unguarded = least_times(tasks, 10).values()
    basis = f"{duration(guarded / steps)} against {duration(unguarded / steps)} a step"
    measure = f"`solve` with guards against without, {engine}, K = {modes}"
    return Row(measure, guarded / unguarded, "×", basis)
