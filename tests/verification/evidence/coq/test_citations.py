from verification.evidence.coq.citations import find_proofs
from verification.evidence.coq.sources import Excerpt, Sources


def test_a_proof_is_shown_where_the_work_is_done(project):
    project.append("Proofs.v", "Lemma given : zero_statement -> True. Lemma zero : True.")
    project.edit("Proofs.v", "twice : twice_statement", "twice n : n + 0 + 0 = n")
    assert find_proofs(Sources.read(project.folder), ["zero", "twice", "none"]) == {
        "zero": Excerpt("Proofs.v", 2, "Theorem add_zero : zero_statement."),
        "twice": Excerpt("Main.v", 3, "Theorem twice : twice_statement."),
    }


def test_a_result_that_only_main_names_is_shown_there():
    sources = Sources((), {"Main.v": "Definition a := proof. Definition b := a."})
    assert find_proofs(sources, "a") == {"a": Excerpt("Main.v", 1, "Definition a := proof.")}
