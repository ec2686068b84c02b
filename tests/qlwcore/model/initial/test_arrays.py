"""Which axis of an array is which, where its samples lie, and which modes it lists."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from qlwcore import Equation, InitialData, InputError, Problem, QlwWarning

LINE, BOX, BRICK = Equation(), Equation(length=["2*pi", "pi"]), Equation(length=[8, 4, 2])
X = np.linspace(-np.pi, np.pi, 16, endpoint=False)
BOTH_ENDS = np.linspace(np.pi, -np.pi, 13)


@pytest.mark.parametrize(
    "u",
    [
        xr.DataArray(np.cos(X) / 10, coords={"x": X}),
        xr.DataArray(np.cos(BOTH_ENDS) / 10, coords={"X": BOTH_ENDS}),
        xr.DataArray(np.cos(X) / 10, coords={"angle": X}),
        xr.DataArray(np.cos(X) / 10, dims="n", coords={"x": ("n", X), "t": 3}),
        xr.DataArray(np.cos(X + np.pi) / 10, coords={"number": range(16)}),
        pd.Series(np.cos(X) / 10, index=X),
        pd.Series(np.cos(X + np.pi) / 10),
    ],
)
def test_coordinates_are_read(u):
    data = InitialData(u=u)
    for each in (data, Problem(LINE, data, modes=2, end=1, steps=1).initial):
        assert each.project(LINE, 2).u_hat == pytest.approx([0, 0.05, 0], abs=1e-15)


def test_coordinates_tell_data_apart_and_must_suit_the_period():
    here, there = (InitialData(u=xr.DataArray(np.cos(X), coords={"x": x})) for x in (X, 2 * X))
    assert here != there
    with pytest.raises(InputError, match=r"Set length = 12\.566"):
        Problem(LINE, there, modes=2, end=1, steps=1)
    with pytest.raises(InputError, match="meshes"):
        InitialData(u=xr.DataArray(np.eye(2), coords={"x": (("dim_0", "dim_1"), np.eye(2))}))


@pytest.mark.parametrize("coords", [{"x": X, "y": X[8:]}, {"x": X}])
def test_the_axes_of_xarray_are_read_by_name(coords):
    u = xr.DataArray(np.sin(X + 2 * X[8:, None]), coords, dims=["y", "x"])
    found, exact = (InitialData(u=each).project(BOX, 2) for each in (u, "sin(x + 2*y)"))
    assert (found - exact).norm() < 1e-14


def test_a_bare_array_that_fits_the_box_the_other_way_round():
    u = np.sin(X + 2 * X[8:, None])
    assert "meshgrid" in InitialData(u=u).spectra(BOX, 4)[0].flaw
    assert InitialData(u=u.T).spectra(BOX, 4)[0].flaw is None
    assert InitialData(u=u, axes="xy").spectra(BOX, 4)[0].flaw is None


@pytest.mark.parametrize("axes", [*map("".join, permutations("xyz"))])
def test_any_order_of_three_axes(axes):
    x, y, z = np.ix_(np.arange(16) / 2, np.arange(8) / 2, np.arange(4) / 2)
    u = np.sin(np.pi * (x / 4 + y / 2 - z) + 1)
    given = np.einsum(f"xyz->{axes}", u)
    flaw = InitialData(u=given).spectra(BRICK, 4)[0].flaw
    assert flaw is None if axes == "xyz" else f'axes = "{axes}"' in flaw
    assert InitialData(u=given, ut=given, axes=axes) == InitialData(u=u, ut=u)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"u": np.eye(2), "axes": "zyx"}, "does not fit u"),
        *(({"u": np.eye(2), "axes": axes}, "each direction once") for axes in ("xx", "ij", "", 1)),
        ({"u_hat": np.ones((1, 3)), "axes": "yx"}, "is for samples"),
    ],
)
def test_axes_that_are_refused(given, message):
    with pytest.raises(InputError, match=message):
        InitialData(**given)


@pytest.mark.parametrize(
    "u_hat",
    [
        np.fft.fft(np.cos(X + np.pi) / 10) / 16,
        np.fft.fft(np.float32(1 + np.sin(X))),
        np.fft.fftshift(np.fft.fft(np.exp(np.cos(X)))),
        [0, 0, 0.5, 0, 0.5, 0, 0],
        np.fft.fftn(np.random.default_rng(0).random((5, 7))),
    ],
)
def test_a_full_spectrum_is_read_as_it_is_with_a_warning(u_hat):
    with pytest.warns(QlwWarning, match="looks like a full spectrum"):
        assert InitialData(u_hat=u_hat).fields[0].array == pytest.approx(np.array(u_hat))


@pytest.mark.parametrize(
    "u_hat", [np.fft.rfft(np.cos(4 * X)), [0, 1, 1], [1, 0, 0, 0], [0, 0, 1, 0]]
)
def test_half_a_spectrum_is_not_doubted(u_hat):
    assert np.array_equal(InitialData(u_hat=u_hat).fields[0].array, u_hat)
