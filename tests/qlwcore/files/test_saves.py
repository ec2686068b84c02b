"""Saved states, in memory and in files, and runs that are cut short."""

import subprocess
import sys
import time
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
import xarray

from qlwcore import Engine, Equation, InitialData, InputError, QlwWarning, read_problem, solve
from qlwcore.solver.saves import next_save
from tests.failing import failed, however_it_ends
from tests.places import DATA

# The extension module of netCDF4 says this on import, whoever imports it.
pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")

FORMAT_1 = DATA / "110b4f6" / "format-1.nc"


@pytest.fixture(params=[False, True], ids=["plain", "extrapolated"])
def growing(example, request):
    """The automatic filter changes many times during this run."""
    changes = {"filter": "auto", "modes": 16, "steps": 50, "save_every": 0.05}
    return replace(example("large-doubled"), extrapolate=request.param, **changes)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "solution.nc"


@pytest.mark.parametrize("engine", Engine)
def test_saves_do_not_change_the_result(growing, engine):
    runs = [solve(replace(growing, save_every=s), engine=engine) for s in (None, 0.035, 1e-9)]
    assert [len(run.times) for run in runs] == [2, 9, 51]
    assert len({(run.state.ut_hat.tobytes(), run.A0, run.delta, run.c) for run in runs}) == 1
    assert np.array_equal(runs[1].u_hat[1], runs[2].u_hat[7])


@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
def test_saves_do_not_change_a_breakdown(growing):
    runs = [failed(replace(growing, end=1, steps=200, save_every=s)) for s in (None, 0.035, 0.005)]
    assert runs[0].breakdown
    assert len({(run.state.ut_hat.tobytes(), run.breakdown, run.A0) for run in runs}) == 1
    assert (np.diff(runs[2].times) > 0).all()


def test_saved_times_do_not_drift(problem):
    long, steps, times = problem(end=300, step=0.001, steps=None, save_every=0.01), 0, []
    between = long.steps_between_saves
    while steps <= long.steps:
        times.append(long.time_after(steps))
        steps = next_save(steps, between)
    assert times == [k / 100 for k in range(30_001)]


def test_saves_between_steps_take_the_nearest(problem):
    with pytest.warns(QlwWarning, match="not a multiple"):
        solution = solve(problem(end=1, steps=10, save_every=0.26))
    assert list(solution.times) == [0, 0.3, 0.5, 0.8, 1]


@pytest.mark.parametrize(
    ("changes", "steps"),
    [
        ({}, 40),
        ({"start": 0.7, "end": 1.7}, 40),
        ({"end": 1.25}, 50),
        ({"end": "2*pi", "save_every": "pi/10"}, 220),
        ({"save_every": 0.02}, 50),
    ],
    ids=str,
)
def test_a_step_that_is_shortened_divides_save_every(problem, changes, steps):
    with pytest.warns(QlwWarning, match=f": {steps} steps of"):
        shortened = problem(**{"steps": None, "step": 0.03, "end": 1, "save_every": 0.1} | changes)
    times = solve(replace(shortened, equation=Equation()), engine="numpy").times[:-1]
    expected = shortened.start + shortened.save_every * np.arange(len(times))
    assert len(times) >= 10 and times == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize(
    ("end", "save_every", "steps"), [("2*pi", 0.1, 210), (1, 1e-9, 34), (1, 7, 34), (1, 0.37, 34)]
)
def test_saves_that_no_step_nearby_divides_do_not_shorten_it(problem, end, save_every, steps):
    with pytest.warns(QlwWarning, match="does not divide"):
        assert problem(steps=None, step=0.03, end=end, save_every=save_every).steps == steps


def test_a_step_that_divides_the_run_is_kept(problem):
    assert problem(steps=None, step=0.03, end=0.9, save_every=0.1).steps == 30


def test_too_many_saves_for_memory(problem):
    with pytest.raises(InputError, match="2 GiB"):
        solve(problem(steps=10**9, save_every=1e-12))


@pytest.mark.parametrize("reader", ["netcdf4", "scipy"])
def test_xarray_opens_the_file(growing, out, reader, tmp_path):
    on_disk, in_memory = solve(growing, out=out), solve(growing)
    assert np.array_equal(on_disk.ut, in_memory.ut)
    data = xarray.load_dataset(out, engine=reader)
    assert data.u.dims == data.ut.dims == ("t", "x")
    for name, expected in {
        "t": on_disk.times,
        "x": in_memory.x,
        "u": in_memory.u,
        "ut": in_memory.ut,
    }.items():
        assert np.array_equal(data[name], expected)
    assert np.array_equal(data.ut_hat[..., 0] + 1j * data.ut_hat[..., 1], in_memory.ut_hat)
    assert list(data.outcome) == [0, 0, 0, 0, 0, 1]
    (tmp_path / "stored.toml").write_text(data.attrs["problem"], encoding="utf-8")
    assert read_problem(tmp_path / "stored.toml") == replace(growing, save_every=None)


def test_a_file_of_format_1_can_be_resumed(problem, out):
    out.write_bytes(FORMAT_1.read_bytes())
    half_done = problem(modes=3, kappa="1/100", save_every=0.125)
    assert list(xarray.load_dataset(out).t) == [0, 0.125]
    assert solve(half_done, out=out, resume=True).u == pytest.approx(solve(half_done).u, abs=1e-15)


