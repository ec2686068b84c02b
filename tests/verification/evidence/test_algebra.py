import os
import signal
import threading

import pytest
import sympy
import z3
from sympy import I, Rational, pi, sqrt

from verification.evidence import algebra
from verification.evidence.algebra import follows, vanishes

x, y, c, s, C, S = sympy.symbols("x y c s C S")
A, B = sympy.symbols("A B", commutative=False, hermitian=True)
N = sympy.Symbol("N", commutative=False)
CIRCLES = [(c, s), (C, S)]
p, q = z3.Reals("p q")


@pytest.mark.parametrize(
    ("expressions", "outcome"),
    [
        ([0], "holds"),
        ([1], "fails"),
        ([(x + 1) ** 2 - x**2 - 2 * x - 1, 1 / x + 1 / y - (x + y) / (x * y)], "holds"),
        ([0, x, 0], "fails"),
        ([x / (x + 1) - 1], "fails"),
        ([(c**2 + s**2) ** 2 - 1], "holds"),
        ([(c * C - s * S) ** 2 + (s * C + c * S) ** 2 - 1], "holds"),
        ([(c**2 + s**2 - 1) / sympy.exp(s)], "holds"),
        ([x * (c**2 + s**2) - x * (C**2 + S**2)], "holds"),
        ([(c**2 + s**2 - 1) / (x * (c**2 + s**2) - x * (C**2 + S**2))], "inconclusive"),
        ([c**2 + S**2 - 1], "fails"),
        ([c**2 - s**2 - 1], "fails"),
        ([c**2 + s**2 + 1], "fails"),
        ([(x + sqrt(2)) * (x - sqrt(2)) - x**2 + 2, (x + I) * (x - I) - x**2 - 1], "holds"),
        ([pi * x - Rational(22, 7) * x], "fails"),
        ([sqrt(2) * x + I], "fails"),
        ([], "inconclusive"),
        ([0.1 * x], "inconclusive"),
        ([(x + 1e-20) * (x + 1) - x * (x + 1) - 1e-20 * (x + 1)], "inconclusive"),
        ([sympy.nan], "inconclusive"),
        ([x / 0], "inconclusive"),
        ([(c**2 + s**2 - 1) / ((c**2 + s**2) ** 2 - 1)], "inconclusive"),
        # Each of these is zero, and expanding does not show it.
        ([sympy.sin(x) ** 2 + sympy.cos(x) ** 2 - 1], "inconclusive"),
        ([sympy.sin(1) ** 2 + sympy.cos(1) ** 2 - 1], "inconclusive"),
        ([sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2)], "inconclusive"),
        ([sqrt(x) - 1], "inconclusive"),
        ([2**x - 1], "inconclusive"),
        ([A * B - B * A], "fails"),
        ([(A + B) ** 2 - A**2 - A * B - B * A - B**2], "holds"),
        ([(A + B) ** 2 - A**2 - 2 * A * B - B**2], "fails"),
        ([(A * B) ** 2 - A * B * A * B], "holds"),
        ([(A * B) ** 2 - A**2 * B**2], "fails"),
        ([sympy.adjoint(A * B) - B * A], "holds"),
        ([x * A / (1 + x) + A / (1 + x) - A], "holds"),
        ([x * A - A], "fails"),
        ([(c * A + s * B) * (c * A + s * B) - A**2 - s**2 * (B**2 - A**2)], "fails"),
        ([c**2 * A + s**2 * A - A], "holds"),
        ([A**-1 * B - B * A**-1], "inconclusive"),
        ([sympy.adjoint(N) - N], "inconclusive"),
    ],
    ids=str,
)
def test_vanishes(expressions, outcome):
    observation = vanishes("it", expressions, CIRCLES)
    assert observation.outcome == outcome
    assert all(text.startswith("it") for text in (*observation.values, *observation.notes))


def test_a_circle_is_assumed_only_when_given():
    assert vanishes("it", [c**2 + s**2 - 1]).outcome == "fails"


@pytest.mark.parametrize("circles", [[(c, s), (c, S)], [(c, c)], [(c, 2 * s)], [(A, B)]], ids=str)
def test_circles_that_have_no_normal_form_are_refused(circles):
    with pytest.raises(ValueError, match="symbols of its own"):
        vanishes("it", [x], circles)


def test_text_is_not_evaluated():
    with pytest.raises(sympy.SympifyError):
        vanishes("it", ["x - x"])


def test_a_consequence_holds():
    assert follows("it", [p > 1, q > p], q * p > 1).values == {"it": True}
    assert follows("it", [], p * p >= 0).outcome == "holds"


def test_a_counterexample_is_shown():
    observation = follows("it", [q == 2, p >= 1], p * q > 2)
    assert (observation.outcome, observation.values) == ("fails", {"it": False})
    assert observation.notes == ("it fails at p = 1, q = 2.",)


def test_contradictory_hypotheses_prove_nothing():
    observation = follows("it", [p > 1, p < 0], p == 5)
    assert observation.outcome == "inconclusive"
    assert observation.notes == ("it: no values meet the hypotheses.",)


def pigeonhole(holes=14):
    """Unsatisfiable, and far beyond Z3 in the time of a test."""
    pigeons = z3.RealVector("pigeon", holes + 1)
    housed = [z3.Or([pigeon == hole for hole in range(holes)]) for pigeon in pigeons]
    return z3.And(*housed, *(a != b for i, a in enumerate(pigeons) for b in pigeons[:i]))


@pytest.mark.parametrize("hard", ["hypotheses", "conclusion"])
def test_unknown_is_neither_a_proof_nor_a_contradiction(hard, monkeypatch):
    monkeypatch.setattr(algebra, "_Z3_MILLISECONDS", 300)
    question = ([pigeonhole()], p == p) if hard == "hypotheses" else ([], z3.Not(pigeonhole()))
    observation = follows("it", *question)
    assert (observation.outcome, observation.values) == ("inconclusive", {"it": None})
    assert observation.notes[0].startswith("it: Z3 gave up")


def test_ctrl_c_stops_z3_and_reaches_the_caller(monkeypatch):
    check, answers = z3.Solver.check, []

    def interrupted(solver):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        answers.append((check(solver), solver.reason_unknown()))
        return answers[0][0]

    monkeypatch.setattr(z3.Solver, "check", interrupted)
    with pytest.raises(KeyboardInterrupt):
        follows("it", [pigeonhole()], p == p)
    ((answer, reason),) = answers
    assert answer == z3.unknown
    assert "timeout" not in reason
