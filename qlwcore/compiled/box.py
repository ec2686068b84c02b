"""The parts of the step in two and three dimensions: SciPy's transforms, compiled work between."""

import math
from collections.abc import Sequence
from functools import cache, cached_property, partial
from types import SimpleNamespace
from typing import Any, cast

import numpy as np

from qlwcore.compiled import box_kernels
from qlwcore.compiled.box_kernels import Multiplier
from qlwcore.compiled.jit import entry
from qlwcore.compiled.machine import BLOCK, Ports
from qlwcore.compiled.rows import RealRow
from qlwcore.compiled.slabs import Transforms
from qlwcore.compiled.translation import VARIABLES, translate
from qlwcore.formula import Formula
from qlwcore.formula.lines import line
from qlwcore.methods.scheme import Scheme
from qlwcore.model.force import Force, upper_triangle
from qlwcore.model.terms import Term
from qlwcore.space.grid import AXES
from qlwcore.space.spectral import Coefficients, Reals
from qlwcore.space.state import State

Derivative = tuple[int, ...] | None
"""Its directions; None is the Laplacian."""


@cache
def kernels() -> Any:
    """Loads the machine code on the first call, or compiles it."""
    names = box_kernels.__all__
    return SimpleNamespace(**{name: entry(getattr(box_kernels, name)) for name in names})


