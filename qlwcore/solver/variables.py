"""The variables of a solution, as a solution file and `Solution.to_xarray` both have them."""

from typing import Any, NamedTuple

import numpy as np

from qlwcore.solver.outcome import Outcome
from qlwcore.space.grid import Grid

OUTCOMES = (None, *Outcome)
"""The outcomes, by their numbers in a solution file's variable `outcome`."""


class Variable(NamedTuple):
    """A variable of a solution file, whose dimensions other than t are `sizes`.

    One without `values` has an entry for each saved time.
    """

    kind: str
    sizes: dict[str, int]
    attributes: dict[str, Any]
    values: Any = None

    @property
    def dimensions(self) -> tuple[str, ...]:
        return ("t", *self.sizes) if self.values is None else tuple(self.sizes)


def flags() -> dict[str, Any]:
    """The attributes that say what the numbers in the variable `outcome` mean."""
    meanings = " ".join(outcome or "running" for outcome in OUTCOMES)
    return {"flag_values": np.arange(len(OUTCOMES), dtype=np.int32), "flag_meanings": meanings}


def variables(grid: Grid, runs: int = 1) -> dict[str, Variable]:
    """The variables of a solution file, in its order. Extrapolation has two `runs`."""
    space = dict(zip(grid.names, grid.points, strict=True))
    names = [f"j{name}" for name in space] if grid.dimensions > 1 else ["j"]
    modes = dict(zip(names, grid.shape, strict=True))
    found = {}

    def add(
        name: str, kind: str, sizes: Any, long_name: str, values: Any = None, **more: Any
    ) -> None:
        found[name] = Variable(kind, sizes, {"long_name": long_name, **more}, values)

    for name, axis, j, indices in zip(space, grid.axes, modes, grid.indices, strict=True):
        add(name, "f8", {name: space[name]}, name, axis, axis=name.upper())
        add(j, "i4", {j: modes[j]}, f"mode {j}", indices.ravel())
    add("t", "f8", {}, "time", axis="T")
    add("step", "i4", {}, "steps taken")
    add("outcome", "i4", {}, "how the run ended", **flags())
    add("u", "f8", space, "u")
    add("ut", "f8", space, "time derivative of u")
    pairs = modes | {"part": 2}
    for name in ("u", "ut"):
        add(f"{name}_hat", "f8", pairs, f"Fourier coefficients of {name}: real and imaginary part")
    add("kappa_a", "f8", {"run": runs, "bound": 2}, "least and greatest kappa*a so far")
    if runs > 1:
        sizes = {"run": runs, "field": 2} | pairs
        add("runs_hat", "f8", sizes, "u_hat and ut_hat before extrapolation")
    add("checksum", "i4", {}, "CRC-32 of the record up to here")
    return found
