"""What a solution file holds, what it can start, and when it is refused."""

import sys
from importlib import metadata

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray

from qlwcore import Equation, InputError, QlwWarning, read_initial_data, solve
from qlwcore.files import disk, netcdf, solution_file
from qlwcore.solver import byte_order
from qlwcore.solver.variables import variables

pytestmark = [
    pytest.mark.filterwarnings("ignore:numpy.ndarray size changed"),
]

BOXES = {
    "line": {"origin": -1, "g": "sin(t)*u - ut/5"},
    "plane": {"length": ["2*pi", 3], "origin": [-1, 7], "modes": [6, 2], "g": "sin(t)*u - ut/5"},
    "space": {"length": ["2*pi", 3, 1], "modes": [6, 2, 1], "extrapolate": True},
}
BOXES["plane"]["u"] = BOXES["space"]["u"] = "sin(x + 2*pi*y/3)/9"
boxes = pytest.mark.parametrize("box", BOXES.values(), ids=BOXES)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "solution.nc"


@boxes
def test_xarray_and_pandas_read_the_solution(problem, box, out):
    saved = problem(save_every=0.125, **box)
    solution, names = solve(saved, out=out), ("t", *saved.grid.names)
    solve(saved, out=out.with_suffix(".CSV"))
    data = xarray.load_dataset(out)
    table = pd.read_csv(out.with_suffix(".CSV"), dtype=str).map(float)
    assert list(table) == [*names, "u", "ut"]
    for found in (data, table.set_index(list(names)).to_xarray()):
        assert found.u.dims == names
        assert np.array_equal(found.t, [0, 0.125, 0.25]) and np.array_equal(found.x, solution.x)
        assert np.array_equal(found.u, solution.u) and np.array_equal(found.ut, solution.ut)
    assert data.attrs["qlw_version"] == metadata.version("qlw")
    assert all(variable.attrs["long_name"] for variable in data.variables.values())
    if "y" in names:
        assert abs(data.u[0] - np.sin(data.x + 2 * np.pi * data.y / 3) / 9).max() < 1e-14


@boxes
def test_resuming_is_exact(problem, box, out):
    saved = problem(save_every=0.0625, **box)
    solve(saved, out=out)
    whole = out.read_bytes()
    out.write_bytes(whole[: 2 * len(whole) // 3])
    steps = []
    solve(saved, out=out, resume=True, progress=lambda done, _: steps.append(done))
    assert steps[0] > 2 and out.read_bytes() == whole


@boxes
def test_a_finished_run_can_be_extended(problem, box, out):
    box = box | {"filter": "hairer-lubich", "extrapolate": False}
    solve(problem(**box), out=out)
    later = solve(problem(**box | {"u": None, "file": out.name, "end": 0.5}))
    assert list(later.times) == [0.25, 0.5]
    assert (later.state - solve(problem(**box, end=0.5, steps=16)).state).norm() < 1e-13


def test_extending_on_more_modes_and_resuming_that(problem, out):
    first = solve(problem(), out=out)
    more = problem(u=None, file=out.name, end=0.5, modes=20, save_every=0.125)
    solution = solve(more, out=out.with_name("more.nc"))
    assert np.array_equal(solution.u_hat[0], first.state.project(20).u_hat)
    whole = out.with_name("more.nc").read_bytes()
    out.with_name("more.nc").write_bytes(whole[:-1])
    solve(more, out=out.with_name("more.nc"), resume=True)
    assert out.with_name("more.nc").read_bytes() == whole


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"end": 0.25}, "end must be later"),
        ({"length": 7}, "length 6.28319, and the equation 7"),
        ({"length": ["2*pi", 1]}, "and the equation 6.28319 × 1"),
        ({"ut": 0}, "Keep one"),
        ({"start": 0}, "Keep one"),
        ({"file": "other.nc"}, "holds w .* Name its arrays"),
        ({"file": "absent.nc"}, "Cannot read"),
    ],
)
def test_an_extension_that_does_not_fit(problem, out, changes, message):
    solve(problem(), out=out)
    xarray.Dataset({"w": ("x", [1.0])}).to_netcdf(out.with_name("other.nc"), engine="scipy")
    with pytest.raises(InputError, match=message):
        problem(**{"u": None, "file": out.name, "end": 1} | changes)


def test_extending_an_unfinished_run_warns(problem, out):
    solve(problem(save_every=0.125), out=out)
    out.write_bytes(out.read_bytes()[:-1])
    with pytest.warns(QlwWarning, match="not finished.*t = 0.125"):
        assert problem(u=None, file=out.name).start == 0.125


@pytest.mark.parametrize("most_in_memory", [0, 2**20])
def test_arrays_have_the_machines_byte_order(problem, out, monkeypatch, most_in_memory):
    monkeypatch.setattr(byte_order, "_MOST_BYTES_IN_MEMORY", most_in_memory)
    on_disk, in_memory = solve(problem(), out=out), solve(problem())
    for name in ("times", "u_hat", "ut_hat", "u"):
        assert getattr(on_disk, name).dtype.isnative
        assert np.array_equal(getattr(on_disk, name), getattr(in_memory, name))


