"""The theorem that a certificate applies, one slab of time after another.

Take the paper's form, with data in H⁵ × H⁴. Let v be a trigonometric polynomial in x and piecewise
polynomial in t, e = u − v, and N the norm of `Weights`. The *tube* holds what lies within the
radii that N ≤ B allows around v, v_x and v_t. Suppose that on each step of length h

1. 0 < δ ≤ 1 + a ≤ C in the tube;
2. the residual of v is at most R (`residual.py`, and `variation.py` for a family);
3. the form of `growth.py` is at most λ|z|² in the tube, with λ ≥ 0;
4. v jumps by N_C ≤ J at its start, the first time from the data;
5. η = (the η before + J + Rh) exp(λh) < B, from η = 0 on.

Then a solution in H⁵ × H⁴ exists on all the steps, and N_δ(e, e_t) ≤ η on each. For a(u) and
g(u, u_x), Coq proves this as `certificate_statement` of Statements/Certificate.v. A step is one row
of the cells of a slab.

All members of a part of a family share one v, and the bounds hold for each of them.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from flint import acb, arb

from qlwcore.space.spectral import Coefficients
from verification.evidence.certificate.balls import (
    BITS,
    Balls,
    Unproved,
    above,
    around,
    below,
    hull,
    require,
)
from verification.evidence.certificate.blow_up import time_left
from verification.evidence.certificate.data import exact_data
from verification.evidence.certificate.equation import PaperForm, Point
from verification.evidence.certificate.growth import NOT_HYPERBOLIC, Tube, form, rates
from verification.evidence.certificate.jets import derivative
from verification.evidence.certificate.norms import (
    Field,
    Weights,
    difference,
    from_floats,
    square_norm,
)
from verification.evidence.certificate.parts import Part
from verification.evidence.certificate.problem import ExactProblem
from verification.evidence.certificate.residual import residual
from verification.evidence.certificate.slab import Piece, Polynomial, clock, durations, place_cells
from verification.evidence.certificate.symbols import variables
from verification.evidence.certificate.variation import variation
from verification.evidence.precision import precision

TOO_LARGE = "the bound on the error grows too large"

_ATTEMPTS = 3
_PARTS_OF_THE_RANGE = 256
_UNKNOWN = arb("nan")


@dataclass(frozen=True)
class Proof:
    """A solution exists up to the user's `time`, and there lies within `error` of `state`."""

    equation: PaperForm
    weights: Weights
    time: str
    state: tuple[Field, Field]
    """v and v_t; at first, the data."""
    bound: arb
    """The η of the theorem: it bounds N(u − v, u_t − v_t) at `time`."""
    error: arb
    """The same bound in the user's H² × H¹; before the first piece, the radius of the data."""
    u_range: arb = _UNKNOWN
    c_range: arb = _UNKNOWN
    """`u_range` and `c_range` enclose u and c = 1 + a at all times so far."""
    pieces: tuple[Piece, ...] = ()
    history: tuple[tuple[float, float], ...] = ()
    """The end of each step, roughly, and a bound of `error` on that step."""

    @classmethod
    def start(cls, problem: ExactProblem, part: Part = ()) -> Self:
        """The proof before its first piece. Raises Unproved for a problem out of scope."""
        equation = PaperForm.of(problem, part)
        with precision(BITS):
            duration = problem.number(problem.end, "end") - problem.number(problem.start, "start")
            require(duration > 0, "end is not proved to be later than start")
            radius = problem.number(problem.data_radius or "0", "the range of the data")
            require(radius >= 0, "the range of the data is not proved to be at least 0")
        return cls(equation, Weights(1, 1), problem.start, exact_data(equation), arb(0), radius)

    @property
    def clock(self) -> arb:
        """The formula `time` as a ball."""
        return self.equation.problem.number(self.time)

    def weighted(self, weights: Weights) -> Self:
        require(not self.pieces, "the weights cannot change on the way")
        return replace(self, weights=weights)

    def extended(self, piece: Piece) -> Self:
        """The proof up to the end of `piece`. Raises Unproved if a hypothesis cannot be shown."""
        with precision(BITS):
            return self._extended(piece)

    def _extended(self, piece: Piece) -> Self:
        equation, weights, sampling = self.equation, self.weights, piece.sampling
        length = (equation.problem.number(piece.end) - self.clock) / equation.time_unit
        require(length > 0, "the slab may be empty")
        v = Polynomial(from_floats(piece.coefficients), length)
        t = clock(self.clock / equation.time_unit, length)
        cells = along(equation, v, t, *sampling.cells)
        central = residual(equation.at_the_centre(), weights, v, t, cells.at, sampling)
        defects = central + variation(equation, weights, cells)
        steps, first = durations(length, sampling.cells[0]), (v.first(), v.t.first())

        def start(c: arb) -> arb:
            return self.bound + self.jump(first, c.upper())

        gain = start(range_of_c(equation, cells.at)) + defects @ steps
        assumed = gain * sampling.growth
        for _ in range(_ATTEMPTS):
            require(assumed.is_finite(), TOO_LARGE)
            assumed = (1.5 * assumed + arb(2) ** -1000).upper()
            near = cells.at._replace(u=around(cells.at.u, weights.radius_of_u(assumed)))
            c = range_of_c(equation, near)
            near = near._replace(
                ux=around(near.ux, weights.radius_of_ux(assumed, c.lower())),
                ut=around(near.ut, weights.radius_of_ut(assumed)),
            )
            growth = rates(form(equation, weights, cells._replace(at=near)))
            bounds = gronwall(start(c), defects, growth, steps)
            if all(bound < assumed for bound in bounds):
                break
            assumed = bounds[-1]
        else:
            raise Unproved(TOO_LARGE)

        to_the_users_norm = hull(1 / self._ratios_of_the_norms(c.lower())).upper().sqrt()
        errors = [bound * to_the_users_norm for bound in bounds]
        times = float(self.clock) + np.cumsum(steps * equation.time_unit).astype(float)
        values = around(hull(cells.at.u), weights.radius_of_u(bounds[-1]))
        return replace(
            self,
            time=piece.end,
            state=(Field(v.last()), Field(v.t.last())),
            bound=bounds[-1],
            error=errors[-1],
            u_range=values.union(self.u_range) if self.pieces else values,
            c_range=c.union(self.c_range) if self.pieces else c,
            pieces=(*self.pieces, piece),
            history=(*self.history, *zip(times.tolist(), map(above, errors), strict=True)),
        )

    def jump(self, state: tuple[Balls, Balls], c: arb) -> arb:
        """Bounds N_c from the last piece's end, or from any member's data, to that state."""
        distance = self.weights.distance(self.state, state, c)
        return distance if self.pieces else distance + self.radius_of_the_data(c)

    def radius_of_the_data(self, c: arb) -> arb:
        """How far a member's data may lie from the given ones, in the norm N_c."""
        return self.error * hull(self._ratios_of_the_norms(c)).upper().sqrt()

    def distance(self, u_hat: Coefficients, ut_hat: Coefficients) -> tuple[float, float]:
        """Encloses the distance in the user's H² × H¹ from that state to the solution at `time`."""
        require(len(self.pieces) > 0, "no slab is proved")
        with precision(BITS):
            of_u, of_ut = self._users_weights()
            u = difference(from_floats(u_hat), self.state[0].listed)
            ut = difference(from_floats(ut_hat) * self.equation.time_unit, self.state[1].listed)
            least, most = (
                (square_norm(u, of_u, end) + square_norm(ut, of_ut, end)).sqrt()
                for end in (acb.abs_lower, acb.abs_upper)
            )
            return max(0.0, below(least - self.error)), above(most + self.error)

    def peak(self) -> float:
        """The solution is at least this large somewhere, at `time`."""
        require(len(self.pieces) > 0, "no slab is proved")
        with precision(BITS):
            values = Polynomial(self.state[0].listed[None], arb(1)).values(1, _PARTS_OF_THE_RANGE)
            return max(below(v - self.weights.radius_of_u(self.bound)) for v in values[0])

    def means(self) -> tuple[arb, arb]:
        """Encloses the means of u and of the user's u_t at `time`, since |mean e| ≤ ‖e‖."""
        require(len(self.pieces) > 0, "no slab is proved")
        mu, (u, ut) = arb(self.weights.mu), (field.listed[0].real for field in self.state)
        return around(u, self.bound / mu**2), around(ut, self.bound / mu) / self.equation.time_unit

    def latest_end(self) -> arb | None:
        """A time that no regular solution outlives, if its mean shows one."""
        with precision(BITS):
            rest = time_left(self.equation, *self.means())
            return None if rest is None else self.clock + rest

    def _users_weights(self) -> tuple[list[arb], list[arb]]:
        """The weights of e, e_x, e_xx and of e_t, e_tx that give the user's ‖e‖₂² + ‖e_t‖₁²."""
        by_x, by_t = self.equation.space_unit**-2, self.equation.time_unit**-2
        return [arb(1), 2 * by_x, by_x**2], [by_t, by_t * by_x]

    def _ratios_of_the_norms(self, c: arb) -> Balls:
        """Each weight of N_c², divided by that of the user's norm."""
        of_u, of_ut = self._users_weights()
        ours = (*self.weights.of_u(c), *self.weights.of_ut())
        return np.asarray(np.array(ours) / np.array([*of_u, *of_ut]))


