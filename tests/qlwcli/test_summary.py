"""What `qlw solve` says of a run, and its exit status."""

import json

import pytest
import xarray

from qlwcli.summary import summary
from qlwcore import solve

STIFF = {"a": 0, "g": "-45*ut", "mass": 0, "u": "cos(x)", "end": 1, "steps": 10}


@pytest.mark.parametrize(
    ("keys", "equation"),
    [
        ({"a": None, "g": None}, "utt = uxx - u, periodic on [0, 6.28319)"),
        ({"g": None, "mass": 0}, "utt = uxx + (u)*uxx,"),
        (
            {"kappa": 0.5, "speed": 2, "mass": 3, "g": "-ut"},
            "4*uxx - 3*u + kappa*((u)*uxx + (-ut))",
        ),
        ({}, "(ux^2 + kappa*u^3) with kappa = 1,"),
        ({"length": ["2*pi", 1], "g": None, "modes": [8, 1]}, "(uxx + uyy) - u + (u)*(uxx + uyy),"),
        (
            {"length": ["2*pi", 1], "a": [["u", "u/2"], ["u/2", 0]], "g": None, "modes": [8, 1]},
            "+ (u)*uxx + (u/2)*2*uxy,",
        ),
    ],
)
def test_it_prints_the_equation_that_was_solved(problem, keys, equation):
    asked = problem(**keys)
    assert equation in summary(solve(asked), asked).splitlines()[0]


def test_it_says_where_the_data_came_from_and_how_wrong_the_run_is(problem):
    asked = problem()
    said = summary(solve(asked), asked)
    assert "u is sin(x)/4, and ut is 0" in said and "u_error = " in said


PAPERS, OURS = "The paper's Theorem 3.4 covers", "Our theorem for wider equations on a line covers"
NONE = "The theorems do not cover this run:"


@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
@pytest.mark.parametrize(
    ("keys", "start", "end"),
    [
        ({"filter": "auto"}, PAPERS, "if the solution is regular."),
        ({"filter": "grimm-hochbruck"}, PAPERS, "and the filter admissible."),
        ({"filter": "auto", "a": "32*u^2"}, OURS, "is regular."),
        ({"filter": "auto", "a": "ux", "g": "ut*sin(x)"}, OURS, "is regular."),
        ({"filter": "auto", "a": "1/2 + u"}, OURS, "is regular."),
        ({"filter": "auto", "g": "cos(ux)"}, OURS, "is regular."),
        ({"filter": "auto", "mass": 0}, OURS, "is regular."),
        ({"filter": "auto", "collocate": True}, OURS, "is regular."),
        ({"a": "1/u", "u": 2}, OURS, "outside the solution's range."),
        ({"a": "u/(1 + u)"}, PAPERS, "outside the solution's range."),
        ({"speed": 2}, OURS, "scaling to speed 1 and the period 2π."),
        ({"a": "abs(u)", "extrapolate": True}, NONE, "a kink or a jump; it is extrapolated."),
        ({"a": "x/10"}, NONE, "a or g may not be periodic."),
        ({"length": ["2*pi", 1], "modes": [8, 1]}, NONE, "it has 2 dimensions."),
        ({"method": "blanes-moan", "filter": "auto"}, NONE, "the method is blanes-moan."),
        ({"filter": "impulse"}, NONE, "the filter fails Assumption 2."),
        ({"filter": "hairer-lubich", "a": "32*u^2"}, NONE, "too weak for Assumption 3."),
    ],
)
def test_the_last_line_says_which_theorem_covers_the_run(problem, keys, start, end):
    asked = problem(**keys)
    line = summary(solve(asked, engine="numpy", check=False), asked).splitlines()[-1]
    assert line.startswith(start) and line.endswith(end)


def test_an_inaccurate_run_exits_with_1_and_still_writes_everything(qlw, problem_file, tmp_path):
    path = problem_file(**STIFF | {"steps": None, "step": 0.11})
    result = qlw("solve", path, "--json", "--out=u.nc", "--plot=u.png", "--engine=numpy")
    printed = json.loads(result.stdout, parse_constant=pytest.fail)
    assert (result.returncode, printed["outcome"]) == (1, "inaccurate") and printed["u_error"] > 1
    assert f"Error: {printed['shortfall']}" in result.stderr and (tmp_path / "u.png").exists()
    assert "does not divide" in printed["warnings"][0]
    assert json.loads(xarray.load_dataset(tmp_path / "u.nc").warnings) == printed["warnings"]


def test_no_check_is_for_experiments(problem_file, printed_json):
    printed = printed_json("solve", problem_file(**STIFF), "--no-check")
    assert (printed["outcome"], printed["u_error"]) == ("finished", None)


def test_saves_are_checked_even_if_no_file_keeps_them(problem_file, printed_json):
    decaying = {"a": 0, "g": "-ut", "mass": 0, "u": "sin(8*x)", "end": 50, "steps": 250}
    assert printed_json("solve", problem_file(**decaying))["outcome"] == "finished"
    printed = printed_json("solve", problem_file(**decaying, save_every=0.2))
    assert printed["outcome"] == "inaccurate"


def test_redirected_output_is_utf_8_whatever_the_code_page(qlw, problem_file, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert "κ*u³" in qlw("solve", problem_file(g="κ*u³"), "--engine=numpy").stdout
