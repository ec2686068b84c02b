"""What Coq proves, and what it must refuse."""

import re
from functools import partial

import pytest

import verification
from benchmarks.formal import random_problem, truth_of
from qlwcore import Equation, InitialData, Problem
from verification.evidence.certificate import Unproved
from verification.evidence.coq.toolchain import CoqError
from verification.evidence.coq_certificate.checking import audited

pytestmark = pytest.mark.slow

REFUSAL = r'"true = true"|type "check'


@pytest.fixture
def compiled(coq_checker, tmp_path):
    return partial(coq_checker.compile, tmp_path, tick=lambda: None)


def certify(problem, **options):
    return verification.certify(problem, engine="numpy", **options)


def replaced(text, old, new):
    assert text.count(old) == 1
    return text.replace(old, new)


@pytest.mark.parametrize("seed", range(2))
def test_coqs_bounds_and_arbs_hold_the_truth(coq_checker, seed):
    problem = random_problem(seed)
    by_coq, by_arb = certify(problem, formal=True), certify(problem, coq=False)
    truth = truth_of(problem, by_coq.run.state)
    assert (by_coq.formal, by_arb.formal) == (True, False)
    assert truth.doubt < 1e-6 * truth.error
    assert truth.is_held_by(by_coq.claims)
    assert truth.is_held_by(by_arb.claims)
    assert by_coq.error[1] <= 2 * truth.error
    assert truth.excess(by_coq.claims) <= 0.05


def test_coq_refuses_what_is_false(compiled):
    """The solution is u = 1/(1 − t). It rises from 1 to 2 by T = 1/2, and blows up at 1."""
    equation = Equation(kappa=1, a="u/8", g="u + 2*u^3")
    problem = Problem(equation, InitialData(u="1", ut="1"), modes=1, end="1/2", steps=100)
    found = certify(problem, formal=True)
    theorem, pieces = (found.by_coq.files[name].decode() for name in ("Certificate.v", "Pieces.v"))
    error = abs(complex(found.u_hat[0].real - 2, found.ut_hat[0].real - 4))
    assert error <= found.error[1] <= 2 * error
    compiled("Pieces.v", pieces)
    compiled("Certificate.v", theorem)

    delta, A0 = re.search(r"kappa 0 M (\S+) (\S+) T", theorem).groups()
    low, high = re.search(r"-> (\S+) <= .* <= (\S+)\)", theorem).groups()
    bound = re.search(r"Pieces.run\)\) (\S+)\.", theorem)[1]
    for old, new in [
        (f") {bound}.", f") {0.999 * error:.12f}."),
        (f"-> {low} <=", "-> 1.001 <="),
        (f"<= {high})", "<= 1.999)"),
        (f"M {delta} ", "M 1.126 "),
        (f" {A0} T y", " 0.249 T y"),
        ("2 * u ^ 3", "2.001 * u ^ 3"),
        ("(snd (y 0)) x = 1", "(snd (y 0)) x = 1.001"),
        ("T := 1 / 2", "T := 11 / 10"),
    ]:
        with pytest.raises(CoqError, match=REFUSAL):
            compiled("Certificate.v", replaced(theorem, old, new))

    # Nor do pieces that reach that time help, with claims that ask next to nothing.
    compiled("Pieces.v", replaced(pieces, "piece_end := 1 # 2;", "piece_end := 11 # 10;"))
    late = replaced(theorem, "T := 1 / 2", "T := 11 / 10")
    late = replaced(late, f"M {delta} {A0} T", "M 1e-9 1e99 T")
    late = replaced(late, f"-> {low} <=", "-> -1e99 <=")
    late = replaced(replaced(late, f"<= {high})", "<= 1e99)"), f") {bound}.", ") 1e99.")
    with pytest.raises(CoqError, match=REFUSAL):
        compiled("Certificate.v", late)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Theorem certified : False. Admitted.", "Certificate.certified"),
        (
            "Require Floats. Module Coq. Module Floats. Module FloatAxioms. "
            "Axiom add_spec : False. End FloatAxioms. End Floats. End Coq. "
            "Definition certified := Certificate.Coq.Floats.FloatAxioms.add_spec.",
            "Certificate.Coq.Floats.FloatAxioms.add_spec",
        ),
    ],
)
def test_the_audit_allows_axioms_by_their_full_names(coq_checker, compiled, text, named):
    compiled("Certificate.v", text)
    with pytest.raises(Unproved, match=f"allowed axioms: {named}$"):
        audited(coq_checker, compiled)
