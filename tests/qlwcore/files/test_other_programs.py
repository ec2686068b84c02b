"""One field at one time out of another program's file, and what such a file says of itself."""

import subprocess
import sys

import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr
from scipy.io import savemat

from qlwcore import Equation, InitialData, InputError, QlwWarning, read_initial_data, read_problem
from tests.places import DATA

pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")

LINE = Equation()
X, T = np.linspace(-np.pi, np.pi, 16, endpoint=False), np.array([5.0, 6, 7])
WAVE = np.sin(X - T[:, None])
formats = pytest.mark.parametrize("format", ["NETCDF3_64BIT", "NETCDF4"])


def assert_is(data, u, ut=0, equation=LINE):
    exact = InitialData(u=u, ut=ut).project(equation, 2)
    assert (data.project(equation, 2) - exact).norm(0) < 1e-14


@pytest.fixture
def mat(tmp_path):
    savemat(tmp_path / "run.mat", {"x": X, "tt": T, "uu": WAVE.T, "old": {"uu": -WAVE.T}})
    return tmp_path / "run.mat"


def test_without_variables_the_message_lists_the_file(mat):
    with pytest.raises(InputError, match=r'uu \(16, 3\).* tt \(1, 3\).*variables = {u = "uu"}'):
        read_initial_data(mat, LINE)


def test_variables_pick_from_matlab(mat):
    data = read_initial_data(mat, LINE, variables={"u": "uu[:, 0]", "ut": "old.uu[ : , -1]"})
    assert_is(data, "sin(x - 5)", "-sin(x - 7)")
    assert data.sources[0] == "the variable uu[:, 0] of run.mat"
    halved = read_initial_data(mat, LINE, variables={"u": "uu[::-2, 1]", "x": "x[0, ::-2]"}, ut=0)
    assert_is(halved, "sin(x - 6)")


@pytest.mark.parametrize(
    "lines",
    [
        'file = "run.mat"\nut = 0\nvariables = {u = "uu[:, 0]"}',
        'file = "run.mat"\nut = 0\n[initial.variables]\nu = "uu[:, 0]"',
        'u = "run.mat"\nvariables.u = "uu[:, 0]"',
    ],
)
def test_variables_in_a_problem_file(mat, lines):
    path = mat.with_name("problem.toml")
    path.write_text(f"[method]\nmodes = 2\n[time]\nend = 1\nsteps = 1\n[initial]\n{lines}\n")
    assert_is(read_problem(path).initial, "sin(x - 5)")
    path.write_text(path.read_text().replace('"run.mat"', "1").replace("file", "u"))
    with pytest.raises(InputError, match="variables names u in a file"):
        read_problem(path)


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"u": "u"}, r"no variable 'u'\. It holds uu"),
        ({"u": "uu(:, 1)"}, "square brackets"),
        ({"u": "uu"}, r"shape \(16, 3\).*one time only"),
        ({"u": "uu[:, 3]"}, "outside the shape"),
        ({"u": "uu[:, 0, 0]"}, "too many"),
        *(({"u": f"uu[:, {entry}]"}, "whole numbers") for entry in ("end", "0.5", "", "::0")),
        ({"u": "uu[3:3, 0]"}, r"shape \(0,\)"),
        ({"u": "uu[1:, 0]"}, "do not fit"),
        ({"y": "uu"}, "no key 'y'"),
        ("uu", "must give names"),
    ],
)
def test_variables_that_are_refused(mat, variables, message):
    with pytest.raises(InputError, match=message):
        read_initial_data(mat, LINE, variables=variables, ut=0)


def test_beside_a_named_field_a_synonym_does_not_count(tmp_path):
    np.savez(tmp_path / "a.npz", x=X, p=WAVE[0], u=WAVE[1], v=WAVE[2])
    with pytest.warns(QlwWarning, match="no array ut"):
        assert_is(read_initial_data(tmp_path / "a.npz", LINE, variables={"u": "p"}), "sin(x - 5)")


@pytest.mark.parametrize("delimiter", [",", ";", " "])
def test_variables_pick_columns(tmp_path, delimiter):
    path, header = tmp_path / "a.csv", delimiter.join(["u", "lon", "p[Pa]", "w"])
    np.savetxt(path, np.c_[WAVE[0], X, WAVE[1], WAVE[2]], delimiter=delimiter, header=header)
    for name in ("p", "p[Pa]", "P"):
        data = read_initial_data(path, LINE, variables={"x": "lon", "u": name, "ut": "w"})
        assert_is(data, "sin(x - 6)", "sin(x - 7)")
    with pytest.raises(InputError, match="no header row with the names 'q'"):
        read_initial_data(path, LINE, variables={"u": "q"})


def test_variables_pick_columns_beside_one_of_text(tmp_path):
    rows = (f"{x},probe,{p}" for x, p in zip(X, WAVE[0], strict=True))
    (tmp_path / "a.csv").write_text("\n".join(["p along x", "x,note,p", *rows, "# p ends"]))
    data = read_initial_data(tmp_path / "a.csv", LINE, variables={"u": "p"}, ut=0)
    assert_is(data, "sin(x - 5)")


