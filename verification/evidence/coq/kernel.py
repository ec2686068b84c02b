"""The questions that the audit puts to Coq about a finished build.

Modules are loaded and never imported, so no notation of the proofs changes what a question means.
"""

import re
import tempfile
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from verification.evidence.coq.library import MARK
from verification.evidence.coq.sources import PREFIX, module_of
from verification.evidence.coq.toolchain import Coq, CoqError, run

_AXIOMS_OF_THE_REALS = (
    "Logic.Classical_Prop.classic",
    "Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Reals.ClassicalDedekindReals.sig_forall_dec",
    "Reals.ClassicalDedekindReals.sig_not_dec",
)


def allowed_axioms(coq: Coq) -> tuple[str, ...]:
    """The axioms that a proof may use, by their full names in this Coq's standard library."""
    return tuple(f"{coq.standard_library}.{axiom}" for axiom in _AXIOMS_OF_THE_REALS)


@dataclass(frozen=True)
class Kernel:
    coq: Coq
    built: Path
    tick: Callable[[], None]
    prefix: str = PREFIX
    library: Path | None = None
    """The build of our files, if the project is another that imports some."""

    @property
    def main(self) -> str:
        return f"{self.prefix}.Main"

    def declared(self, names: Iterable[str]) -> list[str]:
        """The names among these that are constants of Main."""
        answer = self._ask([f"Locate Term {self.main}.{name}." for name in names])
        return re.findall(rf"^Constant\s+{self.main}\.(\w+)", answer, re.MULTILINE)

    def assumptions(self, types: Mapping[str, str]) -> list[str]:
        """All that these results of Main assume: axioms by full name, and disabled checks.

        Raises CoqError unless each has the type given for it. The results are taken together,
        because most of the time goes on the libraries that they share.
        """
        modules = sorted({type.rpartition(".")[0] for type in types.values()})
        results = "".join(f"let _ := checked_{name} in " for name in types)
        answer = self._ask(
            [
                *(f"Require {module}." for module in modules),
                *(
                    f"Lemma checked_{name} : {type}. "
                    f"Proof. exact_no_check @{self.main}.{name}. Qed."
                    for name, type in types.items()
                ),
                f"Definition results := {results}Prop.",
                *masks(allowed_axioms(self.coq)),
                "Print Assumptions results.",
            ]
        )
        return read_assumptions(answer)

    def imports(self, files: Iterable[str]) -> set[str]:
        """The files of the project, and the marked ones of the library, that these files load."""
        rules = self._run("coqdep", *self._paths("-R", "."), *files)
        if self.library:
            rules = re.sub(rf"\S*{self.library.name}/", MARK, rules)
        return set(re.findall(rf"(?<!\S)(?:\./)?((?:{MARK})?\w[\w/]*\.v)o?(?![^\s:])", rules))

    def recheck(self, files: Iterable[str]) -> None:
        """Raises CoqError unless coqchk, a separate checker, accepts each of these files."""
        each = (word for file in files for word in ("-norec", module_of(file, self.prefix)))
        self._run("coqchk", "-silent", *self._paths("-Q", "."), *each)

    def recheck_with_libraries(self) -> None:
        """Runs coqchk on Main and all the libraries that it loads, which takes minutes."""
        self._run("coqchk", "-silent", *self._paths("-Q", "."), self.main)

    def compile(self, folder: Path, name: str, text: str, tick: Callable[[], None]) -> str:
        """Writes and compiles a file that may load the build. Returns what Coq printed."""
        (folder / name).write_text(text, "utf-8")
        options = ["-q", "-w", "-all", *self._paths("-Q", str(self.built)), name]
        return run([*self.coq.command("coqc"), *options], folder, tick)

    def _paths(self, option: str, folder: str) -> list[str]:
        library = ["-Q", str(self.library), PREFIX] if self.library else []
        return [option, folder, self.prefix, *library]

    def _run(self, program: str, *arguments: str) -> str:
        return run([*self.coq.command(program), *arguments], self.built, self.tick)

    def _ask(self, sentences: Iterable[str]) -> str:
        opening = [f"Require {self.main}.", 'Set Warnings "-all".', "Set Printing Width 1000."]
        with tempfile.TemporaryDirectory() as scratch:
            text = "\n".join([*opening, *sentences, ""])
            return self.compile(Path(scratch), "Audit.v", text, self.tick)


def read_assumptions(answer: str) -> list[str]:
    """The entries of Print Assumptions. What is not understood is kept, and so fails the audit."""
    heading, *entries = re.split(r"\n(?=[^\s:])", answer.strip())
    if (heading, entries) == ("Closed under the global context", []):
        return []
    if heading != "Axioms:" or not entries:
        raise CoqError(f"Coq's list of assumptions cannot be read: {answer.strip()[:200]!r}")
    axioms = [re.match(r"(\S+)\s+:", entry) for entry in entries]
    return sorted(a[1] if a else " ".join(e.split()) for a, e in zip(axioms, entries, strict=True))


def masks(axioms: Iterable[str]) -> list[str]:
    """The sentences after which Coq prints these axioms, and nothing else, by their full names."""
    return [_mask(axiom) for axiom in axioms]


def _mask(axiom: str) -> str:
    """Takes over every abbreviation that is spelt like the axiom's name, or like an ending of it.

    Coq prints the shortest name that it can, and a full name cannot be taken over. So only the
    axiom itself is printed with this name, and it is printed with no other.
    """
    *modules, name = axiom.split(".")
    path = [f"Mask_{axiom.replace('.', '_')}", *modules]
    sentences = [
        *(f"Module {module}." for module in path),
        f"Definition {name} := Prop.",
        *(f"End {module}." for module in reversed(path)),
        *(f"Import {'.'.join(path[: end + 1])}." for end in range(len(path))),
    ]
    return " ".join(sentences)
