"""The scheme for the model in a box, written for that equation alone and run under `jax.jit`."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from qlwcore import Scheme, State
from qlwcore.space.grid import Grid, Points

jax.config.update("jax_enable_x64", True)

Array = Any


def in_jax(scheme: Scheme, start: State, steps: int) -> Callable[[], State]:
    """A compiled run of a = u and g = |∇u|² + κu³, with its tables ready."""
    kappa = float(scheme.equation.kappa)
    weight = scheme.step_size * kappa / 2 * scheme.psi
    arrays = jax.device_put((start.u_hat, start.ut_hat, scheme.phi, weight, *scheme.rotation))

    def run() -> State:
        return start.with_fields(*map(np.asarray, _march(scheme.grid, kappa, steps, *arrays)))

    run()
    return run


@partial(jax.jit, static_argnums=(0, 1, 2))
def _march(grid: Grid, kappa: float, steps: int, *arrays: Array) -> Array:
    u, ut, phi, weight, cos, tau_sinc, omega_sin = arrays
    nodes, fine = grid.points, grid.product_points

    def half_kick(u: Array) -> Array:
        v = phi * u
        slopes = sum(_values(1j * k * v, nodes) ** 2 for k in grid.wavenumbers)
        g = slopes + kappa * _values(v, nodes) ** 3
        product = _values(v, fine) * _values(-sum(k * k for k in grid.wavenumbers) * v, fine)
        return weight * (_modes(product, grid) + _modes(g, grid))

    def step(_: int, state: Array) -> Array:
        u, ut, kick = state
        u, ut = cos * u + tau_sinc * (ut + kick), cos * (ut + kick) - omega_sin * u
        kick = half_kick(u)
        return u, ut + kick, kick

    return jax.lax.fori_loop(0, steps, step, (u, ut, half_kick(u)))[:2]


def _values(v: Array, points: Points) -> Array:
    for axis, size in enumerate(points[:-1]):
        if size > v.shape[axis]:
            low, high = jnp.split(v, [v.shape[axis] // 2 + 1], axis)
            shape = (*v.shape[:axis], size - v.shape[axis], *v.shape[axis + 1 :])
            v = jnp.concatenate([low, jnp.zeros(shape), high], axis)
    return jnp.fft.irfftn(v * math.prod(points), points)


def _modes(values: Array, grid: Grid) -> Array:
    v = jnp.fft.rfftn(values)[..., : grid.shape[-1]]
    for axis, modes in enumerate(grid.modes[:-1]):
        if v.shape[axis] > 2 * modes + 1:
            low, _, high = jnp.split(v, [modes + 1, v.shape[axis] - modes], axis)
            v = jnp.concatenate([low, high], axis)
    return v / values.size
