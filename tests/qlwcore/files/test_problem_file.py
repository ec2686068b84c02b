import codecs
import math
import tomllib
from dataclasses import replace

import pytest
from mpmath import mp

from qlwcore import (
    HAIRER_LUBICH,
    Filter,
    InputError,
    Outcome,
    QlwWarning,
    read_problem,
    sinc_filter,
    solve,
)
from qlwcore.files.problem_file import as_toml
from qlwcore.reference.precise import exact


def edited(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    return read_problem(path)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (b"", "cp1252"),
    ],
)
def test_encodings_and_line_ends(problem_file, mark, encoding, newline):
    path = problem_file()
    clean = edited(path, "ux^2", "ux²")
    text = "# Gårding\n" + path.read_text(encoding="utf-8")
    path.write_bytes(mark + text.replace("\n", newline).encode(encoding))
    assert read_problem(path) == clean


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[method]", "[Method]"),
        ("kappa = 1", "KAPPA\u00a0= 1"),
        ("kappa = 1", 'kappa = "1"'),
        ('a = "u"', "a = u  # no quotes"),
        ('a = "u"', "a = “u”"),
        ("modes = 16", "modes = 2^4"),
        ("modes = 16", "modes = 1_6.0"),
        ("modes = 16", "modes = 16\nextrapolate = False"),
        ("steps = 8", "step = 1/32"),
        ("[time]", '["time"]'),
    ],
)
def test_other_ways_of_typing(problem_file, old, new):
    path = problem_file()
    assert read_problem(path) == edited(path, old, new)


@pytest.mark.parametrize(
    "name", ["Hairer-Lubich", "hairer_lubich", "Hairer & Lubich", "Hairer–Lubich"]
)
def test_names_of_filters(problem, name):
    assert problem(filter=name).filter is HAIRER_LUBICH


def test_filters_with_parameters(problem):
    assert problem().filter == "auto"
    assert problem(filter="sinc", c=2).filter == problem(c=2).filter == sinc_filter(2)
    assert problem(filter="custom", phi="exp(-xi^2)", psi=1).filter == Filter("exp(-xi^2)", 1)
    with pytest.warns(QlwWarning, match="c is not used"):
        assert problem(filter="hairer-lubich", c=2).filter is HAIRER_LUBICH


@pytest.mark.parametrize(
    "changes",
    [
        {"g": "0"},
        {"g": 0},
        {"ut": "1"},
        {"ut": 1},
        {"a": 0},
        {"u": 0.5},
        {"phi": 1},
        {"mass": "1/2"},
    ],
)
@pytest.mark.parametrize("options", [{}, {"engine": "numpy"}, {"digits": 16}])
def test_constants_work_everywhere(problem, changes, options):
    constant = problem(kappa="1/100", modes=3, steps=2, **changes)
    solution = solve(constant, **options)
    assert solution.outcome is Outcome.FINISHED
    assert (solution.state - solve(constant).state).norm() < 1e-14


@pytest.mark.parametrize(
    "written", ["0.1234567890123456789012345", "1.234_567890123456789012345e-1"]
)
def test_decimals_stay_exact(problem_file, written):
    kappa = edited(problem_file(), "kappa = 1", f"kappa = {written}").equation.kappa
    with mp.workdps(40):
        assert exact(kappa) == mp.mpf("0.1234567890123456789012345")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("kappa = 1", "kapa = 1", "'kapa'. Did you mean 'kappa'"),
        ("modes", "mode", "Did you mean 'modes'"),
        ("steps = 8", "steps = 8\nsave_evry = 1", "Did you mean 'save_every'"),
        ("[initial]", "[intial]", "Did you mean 'initial'"),
        ("modes = 16", 'modes = 16\nfilter = "hairer"', "Did you mean 'hairer-lubich'"),
        ("[time]", "", r"end belongs under \[time\]"),
        ("[equation]", "", r"kappa belongs under the heading \[equation\]"),
        ("end = 0.25", "", "end is missing"),
        ("kappa = 1", "gamma = 1", r"go under \[parameters\]"),
        ("[method]", "[parameters]\nspeed = 2\n[method]", r"speed belongs under \[equation\]"),
        ("[method]", "[parameters]\nb = [2]\n[method]", "one number"),
        ("[time]", "phi = xi\n[parameters]\nxi = 2\n[time]", "xi is a variable here"),
        ("sin(x)/4", "A*sin(x)", "(?s)u at character 1: the name 'A'.*Allowed: numbers, x, kappa"),
        ("sin(x)/4", "sin(y)", "the name 'y'"),
        ("sin(x)/4", "data.csv", 'write file = "data.csv"'),
        ("modes = 16", "modes = [16, 8]", "modes has 2 entries"),
        ("modes = 16", "modes = [[16]]", "Each entry of modes must be one number"),
        ("kappa = 1", "kappa = 1\nKappa = 2", "twice"),
        ("kappa = 1", "kappa = [1]", "one number"),
        ("kappa = 1", "kappa = true", "Cannot read kappa"),
        ("kappa = 1", "kappa = nan", "below 1e308"),
        ("kappa = 1", "kappa = 1e999", "below 1e308"),
        pytest.param("kappa = 1", "kappa = " + "9" * 5000, "4000 at most", id="long number"),
        pytest.param("kappa = 1", "kappa = " + "[" * 5000, "not valid TOML", id="nested arrays"),
        pytest.param("[time]", "[time]" + "\n" * 2**20, "1 MiB", id="long file"),
        ("kappa = 1", "kappa: 1", "(?s)line 2.*kappa: 1"),
        ("modes = 16", "modes = 10^9", "from 1 to 1,048,576"),
        ("modes = 16", "modes = 1000000000", "from 1 to 1,048,576"),
        ("modes = 16", "modes = 2.5", "whole number"),
        ("modes = 16", 'modes = 16\nfilter = "sinc"', "needs the key c"),
        ("modes = 16", "modes = 16\nextrapolate = 2", "true or false"),
        ("steps = 8", "steps = 0", "from 1 to 1,000,000,000"),
        ("steps = 8", "steps = inf", "from 1 to 1,000,000,000"),
        ("steps = 8", "step = 1e-300", "1,000,000,000 steps at most"),
        ("steps = 8", "step = 0", "more than 0"),
        ("steps = 8", "", "exactly one"),
        ("steps = 8", "steps = 8\nstep = 0.1", "exactly one"),
        ("end = 0.25", "end = -1", "more than 0"),
        ("end = 0.25", "end = 1e99", "between 1e-50 and 1e50"),
        ("end = 0.25", "end = 0,25", "Cannot read end"),
        ('u = "sin(x)/4"', 'file = "absent.csv"', "Cannot read .*absent.csv"),
    ],
)
def test_errors_give_the_cause(problem_file, old, new, message):
    with pytest.raises(InputError, match=message):
        edited(problem_file(), old, new)


