"""Initial data from the files of NumPy, MATLAB, NetCDF and HDF5."""

import gc
import pickle
import subprocess
import sys
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr
from scipy.io import netcdf_file, savemat

from qlwcore import Equation, InitialData, InputError, QlwWarning, read_initial_data
from tests.places import DATA

pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")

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


@pytest.mark.parametrize("suffix", [".npy", ".npz", ".mat"])
def test_a_square_array_needs_its_axes(tmp_path, suffix):
    fields = {"u": u(*np.meshgrid(X, X)), "ut": ut(*np.meshgrid(X, X))}
    arrays = np.stack([*fields.values()]) if suffix == ".npy" else fields
    path = saved(tmp_path / f"a{suffix}", arrays)
    with pytest.raises(InputError, match=r'axes = "yx".*meshgrid'):
        read_initial_data(path, BOX)
    assert error(read_initial_data(path, BOX, axes="yx"), BOX) < 1e-13


@pytest.mark.parametrize(
    ("name", "arrays", "message"),
    [
        ("a.npy", np.zeros((5, 5)), r"shape \(5, 5\)"),
        ("a.npy", np.array(["1", "2"]), "array of numbers"),
        ("a.npy", np.array([1, np.nan]), r"a\.npy: u\[1\] must be a finite"),
        ("a.npz", {"arr_0": X, "arr_1": X}, r"holds arr_0 \(16,\) and arr_1 .*Name its"),
        ("a.npz", {"u": 1j * X}, "must be real"),
        ("a.npz", {"x": X, "u": X[1:]}, "do not fit"),
        ("a.npz", {"x": X**2, "u": X}, r"entry \d+.*equally spaced"),
        ("a.npz", {"x": 2 * X, "u": X}, "Set length = 12.566"),
        ("a.mat", {"u": {"field": X}}, r"holds u\.field"),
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


def test_octaves_own_format_gets_the_remedy(tmp_path):
    (tmp_path / "a.mat").write_text("# Created by Octave 10.3.0\n# name: u\n1 2 3\n")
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
    with pytest.raises(InputError, match='axes = "xy" or axes = "yx"'):
        read_initial_data(saved(tmp_path / "a.npz", {"x": X, "y": X, "u": u(x, y), "ut": 0}), BOX)
    read_initial_data(saved(tmp_path / "a.npz", {"x": X, "y": X, "u": u(x + y), "ut": 0}), BOX)


@pytest.mark.parametrize("suffix", [".npz", ".mat"])
def test_a_single_number_is_a_field_only_under_the_fields_own_name(tmp_path, suffix):
    path = saved(tmp_path / f"a{suffix}", {"u": u(X), "U": 3, "v": 0.5})
    with pytest.warns(QlwWarning, match="no array ut"):
        assert not read_initial_data(path, LINE).project(LINE, 1).ut_hat.any()
    path = saved(path, {"x": X, "u": u(X), "ut": 0.5})
    assert read_initial_data(path, LINE).project(LINE, 1).ut_hat == pytest.approx([0.5, 0])


@pytest.mark.parametrize("path", sorted((DATA / "programs").iterdir()), ids=lambda path: path.name)
def test_files_as_other_programs_write_them(path):
    """Octave 10, R with ncdf4, and hdf5storage for MATLAB's 7.3 wrote them, with x from −π."""
    equation = BOX if path.name.startswith("box") else LINE
    # These have eight digits, or single precision.
    digits = 6 if path.stem.endswith(("rows", "stacked", "classic")) else 13
    assert error(read_initial_data(path, equation), equation) < 10**-digits


@pytest.mark.parametrize("name", ["hdf5storage-7.3.mat", "r-ncdf4-classic.nc", "box-r-ncdf4.nc"])
def test_such_a_file_cut_short_is_an_input_error(tmp_path, name):
    whole = (DATA / "programs" / name).read_bytes()
    for size in [*range(0, len(whole), len(whole) // 9), len(whole) - 4]:
        (tmp_path / name).write_bytes(whole[:size])
        with pytest.raises(InputError, match=name):
            read_initial_data(tmp_path / name, LINE)


@pytest.mark.parametrize("size", [70, 210, 560, 628])
def test_an_error_that_is_kept_does_not_hold_the_file_open(tmp_path, size):
    """A notebook keeps the last one."""
    path = tmp_path / "a.nc"
    path.write_bytes((DATA / "programs" / "r-ncdf4-classic.nc").read_bytes()[:size])
    with pytest.raises(InputError) as kept:
        read_initial_data(path, LINE)
    files = [each for each in gc.get_objects() if type(each) is netcdf_file]
    assert all(each.fp.closed for each in files if each.filename == str(path))
    assert "cut short" in str(kept.value)


def test_a_struct_counts_only_where_no_field_lies_outside(tmp_path):
    plain, other = {"x": X, "u": u(X), "ut": ut(X)}, {"u": 2 * u(X)}
    for stored in [{"x": X, "run": {"start": plain}}, plain | {"final": other}]:
        assert error(read_initial_data(saved(tmp_path / "a.mat", stored), LINE), LINE) < 1e-13
    with pytest.raises(InputError, match="structs start and final each hold a field"):
        read_initial_data(saved(tmp_path / "a.mat", {"start": plain, "final": other}), LINE)


def test_a_box_from_save_ascii(tmp_path):
    x, y = np.meshgrid(X, X)
    np.savetxt(tmp_path / "a.mat", np.reshape([x, y, u(x, y), ut(x, y)], (4, -1)).T)
    assert error(read_initial_data(tmp_path / "a.mat", BOX), BOX) < 1e-13
    np.savetxt(tmp_path / "a.mat", np.vstack([X, X, u(x, y)]))
    with pytest.raises(InputError, match="coordinates and fields together"):
        read_initial_data(tmp_path / "a.mat", BOX)


@pytest.mark.parametrize("points", [16, 12], ids=["square", "oblong"])
@pytest.mark.parametrize(
    "write", [lambda p, v: savemat(p, {"U": v}), np.savetxt], ids=["v7", "text"]
)
def test_a_bare_array_of_matlab_needs_its_axes(problem, tmp_path, write, points):
    write(tmp_path / "field.mat", u(*np.meshgrid(X, np.arange(points) * 2 * np.pi / points)))
    box = {"length": ["2*pi", "2*pi"], "ut": "cos(3*x + y)"}
    for keys in [box | {"u": "field.mat"}, box | {"u": None, "file": "field.mat"}]:
        with pytest.raises(InputError, match='axes = "yx"'):
            problem(**keys)
        for axes in ["yx", ["Y", "X"]]:
            assert error(problem(**keys, axes=axes).initial, BOX) < 1e-13


def test_axes_settle_vectors_of_one_length_and_must_fit_others(tmp_path):
    x, y = np.meshgrid(X, X)
    path = saved(tmp_path / "a.npz", {"x": X, "y": X, "u": u(x, y), "ut": ut(x, y)})
    assert error(read_initial_data(path, BOX, axes="yx"), BOX) < 1e-13
    with pytest.raises(InputError, match="do not fit"):
        read_initial_data(saved(path, {"x": X, "y": X[::2], "u": x[:, ::2]}), BOX, axes="yx")


def dataset(x=X - np.pi, y=None):
    mesh = {"x": x} if y is None else {"y": y, "x": x}
    data = xr.Dataset(coords=mesh)
    place = [data[name] for name in sorted(mesh)]
    return data.assign(u=u(*place), ut=ut(*place)).transpose(*mesh)


@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF3_64BIT", "NETCDF4"])
@pytest.mark.parametrize(
    ("data", "equation"),
    [
        (dataset(), LINE),
        (dataset(BOTH_ENDS[::-1]).rename(x="Position", ut="v0").expand_dims(time=[3.0]), LINE),
        (dataset().rename_dims(x="n").reset_coords(), LINE),
        (dataset(y=X), BOX),
        (dataset(X, X).drop_vars(["x", "y"]), BOX),
        (dataset(y=X).rename_dims(x="a", y="b"), BOX),
    ],
)
def test_netcdf_of_the_users_own(tmp_path, format, data, equation):
    data.to_netcdf(tmp_path / "a.nc", format=format)
    assert error(read_initial_data(tmp_path / "a.nc", equation), equation) < 1e-13


@pytest.mark.parametrize("format", ["NETCDF3_64BIT", "NETCDF4"])
def test_packed_netcdf_and_missing_values(tmp_path, format):
    packed = {"dtype": "int16", "scale_factor": 1 / 9973, "add_offset": 0.1, "_FillValue": -32768}
    data, path = dataset(), tmp_path / "a.nc"
    options = {"format": format, "encoding": dict.fromkeys(data.variables, packed)}
    data.to_netcdf(path, **options)
    assert error(read_initial_data(path, LINE), LINE) < 3 * packed["scale_factor"]
    data.u[5] = np.nan
    data.to_netcdf(path, **options)
    with pytest.raises(InputError, match=r"a\.nc: u\[5\].* is missing"):
        read_initial_data(path, LINE)


@pytest.mark.parametrize(
    ("kind", "attributes", "value"),
    [
        ("f4", {}, np.ma.masked),
        ("f8", {}, np.ma.masked),
        ("i2", {"scale_factor": 1e-4}, np.ma.masked),
        ("f8", {"missing_value": -999.0}, -999),
        ("f8", {"valid_range": [-2.0, 2.0]}, -999),
        ("f8", {"valid_max": 2.0}, 999),
    ],
)
def test_every_mark_of_a_missing_value_in_netcdf(tmp_path, kind, attributes, value):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("x", 16)
        (variable := file.createVariable("u", kind, "x")).setncatts(attributes)
        variable[:] = u(X)
        variable[5] = value
    with pytest.raises(InputError, match=r"u\[5\].* is missing"):
        read_initial_data(tmp_path / "a.nc", LINE, ut=0)


def test_netcdf_of_several_times_names_its_dimensions(tmp_path):
    dataset().expand_dims(time=[0, 1]).to_netcdf(tmp_path / "a.nc")
    with pytest.raises(InputError, match=r"\(time, x\).*one time only.*variables"):
        read_initial_data(tmp_path / "a.nc", LINE)


def test_one_variable_of_netcdf_for_one_field(problem, tmp_path):
    dataset().u.rename(None).to_netcdf(tmp_path / "u.nc")
    dataset().ut.rename("speed").to_netcdf(tmp_path / "v.nc")
    assert error(problem(u="u.nc", ut="v.nc").initial, LINE) < 1e-13
    assert error(problem(u=None, file="u.nc", ut="v.nc").initial, LINE) < 1e-13


def test_plain_hdf5(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.update({name: each.values for name, each in dataset(y=BOTH_ENDS).variables.items()})
    assert error(read_initial_data(tmp_path / "a.h5", BOX), BOX) < 1e-13


@pytest.mark.parametrize("form", ["npz", "doubles.npz", "%s", "%.9g", "%.18e", "nc"])
def test_single_precision_far_from_zero(tmp_path, form):
    exact = 100_000 + np.arange(256) * np.pi / 128
    x, path = np.float32(exact), tmp_path / f"a.{'csv' if '%' in form else form}"

    def read(x):
        arrays = {"x": np.float64(x) if "doubles" in form else x, "u": u(exact), "ut": ut(exact)}
        if "%" in form:
            rows = (f"{form % a},{b},{c}" for a, b, c in zip(*arrays.values(), strict=True))
            path.write_text("\n".join(rows))
        elif form == "nc":
            xr.Dataset({name: ("x", each) for name, each in arrays.items()}).to_netcdf(path)
        else:
            saved(path, arrays)
        return read_initial_data(path, LINE)

    # Together, 256 points tell their place far better than each does alone.
    assert error(read(x), LINE) < np.spacing(x[0]) / 10
    x[100] += 2 * np.spacing(x[0])
    with pytest.raises(InputError, match="equally spaced"):
        read(x)


def test_importing_the_core_loads_no_library_of_files():
    code = "import sys, qlwcore; print({'xarray', 'h5py', 'pandas', 'scipy.io'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
