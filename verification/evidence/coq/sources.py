"""The Coq sources, read once, so that what is hashed is what is built and shown."""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

PROOFS = Path(__file__).parents[2] / "proofs"
PREFIX = "Qlw"

_LIBRARIES = "Coq", "Stdlib", "Corelib", "Ltac2", "Coquelicot", "mathcomp"
"""A project with such a prefix could give an axiom of its own the name of an allowed one."""
_PREFIX = re.compile(rf"-[QR]\s+\.\s+(?!(?:{'|'.join(_LIBRARIES)})(?!\w))([A-Za-z]\w*)")
_ENTRY = re.compile(
    rf'(?P<option>{_PREFIX.pattern}|-arg\s+-w\s+-arg\s+[-+\w,]+|-arg\s+"-w [-+\w,]+")(?!\S)'
    # Where an author's editor finds our library. The audit builds its own copy.
    rf"|-[QR]\s+\S+\s+{PREFIX}(?!\S)"
    r"|(\./)?(?P<file>(\w+/)*\w+\.v)(?!\S)|(?P<other>\S.*)"
)
_SENTENCE = re.compile(r'(?=\S)(?>"[^"]*"|\.\.|.)*?(?:\.(?!\S)|\Z)', re.DOTALL)
"""A Coq sentence. It ends at a full stop before a space, unless in a string or in `..`."""


class SourceError(Exception):
    """The folder is not a project that can be audited."""


@dataclass(frozen=True)
class Excerpt:
    file: str
    """Relative to the folder of the proofs."""
    line: int
    text: str
    comment: str = ""
    """The text of the (** comment *) that stands just before it."""


@dataclass(frozen=True)
class Sources:
    options: tuple[str, ...]
    files: dict[str, str]
    """The text of each file that _CoqProject lists."""

    @classmethod
    def read(cls, folder: Path) -> "Sources":
        """Refuses every option but the prefix and warnings, since some change Coq's logic."""
        entries = list(_ENTRY.finditer(re.sub("#.*", "", read_text(folder, "_CoqProject"))))
        if others := [entry["other"] for entry in entries if entry["other"]]:
            raise SourceError(
                "_CoqProject may hold only -Q . PREFIX, warning options and .v files, "
                f"not {others[0].strip()!r}."
            )
        options = tuple(entry["option"] for entry in entries if entry["option"])
        if sum(bool(_PREFIX.match(option)) for option in options) != 1:
            raise SourceError("_CoqProject must give one prefix, as in -Q . Paper.")
        names = sorted(entry["file"] for entry in entries if entry["file"])
        return cls(options, {name: read_text(folder, name) for name in names})

    @property
    def prefix(self) -> str:
        """The first word of the full names of its modules."""
        return next((found[1] for found in map(_PREFIX.match, self.options) if found), PREFIX)

    @property
    def digest(self) -> str:
        return sha256(json.dumps([self.options, self.files]))

    def write(self, folder: Path) -> None:
        project = "\n".join([*self.options, *self.files, ""])
        for name, text in {"_CoqProject": project, **self.files}.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(text.encode())

    def sentences(self, file: str, opening: str = "") -> Iterator[tuple[re.Match[str], Excerpt]]:
        """Each sentence that begins with the pattern `opening`. A match spans the sentence."""
        text, pattern = self.files[file], re.compile(f"{opening}.*", re.DOTALL)
        code = without_comments(text)
        for sentence in _SENTENCE.finditer(code):
            start, end = sentence.span()
            if match := pattern.match(code, start, end):
                line = text.count("\n", 0, start) + 1
                yield match, Excerpt(file, line, text[start:end], _last_comment(text[:start]))


def read_text(folder: Path, name: str) -> str:
    """The same whatever line ends, or byte order mark, a checkout gave the file."""
    try:
        return (folder / name).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        reason = error.strerror if isinstance(error, OSError) else "It is not UTF-8"
        raise SourceError(f"Cannot read {name}: {reason}.") from None


def without_comments(text: str) -> str:
    """Spaces in place of comments. As in Coq, they nest, and a string hides their brackets."""
    pieces, depth = [], 0
    for piece in re.split(r'("[^"]*"|\(\*|\*\))', text):
        depth += piece == "(*"
        pieces.append(" " * len(piece) if depth else piece)
        if piece == "*)" and depth:
            depth -= 1
    return "".join(pieces)


def _last_comment(text: str) -> str:
    _, opened, comment = text.rstrip().rpartition("(** ")
    inside, closed, after = comment.partition("*)")
    return " ".join(inside.split()) if opened and closed and not after else ""


def module_of(file: str, prefix: str = PREFIX) -> str:
    return ".".join([prefix, *file.removesuffix(".v").split("/")])


def sha256(content: str | bytes) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()
