import math
import re

import numpy as np
import pytest
from mpmath import mp
from scipy.special import iv

from qlwcore import Equation, InitialData, InputError, Outcome, Problem, QlwWarning, solve
from qlwcore.model.initial.spectrum import smoothness
from qlwcore.reference.precise_data import project_precisely

EQUATION = Equation(kappa="1/10", a="u")


def u_hat(modes, **given):
    return InitialData(**given).project(EQUATION, modes).u_hat


def solved(modes=32, **given):
    problem = Problem(EQUATION, InitialData(**given), modes=modes, end=0.01, steps=1)
    return solve(problem, check=False)


def test_data_are_projected_and_not_interpolated():
    assert u_hat(2, u="exp(3*cos(x))") == pytest.approx(iv(range(3), 3), abs=1e-14)


@pytest.mark.parametrize("j", [5, 64, 4096, 4097, 2**14])
def test_a_high_mode_does_not_alias(j):
    assert u_hat(4, u=f"sin(x) + cos({j}*x)") == pytest.approx([0, -0.5j, 0, 0, 0], abs=1e-13)


def test_a_narrow_pulse_is_found():
    mean = u_hat(1, u="exp(-(2000*(x - 1))^2)")[0]
    assert mean == pytest.approx(np.sqrt(np.pi) / 2000 / (2 * np.pi), rel=1e-11)


def test_rough_data_are_projected_closely():
    # The trapezoidal rule's error at a kink is about the square of the spacing, (2π/2²⁰)².
    exact = [0 if j % 2 else 2 / np.pi / (1 - j * j) for j in range(9)]
    assert u_hat(8, u="abs(sin(x))") == pytest.approx(exact, abs=4e-11)
    assert u_hat(3, u="x") == pytest.approx([np.pi, 1j, 1j / 2, 1j / 3], abs=4e-11)


def test_projection_in_mpmath_has_all_digits():
    with mp.workdps(70):
        ours = project_precisely(InitialData(u="exp(0.1*cos(x))"), EQUATION, 3, 60).u_hat
        assert max(abs(v - mp.besseli(j, mp.mpf("0.1"))) for j, v in enumerate(ours)) < 1e-60


@pytest.mark.slow
def test_mpmath_refuses_to_print_digits_that_rough_data_do_not_give():
    with mp.workdps(40), pytest.raises(InputError, match=r"abs\(sin\(x\)\).*u_hat"):
        project_precisely(InitialData(u="abs(sin(x))"), EQUATION, 1, 30)


@pytest.mark.parametrize(
    "given",
    [
        {"u": lambda x: 1 + np.sin(x)},
        {"u": 1 + np.sin(np.arange(6) * np.pi / 3)},
        {"u": [1, 2, 1, 0]},
        {"u_hat": [1, -0.5j]},
        {"u_hat": lambda j: (j == 0) - 0.5j * j * (abs(j) == 1)},
        {"u_hat": "(1 - sign(abs(j))) - i*j/2*(1 - sign(abs(j^2 - 1)))"},
    ],
)
def test_every_way_of_giving_a_field_agrees(given):
    assert u_hat(3, **given) == pytest.approx([1, -0.5j, 0, 0], abs=1e-15)


def test_the_nyquist_mode_is_split():
    samples = np.cos(8 * np.arange(16) * np.pi / 8)
    assert u_hat(10, u=samples) == pytest.approx(u_hat(10, u="cos(8*x)"), abs=1e-15)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"u": "1/sin(x)"}, r"u = 1/sin\(x\) .* x = 0"),
        ({"ut": "log(cos(x))"}, r"ut = log\(cos\(x\)\) .* x = [1-4]\."),
        ({"u": "tan(x)"}, r"u = tan\(x\) .* unbounded"),
        ({"u": "1/sin(x - 1)"}, r"u = 1/sin\(x - 1\) .* unbounded near x = (1|4.14)"),
        ({"u": "1/(1 - cos(x - 1))"}, r"unbounded near x = 1"),
        ({"u": lambda x: np.exp(1j * x)}, "real value"),
        ({"u": math.sin}, r"must take NumPy arrays \(x\).*np\.sin"),
        ({"u": lambda x: 1 if x < 1 else 0}, r"np\.where"),
        ({"u": "exp(200*x)/(1 + exp(200*x))^2"}, r"x = 3\.[56].*overflows"),
        ({"u": np.ma.masked_equal([1.0, -999], -999)}, r"u\[1\] must be a finite"),
        ({"u": lambda x: x[1:]}, "a number for each"),
        ({"u_hat": "1/j^6"}, r"1/j\^6 .* j = 0\."),
        ({"ut_hat": "1/(j^2 - 9)"}, r"ut_hat .* j = 3\."),
        ({"u_hat": "exp(-j)"}, "symmetry"),
        ({"u_hat": "j/(1 + j^8)"}, "symmetry"),
        ({"u_hat": "1/(1 + j^6.5)"}, "symmetry"),
        ({"u_hat": "i/(1 + j^8)"}, "j = 0 .* symmetry"),
        ({"u_hat": [1j, 1]}, "symmetry"),
        ({"u": [1, np.nan]}, r"u\[1\] must be a finite"),
        ({"u": [1, 1j]}, "real"),
        ({"u": np.zeros((2, 2))}, "shape"),
        ({"u": []}, "shape"),
        ({"u": "1", "u_hat": "1"}, "Keep one"),
        ({}, "empty"),
        ({"u": "A sin(x)"}, r"(?s)operator is missing.*numbers, x, kappa, length, pi, e, param"),
        ({"u": "foo(x)"}, "'foo' cannot be used"),
    ],
)
def test_bad_data_are_named(given, message):
    with pytest.raises(InputError, match=message):
        solved(**given)


