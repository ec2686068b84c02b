"""The problem that a certificate speaks of, as exact text.

    u_tt = speed² u_xx − mass·u + κ (a(x, t, u) u_xx + g(x, t, u, u_x, u_t)),

with the period `length` in x, and the data `u` and `ut` at t = `start`. Decimals are exact.
"""

from functools import cached_property
from typing import Annotated, Literal

from flint import arb
from pydantic import Field

from qlwcore.errors import InputError
from qlwcore.formula import Parameters
from qlwcore.formula.parser import MAX_CHARACTERS, Definitions, parse
from qlwcore.formula.program import Instruction, Program, run
from verification.evidence.certificate.arithmetic import BALLS
from verification.evidence.certificate.records import Complexes, Entries, Record
from verification.evidence.certificate.symbols import variables, with_whole_powers

MOST_PARAMETERS = 200
MOST_RANGES = 6
_LONGEST_PROGRAM = 4 * MAX_CHARACTERS

_VARIABLES = {"a": ("x", "t", "u"), "g": ("x", "t", "u", "ux", "ut"), "mass": ()}

Range = tuple[str, str]
Rational = Annotated[str, Field(pattern=r"^-?[0-9]+(/[1-9][0-9]*)?$", max_length=2000)]


class InSpace(Record):
    """A formula in x."""

    kind: Literal["formula"] = "formula"
    formula: str


class InModes(Record):
    """The real function whose modes j ≥ 0 a formula in j gives."""

    kind: Literal["modes"] = "modes"
    formula: str


class Sampled(Record):
    """The trigonometric polynomial through equally spaced values, of which one lies at `first`."""

    kind: Literal["samples"] = "samples"
    first: str
    values: Entries[Rational]


class Listed(Record):
    """The real function with these modes j = 0, 1, ..., each exactly a float."""

    kind: Literal["coefficients"] = "coefficients"
    values: Complexes


Data = Annotated[InSpace | InModes | Sampled | Listed, Field(discriminator="kind")]


class ExactProblem(Record):
    """A problem as exact text. With a `Range` or a `data_radius` it is a family of problems.

    Its methods raise InputError for a formula that cannot be read.
    """

    parameters: Annotated[dict[str, str | Range], Field(max_length=MOST_PARAMETERS)]
    """Each may use those before it."""
    kappa: str | Range
    mass: str
    speed: str
    length: str
    a: str
    g: str
    u: Data
    ut: Data
    data_radius: str | None
    """The family has all data in H⁵ × H⁴ within this distance, in H² × H¹, of `u` and `ut`."""
    start: str
    end: str

    @cached_property
    def ranges(self) -> dict[str, Range]:
        """The ends of each range, by the name that its parameter has in `programs`."""
        named = {**self.parameters, "kappa": self.kappa}
        found = {_ranging(name): ends for name, ends in named.items() if isinstance(ends, tuple)}
        if len(found) > MOST_RANGES:
            raise InputError(f"At most {MOST_RANGES} parameters may have a range.")
        return found

    @cached_property
    def programs(self) -> dict[str, Program]:
        """The parsed formulas of kappa, mass, a and g, and of the data if they are formulas.

        Their variables are those of the equation, j and i, and the keys of `ranges`.
        """
        kappa = self._value("kappa", self.kappa, self._definitions)
        numbers = {"kappa": kappa, "length": self.fixed(self.length, "length")}
        programs = {"kappa": kappa}
        for name, allowed in _VARIABLES.items():
            programs[name] = self._parse(getattr(self, name), (*allowed, "kappa"), name, numbers)
        for name, data in (("u", self.u), ("ut", self.ut)):
            if isinstance(data, InSpace | InModes):
                allowed = ("x",) if isinstance(data, InSpace) else ("j", "i")
                programs[f"initial {name}"] = self._parse(
                    data.formula, (*allowed, *numbers), name, numbers
                )
        return programs

    @cached_property
    def used(self) -> frozenset[str]:
        """The variables of a and g."""
        return variables(self.programs["a"] + self.programs["g"])

    @property
    def is_wider(self) -> bool:
        """Whether it goes beyond the paper's a(u) and g(u, u_x)."""
        return not self.used.isdisjoint({"x", "t", "ut"})

    def fixed(self, text: str, name: str) -> Program:
        """The program of a number that is the same for the whole family."""
        program = parse(text, (), name, self._definitions)
        if variables(program):
            raise InputError(
                f"{name} depends on a parameter that has a range, which would rescale or shift the "
                f"problem. Give {name} a number of its own, or leave that range out."
            )
        return program

    def number(self, text: str, name: str = "a time") -> arb:
        ball: arb = run(self.fixed(text, name), BALLS, {})
        return ball

    @cached_property
    def _definitions(self) -> Definitions:
        definitions: Definitions = ()
        for name, value in self.parameters.items():
            if list(Parameters({name: 0})) != [name]:
                raise InputError(f"{name[:40]!r} is not the standard spelling of a name.")
            definitions += ((name, self._value(name, value, definitions)),)
        return definitions

    @staticmethod
    def _value(name: str, value: str | Range, definitions: Definitions) -> Program:
        if isinstance(value, tuple):
            return (Instruction("variable", _ranging(name)),)
        return parse(value, (), name, definitions)

    def _parse(
        self, text: str, allowed: tuple[str, ...], name: str, numbers: dict[str, Program]
    ) -> Program:
        """Parses `text`, and puts the programs of the `numbers` in place of their names."""
        program: list[Instruction] = []
        for step in parse(text, allowed, name, self._definitions):
            program += numbers.get(step.text, [step]) if step.kind == "variable" else [step]
            if len(program) > _LONGEST_PROGRAM:
                raise InputError(f"With kappa and length written out, {name} is too long.")
        return with_whole_powers(tuple(program))


def _ranging(name: str) -> str:
    """No formula can hold this name, so it is no other variable's."""
    return f"range of {name}"
