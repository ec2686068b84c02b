from verification.evidence.coq.citations import find_proofs, find_uses
from verification.evidence.coq.sources import Excerpt, Sources


def test_a_proof_is_shown_where_the_work_is_done(project):
    project.append("Proofs.v", "Lemma given : zero_statement -> True. Lemma zero : True.")
    project.edit("Proofs.v", "twice : twice_statement", "twice n : n + 0 + 0 = n")
    proofs = find_proofs(Sources.read(project.folder), ["zero", "twice", "none"])
    assert {name: list(found) for name, found in proofs.items()} == {
        "zero": [("Qlw.Proofs", "add_zero"), ("Qlw.Main", "zero")],
        "twice": [("Qlw.Main", "twice")],
        "none": [],
    }


def test_a_result_that_only_main_names_is_shown_there():
    sources = Sources((), {"Main.v": "Definition a := proof."})
    assert find_proofs(sources, "a") == {
        "a": {("Qlw.Main", "a"): Excerpt("Main.v", 1, "Definition a := proof.")}
    }


def uses(folder, **files):
    """Each line is `Keyword name cited...`. The results are the names of one letter."""
    sources, proofs = {}, {"unproved": {}}
    for module, lines in files.items():
        glob = ["DIGEST 0", "R1:2 Qlw.Other <> <> lib"]
        sources[f"{module}.v"] = ". ".join(lines) + "."
        for k, (_, name, *cited) in enumerate(map(str.split, lines), 1):
            # As in Coq's files, a reference may be listed before its declaration.
            glob += [f"R{9 * k + 1}:0 Qlw.{each.replace('.', ' <> ')} thm" for each in cited]
            glob += [f"prf {9 * k}:0 <> {name}", f"R{9 * k + 2}:0 Coq.Init <> a thm"]
            if len(name) == 1:
                proofs[name] = {(f"Qlw.{module}", name): None, ("Qlw.Main", name): None}
        (folder / f"{module}.glob").write_text("\n".join(glob))
    found = find_uses(Sources((), sources), folder, proofs)
    assert found.keys() == proofs.keys()
    return {name: "".join(used) for name, used in found.items() if used}


def test_uses_are_followed_through_lemmas(tmp_path):
    lines = ["Theorem a", "Theorem b", "Lemma one P.a P.one", "Lemma two P.b"]
    lines += ["Theorem c P.one P.two Gone.gone", "Theorem d P.c"]
    assert uses(tmp_path, P=lines) == {"c": "ab", "d": "abc"}


def test_an_instance_stands_for_all_of_its_general_theorems(tmp_path):
    general = ["Theorem first", "Theorem second", "Lemma minor G.third", "Theorem third"]
    general += ["Theorem both G.first G.second"]
    lemmas = [
        "Theorem own G.second G.minor",
        "Theorem a G.first L.own",
        "Theorem b G.first G.third",
    ]
    found = uses(tmp_path, G=general, L=lemmas, T=["Theorem c G.both"])
    assert found == {"a": "b", "c": "a"}


def test_instances_of_one_theorem_do_not_use_each_other(tmp_path):
    assert uses(tmp_path, G=["Theorem all"], L=["Theorem a G.all", "Theorem b G.all"]) == {}


def test_nor_does_a_longer_cycle_count(tmp_path):
    general = [f"Theorem t{k}" for k in "abc"] + [f"Lemma l{k} G.t{k}" for k in "abc"]
    lemmas = ["Theorem a G.ta G.lb", "Theorem b G.tb G.lc", "Theorem c G.tc G.la"]
    assert uses(tmp_path, G=general, L=lemmas) == {}
