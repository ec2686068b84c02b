"""The theorem that a certificate applies, one slab of time after another.

Take the paper's form, with data in H⁵ × H⁴. Let v be a trigonometric polynomial in x and piecewise
polynomial in t, e = u − v, and N the norm of `Weights`. The *tube* holds what lies within the
radii that N ≤ B allows around v, v_x and v_t. Suppose that on each step of length h

1. 0 < δ ≤ 1 + a ≤ C in the tube;
2. the residual of v is at most R (`residual.py`);
3. the form of `growth.py` is at most λ|z|² in the tube, with λ ≥ 0;
4. v jumps by N_C ≤ J at its start, the first time from the data;
5. η = (the η before + J + Rh) exp(λh) < B, from η = 0 on.

Then a solution in H⁵ × H⁴ exists on all the steps, and N_δ(e, e_t) ≤ η on each. Coq proves this as
`certificate_statement` of Statements/Certificate.v. A step is one row of the cells of a slab.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from flint import acb, arb, ctx

from qlwcore import Equation, InitialData, State
from qlwcore.formula import Constant
from verification.evidence.certificate.arithmetic import exactly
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
from verification.evidence.certificate.data import exact_data
from verification.evidence.certificate.equation import PaperForm
from verification.evidence.certificate.growth import NOT_HYPERBOLIC, Tube, form, rates
from verification.evidence.certificate.jets import derivative
from verification.evidence.certificate.norms import (
    Field,
    Weights,
    difference,
    from_floats,
    square_norm,
)
from verification.evidence.certificate.residual import residual
from verification.evidence.certificate.slab import Piece, Polynomial, durations

TOO_LARGE = "the bound on the error grows too large"

_ATTEMPTS = 3
_PARTS_OF_THE_RANGE = 256


@dataclass(frozen=True)
class Proof:
    """A solution exists up to the user's `time`, and there lies within `error` of `state`."""

    equation: PaperForm
    weights: Weights
    time: float
    state: tuple[Field, Field]
    """v and v_t; at first, the data."""
    bound: arb
    """η."""
    error: arb
    """In the user's H² × H¹."""
    u_range: arb | None = None
    c_range: arb | None = None
    """Of 1 + a(u). Both are for all times so far."""
    history: tuple[tuple[float, float], ...] = ()
    """The end of each step, roughly, and a bound of `error` on that step."""

    @classmethod
    def start(cls, equation: Equation, initial: InitialData) -> Self:
        """Raises Unproved for a problem outside the theorem. Any weights may be set afterwards."""
        paper_form = PaperForm.of(equation)
        data = exact_data(initial, paper_form)
        return cls(paper_form, Weights(1, 1), initial.start, data, arb(0), arb(0))

    def weighted(self, weights: Weights) -> Self:
        require(not self.history, "the weights cannot change on the way")
        return replace(self, weights=weights)

    def extended(self, piece: Piece) -> Self:
        """Up to the end of `piece`. Raises Unproved if a hypothesis cannot be shown."""
        with ctx.workprec(BITS):
            return self._extended(piece)

    def _extended(self, piece: Piece) -> Self:
        equation, weights, sampling = self.equation, self.weights, piece.sampling
        length = (exactly(piece.end) - exactly(self.time)) / equation.time_unit
        require(length > 0, "the slab may be empty")
        v = Polynomial(from_floats(piece.coefficients), length)
        u, ux, ut, vxx, vxxx = (
            part.cells(*sampling.cells) for part in (v, v.x, v.t, v.x.x, v.x.x.x)
        )
        defect = residual(equation, weights, v, (u, ux), sampling)
        values, steps = hull(u), durations(length, sampling.cells[0])

        def jump(c: arb) -> arb:
            return weights.distance(self.state, (v.first(), v.t.first()), c.upper())

        gain = self.bound + jump(range_of_c(equation, values)) + defect * length
        assumed = gain * sampling.growth
        for _ in range(_ATTEMPTS):
            require(assumed.is_finite(), TOO_LARGE)
            assumed = (1.5 * assumed + arb(2) ** -1000).upper()
            radius = weights.radius_of_u(assumed)
            c = range_of_c(equation, around(values, radius))
            tube = Tube(
                around(u, radius),
                around(ux, weights.radius_of_ux(assumed, c.lower())),
                around(ut, weights.radius_of_ut(assumed)),
                vxx,
                vxxx,
            )
            growth = rates(form(equation, weights, tube))
            bounds = gronwall(self.bound + jump(c), defect, growth, steps)
            if all(bound < assumed for bound in bounds):
                break
            assumed = bounds[-1]
        else:
            raise Unproved(TOO_LARGE)

        errors = [bound * self._to_the_users_norm(c.lower()) for bound in bounds]
        times = self.time + np.cumsum(steps * equation.time_unit).astype(float)
        values = around(values, weights.radius_of_u(bounds[-1]))
        return replace(
            self,
            time=piece.end,
            state=(Field(v.last()), Field(v.t.last())),
            bound=bounds[-1],
            error=errors[-1],
            u_range=values if self.u_range is None else values.union(self.u_range),
            c_range=c if self.c_range is None else c.union(self.c_range),
            history=(*self.history, *zip(times.tolist(), map(above, errors), strict=True)),
        )

    def reaches(self, end: float) -> bool:
        """Whether `time` is that very number, as it was written."""
        return Constant(self.time).formula.program == Constant(end).formula.program

    def distance(self, state: State) -> tuple[float, float]:
        """Encloses the distance in the user's H² × H¹ from `state` to the solution at `time`."""
        require(self.history != (), "no slab is proved")
        with ctx.workprec(BITS):
            of_u, of_ut = self._users_weights()
            u = difference(from_floats(state.u_hat), self.state[0].listed)
            ut = difference(
                from_floats(state.ut_hat) * self.equation.time_unit, self.state[1].listed
            )
            least, most = (
                (square_norm(u, of_u, end) + square_norm(ut, of_ut, end)).sqrt()
                for end in (acb.abs_lower, acb.abs_upper)
            )
            return max(0.0, below(least - self.error)), above(most + self.error)

    def peak(self) -> float:
        """The solution is at least this large somewhere, at `time`."""
        require(self.history != (), "no slab is proved")
        with ctx.workprec(BITS):
            values = Polynomial(self.state[0].listed[None], arb(1)).values(1, _PARTS_OF_THE_RANGE)
            return max(below(v - self.weights.radius_of_u(self.bound)) for v in values[0])

    def _users_weights(self) -> tuple[list[arb], list[arb]]:
        """Of ‖e‖₂² + ‖e_t‖₁², with the user's x and t in place of ours."""
        by_x, by_t = self.equation.space_unit**-2, self.equation.time_unit**-2
        return [arb(1), 2 * by_x, by_x**2], [by_t, by_t * by_x]

    def _to_the_users_norm(self, delta: arb) -> arb:
        """That norm is at most so many times N_δ."""
        of_u, of_ut = self._users_weights()
        ours = (*self.weights.of_u(delta), *self.weights.of_ut())
        return hull(np.array([*of_u, *of_ut]) / np.array(ours)).upper().sqrt()


def range_of_c(equation: PaperForm, values: arb) -> arb:
    """Holds 1 + a(u) for all u in `values`, and is positive."""
    half = values.rad() / _PARTS_OF_THE_RANGE
    odd = np.arange(1 - _PARTS_OF_THE_RANGE, _PARTS_OF_THE_RANGE, 2).astype(object)
    c = hull(1 + derivative(equation.a(around(values.mid() + odd * half, half))))
    require(c > 0, NOT_HYPERBOLIC)
    return c


def gronwall(bound: arb, defect: arb, growth: Balls, steps: Balls) -> list[arb]:
    """η after each step."""
    bounds = []
    for rate, step in zip(growth, steps, strict=True):
        bound = ((bound + defect * step) * (rate * step).exp()).upper()
        bounds.append(bound)
    return bounds
