"""A tolerance in problem files, on the command line and in solution files."""

import json

import pytest
import xarray

from qlwcore import InputError, read_problem, solve
from qlwcore.accuracy.search.loop import Search
from qlwcore.files.problem_file import as_toml
from tests.failing import failed

pytestmark = pytest.mark.filterwarnings("ignore:numpy.ndarray size changed")

ASKED = {"tolerance": 1e-7, "steps": None, "modes": None, "save_every": 0.05}


def test_the_option_takes_the_place_of_the_steps(problem_file, problem, printed_json):
    in_the_file = printed_json("solve", problem_file(tolerance=1e-6, steps=None))
    assert in_the_file == printed_json("solve", problem_file(), "--tolerance", "1e-6")
    assert in_the_file["modes"] == 16 and 0 < in_the_file["error_estimate"] <= 1e-6
    assert in_the_file["shortfall"] is None

    keys = ("modes", "steps", "method", "extrapolate", "collocate")
    chosen = {key: in_the_file[key] for key in keys}
    again = printed_json("solve", problem_file(**chosen))
    assert (again["u_hat"], again["error_estimate"]) == (in_the_file["u_hat"], None)


@pytest.mark.parametrize("changes", [ASKED, {"method": "Blanes-Moan"}])
def test_the_stored_problem_reads_back(problem, tmp_path, changes):
    original = problem(**changes | {"save_every": None})
    (tmp_path / "stored.toml").write_text(as_toml(original), encoding="utf-8")
    assert read_problem(tmp_path / "stored.toml") == original != problem()


@pytest.mark.slow
def test_a_tolerance_out_of_reach_exits_with_1(qlw, problem_file, tmp_path):
    path = problem_file(modes=8)
    result = qlw("solve", path, "--tolerance=1e-17", "--json", "--plot=u.png")
    printed = json.loads(result.stdout, parse_constant=pytest.fail)
    assert result.returncode == 1 and printed["shortfall"] in result.stderr
    assert printed["error_estimate"] > 1e-17 and (tmp_path / "u.png").exists()


@pytest.mark.parametrize("box", [{}, {"length": ["2*pi", 3], "tolerance": 1e-4}])
def test_resuming_repeats_no_search(problem, tmp_path, monkeypatch, box):
    asked, out = problem(**ASKED | box), tmp_path / "u.nc"
    first, whole = solve(asked, out=out), out.read_bytes()
    data = xarray.load_dataset(out)
    assert data.attrs["error_estimate"] == first.error_estimate
    assert list(data.t) == [0, 0.05, 0.1, 0.15, 0.2, 0.25]

    out.write_bytes(whole[:100])
    solve(asked, out=out, resume=True)
    assert out.read_bytes() == whole

    monkeypatch.setattr(Search, "run", pytest.fail)
    out.write_bytes(whole[: 2 * len(whole) // 3])
    resumed = solve(asked, out=out, resume=True)
    assert out.read_bytes() == whole
    assert (resumed.error_estimate, resumed.problem) == (first.error_estimate, first.problem)
    assert resumed.u_error == first.u_error == data.attrs["u_error"] <= asked.tolerance


@pytest.mark.parametrize("given", [{"method": "trigonometric"}, {"collocate": False}], ids=str)
def test_resuming_heeds_a_given_default(problem, tmp_path, given):
    out, (key,) = tmp_path / "u.nc", given
    assert getattr(solve(problem(**ASKED), out=out).problem, key) != given[key]
    with pytest.raises(InputError, match=f"its run has {key} = .* in place of"):
        solve(problem(**ASKED | given), out=out, resume=True)
    for _ in ("written", "resumed"):
        ran = solve(problem(**ASKED | given), out=tmp_path / "v.nc", resume=True).problem
        assert getattr(ran, key) == given[key]


def test_a_resumed_run_still_owns_to_its_shortfall(problem, tmp_path):
    asked = problem(tolerance=1e-17, steps=None, modes=8)
    first, second = (failed(asked, "tolerance", out=tmp_path / "u.nc", resume=True) for _ in "12")
    assert first.shortfall and second.shortfall == first.shortfall


@pytest.mark.parametrize(
    ("earlier", "name", "resume", "message"),
    [
        (ASKED, "u.nc", False, "exists"),
        (ASKED, "u.npz", False, "Name a .nc file"),
        (ASKED | {"tolerance": 1e-3}, "u.nc", True, 'tolerance = "0.001" in place of'),
        ({}, "u.nc", True, "a number of steps"),
        ({}, "problem", True, "not a solution file"),
    ],
)
def test_a_file_is_refused_before_the_search(
    problem, tmp_path, monkeypatch, earlier, name, resume, message
):
    solve(problem(**earlier), out=tmp_path / "u.nc")
    (tmp_path / "problem").write_text("mine")
    monkeypatch.setattr(Search, "run", pytest.fail)
    with pytest.raises(InputError, match=message):
        solve(problem(**ASKED), out=tmp_path / name, resume=resume)