@pytest.mark.parametrize("first_resumes", [False, True])
def test_a_file_that_another_run_is_writing_is_refused(problem, out, first_resumes):
    saved, refused = problem(save_every=0.0625), []
    solve(saved, out=out.with_name("alone.nc"))
    alone = out.with_name("alone.nc").read_bytes()
    if first_resumes:
        out.write_bytes(alone[: 2 * len(alone) // 3])

    def second_run(*_):
        with pytest.raises(InputError, match="Another run is writing") as refusal:
            solve(saved, out=out, resume=True)
        refused.append(refusal)

    kept = solve(saved, out=out, resume=first_resumes, progress=second_run)
    assert refused and out.read_bytes() == alone
    assert solve(saved, out=out, resume=True).steps == kept.steps


@pytest.mark.parametrize("name", ["big.nc", "big.csv"])
def test_saves_that_cannot_fit_the_disk(problem, tmp_path, name):
    with pytest.raises(InputError, match=r"1,000,000,001 saved states would take [\d,.]+ TiB"):
        solve(problem(modes=10**5, steps=10**9, save_every=1e-12), out=tmp_path / name)
    assert not (tmp_path / name).exists()


@pytest.mark.parametrize(
    ("name", "resume", "message"),
    [
        *((f"u.{suffix}", False, "Name a .nc file") for suffix in ("npz", "mat", "json", "csv.gz")),
        ("u.csv", True, "cannot be resumed"),
        ("mine.csv", False, "exists"),
        ("absent/u.nc", False, "no folder"),
    ],
)
def test_names_that_are_refused(problem, tmp_path, name, resume, message):
    (tmp_path / "mine.csv").write_text("mine")
    with pytest.raises(InputError, match=message):
        solve(problem(), out=tmp_path / name, resume=resume)
    assert {path.name for path in tmp_path.iterdir()} == {"mine.csv", "problem.toml"}
    assert (tmp_path / "mine.csv").read_text() == "mine"


SAVED_AGAIN = {
    "whole": (lambda data: data, -1),
    "sliced": (lambda data: data.isel(t=slice(2)), 1),
    "one time": (lambda data: data.isel(t=1), 1),
    "transposed": (lambda data: data.transpose().sortby([n for n in data.dims if "j" in n]), -1),
    "values only": (lambda data: data[["u", "ut"]].drop_attrs(deep=False), -1),
    "coefficients only": (lambda data: data.drop_vars(["u", "ut"]), -1),
    "single precision": (lambda data: data.astype(np.float32), -1),
}


@pytest.mark.parametrize("format", ["NETCDF3_64BIT", "NETCDF4"])
@pytest.mark.parametrize("box", ["line", "plane"])
def test_a_file_that_xarray_has_saved_again_gives_its_last_state(problem, out, box, format):
    saved, again = problem(save_every=0.125, **BOXES[box]), out.with_name("again.nc")
    solution = solve(saved, engine="numpy", out=out)
    for name, (change, row) in SAVED_AGAIN.items():
        data = change(xarray.load_dataset(out))
        data.to_netcdf(again, format=format, unlimited_dims=[])
        found = read_initial_data(again, saved.equation)
        error = (found.project(saved.equation, saved.modes) - solution.state_at(row)).norm(0)
        assert found.start == solution.times[row]
        assert error <= {"values only": 1e-14, "single precision": 1e-7}.get(name, 0), name


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data.assign_coords(x=data.x + 1), "u and u_hat disagree"),
        (lambda data: data.assign(u=data.u.where(data.x < 2)), r"again\.nc, u\[11\].* missing"),
        (lambda data: data.isel(t=[1, 0]), "out of order"),
        (lambda data: data[["u_hat", "ut_hat"]], "has lost x"),
        (lambda data: data.isel(part=0), "Cannot read.*part"),
    ],
)
def test_what_xarray_has_spoilt_is_named(problem, out, change, message):
    solve(problem(), engine="numpy", out=out)
    change(xarray.load_dataset(out)).to_netcdf(out.with_name("again.nc"))
    with pytest.raises(InputError, match=message):
        read_initial_data(out.with_name("again.nc"), Equation())


def test_a_variable_that_pads_the_records(problem, out):
    state = solve(problem(), engine="numpy", out=out).state
    with netCDF4.Dataset(out, "r+") as file:
        file.createVariable("flag", "i1", ("t",))[:] = 1
        file.createVariable("mark", "f8", ("t",))[:] = 1
    assert np.array_equal(
        problem(u=None, file=out.name, end=1).initial.fields[0].array, state.u_hat
    )
    with pytest.raises(InputError, match="Cannot resume"):
        solve(problem(), engine="numpy", out=out, resume=True)


