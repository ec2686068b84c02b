"""The equation u_tt = speed²Δu − mass·u + κ (a Δu + g)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from qlwcore.errors import InputError
from qlwcore.formula import Constant, Formula, Parameters
from qlwcore.frozen import initialise
from qlwcore.model import operators
from qlwcore.model.force import Force, upper_triangle
from qlwcore.model.terms import Function, Given, Term
from qlwcore.space.grid import AXES, Grid, Modes, modes_of
from qlwcore.space.spectral import Coefficients, Reals

Number = float | str


@dataclass(frozen=True, init=False)
class Equation:
    """Periodic on a box, with one direction for each entry of `length`.

    `a` depends on u, its gradient (ux, uy, uz), the place (x, y, z) and t; `g` on those and ut.
    Each is a formula, which may also use kappa and the `parameters`, or a callable: a(u),
    g(u, ux), or one whose arguments have the names of those variables. A symmetric matrix `a`
    stands for Σ a_ij ∂_i ∂_j u. The paper has a(u) and g(u, ux) that vanish at 0, and the defaults.

    >>> Equation(kappa="1/100", a="u", g="ux^2 + kappa*u^3").kappa
    0.01
    >>> Equation(g="-gamma*ut", length=[40, "2*pi"], parameters={"gamma": 0.1}).dimensions
    2
    """

    kappa: Constant
    a: Function | tuple[tuple[Function, ...], ...]
    """A matrix is given by its rows."""
    g: Function
    mass: Constant
    length: Constant | tuple[Constant, ...]
    """One number in one dimension, and else a tuple; so is `origin`, if it is given."""
    speed: Constant
    origin: Constant | tuple[Constant, ...] | None
    parameters: Parameters
    a_terms: tuple[Term, ...] = field(init=False, repr=False, compare=False)
    """a itself, or the upper triangle of the matrix by rows."""
    g_term: Term = field(init=False, repr=False, compare=False)

    def __init__(
        self,
        *,
        kappa: Number = 1,
        a: Given | Sequence[Sequence[Given]] = "0",
        g: Given = "0",
        mass: Number = 1,
        length: Number | Sequence[Number] = "2*pi",
        speed: Number = 1,
        origin: Number | Sequence[Number] | None = None,
        parameters: Mapping[str, Number] | None = None,
    ) -> None:
        named = parameters if isinstance(parameters, Parameters) else Parameters(parameters)
        lengths = tuple(Constant(each, "length", named) for each in entries(length))
        if not 1 <= len(lengths) <= len(AXES):
            raise InputError(f"length must be a number or a list of 2 or 3, not of {len(lengths)}.")
        corner = entries(0 if origin is None else origin)
        origins = tuple(Constant(each, "origin", named) for each in corner)
        if len(origins) not in (1, len(lengths)):
            raise InputError(f"origin has {len(origins)} entries, but length has {len(lengths)}.")
        origins *= len(lengths) // len(origins)
        initialise(
            self,
            kappa=Constant(kappa, "kappa", named),
            mass=Constant(mass, "mass", named),
            speed=Constant(speed, "speed", named),
            length=lengths if lengths[1:] else lengths[0],
            origin=None if origin is None else origins if origins[1:] else origins[0],
            parameters=named,
        )
        self._require_sound_numbers()
        matrix = self._matrix(a)
        if len(matrix) > 1:
            self._require_symmetric(matrix)
        rows = tuple(tuple(term.function for term in row) for row in matrix)
        g_term = self._term(g, "g")
        a_terms = tuple(matrix[i][j] for i, j in upper_triangle(len(matrix)))
        initialise(self, a_terms=a_terms, g_term=g_term)
        initialise(self, a=rows if rows[1:] else rows[0][0], g=g_term.function)

    @cached_property
    def lengths(self) -> tuple[Constant, ...]:
        return entries(self.length)

    @cached_property
    def origins(self) -> tuple[Constant, ...]:
        return (Constant(0),) * self.dimensions if self.origin is None else entries(self.origin)

    @property
    def dimensions(self) -> int:
        return len(self.lengths)

    @property
    def all_terms(self) -> tuple[Term, ...]:
        return (*self.a_terms, self.g_term)

    @property
    def terms(self) -> dict[str, Function]:
        return {term.name: term.function for term in self.all_terms}

    @cached_property
    def has_only_formulas(self) -> bool:
        """A Python callable can be neither compiled nor enclosed."""
        return all(isinstance(term.function, Formula) for term in self.all_terms)

    @cached_property
    def variables(self) -> frozenset[str]:
        """The variables on which a or g depends."""
        return frozenset().union(*(term.variables for term in self.all_terms))

    def uses(self, variable: str) -> bool:
        return variable in self.variables

    @cached_property
    def wider(self) -> tuple[str, ...]:
        """How it goes beyond a(u) and g(u, ux) in one dimension, a clause for each way."""
        ways = [f"it has {self.dimensions} dimensions"] if self.dimensions > 1 else []
        for name, terms, usual in (("a", self.a_terms, {"u"}), ("g", [self.g_term], {"u", "ux"})):
            used = dict.fromkeys(variable for term in terms for variable in term.variables)
            if further := [variable for variable in used if variable not in usual]:
                ways.append(f"{name} depends on {', '.join(further)}")
        return tuple(ways)

    @property
    def has_force(self) -> bool:
        """Whether there is a force. Without one, a step of any length is exact."""
        return bool(self.kappa) and any(str(term) != "0" for term in self.terms.values())

    @property
    def strength(self) -> float:
        """κ / speed²: the principal coefficient is speed² (1 + strength·a)."""
        return self.kappa / self.speed**2

    def grid(self, modes: Modes) -> Grid:
        return Grid.of(modes, self.lengths, self.origins)

    def frequencies(self, modes: Modes) -> Reals:
        """The eigenvalues of Ω = √(mass − speed²Δ)."""
        return np.sqrt(self.mass + self.speed**2 * self.grid(modes).squared_wavenumbers())

    def force(self, modes: Modes, kind: type[Force] = Force) -> Force:
        return kind(self.a_terms, self.g_term, self.grid(modes))

    def nonlinearity(
        self, u_hat: Coefficients, ut_hat: Coefficients | None = None, time: float = 0
    ) -> Coefficients:
        """P^K f^K(u) = P^K(a^K Δu) + g^K, without filters and without κ."""
        return self.force(modes_of(u_hat, self.dimensions))(u_hat, ut_hat, float(time))

    def linearised(
        self, u_hat: Coefficients, ut_hat: Coefficients | None = None, time: float = 0
    ) -> operators.Operator:
        """The derivative of `nonlinearity` with respect to u, as a function of coefficients."""
        force = self.force(modes_of(u_hat, self.dimensions))
        return operators.linearised(force, u_hat, ut_hat, float(time))

    def principal(self, u_hat: Coefficients, time: float = 0) -> operators.Operator:
        """v ↦ P^K(a^K(u) Δv), as a function of coefficients, without κ."""
        return operators.principal(self.force(modes_of(u_hat, self.dimensions)), u_hat, float(time))

    def a_at(self, u: Reals, **others: Any) -> Reals:
        return self.a_terms[0].at({"u": np.asarray(u) * 1.0, **others}, np.shape(u))

    def g_at(self, u: Reals, ux: Reals, **others: Any) -> Reals:
        variables = {"u": np.asarray(u) * 1.0, "ux": np.asarray(ux) * 1.0, **others}
        return self.g_term.at(variables, np.shape(u))

    def density(self, formula: str) -> Term:
        """A formula to integrate, with the variables of g."""
        return self._term(formula, "the integrand")

    # Reading what was given

    def _require_sound_numbers(self) -> None:
        if self.mass < 0:
            raise InputError(f"mass must be 0 or more, not {self.mass:g}. Move such a term into g.")
        if not 1e-50 <= self.speed <= 1e50:
            raise InputError(
                f"speed must lie between 1e-50 and 1e50, not {self.speed:g}. "
                "A speed that varies belongs in a."
            )
        for length, origin in zip(self.lengths, self.origins, strict=True):
            if length <= 0:
                raise InputError(
                    f"length is the period and must be positive, not {length:g}. "
                    "For an interval such as [-20, 20), write origin = -20 and length = 40."
                )
            if abs(origin) > 1e9 * length:
                raise InputError(f"origin must lie within 1e9 periods of 0, not at {origin:g}.")

    def _term(self, given: Any, name: str) -> Term:
        axes = AXES[: self.dimensions]
        gradient = tuple(f"u{axis}" for axis in axes)
        if is_list(given):
            raise InputError(f"{name} must be one formula, not a list.")
        usual, further = (("u", *gradient), ("ut",)) if name[0] != "a" else (("u",), gradient)
        return Term.of(given, name, usual, (*further, *axes, "t"), self.kappa, self.parameters)

    def _matrix(self, a: Any) -> list[list[Term]]:
        if not is_list(a):
            return [[self._term(a, "a")]]
        axes, size = AXES[: self.dimensions], self.dimensions
        if len(a) != size or not all(is_list(row) and len(row) == size for row in a):
            raise InputError(
                f"a must be one formula, or a list of {size} rows of {size} formulas: "
                "one row for each entry of length."
            )
        return [
            [self._term(a[i][j], f"a{axes[i]}{axes[j]}" if size > 1 else "a") for j in range(size)]
            for i in range(size)
        ]

    def _require_symmetric(self, matrix: list[list[Term]]) -> None:
        """Refuses a matrix that is not symmetric. It compares samples, so ux*uy may face uy*ux."""
        random = np.random.default_rng(0)
        names = ("u", "t", *(f"u{axis}" for axis in AXES))
        samples = {name: random.normal(size=64) * np.geomspace(0.01, 100, 64) for name in names}
        for axis, origin, length in zip(AXES, self.origins, self.lengths, strict=False):
            samples[axis] = origin + length * random.random(64)
        for i, j in upper_triangle(self.dimensions):
            upper, lower = matrix[i][j], matrix[j][i]
            if upper.function == lower.function:
                continue
            with np.errstate(all="ignore"):
                above, below = (term.at(samples, (64,)) for term in (upper, lower))
                if not np.allclose(above, below, rtol=1e-9, atol=0, equal_nan=True):
                    raise InputError(f"The matrix a must be symmetric, but {upper} and {lower}.")


def is_list(given: object) -> bool:
    return isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.ndim > 0)


def entries(given: Any) -> tuple[Any, ...]:
    """The entries of a list; anything else is its own one entry."""
    return tuple(given) if is_list(given) else (given,)
