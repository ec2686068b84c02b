"""Fourth-order exponential integrators under `jax.jit`, for the model in any dimension.

They step w' = Lw + N(w) for w = (Ωû + iû_t, Ωû − iû_t), in which L is diagonal. As
uΔu + |∇u|² = Δ(u²/2), N takes one transform to the grid and one call of two transforms back.
"""

import math
import os
from collections.abc import Callable
from functools import partial
from typing import Any

# Read when JAX first computes.
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1"

import jax
import jax.numpy as jnp
import numpy as np
from scipy.fft import next_fast_len

from qlwcore import Equation, State

jax.config.update("jax_enable_x64", True)

METHODS = ("Cox-Matthews", "Krogstad", "Lawson")

Array = Any
Tables = dict[str, Array]


def peer(
    method: str, equation: Equation, start: State, end: float, steps: int, *, dealias: bool = True
) -> Callable[[], State]:
    """A compiled run, with its tables ready. `equation` is a = u, g = |∇u|² + κu³.

    It multiplies on about 3K points in each direction, or on about 2K without `dealias`.
    """
    grid, kappa = equation.grid(start.modes), float(equation.kappa)
    omega = equation.frequencies(start.modes)
    points = tuple(next_fast_len(3 * k if dealias else 2 * k + 1, real=True) for k in grid.modes)
    tables = _tables(end / steps, np.stack([-1j * omega, 1j * omega])) | {
        "to_u": 0.5 / omega,
        "of_square": -0.5j * kappa * grid.squared_wavenumbers() / math.prod(points),
        "of_cube": 1j * kappa**2 / math.prod(points),
    }
    w = np.stack([omega * start.u_hat + sign * start.ut_hat for sign in (1j, -1j)])
    w, tables = jax.device_put((w, tables))

    def run() -> State:
        plus, minus = np.asarray(_march(method, points, w, tables, steps))
        return start.with_fields((plus + minus) / (2 * omega), (plus - minus) / 2j)

    with np.errstate(all="ignore"):
        run()
    return run


def fewest_steps(error_of: Callable[[int], float], error: float, most: int = 2**17) -> int | None:
    """To within 3%. Resonances make the error erratic, so lesser counts get a second look."""

    def is_enough(steps: float) -> bool:
        with np.errstate(all="ignore"):
            return error_of(round(steps)) <= error

    ladder = np.geomspace(2, most, 4 * most.bit_length())
    if (enough := next(filter(is_enough, ladder), None)) is None:
        return None
    lesser = sorted({round(steps) for steps in np.geomspace(enough / 2, enough, 24)})
    return next(filter(is_enough, lesser))


def _tables(h: float, linear: Array) -> Tables:
    (phi1, phi2, phi3), (half1, half2, _) = _phis(h * linear), _phis(h * linear / 2)
    return {
        "h": h,
        "E": np.exp(h * linear),
        "E½": np.exp(h * linear / 2),
        "φ1": h * phi1,
        "φ2": h * phi2,
        "φ1½": h * half1 / 2,
        "φ2½": h * half2,
        "b1": h * (phi1 - 3 * phi2 + 4 * phi3),
        "b2": h * (2 * phi2 - 4 * phi3),
        "b4": h * (4 * phi3 - phi2),
    }


def _phis(z: Array) -> list[Array]:
    """φ₁, φ₂ and φ₃: by their series near 0, where the recurrence cancels."""
    near = np.abs(z) < 1
    small, large, found = np.where(near, z, 0), np.where(near, 1, z), []
    phi = np.exp(large)
    for k in range(1, 4):
        phi = (phi - 1 / math.factorial(k - 1)) / large
        series = np.polyval([1 / math.factorial(n + k) for n in reversed(range(20))], small)
        found.append(np.where(near, series, phi))
    return found


@partial(jax.jit, static_argnums=(0, 1))
def _march(method: str, points: tuple[int, ...], w: Array, tables: Tables, steps: int) -> Array:
    step = dict(zip(METHODS, (_cox_matthews, _krogstad, _lawson), strict=True))[method]
    nonlinear = partial(_nonlinear, points, tables)
    return jax.lax.fori_loop(0, steps, lambda _, w: step(nonlinear, tables, w), w)


def _nonlinear(points: tuple[int, ...], t: Tables, w: Array) -> Array:
    u_hat, size = t["to_u"] * (w[0] + w[1]), w.shape[-1]
    # Along the axes before the last, only the columns that hold modes are transformed.
    lengths = dict(enumerate(u_hat.shape[:-1]))
    for axis, length in lengths.items():
        low, high = jnp.split(u_hat, [length // 2 + 1], axis)
        zeros = jnp.zeros((*u_hat.shape[:axis], points[axis] - length, *u_hat.shape[axis + 1 :]))
        u_hat = jnp.fft.ifft(jnp.concatenate([low, zeros, high], axis), axis=axis)
    u = jnp.fft.irfft(u_hat * math.prod(points), points[-1])
    hats = jnp.fft.rfft(jnp.stack([u * u, u * u * u]))[..., :size]
    for axis, length in reversed(lengths.items()):
        cuts = [length // 2 + 1, points[axis] - length // 2]
        low, _, high = jnp.split(jnp.fft.fft(hats, axis=axis + 1), cuts, axis + 1)
        hats = jnp.concatenate([low, high], axis + 1)
    force = t["of_square"] * hats[0] + t["of_cube"] * hats[1]
    return jnp.stack([force, -force])


def _cox_matthews(nonlinear: Callable[[Array], Array], t: Tables, w: Array) -> Array:
    n1, halfway = nonlinear(w), t["E½"] * w
    n2 = nonlinear(a := halfway + t["φ1½"] * n1)
    n3 = nonlinear(halfway + t["φ1½"] * n2)
    n4 = nonlinear(t["E½"] * a + t["φ1½"] * (2 * n3 - n1))
    return t["E"] * w + t["b1"] * n1 + t["b2"] * (n2 + n3) + t["b4"] * n4


def _krogstad(nonlinear: Callable[[Array], Array], t: Tables, w: Array) -> Array:
    n1, whole = nonlinear(w), t["E"] * w
    n2 = nonlinear(a := t["E½"] * w + t["φ1½"] * n1)
    n3 = nonlinear(a + t["φ2½"] * (n2 - n1))
    n4 = nonlinear(whole + t["φ1"] * n1 + 2 * t["φ2"] * (n3 - n1))
    return whole + t["b1"] * n1 + t["b2"] * (n2 + n3) + t["b4"] * n4


def _lawson(nonlinear: Callable[[Array], Array], t: Tables, w: Array) -> Array:
    h, n1, halfway = t["h"], nonlinear(w), t["E½"] * w
    n2 = nonlinear(halfway + h / 2 * t["E½"] * n1)
    n3 = nonlinear(halfway + h / 2 * n2)
    n4 = nonlinear(t["E½"] * (halfway + h * n3))
    return t["E"] * (w + h / 6 * n1) + h / 3 * t["E½"] * (n2 + n3) + h / 6 * n4
