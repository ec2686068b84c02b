"""Reading the sources and pinning the statements, which need no Coq."""

import pytest

from verification.evidence.coq import PROOFS, Excerpt, statements
from verification.evidence.coq.__main__ import main
from verification.evidence.coq.citations import find_proofs
from verification.evidence.coq.sources import SourceError, Sources, without_comments
from verification.evidence.coq.statement_files import PIN_COMMAND, PINS, changed_files

SUMS = "Statements/Sums.v"


def changed(project):
    return changed_files(Sources.read(project.folder), project.folder)


def test_our_statements_are_the_audited_ones():
    assert not changed_files(Sources.read(PROOFS), PROOFS), f"Audit them, then run {PIN_COMMAND}"


def test_our_project_lists_every_file():
    present = {path.relative_to(PROOFS).as_posix() for path in PROOFS.rglob("*.v")}
    assert Sources.read(PROOFS).files.keys() == present


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("a (* b *) c", "a c"),
        ("a(* b (* c *) d *)e (** f *)", "a e"),
        ('a (* "*)" b *) c', "a c"),
        ('a "(*" b "*)" c', 'a "(*" b "*)" c'),
        ("(simpl in *) a (* b *) c", "(simpl in *) a c"),
        ("a (*) b *) c", "a c"),
    ],
)
def test_comments_end_where_coq_ends_them(text, code):
    assert without_comments(text).split() == code.split()
    assert len(without_comments(text)) == len(text)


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


def test_a_windows_checkout_has_the_same_sources(project):
    before = Sources.read(project.folder)
    for path in filter(lambda path: path.is_file(), project.folder.rglob("*")):
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert Sources.read(project.folder) == before
    assert changed(project) == []


def test_the_digest_covers_every_file_and_option(project):
    digests = {Sources.read(project.folder).digest}
    for name, text in (("Main.v", "(* *)"), ("_CoqProject", "-arg -w -arg -all")):
        project.append(name, text)
        digests.add(Sources.read(project.folder).digest)
    assert len(digests) == 3


def test_a_project_file_with_comments_and_warnings(project):
    project.write("_CoqProject", '# Ours\n-R . Qlw -arg "-w -a,+b"\n\n./Main.v Proofs.v # Gone.v\n')
    sources = Sources.read(project.folder)
    assert sources.options == ("-R . Qlw", '-arg "-w -a,+b"')
    assert list(sources.files) == ["Main.v", "Proofs.v"]


@pytest.mark.parametrize(
    "line",
    ["-arg -impredicative-set", '-arg "-w -a -type-in-type"', "-Q . Coq", "../Other.v", "Main.vo"],
)
def test_other_options_are_refused(project, line):
    project.append("_CoqProject", line)
    with pytest.raises(SourceError, match=f"may hold only .* not '{line}'"):
        Sources.read(project.folder)


def test_a_file_that_cannot_be_read_is_named(project, capsys):
    (project.folder / "Main.v").write_bytes("(* é *)".encode("latin-1"))
    with pytest.raises(SourceError, match=r"Cannot read Main\.v: It is not UTF-8"):
        Sources.read(project.folder)
    (project.folder / "Main.v").unlink()
    with pytest.raises(SystemExit):
        main(["pin", "--folder", str(project.folder)])
    assert "Cannot read Main.v: No such file" in capsys.readouterr().err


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


def test_a_proof_is_shown_where_the_work_is_done(project):
    project.append("Proofs.v", "Lemma given : zero_statement -> True. Lemma zero : True.")
    project.edit("Proofs.v", "twice : twice_statement", "twice n : n + 0 + 0 = n")
    proofs = find_proofs(Sources.read(project.folder), ["zero", "twice", "none"])
    assert {name: list(found) for name, found in proofs.items()} == {
        "zero": [("Qlw.Proofs", "add_zero"), ("Qlw.Main", "zero")],
        "twice": [("Qlw.Main", "twice")],
        "none": [],
    }
