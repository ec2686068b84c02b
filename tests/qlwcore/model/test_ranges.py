from dataclasses import replace

import numpy as np
import pytest

from qlwcore import InputError, read_problem, solve
from qlwcore.files.problem_file import as_toml

PROBLEM = """
[parameters]
γ = 0.1
A = 2
[equation]
g = "A*gamma*u^2"
[initial]
u = "sin(x)"
[method]
modes = 8
[time]
end = 0.1
steps = 4
[ranges]
"""


@pytest.fixture
def with_ranges(tmp_path):
    def read(text):
        (tmp_path / "p.toml").write_text(PROBLEM + text, encoding="utf-8")
        return read_problem(tmp_path / "p.toml")

    return read


def test_ranges_are_read_exactly_and_change_no_run(with_ranges):
    family = with_ranges("Kappa = [0.99, 1.01]\nγ = [gamma/2, 1/3]\nA = [2, 2]\ndata = 1e-4")
    expected = {"kappa": (0.99, 1.01), "gamma": (0.05, 1 / 3), "A": (2, 2), "data": 1e-4}
    assert family.ranges.given == expected
    assert family.ranges.given["gamma"][1].formula.text == "1/3"
    assert replace(family, steps=8).ranges == family.ranges
    one = with_ranges("")
    assert as_toml(family) == as_toml(one)
    assert np.array_equal(*(solve(each, engine="numpy").u for each in (family, one)))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("kappa = [1.1, 1.2]", "kappa = 1.0 lies outside its range"),
        ("kappa = [1.1, 0.9]", "lower end first"),
        ("kappa = 0.01", "list of two numbers"),
        ("kappa = [0, 1, 2]", "list of two numbers"),
        ("kappa = [0, inf]", "range of kappa"),
        ("kappa = [0, 1]\nκ = [0, 2]", "given twice"),
        ("gama = [0, 1]", "Did you mean 'gamma'"),
        ("mass = [0, 2]", r"only kappa, the data and the names under \[parameters\]"),
        ("data = [0, 1]", "one number"),
        ("data = -1e-4", "a distance"),
    ],
)
def test_a_range_that_makes_no_sense_is_refused(with_ranges, text, reason):
    with pytest.raises(InputError, match=reason):
        with_ranges(text)


def test_a_parameter_called_data_is_not_taken_for_the_data(with_ranges):
    problem = with_ranges("")
    equation = type(problem.equation)(parameters={"data": 1})
    with pytest.raises(InputError, match="another name"):
        replace(problem, equation=equation, ranges={"data": 1})
