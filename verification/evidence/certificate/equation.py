"""A user's equation in the paper's form u_tt = (1 + a) u_xx − u + g, of period 2π."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from flint import arb

from qlwcore.formula.program import run
from verification.evidence.certificate.arithmetic import BALLS, minus
from verification.evidence.certificate.balls import BITS, around, require
from verification.evidence.certificate.jets import Jet
from verification.evidence.certificate.parts import Part
from verification.evidence.certificate.problem import ExactProblem
from verification.evidence.certificate.symbols import is_periodic, variables
from verification.evidence.precision import precision

_NO_VALUE = arb("nan")


class Point(NamedTuple):
    """The arguments of a and g, as arrays that broadcast. Those that are not used may be left."""

    u: Any
    ux: Any = _NO_VALUE
    ut: Any = _NO_VALUE
    x: Any = _NO_VALUE
    t: Any = _NO_VALUE

    def jets(self, order: int = 0) -> "Point":
        """Each argument as a jet, so that a and g can be differentiated by it up to `order`."""
        return Point(*(Jet.variable(v, name, order) for name, v in self._asdict().items()))


@dataclass(frozen=True)
class PaperForm:
    """The user's x and t are `space_unit` and `time_unit` times ours. a and g take in the rest."""

    problem: ExactProblem
    speed: arb
    space_unit: arb
    time_unit: arb
    parameters: Mapping[str, Any]
    """The parameters that have a range, each as a ball that holds its part."""
    centres: Mapping[str, arb]
    radii: Mapping[str, arb]

    @classmethod
    def of(cls, problem: ExactProblem, part: Part = ()) -> Self:
        for name in ("a", "g"):
            require(
                is_periodic(problem.programs[name], problem.fixed(problem.length, "length")),
                f"{name} is not proved to be exactly periodic in x, as a formula in the sine and "
                "cosine of 2*pi*x/length is",
            )
        require(len(part) == len(problem.ranges), "a part does not fit the ranges")
        with precision(2 * BITS):
            speed = problem.number(problem.speed, "speed")
            length = problem.number(problem.length, "length")
            require(speed > 0 and length > 0, "speed and length are not proved to be positive")
            centres, radii = {}, {}
            for (name, ends), (i, n) in zip(problem.ranges.items(), part, strict=True):
                low, high = (problem.number(end, f"the {name}") for end in ends)
                require(not low > high, f"the {name} is empty")
                half = (high - low) / (2 * n)
                centres[name], radii[name] = low + (2 * i + 1) * half, half.abs_upper()
            parameters = {name: around(centres[name], radii[name]) for name in centres}
            unit = length / (2 * arb.pi())
            return cls(problem, speed, unit, unit / speed, parameters, centres, radii)

    @property
    def units(self) -> dict[str, arb]:
        """The user's arguments of a and g are ours times these. u stays as it is."""
        x, t = self.space_unit, self.time_unit
        return {"ux": 1 / x, "ut": 1 / t, "x": x, "t": t}

    def at_the_centre(self) -> Self:
        return replace(self, parameters=self.centres)

    def varying(self, order: int) -> Self:
        """The same equation with its parameters as jets, to differentiate by them up to `order`."""
        jets = {name: Jet.variable(ball, name, order) for name, ball in self.parameters.items()}
        return replace(self, parameters=jets)

    def a(self, at: Point) -> Any:
        """The a of the paper's form, at a point of jets. The result is a jet, or a constant."""
        return self._term("a", at) * (self.value("kappa") * (1 / self.speed**2))

    def g(self, at: Point) -> Any:
        square = self.time_unit**2
        linear = at.u * minus(arb(1), self.value("mass") * square)
        return self._term("g", at) * (self.value("kappa") * square) + linear

    def value(self, name: str, **arguments: Any) -> Any:
        """Evaluates the problem's formula of this name, in the user's units."""
        return run(self.problem.programs[name], BALLS, {**arguments, **self.parameters})

    def _term(self, name: str, at: Point) -> Any:
        used = variables(self.problem.programs[name])
        scaled = {key: getattr(at, key) * unit for key, unit in self.units.items() if key in used}
        return self.value(name, u=at.u, **scaled)
