"""The scheme with a compiled run."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from qlwcore.compiled import rows
from qlwcore.compiled.layout import Layout
from qlwcore.compiled.running import cores, run
from qlwcore.compiled.step import Step
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.contract import Leg, Span, Stepping
from qlwcore.methods.scheme import Scheme
from qlwcore.model.force import Force
from qlwcore.space.state import State

_step = lru_cache(maxsize=64)(Step)
# The two runs of an extrapolation share them.
_places = lru_cache(maxsize=1)(Layout.places)

# With fewer points for each, threads spend more time waiting than they save.
_LEAST_FOR_A_THREAD, _LINES, _PLANES = 8000, 32, 4
# In points × forces of short formulas: enough to pay for threads, and too much to ignore Ctrl-C.
_SOME_WORK, _LONG_WORK = 200_000, 2_000_000


class CompiledScheme(Scheme):
    """The scheme in machine code, for an a and a g that are formulas. A batch runs in NumPy."""

    def start(self, state: State) -> Stepping:
        if not self._compiles(state):
            return super().start(state)
        return _InTheKernel(self, self.in_the_box(state))

    def step(self, state: State) -> State:
        return self.advance(state, 1) if self._compiles(state) else super().step(state)

    def _compiles(self, state: State) -> bool:
        """Whether the kernel can run. It calls no Python, so it would pass over a subclass."""
        is_ours = type(self) is CompiledScheme and type(self.f) in (Force, Collocated)
        return is_ours and state.u_hat.ndim == self.grid.dimensions

    def leg(self, state: State, steps: int, window: Span | None) -> Leg:
        """One call of the kernel."""
        step, tables, order = self._tables
        numbers, _ = memory = rows.allocate(step.code.sizes[rows.Space.RUN])
        parts = [numbers[part.start :] for part in step.u.parts + step.ut.parts]
        parts[0][order], parts[1][order] = state.u_hat.real, state.u_hat.imag
        parts[2][order], parts[3][order] = state.ut_hat.real, state.ut_hat.imag
        numbers[rows.LOWEST], numbers[rows.HIGHEST] = math.inf, -math.inf
        numbers[rows.FLOOR], numbers[rows.CEILING] = window or (0, 0)

        code = step.code if window else step.code._replace(times=step.code.times[:-1])
        clock = *(self.clock(state) if self.equation.uses("t") else (0, 0)), self.step_size
        run(code, memory, tables, steps, clock, self._threads(steps))

        u, ut = np.empty(order.shape, complex), np.empty(order.shape, complex)
        for target, part in zip((u.real, u.imag, ut.real, ut.imag), parts, strict=True):
            target[:] = part[order]
        taken = int(numbers[rows.STEPS]) if window else steps
        seen = Span(float(numbers[rows.LOWEST]), float(numbers[rows.HIGHEST]))
        return Leg(state.with_fields(u, ut, self.time_after(state, taken)), taken, seen)

    def __getstate__(self) -> dict[str, Any]:
        """The tables hold addresses, which mean nothing in a copy."""
        return {name: value for name, value in vars(self).items() if name != "_tables"}

    def _threads(self, steps: int) -> int:
        """How many threads to use.

        Each needs enough lines and planes to outweigh its own memory.
        """
        grid, letters = self.grid, sum(len(str(each)) for each in self.equation.terms.values())
        forces = (steps * len(self.splitting.drifts) + 1) * (1 + 4 * self.equation.uses("ut"))
        work = (grid.size + 64) * forces * (1 + letters // 40)
        layout = Layout.of(grid)
        lines, planes = grid.size // grid.points[layout.lanes], grid.points[layout.order[0]]
        most = min(grid.size // _LEAST_FOR_A_THREAD, lines // _LINES, planes // _PLANES)
        is_shared = most > 1 and work > _SOME_WORK and cores() > 1
        return min(most, cores()) if is_shared else int(work > _LONG_WORK)

    @cached_property
    def _tables(self) -> tuple[Step, rows.Block, Any]:
        step = _step(self.f, self.splitting, self.equation.strength)
        block = rows.allocate(step.code.sizes[rows.Space.SCHEME])
        order = _places(Layout.of(self.grid))
        for table, row in step.tables.items():
            block.numbers[row.start :][order] = table(self)
        for size, three in step.rotations.items():
            for values, row in zip(self._rotation(size), three, strict=True):
                block.numbers[row.start :][order] = values
        return step, block, order


@dataclass
class _InTheKernel:
    """The state is all its memory: the kernel finds the first force of each leg again."""

    scheme: CompiledScheme
    state: State

    def take(self, steps: int, window: Span | None = None) -> Leg:
        if steps < 1:
            return Leg(self.state, 0, Span(math.inf, -math.inf))
        leg = self.scheme.leg(self.state, steps, window)
        self.state = leg.state
        return leg
