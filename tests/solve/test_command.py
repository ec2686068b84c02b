import json
import re
from pathlib import Path

import pytest

from qlwcore import InputError, QlwWarning, solve
from reports.figures.solution_plot import require_free, write_plot

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"


@pytest.mark.slow
def test_a_run_with_a_file_and_a_plot(qlw, problem_file, tmp_path):
    result = qlw("solve", problem_file(), "--engine=numpy", "--out=ü [1].nc", "--plot=u.png")
    assert (result.returncode, result.stderr) == (0, "")
    assert "Reached t = 0.25 in 8 steps" in result.stdout
    assert (tmp_path / "u.png").read_bytes().startswith(b"\x89PNG")
    assert (tmp_path / "ü [1].nc").read_bytes().startswith(b"CDF")


def test_a_breakdown_exits_with_1_and_strict_json(qlw, problem_file):
    path = problem_file(a=0, g="sqrt(u)", u=1, end=9, steps=90, kappa=0.001)
    result = qlw("solve", path, "--engine=numpy", "--json")
    printed = json.loads(result.stdout, parse_constant=pytest.fail)
    assert (result.returncode, printed["outcome"]) == (1, "undefined")
    assert (printed["time"], printed["steps"], printed["breakdown"]["time"]) == (1.5, 15, 1.6)
    assert "g = sqrt(u)" in result.stderr and "nan" not in result.stderr.lower()


def test_bad_input_exits_with_2(qlw, problem_file):
    result = qlw("solve", problem_file(g="[red]2u"), "--json")
    assert (result.returncode, result.stdout) == (2, "")
    assert "[red]2u" in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"digits": 0}, "from 1 to 1,000"),
        ({"modes": 2000}, {"digits": 20}, "from 1 to 1,024"),
        ({}, {"engine": "nunpy"}, "Did you mean 'numpy'"),
    ],
)
def test_bad_options(problem, changes, options, message):
    with pytest.raises(InputError, match=message):
        solve(problem(**changes), **options)


@pytest.mark.parametrize("name", ["problem.toml", "mine.png", "absent/u.png"])
def test_a_plot_overwrites_nothing(tmp_path, name):
    (tmp_path / "mine.png").write_text("mine")
    with pytest.raises(InputError):
        require_free(tmp_path / name)


def test_plots_of_a_single_state_and_of_zero(problem, tmp_path):
    with pytest.warns(QlwWarning):
        write_plot(solve(problem(u=-2)), tmp_path / "one.svg")
    write_plot(solve(problem(u=0)), tmp_path / "zero.pdf")
    assert "not-hyperbolic" in (tmp_path / "one.svg").read_text(encoding="utf-8")
    assert (tmp_path / "zero.pdf").read_bytes().startswith(b"%PDF")


def test_the_tutorial_prints_what_it_says(capsys):
    text = TUTORIAL.read_text(encoding="utf-8")
    code, printed = re.search(r"```python\n(.*?)```.*?```text\n(.*?)```", text, re.S).groups()
    assert len(code.splitlines()) <= 10
    exec(code, {})
    assert capsys.readouterr().out == printed