@pytest.mark.parametrize(
    ("end", "step", "steps"),
    [
        (1, 1 / 65, 65),
        (1, "1/65", 65),
        (0.3, 0.1, 3),
        (0.7, 0.1, 7),
        ("2*pi", "pi/49", 98),
        (300, 1e-6, 3e8),
    ],
)
def test_a_step_that_divides_the_end_is_counted_exactly(problem, end, step, steps):
    assert problem(end=end, step=step, steps=None).steps == steps


@pytest.mark.parametrize(("step", "steps"), [(0.3, 4), (0.2499, 5), (7, 1)])
def test_another_step_is_shortened_with_a_note(problem, step, steps):
    with pytest.warns(QlwWarning, match=f"{steps} steps of"):
        shortened = problem(end=1, step=step, steps=None, modes=8, kappa=0)
    solution = solve(shortened)
    assert (solution.steps, solution.time) == (steps, 1)


@pytest.mark.parametrize("filter", ["auto", "impulse", sinc_filter("3/2")])
def test_the_stored_problem_reads_back(problem, tmp_path, filter):
    original = replace(problem(length="3*pi", ut_hat="exp(-j^2)", extrapolate=True), filter=filter)
    (tmp_path / "stored.toml").write_text(as_toml(original), encoding="utf-8")
    assert read_problem(tmp_path / "stored.toml") == original


WIDE = """
[parameters]
γ = 1/10
L = 40
T = "10*gamma"
N = 4
[equation]
speed = 2
origin = [-L/2, 0]  # the corner, [x, y]
length = [L, 2*pi]
a = [
    [max(u, 0), "ux*uy"],
    [uy*ux, 0.5],
]
g = -2*γ*ut
[initial]
u = exp(-x^2/N)*cos(y)
[method]
modes = [2*N, N]
c = T
[time]
end = T
step = T/N
"""


def test_a_wide_problem_as_typed_and_as_stored(tmp_path):
    (path := tmp_path / "wide.toml").write_text(WIDE, encoding="utf-8")
    problem = read_problem(path)
    equation = problem.equation
    assert (equation.kappa, equation.speed, equation.origin) == (1, 2, (-20, 0))
    assert equation.length == (40, 2 * math.pi)
    assert [[str(entry) for entry in row] for row in equation.a] == [
        ["max(u, 0)", "ux*uy"],
        ["uy*ux", "0.5"],
    ]
    assert equation.g.at({"ut": 5}) == -1
    assert (problem.modes, problem.end, problem.steps) == ((8, 4), 1, 4)
    assert problem.filter.phi(1.0) == math.sin(1)
    tomllib.loads(as_toml(problem))
    path.write_text(as_toml(problem), encoding="utf-8")
    assert read_problem(path) == problem


def test_a_wave_speed_called_c(tmp_path):
    (tmp_path / "c.toml").write_text("[equation]\nc = 2")
    with pytest.raises(InputError, match="called speed"):
        read_problem(tmp_path / "c.toml")


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [("波動方程式、テスト", "shift_jis"), ("Волна", "cp1251"), ("Ť", "cp1250")],
)
def test_a_comment_in_another_code_page(problem_file, comment, encoding):
    clean = read_problem(path := problem_file())
    path.write_bytes(f"# {comment}\n{path.read_text(encoding='utf-8')}".encode(encoding))
    assert read_problem(path) == clean
