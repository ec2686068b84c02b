"""The growth of short waves in one linearised step, which shows resonances too slow for a run.

A spike holds all modes at one place. So the step's response to a spike in u and to one in u_t gives
the 2 × 2 matrix by which it multiplies each mode there, as a function of τω. The imaginary part of
that matrix is left out: it comes from first derivatives, and is of the order τ.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.interpolate import make_interp_spline
from scipy.ndimage import binary_propagation

from qlwcore import State
from qlwcore.model.force import upper_triangle
from qlwcore.space.spectral import Reals
from verification.measuring.jobs import Job, Shared
from verification.measuring.problem_system import ProblemSystem
from verification.measuring.references import states_on_the_way
from verification.measuring.runs import run
from verification.measuring.system import norm
from verification.studies.assess.candidate import Candidate
from verification.studies.assess.sizes import fits, quick, small_modes

TAU_OMEGAS: Reals = np.pi / 16 * np.arange(1.0, 68, dtype=np.float64)
"""The middles of the intervals of τω, which reach beyond 4π."""
SEEN_ABOVE = 1e-5
"""The differences that stand for the derivative err by about a tenth of this."""

_WIDTH = np.pi / 16
_MODES, _MODES_ACROSS = 1012, 8
_FINER_THAN_THE_SOLUTION = 32
_TRUSTED = 0.8
"""The share of the modes that do not feel where the modes end."""
_TIMES, _PLACES = 16, 5
_SPIKES = 1e-3, 1e-1
"""Relative to the solution. An iteration may overlook the first, and the second is not linear."""
_SHRINKS = 0.65
"""Growth shrinks if half the step leaves at most this part. The equation's own leaves a half."""
_BELOW, _ABOVE = 1, 4
"""A peak may lie so many intervals away for twice the step. That of a fixed low mode moves up."""
_STEPS_OF_A_GENERATOR = 4
"""A generator is linearised over this many steps, since its first may be another method's."""
_ZOOMS, _ZOOM = 3, 16


@dataclass(frozen=True)
class Resonance:
    """A step multiplies waves near this τω by 1 + size, however short it is."""

    size: float
    tau_omega: float


@dataclass(frozen=True)
class Growth:
    curve: tuple[float, ...]
    """The growth that does not shrink, around each of TAU_OMEGAS; infinite if the step broke."""
    suspect: Resonance | None

    @property
    def is_measured(self) -> bool:
        return all(map(math.isfinite, self.curve))


@dataclass(frozen=True, eq=False)
class _Spot:
    """A place on a state of the solution, and the direction of the waves."""

    state: State
    place: tuple[float, ...]
    axis: int


def growth(shared: Shared, system: ProblemSystem, method: Candidate) -> Growth:
    """Growth that shrinks with τ is the equation's own, or a harmless error."""
    smooth = small_modes(shared, system)
    lasting = np.full(TAU_OMEGAS.shape, True)
    curves = []
    for spike in _SPIKES:
        jobs = (Job(_peaks, system, method, smooth, level, spike) for level in range(3))
        (coarse, _), (middle, _), (fine, where) = shared.gather(jobs)
        curves.append((middle, fine, where))
        shrinks = (fine < _SHRINKS * _nearby(middle)) & (fine < _SHRINKS**2 * _nearby(coarse))
        lasting &= (fine > SEEN_ABOVE) & ~shrinks
        if not lasting.any():
            break
    middle, fine, where = curves[0]
    lasting &= np.isfinite(fine)
    worst = int(np.argmax(np.where(lasting, fine, 0)))
    suspect = Resonance(float(fine[worst]), float(where[worst])) if lasting.any() else None
    # The flanks of a peak look as if they shrank, since the peak lies nearby.
    shown = binary_propagation(lasting, mask=(fine > SEEN_ABOVE) & (fine >= _SHRINKS * middle))
    return Growth(tuple(np.where(shown | np.isinf(fine), fine, 0).tolist()), suspect)


def _nearby(sizes: Reals) -> Reals:
    windows = sliding_window_view(np.pad(sizes, (_BELOW, _ABOVE)), _BELOW + 1 + _ABOVE)
    return np.asarray(windows.max(axis=1))


def _peaks(
    system: ProblemSystem, method: Candidate, smooth: int, level: int, spike: float
) -> tuple[Reals, Reals]:
    """The largest growth in each interval of τω, and its τω. Each level halves τ and doubles K."""
    sizes, where = np.zeros(TAU_OMEGAS.shape), TAU_OMEGAS.copy()
    spots = _spots(system, smooth)
    steps = _STEPS_OF_A_GENERATOR if method.remembers(spots[0].state, system.equation) else 1
    height = spike * (max(norm(spot.state) for spot in spots) or 1)
    for spot in spots:
        modes = _modes(system, smooth, spot.axis, level)
        response = _response(system, method, spot, modes, steps, height)
        if response is None:
            return np.full(sizes.shape, math.inf), where
        xi, radius = _radii(*response)
        intervals = np.clip(np.rint(xi / _WIDTH).astype(int) - 1, 0, sizes.size - 1)
        for interval, at, size in zip(intervals, xi, radius ** (1 / steps) - 1, strict=True):
            if size > sizes[interval]:
                sizes[interval], where[interval] = size, at
    return sizes, where


