"""Which axis of an array is which, where its samples lie, and which modes it lists."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from qlwcore import Equation, InitialData, InputError, Problem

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


@pytest.mark.parametrize(
    ("points", "lengths"),
    [((16, 16), (4, 4)), ((16, 16), (8, 4)), ((16, 8), (8, 4)), ((16, 12), (4, 4))],
    ids=["square", "square in an oblong", "suits the other way", "suits either way"],
)
def test_a_plain_meshgrid_needs_its_axes(points, lengths):
    box = Equation(length=lengths)
    x, y = np.meshgrid(*(np.arange(n) / n for n in points))
    u, exact = np.sin(2 * np.pi * (x + 2 * y)), np.zeros((5, 3), complex)
    exact[1, 2] = -0.5j
    for given in (u, xr.DataArray(u)):
        with pytest.raises(InputError, match='axes = "yx"'):
            InitialData(u=given).project(box, 2)
        found = InitialData(u=given, axes="yx").project(box, 2)
        assert found.u_hat == pytest.approx(exact, abs=1e-15)


@pytest.mark.parametrize(
    ("u", "formula", "box"),
    [
        (np.sin(X + X[:, None]), "sin(x + y)", Equation(length=["2*pi", "2*pi"])),
        (np.full((3, 5), 7), "7", BOX),
        (np.sin(X[:, None] + 2 * X[8:] + np.pi), "sin(x + 2*y)", BOX),
    ],
    ids=["symmetric", "constant", "suits the box"],
)
def test_an_order_that_shows_or_does_not_matter(u, formula, box):
    found, exact = (InitialData(u=each).project(box, 2) for each in (u, formula))
    assert (found - exact).norm() < 1e-13


def test_coordinates_of_other_names_show_the_order_by_their_extent():
    u = xr.DataArray(np.sin(X + 2 * X[8:, None]), {"lat": X[8:], "lon": X})
    found, exact = (InitialData(u=each).project(BOX, 2) for each in (u, "sin(x + 2*y)"))
    assert (found - exact).norm() < 1e-14


def test_in_a_square_box_they_need_axes_or_their_attribute():
    box = Equation(length=["2*pi", "2*pi"])
    u = xr.DataArray(np.sin(X + 2 * X[:, None]), {"lat": X, "lon": X})
    with pytest.raises(InputError, match="axes ="):
        InitialData(u=u).project(box, 2)
    marked = u.assign_coords(lon=u.lon.assign_attrs(axis="X"))
    exact = InitialData(u="sin(x + 2*y)").project(box, 2)
    for data in (InitialData(u=u, axes="yx"), InitialData(u=marked)):
        assert (data.project(box, 2) - exact).norm() < 1e-13


def test_whole_numbers_are_coordinates_unless_they_count():
    degrees = np.arange(-180, 180, 10)
    u = xr.DataArray(np.cos(np.radians(degrees)), {"longitude": degrees})
    found = InitialData(u=u).project(Equation(length=360), 1)
    assert found.u_hat == pytest.approx([0, 0.5], abs=1e-15)


@pytest.mark.parametrize("axes", [*map("".join, permutations("xyz"))])
def test_any_order_of_three_axes(axes):
    x, y, z = np.ix_(np.arange(16) / 2, np.arange(8) / 2, np.arange(4) / 2)
    u = np.sin(np.pi * (x / 4 + y / 2 - z) + 1)
    given = np.einsum(f"xyz->{axes}", u)
    if axes != "xyz":
        with pytest.raises(InputError, match=f'axes = "{axes}"'):
            InitialData(u=given).project(BRICK, 4)
    assert InitialData(u=given, ut=given, axes=axes) == InitialData(u=u, ut=u).within(BRICK)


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
        np.fft.fftn(np.random.default_rng(0).random((6, 8))),
    ],
)
def test_a_full_spectrum_is_refused(u_hat):
    with pytest.raises(InputError, match=r'full spectrum.*rfftn?\(u, norm="forward"\)'):
        InitialData(u_hat=u_hat)


def test_both_pieces_of_advice_for_a_full_spectrum_serve():
    half = np.fft.rfft(np.cos(X + np.pi), norm="forward")
    assert InitialData(u_hat=half).project(LINE, 2).u_hat == pytest.approx([0, 0.5, 0], abs=1e-15)
    with pytest.raises(InputError, match="append 4 zeros"):
        InitialData(u_hat=[0, 1, 0, 1])
    assert list(InitialData(u_hat=[0, 1, 0, 1, 0, 0, 0, 0]).project(LINE, 3).u_hat) == [0, 1, 0, 1]


@pytest.mark.parametrize(
    "u_hat", [np.fft.rfft(np.cos(4 * X)), [0, 1, 1], [1, 0, 0, 0], [0, 0, 1, 0]]
)
def test_half_a_spectrum_is_not_doubted(u_hat):
    assert np.array_equal(InitialData(u_hat=u_hat).fields[0].array, u_hat)
