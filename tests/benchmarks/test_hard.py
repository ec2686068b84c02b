"""The judge of the hard problems, held against cases that can be worked out."""

import math

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from scipy.integrate import quad

from benchmarks.hard import references
from benchmarks.hard.draws import Draw, Units, by_lines
from benchmarks.hard.given import Given
from benchmarks.hard.problems import ALL_KINDS, hard_problem
from benchmarks.hard.references import Modes, function, nodes
from benchmarks.hard.summary import as_line, from_line, summary
from benchmarks.hard.traps import TRAPS
from benchmarks.hard.truth import extremes, truth_of

# A grid with 24 points to a wave misses its crest by at most this.
GRID = 1 - math.cos(math.pi / 24)


def state(mean, wave):
    """mean + wave · cos 3x."""
    return Modes(np.array([[0], [3]]), np.array([mean, wave / 2]), np.zeros(2))


def truth(mean, wave, **more):
    """Of a mean that rises from 0 to `mean`, or stays there if there is no wave."""

    def reference(_, times):
        return (state(mean * (t if wave else 1), wave) for t in times)

    return truth_of(Draw({"length": [1]}, {}, 1, reference, **more))


@pytest.mark.parametrize(
    ("exact", "found", "u_error"),
    [
        pytest.param((8, 1), (9, 1), 1 / 10, id="over the range of the whole run"),
        pytest.param((8, 1), (8, 1.5), 1 / 4, id="a mean does not hide a wave"),
        pytest.param((8, 0), (8, 1), 1 / 8, id="over the size of a constant"),
        pytest.param((1e9, 1e-3), (1e9, 1.001e-3), 0, id="round-off is no error"),
    ],
)
def test_the_true_u_error(exact, found, u_error):
    errors = truth(*exact).u_errors([state(0, exact[1]), state(*found)])
    assert errors[-1] == pytest.approx(u_error, rel=2 * GRID, abs=0)


def test_an_earlier_save_counts_in_any_units():
    units, saved = Units(1e-6, 1e6, 1e6, 3), [state(0, 1), state(4, 0), state(8, 1)]
    errors = truth(8, 1).in_units(units).u_errors(list(map(units.of_state, saved)))
    assert errors == pytest.approx([0, 1 / 2, 0], rel=2 * GRID)


def test_a_solution_that_ends_makes_every_run_wrong():
    assert truth(8, 1, lifespan=0.9).u_errors([state(0, 1), state(8, 1)]) == [math.inf]


@pytest.mark.parametrize("direction", [(1, 0), (1, 1), (1, 0, 1), (1, 0, 0)])
def test_extremes_in_a_box(direction):
    assert extremes(state(5, 2).along(direction)) == pytest.approx((5, -2, 2), rel=GRID)


@pytest.mark.parametrize("upto", [-1.5, -0.3, 0.6, 2])
def test_transforms_of_part_of_a_signal(upto):
    def integral(signal, low, high):
        return quad(lambda s: signal(s) * np.exp(-7j * s), low, high, complex_func=True)[0]

    bump = Polynomial([1, 0, -1]) ** 4
    expected = integral(bump, -1, np.clip(upto, -1, 1))
    assert references.polynomial_transform(bump, 7.0, upto) == pytest.approx(expected)
    expected = integral(lambda s: math.exp(-s * s), -7, upto)
    assert references.gaussian_transform(7.0, upto) == pytest.approx(expected)


def test_scattering_agrees_with_the_method_of_lines():
    # The method of lines has the period 2π, so this is in units of 40/2π.
    unit, times = 40 / (2 * math.pi), np.array([0, 10, 18.0])
    x = f"({unit}*x)"
    texts = {
        "g": f"-{unit}^2*3/(sqrt(pi)*0.3)*u*exp(-(({x} - 20)/0.3)^2)",
        "u": f"exp(-({x} - 10)^2)",
        "ut": f"{unit}*2*({x} - 10)*exp(-({x} - 10)^2)",
    }
    scattered = references.scattered_pulse(3, 0.3, 20, 10, 40, times, 1)
    for one, other in zip(scattered, by_lines(texts, 0, [], 400)(1, times / unit), strict=True):
        assert abs((one - other).u).sum() < 1e-9


@pytest.mark.parametrize("kind", TRAPS, ids=lambda kind: kind.__name__)
def test_a_reference_starts_from_the_data_of_its_problem(kind):
    hard = hard_problem(ALL_KINDS.index(kind))
    equation, (first, _) = hard.problem.equation, hard.draw.reference(1, np.array([0, 1e-9]))
    length = equation.lengths[0]
    x = np.linspace(0.05, 0.95, 41)[:, None] * [1, 0.7, 0.3][: equation.dimensions]
    waves = np.exp(2j * math.pi * x @ first.j.T) * np.where(first.j[:, -1], 2, 1)
    place = dict(zip(nodes(1, equation.dimensions), length * x.T, strict=True))
    for name, v_hat in {"u": first.u, "ut": first.ut}.items():
        data = function(hard.draw.data.get(name, "0"))(**place) + np.zeros(len(x))
        # The series of a kink has 2¹⁵ terms, which fall like 1/j².
        accuracy = 1e-9 if hard.draw.is_smooth else 2**-14
        assert (waves @ v_hat).real == pytest.approx(data, abs=accuracy * max(*abs(data), 1))


def test_the_summary_names_the_runs_that_miss_a_target():
    def line(seed, estimate, truth, shortfall=None):
        outcome = "inaccurate" if shortfall else "finished"
        found = estimate, truth, 0, [truth], outcome, shortfall, 0
        return as_line(Given(seed, "kind", 1, True, True, 1, {}, *found))

    lines = [line(1, 0.01, math.inf), line(2, 0.9, 0.9, "Steps"), line(3, 0.5, 0.01, "Steps")]
    text = summary(map(from_line, [*lines, line(4, 4e-4, 1e-3), line(5, 2e-3, 1e-3)]))
    assert "but finished: 1 of 2 (50.0%), seeds [1]" in text
    assert "but failed: 1 of 3 (33.3%), seeds [3]" in text
    assert "half of the truth: 1 of 3 (33.3%), seeds [4]" in text
    assert "30 truths: 1 of 3 (33.3%), seeds [3]" in text