class BoxScheme(Scheme):
    """For an a and a g that are formulas. The step is `Scheme`'s; a batch takes the NumPy path."""

    def pushed(self, state: State, force: Coefficients, size: float) -> State:
        if self._is_foreign(state.ut_hat, force):
            return super().pushed(state, force, size)
        ut_hat, weight = self._empty(), self.step_size * self.equation.kappa * size
        kernels().kick(state.ut_hat.ravel(), weight, force.ravel(), ut_hat.ravel())
        return state.with_fields(state.u_hat, ut_hat)

    def drag(self, state: State) -> Coefficients:
        if self._is_foreign(state.u_hat):
            return super().drag(state)
        fields = self._scaled(self.phi, state.u_hat), self._scaled(self.psi, state.ut_hat)
        (g_hat,), _ = self._interpolants([self.equation.g_term], *fields, float(state.time))
        return self._scaled(self.psi, g_hat, g_hat)

    def _force_and_a(self, u_hat: Coefficients, time: float) -> tuple[Coefficients, Reals]:
        """Of the values of a it gives the least and the greatest only."""
        if self._is_foreign(u_hat):
            return super()._force_and_a(u_hat, time)
        equation, v_hat = self.equation, self._scaled(self.phi, u_hat)
        # A scalar a = a₀ + a₁u is its own interpolant.
        affine = len(equation.a_terms) == 1 and bool(self._line(equation.a_terms[0]))
        terms = [] if affine else list(equation.a_terms)
        if has_g := not equation.uses("ut") and self._line(equation.g_term) != (0,):
            terms.append(equation.g_term)
        interpolate = partial(self._interpolants, terms, v_hat, None, time)
        if affine and has_g:
            # Then the product waits for no interpolant.
            total = np.zeros_like(v_hat)
            multiply = partial(self._add_products, [v_hat], v_hat, total)
            found, bounds = self._nodes.side_by_side(interpolate, multiply)
            interpolants, eigenvalues = found
            total += interpolants.pop()
        else:
            interpolants, eigenvalues = interpolate()
            total = interpolants.pop() if has_g else np.zeros_like(v_hat)
            bounds = self._add_products([v_hat] if affine else interpolants, v_hat, total)
        return self._scaled(self.psi, total, total), np.array(eigenvalues or bounds)

    def _interpolants(
        self, terms: Sequence[Term], v_hat: Coefficients, w_hat: Coefficients | None, time: float
    ) -> tuple[list[Any], list[float]]:
        """I^K of the terms, and the range of the eigenvalues if the first terms are a matrix.

        A constant entry of the matrix needs no interpolant, and gets None.
        """
        if not terms:
            return [], []
        nodes, entries = self._nodes, len(self.equation.a_terms) if len(terms) > 2 else 0
        used = {name for term in terms for name in term.variables}
        # The derivative along the last axis can wait until the other axes are transformed.
        last = f"u{self.grid.names[-1]}"
        if derives := {"u", last} <= used:
            used.remove(last)
        fields = {
            name: self._mixed(nodes, w_hat if name == "ut" else v_hat, _directions(name))
            for name in VARIABLES
            if name in used and name.startswith("u")
        }
        # A slab of a field is read before that of a result is written, so they share memory.
        spare = list(fields.values())
        blocks = {
            n: spare.pop() if spare else nodes.block()
            for n, term in enumerate(terms)
            if n >= entries or len(self._line(term)) != 1
        }
        code = translate(tuple(term.function for term in terms), self.equation.kappa)
        (stack,) = RealRow.zeros([BLOCK * code.depth])
        results = np.empty((len(terms), nodes.rows_in_a_slab, nodes.width))
        ends: list[float] = []
        outputs = _addresses(list(results))
        for slab in nodes.slabs():
            values = {name: nodes.values(field, slab) for name, field in fields.items()}
            if derives:
                values[last] = nodes.values(fields["u"], slab, 1j * self.grid.wavenumbers[-1])
            values |= {name: x[slab] for name, x in self._coordinates.items()}
            inputs = _addresses([values.get(name) for name in VARIABLES])
            rows = slab.stop - slab.start
            ports = Ports(inputs, np.ones(len(VARIABLES)), outputs)
            kernels().formulas(code, ports, rows * nodes.width, time, stack)
            if entries:
                ends += kernels().eigenvalue_range(outputs[:entries], rows * nodes.width)
            for n, block in blocks.items():
                nodes.store(results[n, :rows], block, slab)
        del fields, spare
        interpolants: list[Any] = [None] * len(terms)
        for n, block in blocks.items():
            nodes.from_mixed(block)
            parts = block.view(np.float64)
            parts *= 1 / nodes.size
            interpolants[n] = block.reshape(self.grid.shape)
        return interpolants, ends

    def _add_products(
        self, interpolants: list[Any], v_hat: Coefficients, total: Coefficients
    ) -> list[float]:
        """Adds P^K(a^K Δv), or the sum over a matrix. Returns bounds for the values of a."""
        fine, terms = self._fine, self.equation.a_terms
        ends: list[float] = []
        derivatives: Sequence[Derivative] = [None]
        if len(terms) > 1:
            derivatives = upper_triangle(self.grid.dimensions)
        products = None
        for term, derivative in zip(terms, derivatives, strict=True):
            a_hat, coefficients = interpolants.pop(0), self._line(term)
            count = len(set(derivative or [0]))
            if len(coefficients) == 1:
                ends += coefficients
                if coefficients[0] != 0:
                    second = self._padded(self._nodes, v_hat, derivative)
                    kernels().add_unpadded(second, count * coefficients[0], self._block(total))
                continue
            a_0, a_1 = coefficients if a_hat is v_hat else (0.0, float(count))
            a, second = self._mixed(fine, a_hat, ()), self._mixed(fine, v_hat, derivative)
            products = second if products is None else products
            for slab in fine.slabs():
                values = fine.values(second, slab)
                ends += kernels().multiply(fine.values(a, slab).ravel(), a_0, a_1, values.ravel())
                fine.store(values, products, slab, add=products is not second)
            del a, second
        if products is not None:
            fine.from_mixed(products)
            kernels().add_unpadded(products, 1 / fine.size, self._block(total))
        return ends

    def _mixed(self, transforms: Transforms, v_hat: Any, derivative: Derivative) -> Coefficients:
        block = self._padded(transforms, v_hat, derivative)
        transforms.to_mixed(block)
        return block

    def _padded(self, transforms: Transforms, v_hat: Any, derivative: Derivative) -> Coefficients:
        block = transforms.block()
        kernels().pad(self._multipliers[derivative], self._block(v_hat), block)
        return block

    def _scaled(self, multiplier: Reals, v_hat: Coefficients, result: Any = None) -> Coefficients:
        scaled: Coefficients = self._empty() if result is None else result
        kernels().scale(multiplier.ravel(), v_hat.ravel(), scaled.ravel())
        return scaled

    def _is_foreign(self, *arrays: Coefficients) -> bool:
        """The kernels check neither shapes nor types."""
        return type(self.f) is not Force or any(
            each.shape != self.grid.shape or each.dtype != complex for each in arrays
        )

    def _empty(self) -> Coefficients:
        return np.empty(self.grid.shape, dtype=np.complex128)

    def _block(self, v_hat: Coefficients) -> Coefficients:
        return v_hat.reshape(self._nodes.shape)

    def _line(self, term: Term) -> tuple[float, ...]:
        return line(cast(Formula, term.function), self.equation.kappa)

    @cached_property
    def _nodes(self) -> Transforms:
        return Transforms(self.grid, self.grid.points)

    @cached_property
    def _fine(self) -> Transforms:
        return Transforms(self.grid, self.grid.product_points)

    @cached_property
    def _coordinates(self) -> dict[str, Reals]:
        """Those that a formula uses, at every node, by rows."""
        points, rows = self.grid.points, math.prod(self.grid.points[:-1])
        return {
            name: np.broadcast_to(x, points).copy().reshape(rows, -1)
            for name, x in zip(self.grid.names, self.grid.nodes(), strict=True)
            if self.equation.uses(name)
        }

    @cached_property
    def _multipliers(self) -> dict[Derivative, Multiplier]:
        dimensions = self.grid.dimensions
        k = [np.zeros(1), *map(np.ravel, self.grid.wavenumbers)][-3:]
        multipliers: dict[Derivative, Multiplier] = {
            None: Multiplier(False, True, *(-(each**2) for each in k))
        }
        for derivative in [(), *((i,) for i in range(dimensions)), *upper_triangle(dimensions)]:
            x, y, z = (k[axis] ** derivative.count(axis - 3 + dimensions) for axis in range(3))
            sign = -1 if len(derivative) == 2 else 1
            multipliers[derivative] = Multiplier(len(derivative) == 1, False, sign * x, y, z)
        return multipliers


def _directions(variable: str) -> Derivative:
    return tuple(AXES.index(axis) for axis in variable[1:] if axis in AXES)


def _addresses(arrays: Sequence[Any]) -> Any:
    return np.array([0 if each is None else each.ctypes.data for each in arrays], dtype=np.intp)
