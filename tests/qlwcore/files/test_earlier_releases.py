"""What the releases wrote, from each .toml. These files are never renewed."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest
import xarray

from qlwcore import QlwWarning, read_initial_data, read_problem, solve
from tests.places import DATA

pytestmark = [
    pytest.mark.filterwarnings("ignore:numpy.ndarray size changed"),
    pytest.mark.filterwarnings("ignore:The theorems do not cover"),
]

FIRST, SECOND = DATA / "110b4f6", DATA / "bd58444"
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