def test_memory_is_flat_in_the_number_of_saves(problem, tmp_path):
    def peak(saves):
        wide = problem(modes=2048, steps=200, save_every=0.25 / saves)
        tracemalloc.start()
        solve(wide, out=tmp_path / f"{saves}.nc")
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    solve(problem())
    # In memory, the hundred further states would take 6.6 MB. The check looks at 32 of either.
    assert peak(200) - peak(100) < 1e6


def test_resuming_after_an_interruption(growing, out, tmp_path):
    def interrupt(done, _):
        if done >= 30:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve(growing, out=out, progress=interrupt)
    assert list(xarray.load_dataset(out).step) == [0, 10, 20]
    seen = []
    solve(growing, out=out, resume=True, progress=lambda done, _: seen.append(done))
    solve(growing, out=tmp_path / "unbroken.nc")
    assert seen[:3] == [30, 40, 50] and seen == sorted(seen)
    assert out.read_bytes() == (tmp_path / "unbroken.nc").read_bytes()


@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
@pytest.mark.parametrize("end", [0.25, 0.5], ids=["finished", "broken down"])
def test_resuming_from_any_length_of_file(growing, out, end):
    problem = replace(growing, end=end)
    breakdown = however_it_ends(problem, out=out, resume=True).breakdown
    whole = out.read_bytes()
    for size in [0, 6, *range(500, len(whole), 1777), len(whole) - 1, len(whole)]:
        out.write_bytes(whole[:size])
        assert however_it_ends(problem, out=out, resume=True).breakdown == breakdown
        assert out.read_bytes() == whole


LONG = {"kappa": "1/100", "end": 30, "steps": 3000, "save_every": 0.05}


def command(path, out):
    return [sys.executable, "-m", "qlwcli", "solve", path, "--engine=numpy", "--out", out]


def assert_resumes(path, out):
    saved = xarray.load_dataset(out)
    unbroken = solve(read_problem(path), engine="numpy", out=out.with_name("unbroken.nc"))
    assert 1 < len(saved.t) < len(unbroken.times)
    assert np.array_equal(saved.u, unbroken.u[: len(saved.t)])
    solve(read_problem(path), engine="numpy", out=out, resume=True)
    assert out.read_bytes() == out.with_name("unbroken.nc").read_bytes()


@pytest.mark.slow
def test_resuming_after_the_process_is_killed(problem_file, out):
    path = problem_file(**LONG)
    with subprocess.Popen(command(path, out)) as process:
        while process.poll() is None and not (out.exists() and out.stat().st_size > 20_000):
            time.sleep(0.001)
        process.kill()
    assert_resumes(path, out)


@pytest.mark.slow
def test_resuming_after_the_disk_is_full(problem_file, out):
    resource, path = pytest.importorskip("resource"), problem_file(**LONG)
    result = subprocess.run(
        [sys.executable, "-B", *command(path, out)[1:]],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)),
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 2
    assert "--resume" in result.stderr and "Traceback" not in result.stderr
    assert_resumes(path, out)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"steps": 16}, {}, "another problem, with steps = 8 in place of steps = 16"),
        ({"kappa": 0.5}, {}, "another problem, with kappa"),
        ({"u": "sin(x)/5"}, {}, "another problem, with u ="),
        ({"speed": 2}, {}, 'with the default in place of speed = "2"'),
        ({"c": 2}, {}, "another problem, with filter"),
        ({"extrapolate": True}, {}, "another problem, with extrapolate"),
        ({}, {"engine": "numpy"}, "engine = compiled in place of numpy"),
        ({}, {"guards": False}, "guards = True"),
        ({}, {"resume": False}, "exists"),
        ({}, {"digits": 20}, "holds floats"),
        ({}, {"out": None}, "--out"),
    ],
)
def test_a_file_from_another_run_is_refused(problem, out, changes, options, message):
    solve(problem(), out=out)
    before = out.read_bytes()
    with pytest.raises(InputError, match=message):
        solve(problem(**changes), **{"out": out, "resume": True} | options)
    assert out.read_bytes() == before


def test_arrays_are_told_apart_and_callables_refused(problem, out):
    def with_data(u):
        return replace(problem(), initial=InitialData(u=u))

    solve(with_data([0.1, 0.2]), out=out)
    assert solve(with_data([0.1, 0.2]), out=out, resume=True).steps == 8
    with pytest.raises(InputError, match="another problem"):
        solve(with_data([0.1, 0.3]), out=out, resume=True)
    with pytest.raises(InputError, match="callables"):
        solve(with_data(np.zeros_like), out=out, resume=True)


@pytest.mark.parametrize("resume", [False, True])
@pytest.mark.parametrize(
    "content", [b"my thesis", b"CDF\x02\0\0\0\x01\xff\xff", "netcdf", "folder"]
)
def test_nothing_of_the_users_is_overwritten(problem, out, resume, content):
    precious = out
    if content == "netcdf":
        xarray.Dataset({"u": ("t", [1.0])}).to_netcdf(out, engine="scipy")
    elif content == "folder":
        out.mkdir()
        (precious := out / "notes").write_text("mine")
    else:
        out.write_bytes(content)
    before = precious.read_bytes()
    with pytest.raises(InputError, match=r"solution\.nc"):
        solve(problem(), out=out, resume=resume)
    assert precious.read_bytes() == before