@pytest.mark.filterwarnings("ignore:.*(not resolved|is dropped)")
@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"u": "3*x"}, r"u = 3\*x is not periodic"),
        ({"ut": "sin(x/4)"}, "not periodic"),
        ({"u": "exp(-x^2)"}, "not periodic.*origin = -3.14159"),
        ({"u": "exp(-30*(x - 2)^2) + exp(-30*(x + 2)^2)"}, "near x = -2.*origin"),
        ({"u": "sin(x)/9 + exp(-30*(x - 8)^2)"}, "near x = 8.*origin"),
        ({"u": "exp(-1000*(x + 2)^2)"}, "near x = -2.*origin"),
        ({"u": np.arange(20) / 20}, "not periodic"),
        ({"u": "abs(sin(x))"}, "rougher than H⁵.* 1.5"),
        ({"u": "abs(sin(x - 1))^3"}, "rougher than H⁵.* 3.5"),
        ({"u": "x*(2*pi - x)/9"}, "rougher than H⁵"),
        ({"u": "sign(sin(x))"}, "rougher than H⁵.* 0.5"),
        ({"u_hat": "1/(1 + abs(j)^5)"}, "rougher than H⁵.* 4.5"),
        ({"ut_hat": "1/(1 + j^4)"}, "rougher than H⁴.* 3.5"),
    ],
)
def test_data_outside_the_theorem_are_solved_with_a_warning(given, message):
    with pytest.warns(QlwWarning, match=message):
        assert solved(**given).outcome is Outcome.FINISHED


def test_data_beyond_the_modes_get_a_warning():
    with pytest.warns(QlwWarning, match="71% of u.*modes = 8"):
        solved(8, u="cos(x) + cos(9*x)")


@pytest.mark.parametrize(
    "given",
    [
        {"u": "abs(sin(x))^5"},
        {"u": "cos(x) + cos(2*x) + cos(4*x) + cos(8*x) + cos(16*x)"},
        {"u": "exp(-10*(x - pi)^2)"},
        {"u": "exp(-(x - 1)^2) + exp(-(x - 1 - 2*pi)^2) + exp(-(x - 1 + 2*pi)^2)"},
        {"u": "1/(2 + cos(x))"},
        {"u": "1e-30*sin(x)"},
        {"ut_hat": "1/(1 + abs(j)^5)"},
        {"u_hat": "exp(-j^2)"},
        {"u_hat": "exp(abs(j))/exp(2*abs(j))"},
        {"u": 0},
    ],
)
def test_smooth_data_get_no_warning(given):
    assert solved(**given).outcome is Outcome.FINISHED


@pytest.mark.parametrize("s", [0.5, 2, 5.01, 7])
def test_smoothness_of_a_power_law(s):
    # Half the margin by which data must miss H⁵ to get a warning.
    assert smoothness(1 / (1 + np.arange(2.0**16) ** (s + 0.5))) == pytest.approx(s, abs=0.025)


def test_a_lone_high_mode_is_seen():
    with pytest.warns(QlwWarning, match="of u.*modes = 8"):
        solved(8, u_hat="exp(-j^2) + exp(-(abs(j) - 5000)^2)")


def test_an_origin_brings_both_pulses_in():
    data, centred = InitialData(u="exp(-(x-8)^2) + exp(-(x+8)^2)"), Equation(length=40, origin=-20)
    k = 2 * np.pi * np.arange(9) / 40
    exact = 2 * np.cos(8 * k) * np.sqrt(np.pi) * np.exp(-k * k / 4) / 40
    spectrum, _ = data.spectra(centred, 8)
    assert (spectrum.v_hat[:9], spectrum.flaw) == (pytest.approx(exact, abs=1e-15), None)
    with mp.workdps(30):
        assert project_precisely(data, centred, 8, 20).u_hat == pytest.approx(exact, abs=1e-15)


def test_an_array_begins_at_the_origin():
    equation, x = Equation(origin=1), 1 + np.arange(8) * np.pi / 4
    data = InitialData(u=np.sin(x))
    assert data.project(equation, 1).u_hat == pytest.approx([0, -0.5j], abs=1e-15)
    assert project_precisely(data, equation, 1, 10).u_hat == pytest.approx([0, -0.5j], abs=1e-15)


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("function", [np.sin, np.cos, lambda x: np.exp(np.sin(x + 1))])
def test_an_array_with_both_ends(function, kind):
    samples = function(np.linspace(0, 2 * np.pi, 33)).astype(kind)
    both, one = (InitialData(u=u, ut=0 * u) for u in (samples, samples[:-1]))
    assert both == one


def test_equal_ends_at_the_centres_of_cells_are_kept():
    samples = np.cos((np.arange(32) + 0.5) * np.pi / 16)
    assert abs(u_hat(2, u=samples)) == pytest.approx([0, 0.5, 0], abs=1e-15)


@pytest.mark.parametrize(
    ("u", "place"),
    [
        ("1 + exp(-(x + 8)^2)", "-[78]"),
        ("sin(pi*x/20) + exp(-(x + 8)^2)", "-[78]"),
        ("exp(-(x - 120)^2)", "120.*origin = 100 "),
    ],
)
def test_a_pulse_that_leaves_no_trace_in_the_box(u, place):
    spectrum, _ = InitialData(u=u).spectra(Equation(length=40), 8)
    assert re.search(f"near x = {place}", spectrum.flaw)
