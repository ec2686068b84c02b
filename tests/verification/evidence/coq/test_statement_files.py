import hashlib

import pytest

from verification.evidence.coq import PROOFS, Excerpt, statements
from verification.evidence.coq.sources import SourceError, Sources
from verification.evidence.coq.statement_files import PIN_COMMAND, PINS, changed_files

SUMS = "Statements/Sums.v"


def changed(project):
    return changed_files(Sources.read(project.folder), project.folder)


def test_our_statements_are_the_audited_ones():
    assert not changed_files(Sources.read(PROOFS), PROOFS), f"Audit them, then run {PIN_COMMAND}"


def test_comments_layout_and_proofs_are_not_pinned(project):
    project.edit(SUMS, "(* on the right *) n + 0", "\n\tn   + (* x. *) 0")
    project.append("Proofs.v", "Definition more := 1.")
    assert changed(project) == []


@pytest.mark.parametrize(
    ("old", "new"), [("+ 0 + 0", "+ 0 + 1"), ("(* on", "n = 0 -> (* on"), ("n, n", "n, n n")]
)
def test_any_other_change_is_seen(project, old, new):
    project.edit(SUMS, old, new)
    assert changed(project) == [SUMS]


def test_a_space_that_divides_a_name_is_a_change(project):
    project.edit(SUMS, "twice_statement", "twice _statement")
    assert changed(project) == [SUMS]


def test_added_removed_and_unpinned_files_are_seen(project):
    project.add("Statements/More.v", "")
    assert changed(project) == ["Statements/More.v"]
    project.pin()
    project.edit("_CoqProject", "Statements/More.v", "")
    assert changed(project) == ["Statements/More.v"]
    (project.folder / PINS).unlink()
    assert changed(project) == [SUMS]


def test_general_definitions_are_pinned_too(project):
    project.add("Definitions/Two.v", "Definition two := 2.")
    project.pin()
    project.edit("Definitions/Two.v", "2", "3")
    assert changed(project) == ["Definitions/Two.v"]


def test_statements_are_found_with_their_text(project):
    text = "Definition third_statement : Prop := (* So. *)\n  Nat.add 1 1 = 2."
    project.append(SUMS, f"(* Definition old_statement : Prop := True. *)\n{text} Check 1.")
    project.append("Proofs.v", "Definition inner_statement : Prop := True.")
    found = statements(project.folder)
    assert list(found) == ["zero", "twice", "third"]
    assert found["third"] == Excerpt(SUMS, 6, text, comment="")
    assert (found["zero"].comment, found["twice"].comment) == ("Two small facts.", "")


def test_two_statements_may_not_share_a_name(project):
    project.add("Statements/More.v", "Definition zero_statement : Prop := True.")
    with pytest.raises(SourceError, match="zero_statement is in both"):
        statements(project.folder)


def test_a_windows_checkout_is_no_change(project):
    for name in (SUMS, PINS):
        path = project.folder / name
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert changed(project) == []


def test_the_format_of_the_pins(project):
    project.write(SUMS, "a  (* b *)\nc")
    project.add("Statements/Zero.v", "")
    project.pin()
    assert (project.folder / PINS).read_text().splitlines()[2:] == [
        SUMS,
        f"    {hashlib.sha256(b'a c').hexdigest()}",
        "Statements/Zero.v",
        f"    {hashlib.sha256(b'').hexdigest()}",
    ]
