"""From a seed to a problem with a tolerance."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from benchmarks.hard.draws import Draw, Kind, pick
from benchmarks.hard.kinds import KINDS
from benchmarks.hard.traps import TRAPS
from qlwcore import Equation, InitialData, Problem

ALL_KINDS = (*KINDS, *TRAPS)


class Hard(NamedTuple):
    seed: int
    kind: str
    draw: Draw
    options: dict[str, Any]
    saves: int
    """After the first. With steps that are a multiple of it, they fall on the reference's times."""

    @property
    def problem(self) -> Problem:
        return self.posed(**self.options)

    def posed(self, **options: Any) -> Problem:
        """With these options in place of its tolerance and method."""
        equation, data = Equation(**self.draw.equation), InitialData(**self.draw.data)
        save_every = self.draw.end / self.saves if self.saves > 1 else None
        return Problem(equation, data, end=self.draw.end, save_every=save_every, **options)


def hard_problem(seed: int, kinds: Sequence[Kind] = ALL_KINDS) -> Hard:
    random = np.random.default_rng(seed)
    kind = kinds[seed % len(kinds)]
    draw = kind(random, int(random.choice([1, 2, 3], p=[0.6, 0.28, 0.12])))
    tightest = min(draw.tightest, (9, 6, 4)[len(draw.equation["length"]) - 1])
    digits = random.integers(draw.loosest, 1 + tightest)
    given = [{}, {"method": "trigonometric"}, {"method": "blanes-moan"}]
    options = given[random.choice(3, p=[0.84, 0.08, 0.08]) if digits < 7 else 0]
    saves = 8 if draw.needs_saves else pick(random, 1, 1, 1, 1, 2, 4, 8)
    return Hard(seed, kind.__name__, draw, {"tolerance": f"1e-{digits}", **options}, saves)
