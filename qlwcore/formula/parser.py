"""From a formula's text to its program, by recursive descent over a whitelist.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = {"+" | "-"} power
power   = atom [superscript | "^" signed]
atom    = number | name | function "(" sum ")" | "(" sum ")"
"""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple, NoReturn

import numpy as np

from qlwcore.errors import InputError
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import CONSTANTS, FUNCTIONS, Instruction, Program, run

MAX_CHARACTERS = 4000
MAX_NESTING = 50

_NOT_FINITE = "this is not a finite real number below 1e308 in size."
_OPERANDS = {"unary": 1, "integer_power": 1, "binary": 2}

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+\-−]?[0-9]+)?)"
    r"|(?P<superscript>⁻?[⁰¹²³⁴-⁹]+)"
    r"|(?P<name>[^\W0-9⁰¹²³⁴-⁹][^\W⁰¹²³⁴-⁹]*)"
    r"|(?P<symbol>\*\*|[^\s\u200b\ufeff])"
)
_SPELLINGS = {
    **{"**": "^", "−": "-", "–": "-", "·": "*", "⋅": "*", "×": "*", "÷": "/"},
    **{"u_x": "ux", "κ": "kappa", "π": "pi", "ξ": "xi", "ln": "log"},
    **{"arcsin": "asin", "arccos": "acos", "arctan": "atan"},
}


class _Token(NamedTuple):
    kind: str
    text: str
    place: int


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        word = unicodedata.normalize("NFKC", match.group()).lower()
        word = _SPELLINGS.get(word, word).replace("−", "-")
        yield _Token(str(match.lastgroup), word, match.start())
    yield _Token("end", "", len(text))


class _Parser:
    def __init__(self, text: str, variables: tuple[str, ...], name: str) -> None:
        self.text, self.variables, self.name = text, variables, name
        self.tokens = _tokens(text)
        self.token = next(self.tokens)
        self.program: list[Instruction] = []
        self.constants: list[float | None] = []
        self.depth = 0

    def fail(self, problem: str, token: _Token | None = None) -> NoReturn:
        place = (token or self.token).place
        start = max(0, place - 40)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[start : place + 30])
        raise InputError(
            f"Cannot read {self.name} at character {place + 1}: {problem}\n"
            f"    {excerpt}\n    {' ' * (place - start)}^\n"
            f"Allowed: numbers, {', '.join(self.variables + CONSTANTS)}, + - * / ^ ( ), "
            f"and the functions {', '.join(FUNCTIONS)}."
        )

    def take(self) -> _Token:
        taken, self.token = self.token, next(self.tokens, self.token)
        return taken

    def at(self, *symbols: str) -> bool:
        return self.token.kind == "symbol" and self.token.text in symbols

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.fail(f"brackets and powers may be nested {MAX_NESTING} deep at most.")
        yield
        self.depth -= 1

    def emit(self, instruction: Instruction, token: _Token) -> None:
        """Append an instruction. Its value is kept if it is constant, and must then be finite."""
        self.program.append(instruction)
        operands = [self.constants.pop() for _ in range(_OPERANDS.get(instruction.kind, 0))][::-1]
        if instruction.kind == "variable" or None in operands:
            self.constants.append(None)
            return
        pushed = [Instruction("number", str(operand)) for operand in operands]
        with np.errstate(all="ignore"):
            self.constants.append(run((*pushed, instruction), FLOATS, {}))
        if not np.isfinite(self.constants[-1] or 0):
            self.fail(_NOT_FINITE, token)

    def sum(self) -> None:
        self.product()
        while self.at("+", "-"):
            token = self.take()
            self.product()
            self.emit(Instruction("binary", token.text), token)

    def product(self) -> None:
        self.signed()
        while self.at("*", "/"):
            token = self.take()
            self.signed()
            self.emit(Instruction("binary", token.text), token)

    def signed(self) -> None:
        negative = False
        while self.at("+", "-"):
            negative ^= self.take().text == "-"
        self.power()
        if negative:
            self.emit(Instruction("unary", "negate"), self.token)

    def power(self) -> None:
        self.atom()
        if self.token.kind == "superscript":
            token = self.take()
            if len(token.text) > 6:
                self.fail("this exponent is too large.", token)
            self.emit(Instruction("integer_power", token.text), token)
        elif self.at("^"):
            token, exponent_start = self.take(), len(self.program)
            with self.nested():
                self.signed()
            if (exponent := _as_integer(self.program[exponent_start:])) is None:
                self.emit(Instruction("binary", "^"), token)
            else:
                del self.program[exponent_start:], self.constants[-1]
                self.emit(Instruction("integer_power", exponent), token)

    def atom(self) -> None:
        token = self.token
        if self.at("("):
            self.brackets()
        elif token.kind == "number":
            if float(token.text) == 0 and re.match(r"[0.]*[1-9]|.*e.{5}", token.text):
                self.fail("this number is too small; write 0 or a size above 1e-308.")
            self.emit(Instruction("number", self.take().text), token)
        elif token.kind != "name":
            self.fail("expected a number, a name or '('.")
        elif token.text in self.variables:
            self.emit(Instruction("variable", self.take().text), token)
        elif token.text in CONSTANTS:
            self.emit(Instruction("constant", self.take().text), token)
        elif token.text in FUNCTIONS:
            self.take()
            if not self.at("("):
                self.fail(f"a function needs brackets, as in {token.text}(...).")
            self.brackets()
            self.emit(Instruction("unary", token.text), token)
        elif token.text in ("nan", "inf"):
            self.fail(_NOT_FINITE)
        else:
            self.fail(f"the name {token.text[:30]!r} cannot be used here.")

    def brackets(self) -> None:
        with self.nested():
            self.take()
            self.sum()
        if not self.at(")"):
            self.unexpected("')'")
        self.take()

    def unexpected(self, wanted: str) -> NoReturn:
        if self.token.kind in ("name", "number") or self.at("("):
            self.fail("an operator is missing; write a product with '*', as in 2*u.")
        self.fail(f"expected an operator or {wanted}.")


def _as_integer(exponent: list[Instruction]) -> str | None:
    """A literal integer exponent is kept apart: it is defined for a negative base, and cheap."""
    (kind, text), *rest = exponent
    if kind != "number" or not re.fullmatch(r"[0-9]{1,6}(\.0*)?", text):
        return None
    digits = text.partition(".")[0]
    return {(): digits, (Instruction("unary", "negate"),): f"-{digits}"}.get(tuple(rest))


@lru_cache(maxsize=1024)
def parse(text: str, variables: tuple[str, ...], name: str) -> Program:
    """The program of `text`, which errors call `name`."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"Cannot read {name}: it has {len(text)} characters, "
            f"and a formula may have {MAX_CHARACTERS} at most."
        )
    parser = _Parser(text, variables, name)
    parser.sum()
    if parser.token.kind != "end":
        parser.unexpected("the end of the formula")
    return tuple(parser.program)
