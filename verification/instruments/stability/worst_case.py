"""Worst cases of forms and maps on phase space, from eigenvalues and singular values."""

from collections.abc import Callable, Iterable
from itertools import combinations_with_replacement

import numpy as np
import scipy.linalg

from qlwcore import State
from qlwcore.space.spectral import Reals, bracket, norm
from verification.instruments.analysis.sobolev import cosine, sine

Form = Callable[[State], Reals]
"""A real function of a state. It is given many states at once."""

_CHUNK = 512


def basis(wavenumbers: Iterable[int], modes: int, s: float = 1, *, ut: bool = True) -> State:
    """The sines and cosines of these wavenumbers in u, then in u_t; orthonormal in |||·|||_s."""
    js = sorted({j for j in wavenumbers if 0 <= j <= modes})
    waves = np.array([cosine(j, modes) for j in js] + [sine(j, modes) for j in js if j])
    in_u, in_ut = (waves / norm(waves, order)[:, None] for order in (s + 1, s))
    if not ut:
        return State(in_u, 0 * in_u)
    return State(np.vstack([in_u, 0 * in_u]), np.vstack([0 * in_ut, in_ut]))


def combine(weights: Reals, vectors: State) -> State:
    return State(weights @ vectors.u_hat, weights @ vectors.ut_hat)


def matrix_of(form: Form, vectors: State) -> Reals:
    """The symmetric matrix of a quadratic form, by polarisation."""
    size = len(vectors.u_hat)
    pairs = np.array(list(combinations_with_replacement(range(size), 2)))
    on_sums = np.zeros((size, size))
    for chunk in np.array_split(pairs, -(-len(pairs) // _CHUNK)):
        sums = State(vectors.u_hat[chunk].sum(axis=1), vectors.ut_hat[chunk].sum(axis=1))
        on_sums[chunk[:, 0], chunk[:, 1]] = on_sums[chunk[:, 1], chunk[:, 0]] = form(sums)
    diagonal = np.diag(on_sums) / 4
    matrix: Reals = (on_sums - diagonal[:, None] - diagonal) / 2
    return matrix


def largest_ratio(form: Form, vectors: State, size: float) -> float:
    """The largest |form(e)| / |||e|||² among the extreme directions of a nearly quadratic form.

    The eigenvectors only guide the search: the ratio is that of an actual e of norm `size`.
    """
    eigenvectors = np.linalg.eigh(matrix_of(form, size * vectors))[1]
    extremes = combine(eigenvectors[:, [0, -1]].T, size * vectors)
    return float(max(abs(form(e)).max() for e in (extremes, -1 * extremes))) / size**2


def derivative_norm(step: Callable[[State], State], at: State, s: float, h: float) -> float:
    """The norm of step′(at) on H^(s+1) × H^s, by central differences of length h."""
    nudges = h * basis(range(at.degree + 1), at.degree, s)
    columns = 1 / (2 * h) * (step(at + nudges) - step(at - nudges))
    weight = bracket(at.degree) ** s * np.where(np.arange(at.degree + 1), np.sqrt(2), 1)
    weighted = np.hstack([weight * bracket(at.degree) * columns.u_hat, weight * columns.ut_hat])
    jacobian = weighted.view(np.float64)
    last = len(jacobian) - 1
    largest = scipy.linalg.eigvalsh(jacobian @ jacobian.T, subset_by_index=(last, last))
    return float(np.sqrt(largest[0]))
