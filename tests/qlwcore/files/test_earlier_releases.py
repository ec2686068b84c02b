"""What the releases wrote, from each .toml. These files are never renewed."""

import json
import shutil
import warnings
from dataclasses import replace

import numpy as np
import pytest
import xarray

from qlwcore import InputError, QlwWarning, read_initial_data, read_problem, solve
from tests.failing import however_it_ends
from tests.places import DATA

pytestmark = [
    pytest.mark.filterwarnings("ignore:numpy.ndarray size changed"),
]

FIRST, SECOND, THIRD = DATA / "110b4f6", DATA / "bd58444", DATA / "7d01290"
WITH_STEPS = ["steps", "extrapolate", "blanes-moan", "collocate", "extension", "box"]
# The states are below 1 in size, and a run has some tens of transforms.
ROUND_OFF = 1e-14


def assert_as_printed(state, path):
    printed = json.loads(path.read_text())
    assert float(state.time) == printed["time"]
    for key in ("u_hat", "ut_hat"):
        assert getattr(state, key) == pytest.approx(np.array(printed[key]) @ [1, 1j], abs=ROUND_OFF)


@pytest.mark.parametrize("name", ["formulas", "samples"])
def test_files_of_the_first_release_keep_their_results(name, tmp_path):
    problem = read_problem(FIRST / f"{name}.toml")
    # That release wrote NetCDF under any name.
    out = shutil.copy(FIRST / f"{name}.nc", tmp_path / "old.csv")
    for solution in (solve(problem), solve(problem, out=out, resume=True)):
        assert_as_printed(solution.state, FIRST / f"{name}.json")
    assert len(xarray.load_dataset(out, engine="scipy").t) == 3
    extended = replace(problem, initial=read_initial_data(out, problem.equation), end=1)
    assert solve(extended).times[0] == 0.5


@pytest.mark.parametrize("name", WITH_STEPS)
def test_problem_files_give_what_the_second_release_printed(name, printed_json):
    old = json.loads((SECOND / f"{name}.json").read_text())
    new = printed_json("solve", SECOND / f"{name}.toml", "--engine=numpy")
    for key, value in old.items():
        expected = np.array(value) if key.endswith("_hat") else value
        assert new[key] == pytest.approx(expected, abs=ROUND_OFF), key


@pytest.mark.parametrize("stored", ["{}-half.nc", "{}.nc"])
@pytest.mark.parametrize("name", [*WITH_STEPS, "tolerance"])
def test_solution_files_of_the_second_release_resume(name, stored, tmp_path):
    out = shutil.copy(SECOND / stored.format(name), tmp_path / "old.nc")
    solution = solve(read_problem(SECOND / f"{name}.toml"), out=out, resume=True)
    assert_as_printed(solution.state, SECOND / f"{name}.json")
    printed = json.loads((SECOND / f"{name}.json").read_text())
    for key in ("steps", "A0", "delta", "c", "method", "error_estimate"):
        assert getattr(solution, key) == pytest.approx(printed[key], abs=ROUND_OFF), key

    resumed, finished = xarray.load_dataset(out), xarray.load_dataset(SECOND / f"{name}.nc")
    xarray.testing.assert_allclose(resumed, finished, rtol=0, atol=ROUND_OFF)
    assert resumed.attrs.items() >= finished.attrs.items()
    before = xarray.load_dataset(SECOND / stored.format(name))
    xarray.testing.assert_equal(resumed.isel(t=[0, 1]), before.isel(t=[0, 1]))


def test_a_search_that_ignored_the_given_method_resumes_and_says_so(tmp_path):
    out = shutil.copy(SECOND / "tolerance-half.nc", tmp_path / "old.nc")
    problem = replace(read_problem(SECOND / "tolerance.toml"), method="trigonometric")
    with pytest.warns(QlwWarning, match="method = blanes-moan in place of trigonometric"):
        solution = solve(problem, out=out, resume=True)
    assert_as_printed(solution.state, SECOND / "tolerance.json")


@pytest.mark.parametrize("name", [*WITH_STEPS, "tolerance"])
def test_solution_files_of_the_second_release_are_initial_data(name):
    equation = read_problem(SECOND / f"{name}.toml").equation
    data = read_initial_data(SECOND / f"{name}.nc", equation)
    modes = json.loads((SECOND / f"{name}.json").read_text())["modes"]
    state = data.project(equation, tuple(modes) if name == "box" else modes)
    assert_as_printed(replace(state, time=data.start), SECOND / f"{name}.json")


