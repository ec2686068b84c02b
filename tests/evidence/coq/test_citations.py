from verification.evidence.coq.citations import find_proofs, find_uses
from verification.evidence.coq.sources import Sources


def test_a_proof_is_shown_where_the_work_is_done(project):
    project.append("Proofs.v", "Lemma given : zero_statement -> True. Lemma zero : True.")
    project.edit("Proofs.v", "twice : twice_statement", "twice n : n + 0 + 0 = n")
    proofs = find_proofs(Sources.read(project.folder), ["zero", "twice", "none"])
    assert {name: list(found) for name, found in proofs.items()} == {
        "zero": [("Qlw.Proofs", "add_zero"), ("Qlw.Main", "zero")],
        "twice": [("Qlw.Main", "twice")],
        "none": [],
    }


def test_uses_are_followed_through_lemmas(tmp_path):
    (tmp_path / "Main.glob").write_text(
        "DIGEST 0\nFQlw.Main\nR1:2 Qlw.Proofs <> <> lib\n"
        "prf 9:9 <> a\nR10:11 Qlw.Proofs <> real_a thm\n"
        "R30:31 Qlw.Proofs <> real_b thm\nprf 20:21 <> b\n"
        "prf 40:41 <> c\nR50:51 Qlw.Main <> b thm\nR52:53 Qlw.Main <> gone thm\n"
    )
    (tmp_path / "Proofs.glob").write_text(
        "prf 1:2 <> real_a\nR3:4 Coq.Init <> real_b thm\n"
        "def 5:6 <> step\nR7:7 Qlw.Proofs <> real_a thm\nR8:8 Qlw.Proofs <> step def\n"
        "prf 9:9 <> real_b\nbinder 10:10 <> n:1\nR100:101 Qlw.Proofs <> step def\n"
    )
    proofs = {name: {("Qlw.Proofs", f"real_{name}"): None} for name in "abc"}
    uses = find_uses(Sources((), {"Main.v": "", "Proofs.v": ""}), tmp_path, proofs)
    assert uses == {"a": (), "b": ("a",), "c": ("a", "b")}
