"""From a formula's text to its program, by recursive descent over a whitelist.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = {"+" | "-"} power
power   = atom [superscript | "^" signed]
atom    = number | name | function "(" sum {"," sum} ")" | "(" sum ")"

Square and curly brackets serve as round ones.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import NoReturn

import numpy as np

from qlwcore.errors import InputError
from qlwcore.formula.floats import FLOATS
from qlwcore.formula.program import (
    CONSTANTS,
    FUNCTIONS,
    FURTHER_FUNCTIONS,
    Instruction,
    Program,
    run,
)
from qlwcore.formula.tokens import Token, tokens

MAX_CHARACTERS = 4000
MAX_NESTING = 50

_NOT_FINITE = "this is not a finite real number below 1e308 in size."
_OPERANDS = {"unary": 1, "integer_power": 1, "binary": 2}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_ARGUMENTS = dict.fromkeys(FUNCTIONS, 1) | FURTHER_FUNCTIONS | {"pow": 2}

RESERVED = (*CONSTANTS, *_ARGUMENTS, "nan", "inf")

Definitions = tuple[tuple[str, Program], ...]
"""Names of parameters, with the programs that take their place."""


@dataclass
class _Parser:
    text: str
    variables: tuple[str, ...]
    name: str
    parameters: dict[str, Program]
    takes_any_name: bool

    def __post_init__(self) -> None:
        self.tokens = tokens(self.text)
        self.token = next(self.tokens)
        self.program, self.constants, self.depth = list[Instruction](), list[float | None](), 0

    def fail(self, problem: str, token: Token | None = None) -> NoReturn:
        place = (token or self.token).place
        start = max(0, place - 40)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[start : place + 30])
        names = ", ".join((*self.variables, *self.parameters, *CONSTANTS))
        if self.takes_any_name:
            names += ", parameters"
        raise InputError(
            f"Cannot read {self.name} at character {place + 1}: {problem}\n"
            f"    {excerpt}\n    {' ' * (place - start)}^\n"
            f"Allowed: numbers, {names}, + - * / ^ ( ), "
            f"and the functions {', '.join(_ARGUMENTS)}."
        )

    def take(self) -> Token:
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

    def emit(self, instruction: Instruction, token: Token) -> None:
        """Append an instruction. Its value is kept if it is constant, and must then be finite."""
        self.program.append(instruction)
        if len(self.program) > 2 * MAX_CHARACTERS:
            self.fail("with its parameters written out, the formula is too long.", token)
        operands = [self.constants.pop() for _ in range(_OPERANDS.get(instruction.kind, 0))][::-1]
        if instruction.kind == "variable" or None in operands:
            self.constants.append(None)
            return
        pushed = [Instruction("number", str(operand)) for operand in operands]
        with np.errstate(all="ignore"):
            self.constants.append(run((*pushed, instruction), FLOATS, {}))
        if not np.isfinite(self.constants[-1] or 0):
            self.fail(_NOT_FINITE, token)

    def whole(self) -> Program:
        if len(self.text) > MAX_CHARACTERS:
            raise InputError(
                f"Cannot read {self.name}: it has {len(self.text)} characters, "
                f"and a formula may have {MAX_CHARACTERS} at most."
            )
        self.sum()
        if self.token.kind != "end":
            self.unexpected("the end of the formula")
        return tuple(self.program)

    def sum(self) -> None:
        self.chain(self.product, "+", "-")

    def product(self) -> None:
        self.chain(self.signed, "*", "/")

    def chain(self, operand: Callable[[], None], *symbols: str) -> None:
        operand()
        while self.at(*symbols):
            token = self.take()
            operand()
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
            self.raise_to(exponent_start, token)

    def raise_to(self, exponent_start: int, token: Token) -> None:
        if (exponent := _as_integer(self.program[exponent_start:])) is None:
            self.emit(Instruction("binary", "^"), token)
        else:
            del self.program[exponent_start:], self.constants[-1]
            self.emit(Instruction("integer_power", exponent), token)

    def atom(self) -> None:
        token = self.token
        if self.at(*_CLOSING):
            self.brackets()
        elif token.kind == "number":
            if float(token.text) == 0 and re.match(r"[0.]*[1-9]|.*e.{5}", token.text):
                self.fail("this number is too small; write 0 or a size above 1e-308.")
            self.emit(Instruction("number", self.take().text), token)
        elif token.kind != "name":
            self.fail("expected a number, a name or '('.")
        elif token.cased in self.parameters:
            if token.cased in self.variables:
                self.fail(f"{token.cased} is a variable here. Give the parameter another name.")
            for instruction in self.parameters[self.take().cased]:
                self.emit(instruction, token)
        elif token.text in self.variables or self.may_be_defined_later(token):
            self.emit(Instruction("variable", self.take().text), token)
        elif token.text in CONSTANTS:
            self.emit(Instruction("constant", self.take().text), token)
        elif token.text in _ARGUMENTS:
            self.call()
        elif re.match(r"\w+\.sinc\b", self.text[token.place :]):
            self.fail("sinc(x) is sin(x)/x here. For NumPy's, write sinc(pi*x).")
        elif token.text in ("nan", "inf"):
            self.fail(_NOT_FINITE)
        else:
            self.fail(f"the name {token.cased[:30]!r} cannot be used here.")

    def may_be_defined_later(self, token: Token) -> bool:
        is_called = self.text[token.stop :].lstrip()[:1] in (*_CLOSING, ".")
        is_reserved = token.text in RESERVED and token.cased.islower()
        return self.takes_any_name and not (is_called or is_reserved)

    def call(self) -> None:
        token = self.take()
        if not self.at(*_CLOSING):
            self.fail(f"a function needs brackets, as in {token.text}(...).")
        starts, wanted = self.brackets(commas=True), _ARGUMENTS[token.text]
        if len(starts) != wanted and not (token.text in ("max", "min") and len(starts) > 2):
            takes = "one argument" if wanted == 1 else "two arguments"
            self.fail(f"{token.text} takes {takes}, not {len(starts)}.", token)
        if token.text == "pow":
            self.raise_to(starts[1], token)
        elif wanted == 1:
            self.emit(Instruction("unary", token.text), token)
        else:
            for _ in starts[1:]:
                self.emit(Instruction("binary", token.text), token)

    def brackets(self, *, commas: bool = False) -> list[int]:
        """Parses a bracket, and returns where in the program each of its arguments starts."""
        starts: list[int] = []
        closing = _CLOSING[self.token.text]
        with self.nested():
            while not starts or (commas and self.at(",")):
                self.take()
                starts.append(len(self.program))
                self.sum()
        if not self.at(closing):
            self.unexpected(f"'{closing}'")
        self.take()
        return starts

    def unexpected(self, wanted: str) -> NoReturn:
        if self.token.kind in ("name", "number") or self.at(*_CLOSING):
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
def parse(text: str, variables: tuple[str, ...], name: str, parameters: Definitions) -> Program:
    """The program of `text`, which errors call `name`."""
    return _Parser(text, variables, name, dict(parameters), takes_any_name=False).whole()


@lru_cache(maxsize=1024)
def check_syntax(text: str, variables: tuple[str, ...], name: str) -> None:
    """Checks a formula whose parameters and further variables are not known yet."""
    _Parser(text, variables, name, {}, takes_any_name=True).whole()
