"""What initial data know besides their values: where they came from, and their time."""

import numpy as np
import pytest

from qlwcore import Equation, InitialData, InputError, read_initial_data
from qlwcore.files.problem_file import as_toml

X = np.linspace(0, 2 * np.pi, 201)


def test_sources_of_formulas_and_arrays():
    assert InitialData(u="sin(x)").sources == ("sin(x)", "0, since it is not given")
    assert InitialData(u=np.sin(X), ut=0).sources == ("201 samples", "0")
    data = InitialData(u_hat="exp(-j^2)", ut_hat=[0, 1])
    assert data.within(Equation()).sources == ("the coefficients exp(-j^2)", "2 coefficients")


@pytest.mark.parametrize(
    ("header", "columns"),
    [("x,U0,v", ('the column "U0"', 'the column "v"')), ("", ("column 2", "column 3"))],
)
def test_sources_of_a_table(tmp_path, header, columns):
    path = tmp_path / "data.csv"
    np.savetxt(path, np.c_[X, np.sin(X), np.cos(X)], delimiter=",", header=header, comments="")
    assert read_initial_data(path, Equation()).sources == tuple(f"{c} of data.csv" for c in columns)


def test_sources_do_not_tell_problems_apart(problem, tmp_path):
    for name in ("one.npy", "two.npy"):
        np.save(tmp_path / name, np.sin(X))
    one, two = problem(u="one.npy"), problem(u="two.npy", ut=0)
    assert (one.initial.sources[0], two.initial.sources[0]) == ("one.npy", "two.npy")
    assert one == two and as_toml(one) == as_toml(two)


def test_start_is_kept_as_written_and_stored_as_a_float(problem):
    late = problem(start="1700000000.0000001", end="1700000000.5")
    assert late.initial.start.formula.text == "1700000000.0000001"
    assert "\nstart = 1700000000.0\n" in as_toml(late)


@pytest.mark.parametrize("given", [{"u": "1.1e300*sin(x)"}, {"ut_hat": "2e300*exp(-j^2)"}])
def test_data_beyond_the_limit_are_told_so(given):
    with pytest.raises(InputError, match="must stay below 1e300"):
        InitialData(**given).project(Equation(), 4)