@pytest.mark.parametrize("name", ["steps", "box"])
def test_a_header_of_the_second_release_that_was_cut_short(name, tmp_path):
    whole, out = (SECOND / f"{name}.nc").read_bytes(), tmp_path / "old.nc"
    out.write_bytes(whole[: whole.rindex(b"kappa_a")])
    solution = solve(read_problem(SECOND / f"{name}.toml"), out=out, resume=True)
    assert_as_printed(solution.state, SECOND / f"{name}.json")


def resume_third(name, stored, tmp_path):
    """The solution, what was warned of, and the file as it is then."""
    out = shutil.copy(THIRD / stored.format(name), tmp_path / "old.nc")
    with warnings.catch_warnings(record=True, action="always") as caught:
        problem = read_problem(THIRD / f"{name}.toml")
        solution = however_it_ends(problem, engine="numpy", out=out, resume=True)
    before, after = xarray.load_dataset(THIRD / stored.format(name)), xarray.load_dataset(out)
    for field in ("t", "step", "u", "ut", "u_hat", "ut_hat", "kappa_a"):
        assert np.array_equal(after[field][: before.t.size], before[field]), field
    assert after.attrs.items() >= before.attrs.items()
    return solution, " ".join(str(each.message) for each in caught), after


whole_and_half = pytest.mark.parametrize("stored", ["{}-half.nc", "{}.nc"])


@whole_and_half
@pytest.mark.parametrize("name", ["steps", "shortened", "tolerance", "missed"])
def test_solution_files_of_the_third_release_resume(name, stored, tmp_path):
    solution, _, resumed = resume_third(name, stored, tmp_path)
    assert_as_printed(solution.state, THIRD / f"{name}.json")
    printed = json.loads((THIRD / f"{name}.json").read_text())
    for key in ("steps", "A0", "delta", "c", "method", "error_estimate", "shortfall"):
        assert getattr(solution, key) == pytest.approx(printed[key], abs=ROUND_OFF), key
    finished = xarray.load_dataset(THIRD / f"{name}.nc")
    xarray.testing.assert_allclose(resumed.u, finished.u, rtol=0, atol=ROUND_OFF)
    again = resume_third(name, str(shutil.copy(tmp_path / "old.nc", tmp_path / "new.nc")), tmp_path)
    assert again[0].shortfall == solution.shortfall


def test_only_the_steps_that_a_release_took_are_kept(tmp_path):
    _, said, _ = resume_third("shortened", "{}-half.nc", tmp_path)
    assert "resumed as it began: with 14 steps" in said
    with pytest.warns(QlwWarning, match="16 steps of 0.025"):
        problem = read_problem(THIRD / "shortened.toml")
    with pytest.raises(InputError, match="steps = 14 in place of steps = 20"):
        solve(replace(problem, steps=20), engine="numpy", out=tmp_path / "old.nc", resume=True)


@whole_and_half
@pytest.mark.parametrize("name", ["matrix", "matrix-tolerance"])
def test_a_file_with_a_collocated_matrix_resumes_and_says_so(name, stored, tmp_path):
    solution, said, _ = resume_third(name, stored, tmp_path)
    assert "come from collocating a matrix" in said
    assert solution.time == 0.5 and not solution.problem.collocate


def test_a_problem_file_with_a_collocated_matrix_gives_the_projected_result(printed_json):
    printed = printed_json("solve", THIRD / "matrix.toml", "--engine=numpy")
    projected = replace(read_problem(THIRD / "matrix.toml"), collocate=False)
    with warnings.catch_warnings(action="ignore"):
        state = solve(projected, engine="numpy").state
    assert printed["collocate"] is False
    assert np.array_equal(np.array(printed["u_hat"]) @ [1, 1j], state.u_hat)


@pytest.mark.parametrize("name", ["steps", "tolerance"])
def test_files_of_the_third_release_are_problems_and_initial_data(name, printed_json):
    old = json.loads((THIRD / f"{name}.json").read_text())
    new = printed_json("solve", THIRD / f"{name}.toml", "--engine=numpy")
    assert old.keys() <= new.keys()
    equation = read_problem(THIRD / f"{name}.toml").equation
    data = read_initial_data(THIRD / f"{name}.nc", equation)
    state = replace(data.project(equation, old["modes"]), time=data.start)
    assert_as_printed(state, THIRD / f"{name}.json")
