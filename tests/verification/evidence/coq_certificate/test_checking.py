"""What is made of Coq's answers, with a stand-in for Coq. test_controls.py uses the real one."""

from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

import verification
from qlwcore import Equation, InitialData, InputError, Problem
from verification.evidence.coq import Coq, NoCoq, Progress
from verification.evidence.coq.toolchain import CoqError
from verification.evidence.coq_certificate import checking, files

COQ = Coq(Path("/coq"), "8.1", "3.2", "identity")
AXIOM = "Coq.Floats.FloatAxioms.mul_spec"


@cache
def certified(a="u"):
    problem = Problem(Equation(a=a), InitialData(u="cos(x)/8"), modes=5, end="1/8", steps=4)
    proof = verification.certify(problem, engine="numpy", coq=False).proof
    return proof, proof.check()


@pytest.fixture
def world(monkeypatch):
    """Coq's answer to each file. Its bounds are the ends of u, of 1 + κa and of the error."""
    world = SimpleNamespace(compiled={}, stages=[])
    world.answers = {
        "Question.v": "Some (-0x1p-2, 0.31234, (0.61239, 1.5), (0, 1.2341e-2))",
        "Axioms.v": f"Axioms:\n{AXIOM} : True",
        "Printed.v": "Certificate.certified\n     : let T := 1 in\n       T > 0\n",
    }

    def compile(folder, name, text, tick):
        assert folder.is_dir()
        tick()
        world.compiled[name] = text
        if isinstance(answer := world.answers.get(name, ""), Exception):
            raise answer
        return answer

    def built_checker(report):
        report(Progress("building", 1, 2))
        return SimpleNamespace(coq=COQ, compile=compile)

    def check(**changes):
        proof, checker = certified()
        proof = proof.model_copy(update=changes)
        return checking.check(proof, checker, lambda *stage: world.stages.append(stage))

    monkeypatch.setattr(checking, "built_checker", built_checker)
    world.check = check
    return world


def assert_refused(found, reason):
    assert found.message.startswith("Coq did not check this certificate: ")
    assert reason in found.message
    assert (found.checked, found.claims, found.theorem, found.files) == (False, None, None, {})


def test_the_claims_are_those_of_the_theorem_that_coq_compiled(world):
    found = world.check()
    claims, text = found.claims, world.compiled[files.THEOREM]
    assert (claims.delta, claims.A0, claims.error) == (0.6123, 0.5001, (0, 0.01235))
    assert (claims.u_range, claims.time, claims.lifespan) == (
        (-0.2501, 0.3124),
        0.125,
        (0.125, None),
    )
    for part in ("M 0.6123 0.5001 T", "-> -0.2501 <=", "<= 0.3124)", ") 0.01235."):
        assert part in text
    assert list(world.compiled) == [
        files.PIECES,
        "Question.v",
        files.THEOREM,
        "Axioms.v",
        "Printed.v",
    ]
    assert "Print Assumptions Certificate.certified." in world.compiled["Axioms.v"]
    assert found.files == {name: world.compiled[name].encode() for name in files.NAMES}
    assert found.as_json() == {
        "checked": True,
        "message": "Coq 8.1 checked this certificate from end to end.",
        "theorem": "Theorem certified :\n  let T := 1 in\n  T > 0.",
        "axioms": (AXIOM,),
    }
    assert world.stages[:2] == [("Coq: building", 1, 2), ("Coq: reading the pieces", 0, 0)]


def test_the_claims_are_never_tighter_than_arbs(world):
    """A recheck without Coq must prove them too."""
    world.answers["Question.v"] = "Some (0, 0, (1, 1), (0, 0))"
    claims, (proof, _) = world.check().claims, certified()
    assert not list(proof.claims.unproved(claims))
    assert claims.error[1] == pytest.approx(proof.claims.error[1], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "answer", "reason"),
    [
        ("Question.v", "None", "grow too large"),
        ("Question.v", "Some (0, 1, (1, 2), (0, infinity))", "grow too large"),
        (files.THEOREM, CoqError("It is false."), "It is false."),
        ("Axioms.v", f"Axioms:\n{AXIOM} : True\nmul_spec : False", "allowed axioms: mul_spec."),
        ("Axioms.v", "", "cannot be read"),
    ],
)
def test_nothing_is_claimed_unless_coq_agrees(world, name, answer, reason):
    world.answers[name] = answer
    assert_refused(world.check(), reason)


def test_coq_is_asked_only_for_one_whole_proof(world):
    proof, checker = certified()
    assert_refused(checking.check(None, checker, print), "must reach the end")
    for change, reason in (({"time": 0.1}, "must reach the end"), ({"error": None}, "no state")):
        assert_refused(world.check(claims=proof.claims.model_copy(update=change)), reason)
    assert_refused(world.check(parts=proof.parts * 2), "more than one proof")
    assert not world.compiled


def test_the_limits_on_work(world, monkeypatch):
    monkeypatch.setattr(checking, "MOST_MODES_OF_A_RUN", 5)
    assert world.check().checked
    monkeypatch.setattr(checking, "MOST_WORK", 1)
    assert_refused(world.check(), "hours")
    monkeypatch.setattr(checking, "MOST_MODES_OF_A_RUN", 4)
    assert_refused(world.check(), "modes beyond 4")


def test_a_problem_needs_the_scope_and_coq(monkeypatch):
    def missing():
        raise NoCoq("Install it.")

    monkeypatch.setattr(checking, "find_coq_and_interval", missing)
    with pytest.raises(InputError, match=r"a has the function sin of u\..*without --formal"):
        checking.require_a_chance(certified("sin(u)")[0].problem)
    with pytest.raises(InputError, match=r"^Install it\.$"):
        checking.require_a_chance(certified()[0].problem)
