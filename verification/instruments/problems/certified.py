"""Certificates for the model problem of the paper's examples, with its exact data."""

from typing import NamedTuple

from qlwcore import InitialData
from verification.certifying.search import Search
from verification.certifying.stating import exact_problem
from verification.evidence.certificate import Checker
from verification.evidence.observation import Approx, Observation, at_least, at_most, undecided
from verification.instruments.problems.model import EXPONENTS, Model

_ACCURACY = 0.03
"""The accuracy of a certificate in H² × H¹. It also bounds how far two searches may differ."""
_DOUBT_OF_THE_END = 0.005
"""How far the latest ends that two runs of the search prove may differ."""


class Range(NamedTuple):
    """The solution exists up to `end` and stays in [lowest, highest]; then it reaches `peak`."""

    lowest: float
    highest: float
    peak: float
    end: float
    latest: float | None
    """A time that it does not outlive, if one is proved."""


def certified_range(model: Model, end: float) -> Range | None:
    u_hat, ut_hat = (f"{model.scale}/sqrt(1 + abs(j)^({p} + 2*{model.s}))" for p in EXPONENTS)
    checker = Checker(exact_problem(model.equation, InitialData(u_hat=u_hat, ut_hat=ut_hat), end))
    search = Search(checker)
    search.prove(search.plan(accuracy=_ACCURACY))
    if not checker.reaches_the_end():
        return None
    claims = checker.claims(None)
    return Range(*claims.u_range, checker.proofs[()].peak(), *claims.lifespan)


def stays_between(name: str, found: Range | None, floor: float, ceiling: float) -> Observation:
    """Observes the certified range. Fails only if the solution is proved to pass the ceiling."""
    if found is None:
        return undecided(f"No certificate was found for {name}.")
    lowest, highest, peak = (Approx(value, 3 * _ACCURACY) for value in found[:3])
    if found.peak > ceiling:
        return at_most(f"max u is at least, {name}", peak, ceiling)
    if not floor < found.lowest < found.highest <= ceiling:
        return undecided(f"The certificate for {name} is too wide to decide.")
    return at_least(f"u is at least, {name}", lowest, floor) & at_most(
        f"u is at most, {name}", highest, ceiling
    )


def ends_by(name: str, found: Range | None, limit: float) -> Observation:
    """Observes the certified lifespan. Fails only if it is proved to exceed the limit."""
    if found is None:
        return undecided(f"No certificate was found for {name}.")
    lasts = at_most(f"lasts until, {name}", found.end, limit)
    if found.end > limit:
        return lasts
    if found.latest is None or found.latest > limit:
        return undecided(f"The certificate for {name} does not show an end by t = {limit}.")
    return lasts & at_most(f"has ended by, {name}", Approx(found.latest, _DOUBT_OF_THE_END), limit)
