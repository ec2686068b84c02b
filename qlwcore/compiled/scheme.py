"""The scheme with a compiled `split`."""

import math
from functools import cached_property, lru_cache
from typing import Any

from qlwcore.compiled.rows import HIGHEST, LANES, LOWEST, STEPS, WINDOW, Block, Space, allocate
from qlwcore.compiled.running import cores, run
from qlwcore.compiled.step import Step
from qlwcore.compiled.sweeps import lay_out, read
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.scheme import Leg, Scheme, Span
from qlwcore.model.force import Force
from qlwcore.space.state import State

_step = lru_cache(maxsize=64)(Step)
_COMPILED = ("force", "drag", "kick", "pushed", "rotate", "rotations")

# In coefficients × forces: some hundredths of a second.
_LONG_WORK = 1_000_000
# With fewer coefficients for each, threads spend more time waiting than they save.
_LEAST_FOR_A_THREAD = 4000


class CompiledScheme(Scheme):
    """For an a and a g that are formulas. A batch takes the NumPy path."""

    def split(self, state: State, steps: int, window: Span | None = None) -> Leg:
        is_ours = type(self.f) in (Force, Collocated) and not self.overrides(*_COMPILED)
        if state.u_hat.ndim > self.grid.dimensions or steps < 1 or not is_ours:
            return super().split(state, steps, window)
        self.require_matching(state)
        step, tables = self._tables
        memory = allocate(step.code.sizes[Space.RUN])
        lay_out(state.u_hat, memory, step.u)
        lay_out(state.ut_hat, memory, step.ut)
        tally = memory.numbers
        tally[LOWEST], tally[HIGHEST] = math.inf, -math.inf
        tally[WINDOW], tally[WINDOW + LANES] = window or (0, 0)
        start, past = self.clock(state) if self.equation.uses("t") else (0, 0)

        code = step.code if window else step.code._replace(times=step.code.times[:-1])
        shares = step.size // _LEAST_FOR_A_THREAD if self.grid.dimensions > 1 else 1
        threads = min(shares, cores()) if shares > 1 else 1
        is_long = step.size * (steps * len(self.splitting.drifts) + 1) > _LONG_WORK
        run(code, memory, tables, steps, (float(start), past, self.step_size), threads, is_long)

        taken = int(tally[STEPS]) if window else steps
        fields = read(memory, step.u, self.grid.shape), read(memory, step.ut, self.grid.shape)
        seen = Span(float(tally[LOWEST]), float(tally[HIGHEST]))
        return Leg(state.with_fields(*fields, self.time_after(state, taken)), taken, seen)

    def __getstate__(self) -> dict[str, Any]:
        """The tables hold addresses, which mean nothing in a copy."""
        return {name: value for name, value in vars(self).items() if name != "_tables"}

    @cached_property
    def _tables(self) -> tuple[Step, Block]:
        step = _step(self.f, self.splitting, self.equation.strength)
        block = allocate(step.code.sizes[Space.SCHEME])
        for table, row in step.tables.items():
            lay_out(table(self), block, row)
        for size, rows in step.rotations.items():
            for values, row in zip(self._rotation(size), rows, strict=True):
                lay_out(values, block, row)
        return step, block
