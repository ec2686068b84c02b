"""The banded matrices against dense ones, built from the formula."""

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

from qlwcore import Equation, Scheme, sinc_filter
from verification.evidence.energy_operator import form, lowest_eigenvalue, operator, section

U = np.array([0.4, 0.3 - 0.2j])
KAPPA, TAU = 1.7, 0.3


def scheme(modes):
    return Scheme(Equation(kappa=KAPPA, a="u + u^2"), sinc_filter(2), modes, TAU)


def dense(modes):
    xi = TAU * np.hypot(1, np.arange(-modes, modes + 1))
    phi = np.sin(2 * xi) / (2 * xi)
    v = np.array([U[1].conj(), U[0], U[1]]) * phi[modes - 1 : modes + 2]
    column = np.pad(KAPPA * (np.pad(v, 1) + np.convolve(v, v))[2:], (0, 2 * modes - 2))
    a, Phi = scipy.linalg.toeplitz(column), np.diag(phi)
    return Phi @ a @ (np.diag(np.cos(xi)) - np.diag((np.sin(xi) * phi) ** 2) @ a / 4) @ Phi


def test_the_operator_and_its_form():
    matrix, v = operator(scheme(3), U, 2), np.array([3j, 1, 2 + 1j, 0.5, 2 - 1j, 1, -3j])
    assert matrix.toarray() == pytest.approx(dense(3), abs=1e-14)
    assert form(matrix, v[3:]) == pytest.approx((v.conj() @ dense(3) @ v).real)


def test_a_section_is_the_same_for_more_modes():
    inner = dense(9)[6:-6, 6:-6]
    expected = np.eye(7) + (inner + inner.conj().T) / 2
    assert section(scheme(5), U, 2).toarray() == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize("shift", [-50, 0, 50])
def test_the_lowest_eigenvalue(shift):
    matrix = section(scheme(8), U, 2) + shift * scipy.sparse.eye_array(13)
    expected = np.linalg.eigvalsh(matrix.toarray())[0]
    assert lowest_eigenvalue(matrix) == pytest.approx(expected, abs=1e-12)
