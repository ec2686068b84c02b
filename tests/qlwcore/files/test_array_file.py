"""Initial data from .npy, .npz and .mat files."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from scipy.io import savemat

from qlwcore import Equation, InitialData, InputError, QlwWarning, read_initial_data

LINE, BOX = Equation(), Equation(length=["2*pi", "2*pi"])
X = np.arange(16) * np.pi / 8
BOTH_ENDS = np.linspace(-np.pi, np.pi, 13)


def u(x, y=0):
    return np.sin(x + 1) * np.cos(2 * y)


def ut(x, y=0):
    return np.cos(3 * x + y)


def saved(path, arrays):
    if path.suffix == ".npy":
        np.save(path, arrays)
    elif path.suffix == ".npz":
        np.savez_compressed(path, **arrays)
    else:
        savemat(path, arrays)
    return path


def error(data, equation):
    return (data.project(equation, 4) - InitialData(u=u, ut=ut).project(equation, 4)).norm(0)


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
@pytest.mark.parametrize(
    "arrays",
    [
        {"u": u(X), "ut": ut(X)},
        {"V0": ut(X)[:, None], "U0": u(X).astype(">f8"), "dt": 0.1},
        {"x": BOTH_ENDS, "u": u(BOTH_ENDS), "dudt": ut(BOTH_ENDS)},
        {"x": np.float32(X + 200 * np.pi), "u": u(X), "ut": ut(X)},
        {"u": u(BOTH_ENDS + np.pi), "ut": ut(BOTH_ENDS + np.pi)},
    ],
)
def test_arrays_by_name(tmp_path, suffix, arrays):
    assert error(read_initial_data(saved(tmp_path / f"a{suffix}", arrays), LINE), LINE) < 1e-13


@pytest.mark.parametrize(
    "array",
    [
        np.stack([u(X), ut(X)]),
        np.column_stack([u(X), ut(X)]),
        np.stack([BOTH_ENDS, u(BOTH_ENDS), ut(BOTH_ENDS)]),
        np.column_stack([X - 1, u(X - 1), ut(X - 1)]),
        np.rec.fromarrays([ut(X), X, u(X)], names="v,x,u"),
    ],
)
def test_one_array_for_both_fields(tmp_path, array):
    assert error(read_initial_data(saved(tmp_path / "a.npy", array), LINE), LINE) < 1e-13


def test_one_array_for_one_field(tmp_path, problem):
    saved(tmp_path / "u.npy", u(X))
    saved(tmp_path / "v.npy", ut(X))
    saved(tmp_path / "xu.npy", np.column_stack([X, u(X)]))
    for keys in [
        {"u": "u.npy", "ut": "v.npy"},
        {"u": None, "file": "u.npy", "ut": "cos(3*x)"},
        {"u": None, "file": "xu.npy", "ut": "cos(3*x)"},
    ]:
        assert error(problem(**keys).initial, LINE) < 1e-13
    with pytest.warns(QlwWarning, match="no array ut"):
        problem(u=None, file="u.npy")


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
@pytest.mark.parametrize("indexing", ["ij", "xy"])
@pytest.mark.parametrize("as_mesh", [False, True])
def test_a_box_from_meshgrid_either_way(tmp_path, suffix, indexing, as_mesh):
    mesh = np.meshgrid(X, BOTH_ENDS, indexing=indexing)
    x, y = mesh if as_mesh else (X, BOTH_ENDS)
    path = saved(tmp_path / f"a{suffix}", {"X": x, "Y": y, "u": u(*mesh), "ut": ut(*mesh)})
    assert error(read_initial_data(path, BOX), BOX) < 1e-13


def test_a_square_box_has_x_first(tmp_path):
    fields = {"u": u(*np.ix_(X, X)), "ut": ut(*np.ix_(X, X))}
    path = saved(tmp_path / "a.npy", np.stack([*fields.values()]))
    assert error(read_initial_data(path, BOX), BOX) < 1e-13
    with pytest.warns(QlwWarning, match="meshgrid"):
        assert error(read_initial_data(saved(tmp_path / "a.mat", fields), BOX), BOX) < 1e-13


@pytest.mark.parametrize(
    ("name", "arrays", "message"),
    [
        ("a.npy", np.zeros((5, 5)), r"shape \(5, 5\)"),
        ("a.npy", np.array(["1", "2"]), "array of numbers"),
        ("a.npy", np.array([1, np.nan]), r"a\.npy: u\[1\] must be a finite"),
        ("a.npz", {"arr_0": X, "arr_1": X}, "holds arr_0 and arr_1. Name its arrays"),
        ("a.npz", {"u": 1j * X}, "must be real"),
        ("a.npz", {"x": X, "u": X[1:]}, "do not fit"),
        ("a.npz", {"x": X**2, "u": X}, r"entry \d+.*equally spaced"),
        ("a.npz", {"x": 2 * X, "u": X}, "Set length = 12.566"),
        ("a.mat", {"u": {"field": X}}, "array of numbers"),
    ],
)
def test_errors_give_the_cause(tmp_path, name, arrays, message):
    with pytest.raises(InputError, match=message):
        read_initial_data(saved(tmp_path / name, arrays), LINE)


@pytest.mark.parametrize("suffix", [".npy", ".npz", ".mat"])
def test_a_file_cut_short_is_an_input_error(tmp_path, suffix):
    path = saved(tmp_path / f"a{suffix}", X if suffix == ".npy" else {"u": X})
    whole = path.read_bytes()
    for size in range(0, len(whole), 23):
        path.write_bytes(whole[:size])
        with pytest.raises(InputError, match=path.name):
            read_initial_data(path, LINE)


def test_matlabs_hdf5_format_gets_the_remedy(tmp_path):
    (tmp_path / "a.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(512))
    with pytest.raises(InputError, match="-v7"):
        read_initial_data(tmp_path / "a.mat", LINE)


class LeavesATrace:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("name", ["a.npy", "a.npz", "pickle.npy"])
def test_nothing_is_unpickled(tmp_path, name):
    objects = np.array([LeavesATrace(tmp_path / "trace")])
    path = saved(tmp_path / name, {"u": objects} if name == "a.npz" else objects)
    if name == "pickle.npy":
        path.write_bytes(pickle.dumps(objects))
    with pytest.raises(InputError, match=r"never unpickled|did not write it"):
        read_initial_data(path, LINE)
    assert not (tmp_path / "trace").exists()


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
@pytest.mark.parametrize("indexing", ["ij", "xy"])
def test_meshes_decide_the_order_in_a_square_box(tmp_path, suffix, indexing):
    x, y = np.meshgrid(X, X, indexing=indexing)
    sparse_x, sparse_y = np.meshgrid(X, X, indexing=indexing, sparse=True)
    for coordinates in [
        {"x": sparse_x, "y": sparse_y},
        {"x": X, "y": X, "X": x, "Y": y},
        {"xx": x, "yy": y, "x": X, "y": X},
    ]:
        path = saved(tmp_path / f"a{suffix}", coordinates | {"u": u(x, y), "ut": ut(x, y)})
        assert error(read_initial_data(path, BOX), BOX) < 1e-13


def test_vectors_of_one_length_leave_the_order_open(tmp_path):
    x, y = np.meshgrid(X, X)
    with pytest.warns(QlwWarning, match="first axis is taken as x"):
        read_initial_data(saved(tmp_path / "a.npz", {"x": X, "y": X, "u": u(x, y), "ut": 0}), BOX)
    read_initial_data(saved(tmp_path / "a.npz", {"x": X, "y": X, "u": u(x + y), "ut": 0}), BOX)


def test_a_bare_array_that_fits_the_box_the_other_way_round():
    box, (x, y) = Equation(length=["2*pi", "pi"]), np.meshgrid(X, X[:8])
    assert "meshgrid" in InitialData(u=u(x, y)).spectra(box, 4)[0].flaw
    assert InitialData(u=u(x, y).T).spectra(box, 4)[0].flaw is None


def test_the_axes_of_xarray_are_read_by_name():
    values = u(*np.meshgrid(X, X))
    assert InitialData(u=xr.DataArray(values, dims=["y", "x"])) == InitialData(u=values.T)


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
def test_a_single_number_is_a_field_only_under_the_fields_own_name(tmp_path, suffix):
    path = saved(tmp_path / f"a{suffix}", {"u": u(X), "U": 3, "v": 0.5})
    with pytest.warns(QlwWarning, match="no array ut"):
        assert not read_initial_data(path, LINE).project(LINE, 1).ut_hat.any()
    path = saved(path, {"x": X, "u": u(X), "ut": 0.5})
    assert read_initial_data(path, LINE).project(LINE, 1).ut_hat == pytest.approx([0.5, 0])