@pytest.mark.parametrize("name", ["u", "ut", "u_hat"])
def test_an_edited_file_never_gives_the_old_field(problem, out, name):
    state = solve(problem(), engine="numpy", out=out).state
    with netCDF4.Dataset(out, "r+") as file:
        file[name][:] *= 2
    field = name.removesuffix("_hat")
    with pytest.raises(InputError, match=f"{field} and {field}_hat disagree"):
        read_initial_data(out, Equation())

    stale = f"{field}_hat" if name == field else field
    xarray.load_dataset(out).drop_vars(stale).to_netcdf(out.with_name("mended.nc"))
    found = read_initial_data(out.with_name("mended.nc"), Equation()).project(Equation(), 16)
    assert getattr(found, f"{field}_hat") == pytest.approx(
        2 * getattr(state, f"{field}_hat"), abs=1e-15
    )

    with netCDF4.Dataset(out, "r+") as file:
        file[stale][:] *= 2
    with pytest.warns(QlwWarning, match="has changed since"):
        read_initial_data(out, Equation())


@pytest.mark.parametrize("extrapolate", [False, True])
@pytest.mark.parametrize("has_checksum", [True, False], ids=["new", "old"])
def test_a_run_never_goes_on_from_a_damaged_record(
    problem, out, monkeypatch, has_checksum, extrapolate
):
    saved = problem(save_every=0.0625, extrapolate=extrapolate, modes=4, u="sin(x)/40")
    with monkeypatch.context() as patch:
        if not has_checksum:
            unchecked = dict([*variables(saved.grid, 1 + extrapolate).items()][:-1])
            patch.setattr(solution_file, "variables", lambda *_: unchecked)
        solve(saved, engine="numpy", out=out)
    whole = out.read_bytes()
    with out.open("rb") as file:
        found = netcdf.contents(file)
    size, unfinished = found.record.itemsize, whole[: -found.record.itemsize]
    # Zeros from each variable of the last record on, in each variable alone, and in other records.
    places = [(3 * size + at, kind.itemsize) for kind, at in found.record.fields.values()]
    holes = [
        *((at, 4 * size - at) for at, _ in places),
        *places[:2],
        *places[3:],
        (0, size),
        (size, size),
    ]
    for start, length in holes:
        start += found.offset
        out.write_bytes(unfinished[:start] + bytes(length) + unfinished[start + length :])
        with pytest.warns(QlwWarning, match="damaged or edited. It and all later ones"):
            solve(saved, engine="numpy", out=out, resume=True)
        assert out.read_bytes() == whole

    out.write_bytes(whole[:-size] + bytes(size))
    with pytest.raises(InputError, match=r"last state .* is damaged"):
        read_initial_data(out, saved.equation)


@pytest.mark.parametrize(("place", "state"), [(-21, 3), (-1500, 2), (-2500, 1)])
def test_a_single_bit_is_noticed_and_mended_after_the_end(problem, out, place, state):
    solve(problem(save_every=0.125), engine="numpy", out=out)
    damaged = bytearray(whole := out.read_bytes())
    damaged[place] ^= 1
    out.write_bytes(damaged)
    with pytest.warns(QlwWarning, match=f"state {state} of its 3 is damaged"):
        solve(problem(save_every=0.125), engine="numpy", out=out, resume=True)
    assert out.read_bytes() == whole


def test_a_record_is_as_large_as_all_its_variables():
    grid = Equation(length=[1, 1]).grid(3000)
    with pytest.raises(InputError, match=r"would take 2\.1 GiB"):
        netcdf.layout(variables(grid, runs=2), {})


@pytest.mark.parametrize("asked", [{}, {"steps": None, "tolerance": 1e-3}])
def test_a_locked_file_is_not_opened_again(problem, out, monkeypatch, asked):
    """Where locks are mandatory, as on CIFS, a second handle cannot read."""
    locked, again, lock = [], [], disk._set_lock
    monkeypatch.setattr(disk, "_set_lock", lambda file, on: (lock(file, on), locked.append(file)))
    sys.addaudithook(
        lambda event, details: (
            event == "open"
            and any(not file.closed and str(details[0]) == str(out) for file in locked)
            and again.append(details)
        )
    )
    solve(problem(save_every=0.125, **asked), engine="numpy", out=out)
    out.write_bytes(out.read_bytes()[:-1])
    solve(problem(save_every=0.125, **asked), engine="numpy", out=out, resume=True)
    assert len(locked) > 1 and not again


@boxes
def test_to_xarray_has_what_the_file_has(problem, box, out):
    saved = problem(save_every=0.125, start=-1, **box)
    on_disk, in_memory = (solve(saved, engine="numpy", out=each) for each in (out, None))
    stored = xarray.load_dataset(out).drop_vars(["runs_hat", "checksum"], errors="ignore")
    for solution in (on_disk, in_memory):
        xarray.testing.assert_identical(solution.to_xarray(), stored.drop_attrs(deep=False))
    in_memory.to_xarray().to_netcdf(out.with_name("again.nc"))
    assert read_initial_data(out.with_name("again.nc"), saved.equation).start == 0.25