def _spots(system: ProblemSystem, smooth: int) -> list[_Spot]:
    """For each direction, those where a is nearest to evenly spaced values over its range."""
    equation, states = (
        system.equation,
        states_on_the_way(system, smooth, system.duration, _TIMES, system.care(1e-5))[:-1],
    )
    force = equation.force(states[0].modes)
    nodes = [x.ravel() for x in np.broadcast_arrays(*force.grid.nodes())]
    entries = upper_triangle(equation.dimensions)
    spots = []
    for axis in range(equation.dimensions):
        term = equation.a_terms[entries.index((axis, axis)) if equation.a_terms[1:] else 0]
        a = np.array(
            [force.at_nodes([term], y.u_hat, None, float(y.time))[0].ravel() for y in states]
        )
        for index in {np.abs(a - aim).argmin() for aim in np.linspace(a.min(), a.max(), _PLACES)}:
            time, node = np.unravel_index(index, a.shape)
            spots.append(_Spot(states[time], tuple(x[node] for x in nodes), axis))
    return spots


def _modes(system: ProblemSystem, smooth: int, axis: int, level: int) -> tuple[int, ...]:
    """Many along the waves, and few across them."""

    def along(K: int) -> tuple[int, ...]:
        return tuple(K if d == axis else _MODES_ACROSS for d in range(system.equation.dimensions))

    K = max(_MODES, _FINER_THAN_THE_SOLUTION * smooth)
    while not fits(along(K)):
        K //= 2
    return along(quick(K >> (2 - level)))


def _response(
    system: ProblemSystem,
    method: Candidate,
    spot: _Spot,
    modes: tuple[int, ...],
    steps: int,
    height: float,
) -> tuple[Reals, Reals] | None:
    """τω for the modes along the axis, and the matrix that acts on (ωu, u_t) for each."""
    equation, K = system.equation, modes[spot.axis]
    grid, omega = equation.grid(modes), equation.frequencies(modes)
    line = tuple(slice(1, int(_TRUSTED * K)) if n == spot.axis else 0 for n in range(len(modes)))
    tau = (TAU_OMEGAS[-1] + _WIDTH / 2) / omega[line][-1]
    phase = sum(k * x for k, x in zip(grid.wavenumbers, spot.place, strict=True))
    spike = np.asarray(height / grid.size * np.exp(-1j * phase), dtype=complex)
    weight, nothing = np.maximum(omega, omega[line][0]), 0 * spike
    start, columns = spot.state.project(modes), []
    stepper = method.stepper(equation, start.modes, tau)
    for change in start.with_fields(spike / weight, nothing), start.with_fields(nothing, spike):
        above, below = (run(stepper, y, steps).state for y in (start + change, start - change))
        if above is None or below is None:
            return None
        difference = above - below
        fields = weight * difference.u_hat, difference.ut_hat
        columns.append([(field / (2 * spike)).real[line] for field in fields])
    matrices = np.transpose(columns)
    # Larger entries would overflow when they are squared.
    return (tau * omega[line], matrices) if np.abs(matrices).max() < 1e100 else None


def _radii(xi: Reals, matrices: Reals) -> tuple[Reals, Reals]:
    """The spectral radius at each τω, and at those between them where the eigenvalues come closest.

    A weak resonance is far narrower than the gap between two modes, but the entries are smooth.
    """
    between = make_interp_spline(xi, matrices, k=5)
    gaps = _discriminant(matrices)
    closest = xi[1:-1][(gaps[1:-1] >= gaps[:-2]) & (gaps[1:-1] > gaps[2:])]
    reach = float(np.diff(xi).max())
    for _ in range(_ZOOMS):
        tried = closest[:, None] + np.linspace(-reach, reach, 2 * _ZOOM + 1)
        closest = tried[np.arange(closest.size), _discriminant(between(tried)).argmax(axis=1)]
        reach /= _ZOOM
    all_matrices = np.concatenate([matrices, between(closest)])
    return np.concatenate([xi, closest]), np.abs(np.linalg.eigvals(all_matrices)).max(axis=1)


def _discriminant(m: Reals) -> Reals:
    """Negative where the eigenvalues are a complex pair."""
    return ((m[..., 0, 0] - m[..., 1, 1]) / 2) ** 2 + m[..., 0, 1] * m[..., 1, 0]
