"""A certificate speaks of the problem as it was written."""

import numpy as np
import pytest

from qlwcore import Equation, InitialData, Problem, read_initial_data
from verification import certify


def test_a_start_that_no_float_holds():
    """u = cos(x) cos(t − start), and the run starts at the nearest float, 1e-7 too early."""
    data = InitialData(u="cos(x)", start="1700000000.0000001")
    problem = Problem(Equation(mass=0), data, modes=2, end="1700000000.5", steps=1)
    found = certify(problem, engine="numpy", coq=False)
    elapsed = 0.4999999
    u, ut = found.u_hat[1].real - np.cos(elapsed) / 2, found.ut_hat[1].real + np.sin(elapsed) / 2
    least, most = found.error
    assert least - 1e-15 <= np.sqrt(2 * (4 * u**2 + 2 * ut**2)) <= most + 1e-15
    assert most < 1e-6


def test_samples_stay_where_they_were_written(tmp_path):
    x, equation = 0.1 + 0.3 * np.arange(10), Equation(mass=0, length=3)
    rows = (f"{each:.1f},{np.cos(2 * np.pi * each / 3)},0" for each in x)
    (tmp_path / "a.csv").write_text("\n".join(["x,u,ut", *rows]))
    data = read_initial_data(tmp_path / "a.csv", equation)
    found = certify(Problem(equation, data, modes=5, end=0.5, steps=1), engine="numpy", coq=False)
    assert found.error[1] < 1e-6
    assert found.u_hat[1] == pytest.approx(np.cos(np.pi / 3) / 2, abs=1e-14)
