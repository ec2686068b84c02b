"""Reading the sources, which needs no Coq."""

import pytest

from verification.evidence.coq import PROOFS, Excerpt
from verification.evidence.coq.sources import (
    SourceError,
    Sources,
    module_of,
    sha256,
    without_comments,
)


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


def test_a_windows_checkout_has_the_same_sources(project):
    before = Sources.read(project.folder)
    for path in filter(lambda path: path.is_file(), project.folder.rglob("*")):
        path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert Sources.read(project.folder) == before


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


def test_a_file_that_cannot_be_read_is_named(project):
    (project.folder / "Main.v").write_bytes("(* é *)".encode("latin-1"))
    with pytest.raises(SourceError, match=r"Cannot read Main\.v: It is not UTF-8"):
        Sources.read(project.folder)
    (project.folder / "Main.v").unlink()
    with pytest.raises(SourceError, match=r"Cannot read Main\.v: No such file"):
        Sources.read(project.folder)


def test_a_copy_has_the_same_sources(project, tmp_path):
    project.add("Deep/Er/File.v", "(* é *)")
    sources = Sources.read(project.folder)
    sources.write(tmp_path / "copy")
    assert Sources.read(tmp_path / "copy") == sources
    assert module_of("Deep/Er/File.v") == "Qlw.Deep.Er.File"


def test_sentences_come_with_their_line_and_comment():
    text = """
(** Far. *) Check 1. Fact a.
(** Not this. *) (** But
    this. *)
Fact b : (* . *)
  M.x .. y. (* Fact hidden. *) Fact c. NoFact d.
(** Not this. *) (* Plain. *) Fact e."""
    found = Sources((), {"F.v": text}).sentences("F.v", r"Fact (\w)")
    assert {match[1]: excerpt for match, excerpt in found} == {
        "a": Excerpt("F.v", 2, "Fact a."),
        "b": Excerpt("F.v", 5, "Fact b : (* . *)\n  M.x .. y.", "But this."),
        "c": Excerpt("F.v", 6, "Fact c."),
        "e": Excerpt("F.v", 7, "Fact e."),
    }
    ((_, first),) = Sources((), {"F.v": "(* Plain. *) Fact a."}).sentences("F.v", "Fact")
    assert first.comment == ""


def test_no_sentence_begins_or_ends_in_a_string():
    found = Sources((), {"F.v": 'Fact a "x. Fact b. ". Fact c'}).sentences("F.v")
    assert [excerpt.text for _, excerpt in found] == ['Fact a "x. Fact b. ".', "Fact c"]


def test_text_and_bytes_have_the_standard_digest():
    assert sha256("abc") == sha256(b"abc")
    assert sha256("abc").startswith("ba7816bf8f01cfea")


def test_a_match_spans_its_sentence_and_no_more(tmp_path):
    (tmp_path / "_CoqProject").write_text("-Q . Qlw\nA.v\n")
    (tmp_path / "A.v").write_text("Definition a :=\n  1.\nDefinition b := 2.\n")
    found = [(m[0], excerpt.line) for m, excerpt in Sources.read(tmp_path).sentences("A.v", "Def")]
    assert found == [("Definition a :=\n  1.", 1), ("Definition b := 2.", 3)]
