"""Initial data in two and three dimensions."""

import re

import numpy as np
import pytest
from scipy.special import iv

from qlwcore import Equation, InitialData, InputError

BOX = Equation(length=[4, "2*pi"], origin=[-1, 0.5], parameters={"A": 3})
CUBE = Equation(length=["2*pi"] * 3)
X, Y = np.ix_(-1 + np.arange(6) * 4 / 6, 0.5 + np.arange(4) * np.pi / 2)
PLANE_WAVE = np.zeros((5, 2), complex)
PLANE_WAVE[-1, 1] = 1.5j


@pytest.mark.parametrize(
    "given",
    [
        {"u": "A*sin(pi*x/2 - y)"},
        {"u": lambda x, y: 3 * np.sin(np.pi * x / 2 - y)},
        {"u": 3 * np.sin(np.pi * X / 2 - Y), "axes": "xy"},
        {"u": 3 * np.sin(np.pi * np.linspace(-1, 3, 17)[:, None] / 2 - Y), "axes": "xy"},
        {"u_hat": PLANE_WAVE},
        {"u_hat": "A*i*jy/2*heaviside(0.5 - abs(jx + jy))*heaviside(1.5 - j)"},
        {"u_hat": lambda jx, jy: 1.5j * jy * (jx == -jy) * (abs(jy) == 1)},
    ],
)
def test_every_way_of_giving_a_field_agrees(given):
    state = InitialData(**given).project(BOX, (2, 1))
    assert state.u_hat == pytest.approx(PLANE_WAVE, abs=1e-14)
    assert not state.ut_hat.any()


def test_data_are_projected_and_not_interpolated():
    data = InitialData(u="exp(3*cos(x) + 2*cos(y) + 30*cos(z) - 30) + cos(32*x - 32*y)")
    jx, jy, jz = CUBE.grid(2).indices
    exact = iv(jx, 3) * iv(jy, 2) * iv(jz, 30) / np.exp(30)
    assert data.project(CUBE, 2).u_hat == pytest.approx(exact, abs=1e-13)


@pytest.mark.parametrize(
    ("u", "message"),
    [
        ("y*sin(x)", "not periodic in y"),
        (np.arange(12.0)[:, None] * np.ones(3), "not periodic in x"),
        ("abs(sin(y))*cos(x)", "rougher than H⁵.* 1.[45]"),
        ("exp(-2*((x + 2)^2 + (y + 2)^2))", r"near x = -1.99, y = -1.99.*origin = \[-3.14159, -3"),
    ],
)
def test_doubtful_data(u, message):
    spectrum, _ = InitialData(u=u, axes="xy").spectra(Equation(length=["2*pi", "2*pi"]), (4, 4))
    assert re.search(message, spectrum.flaw)


@pytest.mark.parametrize(
    "u", ["exp(-40*((x - 1)^2 + (y - 3)^2))", "exp(-9e4*(x - 1)^2)", "abs(sin(y))^7", "2"]
)
def test_smooth_data_are_not_doubted(u):
    assert InitialData(u=u).spectra(BOX, (4, 4))[0].flaw is None


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"u": "sqrt(x)"}, r"x = -0.9.*, y = 0.5.*\[-1, 3\] × \[0.5, 6.78"),
        ({"u": "1/sin(y - 1)^2"}, "unbounded"),
        ({"u": "z"}, "'z' cannot be used"),
        ({"u": lambda x: x}, r"arrays \(x, y\)"),
        ({"u": np.arange(5)}, "one axis for each direction"),
        ({"u_hat": "1/j^6"}, r"j = \(0, 0\)"),
        ({"u_hat": "exp(-j^2)*jx"}, "symmetry"),
        ({"u_hat": np.ones((4, 3))}, "odd"),
        ({"u_hat": np.roll(PLANE_WAVE, 1, axis=1)}, "symmetry"),
    ],
)
def test_bad_data_are_named(given, message):
    with pytest.raises(InputError, match=message):
        InitialData(**given).project(BOX, (2, 2))
