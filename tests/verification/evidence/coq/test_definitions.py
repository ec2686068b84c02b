import pytest

from verification.evidence.coq.build import build
from verification.evidence.coq.definitions import read_definitions
from verification.evidence.coq.sources import SourceError, Sources

BASE = """(** Twice: 2·n ≤ τ. *)
Definition double (n : nat) := n + n.
Record pair := Pair { left : nat; right : nat }.
Fixpoint sum n := match n with O => 0 | S m => n + sum m end.
Definition plus_twice m n := m + double n.
Infix "+'" := plus_twice (at level 50).
Notation twice := double.
"""
USER = """Require Import Qlw.Definitions.Base.
Definition sum := 3.
Definition it_statement : Prop :=
  forall double : nat, (* ∀τ *) left (Pair double sum) +' twice 1 = Base.sum 2.
"""


@pytest.fixture
def read(coq, lasting_cache):
    def read(files):
        sources = Sources(("-Q . Qlw",), files)
        return read_definitions(sources, build(coq, sources, lasting_cache, 1, lambda _: None))

    return read


def test_each_name_leads_to_what_coq_took_it_for(read):
    found = read({"Definitions/Base.v": BASE, "Statements/It.v": USER})

    def links(source):
        targets = [(source.text[r.start : r.end].strip(), found[r.to]) for r in source.references]
        return [(text, target.name, target.file[0], target.line) for text, target in targets]

    statement = found["Qlw.Statements.It.it_statement"]
    assert (statement.line, statement.text) == (3, USER.split("\n", 2)[2].strip())
    assert links(statement) == [
        ("left", "pair", "D", 3),
        ("Pair", "pair", "D", 3),
        ("sum", "sum", "S", 2),
        ("+'", "+'", "D", 6),
        ("twice", "twice", "D", 7),
        ("Base.sum", "sum", "D", 4),
    ]
    assert links(found[statement.references[3].to]) == [("plus_twice", "plus_twice", "D", 5)]
    assert links(found["Qlw.Definitions.Base.sum"]) == []
    assert found["Qlw.Definitions.Base.double"].comment == "Twice: 2·n ≤ τ."


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Module M. Definition a := 1. End M. Include M. Definition b := a.",
            "Qlw.Statements.A.b uses Qlw.Statements.A.a, which no file of statements defines.",
        ),
        (
            "Definition b := 0. Definition a := 1. Reset a. Definition a := 2.",
            "Coq records two definitions of Qlw.Statements.A.a.",
        ),
    ],
)
def test_a_name_without_just_one_definition_is_refused(read, text, message):
    with pytest.raises(SourceError) as caught:
        read({"Statements/A.v": text})
    assert str(caught.value) == message
