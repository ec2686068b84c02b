import json
import re
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from PIL import Image, ImageSequence
from typer.testing import CliRunner

from qlwcli.app import app, run
from qlwcore import InputError, QlwWarning, solve
from reports.figures.solution_plot import require_free, write_plot
from reports.figures.solution_views import picture
from reports.figures.style import style
from tests.failing import failed
from tests.places import ROOT

TUTORIAL = ROOT / "docs" / "tutorial.md"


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
    write_plot(failed(problem(u=-2)), tmp_path / "one.svg")
    write_plot(solve(problem(u=0)), tmp_path / "zero.pdf")
    assert "not-hyperbolic" in (tmp_path / "one.svg").read_text(encoding="utf-8")
    assert (tmp_path / "zero.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("length", ["2*pi", ["2*pi", 3], ["2*pi", 3, 40]])
def test_pictures_animations_and_json_in_any_dimension(
    printed_json, problem_file, tmp_path, length
):
    path = problem_file(length=length, modes=3, steps=3, origin=-1, ut="cos(x)")
    printed = printed_json("solve", path, "--engine=numpy", "--plot", tmp_path / "u.gif")
    printed_json("solve", path, "--engine=numpy", "--plot", tmp_path / "u.svg")
    dimensions = np.size(length)
    assert printed["modes"] == (3 if dimensions == 1 else [3] * dimensions)
    assert np.shape(printed["u_hat"]) == (*[7] * (dimensions - 1), 4, 2)
    with Image.open(tmp_path / "u.gif") as animation:
        # Below the title, which changes anyway.
        frames = [np.array(frame.convert("L"))[40:] for frame in ImageSequence.Iterator(animation)]
    assert len({frame.tobytes() for frame in frames}) == 4
    assert "t = 0.25" in (tmp_path / "u.svg").read_text(encoding="utf-8")


def energy_of_the_string(solution):
    u_x = solution.grid.on_axes(solution.grid.derivative(solution.u_hat, 0))
    return solution.ut**2 / 2 + u_x**2 / 2 + u_x**4 / 8


def westervelts_balance(solution):
    """(u − k u²)_t + 2γu."""
    return solution.ut - 2 * solution.u * solution.ut + 0.08 * solution.u


@pytest.mark.parametrize(
    ("name", "density"), [("string", energy_of_the_string), ("westervelt", westervelts_balance)]
)
def test_examples_conserve_what_their_equations_do(example, name, density):
    problem = example(name)
    coarse, fine = (
        np.ptp(density(solve(replace(problem, steps=n * problem.steps))).mean(axis=1))
        for n in (1, 2)
    )
    assert coarse / fine == pytest.approx(4, rel=0.05)


def test_the_lens_focuses_the_pulse(example):
    lens = replace(example("lens"), end=7.5, steps=450, extrapolate=False, save_every=None)
    solution = solve(lens, check=False)
    start, focus = solution.u
    x, y = np.unravel_index(focus.argmax(), focus.shape)
    assert focus.max() > 1.5 * start.max()
    assert 0 < solution.x[x] < 2 and abs(solution.y[y]) < 0.2


def test_the_tutorial_prints_what_it_says(capsys):
    text = TUTORIAL.read_text(encoding="utf-8")
    code, printed = re.search(r"```python\n(.*?)```.*?```text\n(.*?)```", text, re.S).groups()
    assert len(code.splitlines()) <= 10
    exec(code, {})
    assert capsys.readouterr().out == printed


@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
def test_rows_of_slices_leave_room_for_their_labels(problem):
    with style():
        coarse = problem(length=[8, "2*pi", 5], modes=2, save_every=0.0625)
        figure = picture(solve(coarse, check=False))
        figure.draw_without_rendering()
    first_column = [axes.get_tightbbox() for axes in figure.subfigs[0].axes[:12:4]]
    assert all(upper.y0 > lower.y1 for upper, lower in pairwise(first_column))


def test_a_study_warns_of_a_pulse_outside_the_box(problem_file):
    path = problem_file(length=40, u="(exp(-(x - 8)^2) + exp(-(x + 8)^2))/9")
    with pytest.warns(QlwWarning, match="origin = -20"):
        CliRunner().invoke(app, ["converge", str(path), "--jobs=1"], catch_exceptions=False)


@pytest.mark.slow
def test_a_plot_on_a_full_disk_leaves_one_line_and_no_file(problem_file, tmp_path):
    resource, path = pytest.importorskip("resource"), problem_file()
    result = subprocess.run(
        [sys.executable, "-Bm", "qlwcli", "solve", path, "--engine=numpy", "--plot=u.png"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
    )
    assert (result.returncode, result.stderr) == (2, "Error: Cannot write u.png: File too large.\n")
    assert list(tmp_path.iterdir()) == [path]


def test_no_error_shows_the_systems_number(problem_file, tmp_path, monkeypatch, capsys):
    out = tmp_path / f"{'long' * 99}.csv"
    arguments = ["qlw", "solve", str(problem_file()), "--engine=numpy", f"--out={out}"]
    monkeypatch.setattr(sys, "argv", arguments)
    with pytest.raises(SystemExit, match="2"):
        run()
    assert capsys.readouterr().err == f"Error: {out}: File name too long.\n"


def test_a_study_labels_its_errors_and_calls_no_margin_delta(problem_file):
    path = problem_file(u="1 + sin(x)/4", g="0", steps=16)
    printed = CliRunner().invoke(app, ["converge", str(path), "--jobs=1"]).stdout
    assert "Absolute error from 16 steps" in printed and "Observed min (1 + κa(u)): 1.7" in printed
