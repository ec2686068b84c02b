import pytest

from verification.evidence.coq import PROOFS
from verification.evidence.coq.sources import Sources
from verification.evidence.coq.vocabulary import forbidden


def uses(file, text):
    return list(forbidden(Sources((), {file: text})))


def test_our_sources_use_no_forbidden_command():
    assert list(forbidden(Sources.read(PROOFS))) == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Local Unset Guard (* . *)\n Checking.", "Guard Checking"),
        ("Unset Positivity Checking.", "Positivity Checking"),
        ("Export Unset Universe Checking.", "Universe Checking"),
        ("#[bypass_check(guard)] Fixpoint f n := f n.", "bypass_check"),
        ("Set Definitional UIP.", "Definitional UIP"),
        ("Set Cumulative StrictProp.", "Cumulative StrictProp"),
        ('Declare ML Module "plugin".', "Declare ML"),
        ('Time Load "/elsewhere".', "Load"),
    ],
)
def test_no_file_may_get_round_the_kernel(text, words):
    assert uses("Proofs.v", f"(* A\n comment. *) {text}") == [
        f"Proofs.v, line 2, uses `{words}`, which can get round the kernel's checks."
    ]


def test_comments_and_longer_names_are_harmless():
    assert uses("A.v", "(* Unset Guard Checking. *) Section Loaded. Let no_Load := Load'.") == []


@pytest.mark.parametrize("folder", ["Statements", "Definitions"])
@pytest.mark.parametrize(
    "text",
    ["Module M.", "Section S.", "Include M.", "Reset a.", "Fail Definition a := 1.", "Coercion c."],
)
def test_statements_hold_plain_definitions_only(folder, text):
    plain = 'From A Require B. Local Open Scope s. Definition a := 1. Infix "+" := a.'
    assert uses(f"{folder}/A.v", f"{plain}\n{text}") == [
        f"{folder}/A.v, line 2, uses `{text.split()[0]}`. A file of statements may hold only "
        "imports, scopes, definitions and notations."
    ]
