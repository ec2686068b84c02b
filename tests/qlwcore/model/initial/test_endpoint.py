"""Whether the last sample of a bare array lies at the right end of the period."""

import numpy as np
import pytest
import xarray as xr

from qlwcore import Equation, InitialData, InputError, QlwWarning

LINE = Equation(length=40, origin=-20)
PULSES = {
    "Gaussian": lambda x: np.exp(-(x**2)),
    "off centre": lambda x: np.exp(-((x - 5) ** 2)),
    "underflowing": lambda x: np.exp(-4 * x**2),
    "on a level": lambda x: 3 + np.exp(-(x**2)),
    "slow tails": lambda x: 1 / np.cosh((x - 4) / 2),
    "triangle": lambda x: np.maximum(0, 1 - abs(x) / 5),
    "packet": lambda x: np.exp(-(x**2) / 9) * np.cos(3 * x),
}
WAVES = {
    "sine": lambda x: np.sin(np.pi * x / 20),
    "cosine": lambda x: np.cos(np.pi * x / 20),
    "any": lambda x: np.exp(np.sin(np.pi * x / 10 + 1)),
}


def points(count, endpoint):
    return np.linspace(-20, 20, count + endpoint, endpoint=endpoint)


@pytest.mark.parametrize("endpoint", [False, True])
@pytest.mark.parametrize("name", PULSES)
def test_the_flat_ends_of_a_pulse_show_nothing(name, endpoint):
    for count in (*range(60, 130), 200, 256, 1000):
        with pytest.raises(InputError, match="Give coordinates, or endpoint"):
            InitialData(u=PULSES[name](points(count, endpoint)))


@pytest.mark.parametrize("endpoint", [False, True])
def test_endpoint_or_coordinates_settle_it(endpoint):
    x, k = points(200, endpoint), np.arange(9) * np.pi / 20
    u, exact = np.exp(-(x**2)), np.sqrt(np.pi) * np.exp(-k * k / 4) / 40
    for data in (InitialData(u=u, endpoint=endpoint), InitialData(u=xr.DataArray(u, {"x": x}))):
        assert data.project(LINE, 8).u_hat == pytest.approx(exact, abs=1e-15)


@pytest.mark.parametrize("count", [64, 201, 1000, 4096])
@pytest.mark.parametrize("endpoint", [False, True])
@pytest.mark.parametrize("name", WAVES)
def test_a_wave_shows_it_for_a_pulse_beside_it_too(name, endpoint, count):
    x = points(count, endpoint)
    given = {"u": np.exp(-(x**2)), "ut": WAVES[name](x)}
    assert InitialData(**given) == InitialData(**given, endpoint=endpoint)


def test_rough_samples_whose_ends_differ_omit_the_right_end():
    plucked = 20 - abs(points(1000, False))
    assert InitialData(u=plucked).fields[0].array.size == 1000


def test_each_direction_has_its_own():
    box = Equation(length=[40, 40], origin=-20)
    x, y = np.ix_(points(160, True), points(200, False))
    u = np.exp(-(x**2) - 2 * y**2)
    found = InitialData(u=u, axes="xy", endpoint=[True, False]).project(box, 2)
    exact = InitialData(u="exp(-x^2 - 2*y^2)").project(box, 2)
    assert (found - exact).norm() < 1e-14
    with pytest.raises(InputError, match="last sample of u in y"):
        InitialData(u=xr.DataArray(u, {"x": x.ravel()}, ["x", "y"]))


def test_a_right_end_that_differs_from_the_left_is_a_jump():
    with pytest.warns(QlwWarning, match="not periodic"):
        InitialData(u=points(20, True), endpoint=True)


@pytest.mark.parametrize("endpoint", ["false", 1, [True, False]])
def test_endpoint_is_true_or_false(endpoint):
    with pytest.raises(InputError, match="true or false"):
        InitialData(u=[0, 1, 0], endpoint=endpoint)


@pytest.mark.parametrize("keys", [{"u": "u.npy"}, {"u": None, "file": "u.npy", "ut": 0}])
def test_in_a_problem_file(problem, tmp_path, keys):
    u = np.exp(-(points(200, True) ** 2))
    np.save(tmp_path / "u.npy", u)
    with pytest.raises(InputError, match=r"u\.npy.*endpoint"):
        problem(**keys)
    for endpoint, kept in ((True, u[:-1]), (False, u), ([True], u[:-1])):
        assert np.array_equal(problem(**keys, endpoint=endpoint).initial.fields[0].array, kept)