def along(equation: PaperForm, v: Polynomial, t: Polynomial, times: int, points: int) -> Tube:
    """Encloses v and its derivatives on `times` × `points` cells: a tube of radius 0."""
    used = equation.problem.used
    # Where a and g are constants, no bound has a use for the derivatives.
    columns = points if used or equation.radii else 1
    ux, ut, vxx, vxxx = (part.cells(times, columns) for part in (v.x, v.t, v.x.x, v.x.x.x))
    u, vtx = v.cells(times, points), v.t.x.cells(times, points) if "ut" in used else _UNKNOWN
    return Tube(Point(u, ux, ut, place_cells(points), t.cells(times, 1)), vxx, vxxx, vtx)


def range_of_c(equation: PaperForm, cells: Point) -> arb:
    """Holds 1 + a on all the cells, and is positive."""
    if variables(equation.problem.programs["a"]).isdisjoint({"x", "t"}):
        # Equal parts of the range of u are narrower than the cells.
        values = hull(cells.u)
        half = values.rad() / _PARTS_OF_THE_RANGE
        odd = np.arange(1 - _PARTS_OF_THE_RANGE, _PARTS_OF_THE_RANGE, 2).astype(object)
        cells = Point(around(values.mid() + odd * half, half))
    c = hull(1 + derivative(equation.a(cells.jets())))
    require(c > 0, NOT_HYPERBOLIC)
    return c


def gronwall(bound: arb, defects: Balls, growth: Balls, steps: Balls) -> list[arb]:
    """η after each step."""
    bounds = []
    for defect, rate, step in zip(defects, growth, steps, strict=True):
        bound = ((bound + defect * step) * (rate * step).exp()).upper()
        bounds.append(bound)
    return bounds