def test_variables_pick_from_groups_of_hdf5_with_their_scales(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.update({"scales/time": T, "scales/grid": X, "tasks/u": WAVE, "tasks/v": -WAVE})
        for axis, name in enumerate(("time", "grid")):
            file["scales"][name].make_scale()
            for field in file["tasks"].values():
                field.dims[axis].attach_scale(file["scales"][name])
    with pytest.raises(InputError, match=r"tasks/u \(3, 16\).*variables ="):
        read_initial_data(tmp_path / "a.h5", LINE)
    variables = {"u": "tasks/u[0]", "ut": "/tasks/v[-1, :]"}
    data = read_initial_data(tmp_path / "a.h5", LINE, variables=variables)
    assert_is(data, "sin(x - 5)", "-sin(x - 7)")


@formats
@pytest.mark.parametrize("kind", [float, int])
def test_a_variables_own_coordinate_is_x(tmp_path, format, kind):
    degrees, path = np.arange(-180, 180, 10, dtype=kind), tmp_path / "a.nc"
    u = xr.DataArray(np.cos(np.radians(degrees)), {"longitude": degrees})
    xr.Dataset({"u": u, "other": ("x", X)}, {"x": X}).to_netcdf(path, format=format)
    with pytest.warns(QlwWarning, match="not other"):
        data = read_initial_data(path, Equation(length=360), ut=0)
    assert_is(data, "cos(pi*x/180)", equation=Equation(length=360))


def test_a_vector_that_may_be_the_coordinate_is_not_passed_over(tmp_path):
    with h5py.File(path := tmp_path / "a.h5", "w") as file:
        file.update({"grid/r": X, "u": WAVE[0], "ut": 0})
    with pytest.raises(InputError, match=r'variables = {x = "grid/r"}'):
        read_initial_data(path, LINE)
    assert_is(read_initial_data(path, LINE, variables={"x": "grid/r"}), "sin(x - 5)")
    centred = Equation(origin="-pi")
    assert_is(read_initial_data(path, centred), "sin(x - 5)", equation=centred)
    assert_is(read_initial_data(path, LINE, endpoint=False), "-sin(x - 5)")


def winds(path, format="NETCDF4", **attributes):
    fields = {"u": ("x", WAVE[0]), "v": ("x", WAVE[1], attributes)}
    xr.Dataset(fields, {"x": X}).to_netcdf(path, format=format)
    return path


@formats
def test_a_synonym_does_not_overrule_a_standard_name(tmp_path, format):
    path = winds(tmp_path / "a.nc", format, standard_name="northward_wind")
    with pytest.warns(QlwWarning, match="not v"), pytest.warns(QlwWarning, match="no array ut"):
        assert_is(read_initial_data(path, LINE), "sin(x - 5)")
    assert_is(read_initial_data(path, LINE, variables={"ut": "v"}), "sin(x - 5)", "sin(x - 6)")


def test_a_long_name_must_agree_with_a_synonym(tmp_path):
    path = winds(tmp_path / "a.nc", long_name="Initial velocity")
    assert_is(read_initial_data(path, LINE), "sin(x - 5)", "sin(x - 6)")
    with pytest.raises(InputError, match=r"'meridional wind'.*variables = {ut = \"v\"}"):
        read_initial_data(winds(path, long_name="meridional wind"), LINE)


@formats
def test_only_our_own_files_set_the_clock(tmp_path, format):
    time, path = ("t", T, {"long_name": "time", "axis": "T"}), tmp_path / "a.nc"
    data = xr.Dataset({"u": (("t", "x"), WAVE)}, {"t": time, "x": X}, {"problem": "Burgers"})
    data.to_netcdf(path, format=format)
    with pytest.raises(InputError, match="one time only"):
        read_initial_data(path, LINE, ut=0)
    assert read_initial_data(path, LINE, variables={"u": "u[-1]"}, ut=0).start == 0
    for one_time in (data.isel(t=1), data.isel(t=[1])):
        one_time.to_netcdf(path, format=format)
        found = read_initial_data(path, LINE, ut=0)
        assert found.start == 0
        assert_is(found, "sin(x - 6)")


def test_one_variable_of_our_own_file_still_sets_it(tmp_path):
    xr.load_dataset(DATA / "bd58444" / "collocate.nc").u.to_netcdf(tmp_path / "u.nc")
    data = read_initial_data(tmp_path / "u.nc", LINE, ut=0)
    assert (data.start, data.sources[0]) == (0.5, "the last state of u.nc")


def test_an_inaccurate_run_did_not_break_down(tmp_path):
    data = xr.load_dataset(DATA / "bd58444" / "collocate.nc")
    data.outcome[-1] = 5
    data.to_netcdf(tmp_path / "a.nc")
    with pytest.warns(QlwWarning, match="reached its end, but is inaccurate"):
        read_initial_data(tmp_path / "a.nc", LINE)


@formats
def test_scalar_coordinates_left_by_sel(problem, tmp_path, format):
    eta = xr.DataArray(WAVE[None, None], {"z": [2.0], "y": [1.0], "time": T, "x": X}, name="eta")
    eta.sel(z=2, y=1, time=6).to_netcdf(tmp_path / "a.nc", format=format)
    assert_is(problem(u="a.nc").initial, "sin(x - 6)")


@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize("kind", ["i1", "i2"])
def test_unsigned_values_with_a_valid_range(tmp_path, format, kind):
    unsigned, path = kind.replace("i", "u"), tmp_path / "a.nc"
    most = np.iinfo(unsigned).max - 1
    stored = np.round((1 + WAVE[0]) / 2 * most).astype(unsigned)
    with netCDF4.Dataset(path, "w", format=format) as file:
        file.createDimension("x", 16)
        u = file.createVariable("u", kind, "x")
        u[:] = stored.view(kind)
        valid = np.array([0, most], unsigned).view(kind)
        u.setncatts({"_Unsigned": "true", "valid_range": valid, "scale_factor": 2 / most})
    found = read_initial_data(path, LINE, ut=0).fields[0].array
    with netCDF4.Dataset(path, "r+") as file:
        assert found == pytest.approx(np.ma.filled(file["u"][:], np.nan), rel=1e-15)
        file.set_auto_maskandscale(False)
        file["u"][5] = -1
    with pytest.raises(InputError, match=rf"u\[5\] is stored as {most + 1}, outside its valid"):
        read_initial_data(path, LINE, ut=0)


@pytest.mark.parametrize("user_block", [0, 512])
def test_hdf5_with_what_does_not_concern_us(tmp_path, user_block):
    with h5py.File(tmp_path / "a.h5", "w", userblock_size=user_block) as file:
        file.update({"x": X, "u": np.sin(X + 2 * X[:, None] + 1), "ut": 0.0})
        file["x"].make_scale()
        file["u"].dims[1].attach_scale(file["x"])
        file.update({"none": h5py.Empty("f"), "empty": np.zeros((0, 0)), "note": "text"})
        file.update({"lost": h5py.SoftLink("/nowhere"), "more/again": h5py.SoftLink("/")})
        file["more/matrix"] = np.eye(3)
        file["more/matrix"].attrs.update({"_FillValue": 1.0, "missing_value": [2.0, 3.0]})
    box = Equation(length=["2*pi", "2*pi"], origin=[0, "-pi"])
    assert_is(read_initial_data(tmp_path / "a.h5", box), "sin(x + 2*y + 1)", equation=box)


@pytest.mark.parametrize("format", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_no_library_warns_of_variables_that_are_not_used(tmp_path, format):
    with netCDF4.Dataset(tmp_path / "a.nc", "w", format=format) as file:
        file.createDimension("n", 16)
        file.createVariable("u", "f8", "n")[:] = -WAVE[0]
        file.createVariable("covariance", "f8", ("n", "n"), fill_value=1).missing_value = 2
    data = read_initial_data(tmp_path / "a.nc", LINE, variables={"u": "u"}, ut=0)
    assert_is(data, "sin(x - 5)")


def test_objects_beside_the_arrays_of_numpy(tmp_path):
    np.savez(tmp_path / "a.npz", x=X, u=WAVE[0], settings={"dt": 0.1})
    assert_is(read_initial_data(tmp_path / "a.npz", LINE, ut=0), "sin(x - 5)")


def test_a_locked_file_is_not_called_damaged(tmp_path, monkeypatch):
    monkeypatch.delenv("HDF5_USE_FILE_LOCKING", raising=False)
    path = winds(tmp_path / "a.nc")
    code = "import h5py, sys; file = h5py.File(sys.argv[1], 'r+'); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code, path], **pipes) as writer:
        writer.stdout.readline()
        with pytest.raises(InputError, match="it is locked"):
            read_initial_data(path, LINE)
        writer.communicate(b"\n")
    assert_is(read_initial_data(path, LINE), "sin(x - 5)", "sin(x - 6)")


def test_data_that_7d01290_read_rightly_keep_the_fingerprints_that_it_stored(tmp_path):
    """Resuming compares them."""
    equation, u = Equation(length=7, origin=-3), np.array([1.0, 5, 2, 8, 3, 4, 9])
    rows = (f"{k + 0.13:.2f},{value}" for k, value in enumerate(u))
    (tmp_path / "a.csv").write_text("\n".join(["x,u", *rows]))
    xr.Dataset({"u": ("r", u)}, {"r": np.arange(-3.0, 4)}).to_netcdf(tmp_path / "a.nc")
    table, netcdf = (read_initial_data(tmp_path / f, equation, ut=0) for f in ("a.csv", "a.nc"))
    assert str(table.fields[0]) == "<7 samples, SHA-256 8c42cb032a0fb5c4>"
    assert str(netcdf.fields[0]) == "<7 samples, SHA-256 147553f2f17ac1d2>"
    assert (netcdf.project(equation, 3) - InitialData(u=u).project(equation, 3)).norm() < 1e-13
