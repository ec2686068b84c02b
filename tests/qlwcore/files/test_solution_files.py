"""What a solution file holds, what it can start, and when it is refused."""

from importlib import metadata

import numpy as np
import pandas as pd
import pytest
import xarray

from qlwcore import InputError, QlwWarning, solve
from qlwcore.solver import byte_order

pytestmark = [
    pytest.mark.filterwarnings("ignore:numpy.ndarray size changed"),
    pytest.mark.filterwarnings("ignore:The theorems do not cover"),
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
        ({"file": "other.nc"}, "not a solution file"),
        ({"file": "absent.nc"}, "Cannot read"),
    ],
)
def test_an_extension_that_does_not_fit(problem, out, changes, message):
    solve(problem(), out=out)
    xarray.Dataset({"u": ("x", [1.0])}).to_netcdf(out.with_name("other.nc"), engine="scipy")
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
