"""Certificates for the model problem of the paper's examples, with its exact data."""

from typing import NamedTuple

from qlwcore import InitialData
from verification.certifying.search import Search
from verification.certifying.stating import exact_problem
from verification.evidence.certificate import Checker
from verification.evidence.observation import Approx, Observation, at_least, at_most, undecided
from verification.instruments.problems.model import EXPONENTS, Model

_ACCURACY = 0.03
"""In H² × H¹. It also bounds how far the ranges of two runs of the search may differ."""


class Range(NamedTuple):
    """The solution exists and stays in [lowest, highest]; at the end it reaches `peak`."""

    lowest: float
    highest: float
    peak: float


def certified_range(model: Model, end: float) -> Range | None:
    u_hat, ut_hat = (f"{model.scale}/sqrt(1 + abs(j)^({p} + 2*{model.s}))" for p in EXPONENTS)
    checker = Checker(exact_problem(model.equation, InitialData(u_hat=u_hat, ut_hat=ut_hat), end))
    search = Search(checker)
    search.prove(search.plan(accuracy=_ACCURACY))
    if not checker.reaches_the_end():
        return None
    return Range(*checker.claims(None).u_range, checker.proofs[()].peak())


def stays_between(name: str, found: Range | None, floor: float, ceiling: float) -> Observation:
    """It fails only if the solution is proved to pass the ceiling."""
    if found is None:
        return undecided(f"No certificate was found for {name}.")
    lowest, highest, peak = (Approx(value, 3 * _ACCURACY) for value in found)
    if found.peak > ceiling:
        return at_most(f"max u is at least, {name}", peak, ceiling)
    if not floor < found.lowest < found.highest <= ceiling:
        return undecided(f"The certificate for {name} is too wide to decide.")
    return at_least(f"u is at least, {name}", lowest, floor) & at_most(
        f"u is at most, {name}", highest, ceiling
    )
