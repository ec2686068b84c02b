import numpy as np
import pytest

from qlwcore import Equation, State
from verification.evidence.roundoff import EPSILON, fft_roundoff, force_size, run_roundoff


def test_four_transforms_of_at_most_4k_plus_4_points():
    assert fft_roundoff(7) / EPSILON == pytest.approx(4 * 3.3 * 5)


def test_the_force_is_measured_before_its_terms_cancel():
    # u = cos x: |a| ≤ 3 and |u_xx| ≤ 1, and |g| + |u| + |u_x| = 5|cos x| + |sin x|.
    u_hat = np.zeros(65, complex)
    u_hat[1] = 0.5
    size = force_size(Equation(kappa=1, a="3*u", g="-4*u"), u_hat)
    assert size == pytest.approx(4 + np.sqrt(26), rel=1e-3)
    # u = cos 2x, with 2|u_x| from g.
    size = force_size(Equation(kappa=1, a="3*u", g="2*ux"), np.roll(u_hat, 1))
    assert size == pytest.approx(16 + np.sqrt(37), rel=1e-3)


def test_the_round_off_of_a_run_grows_with_its_steps_and_its_norm():
    state = State(np.array([0, 1, 0j]), np.zeros(3, complex))
    assert run_roundoff(state, 6) / EPSILON == pytest.approx(10 * np.sqrt(8))
