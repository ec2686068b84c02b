"""Whether two runs agree: verdicts and outcomes exactly, each number within its own tolerance."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeGuard, TypeVar

from verification.evidence.verdicts import verdict, verdict_as_stated
from verification.results import (
    CheckResult,
    ClaimResult,
    Margin,
    Results,
    Table,
    Tolerance,
    Value,
)

__all__ = ["Comparison", "Difference", "compare"]

T = TypeVar("T")
Place = tuple[str, ...]

_EXACTLY = Tolerance()


@dataclass(frozen=True)
class Difference:
    place: Place
    first: Value
    second: Value
    allowed: float | None = None
    """How far apart the two values may be, if they are numbers."""


@dataclass
class Comparison:
    circumstances: list[str] = field(default_factory=list)
    """How the runs were made differently. This may explain differences, and is none itself."""
    differences: list[Difference] = field(default_factory=list)
    lacking: tuple[list[str], list[str]] = field(default_factory=lambda: ([], []))
    """For each run, the formal checks that hold in the other and did not run in it."""
    numbers: int = 0
    """How many pairs of numbers were compared."""

    def _runs(self, a: Results, b: Results) -> None:
        for at, x, y in self._pairs((), *(_by(lambda c: c.id, run.claims) for run in (a, b))):
            self._claim(at, x, y)
        wrong = (_by(lambda w: f"wrong integrator {w.id}", r.wrong_integrators) for r in (a, b))
        for place, v, w in self._pairs((), *wrong):
            for at, first, second in self._pairs(place, v.outcomes, w.outcomes):
                self._value(at, first, second)

    def _claim(self, place: Place, a: ClaimResult, b: ClaimResult) -> None:
        a, b = (
            _without(a, b.formal_not_run, self.lacking[1]),
            _without(b, a.formal_not_run, self.lacking[0]),
        )
        if a.kind and b.kind:
            self._value((*place, "kind of correction"), a.kind, b.kind)
        self._value((*place, "verdict"), a.verdict, b.verdict)
        self._value((*place, "verdict of the corrected form"), a.strength, b.strength)
        for at, x, y in self._pairs(place, *(_by(lambda c: c.id, r.checks) for r in (a, b))):
            self._check(at, x, y)

    def _check(self, place: Place, a: CheckResult, b: CheckResult) -> None:
        for name in ("outcome", "evidence", "role", "control"):
            self._value((*place, name), getattr(a, name), getattr(b, name))
        for at, x, y in self._pairs(place, a.values, b.values):
            self._value(at, x, y, *(check.tolerances.get(at[-1], _EXACTLY) for check in (a, b)))
        margins = (_by(lambda m: f"margin {m.quantity}", check.margins) for check in (a, b))
        for at, m, n in self._pairs(place, *margins):
            self._margin(at, m, n)
        tables = (_by(lambda t: f"table {t.id}", check.tables) for check in (a, b))
        for at, s, t in self._pairs(place, *tables):
            self._table(at, s, t)

    def _margin(self, place: Place, a: Margin, b: Margin) -> None:
        self._value(place, a.observed, b.observed, a.tolerance, b.tolerance)
        self._value((*place, "relation"), a.relation, b.relation)
        self._value((*place, "limit"), a.limit, b.limit, a.tolerance, b.tolerance)

    def _table(self, place: Place, a: Table, b: Table) -> None:
        if (a.columns, len(a.rows)) != (b.columns, len(b.rows)):
            first, second = (f"{len(t.rows)} rows of ({', '.join(t.columns)})" for t in (a, b))
            self.differences.append(Difference(place, first, second))
            return
        own = [(t, {(c.row, c.column): c.tolerance for c in t.cell_tolerances}) for t in (a, b)]
        for index, rows in enumerate(zip(a.rows, b.rows, strict=True)):
            for column, x, y in zip(a.columns, *rows, strict=True):
                tolerances = (cells.get((index, column), t.tolerance) for t, cells in own)
                self._value((*place, f"row {index + 1}", column), x, y, *tolerances)

    def _pairs(
        self, place: Place, a: Mapping[str, T], b: Mapping[str, T]
    ) -> Iterator[tuple[Place, T, T]]:
        """What both have. What only one has is a difference."""
        for name in {**a, **b}:
            if name in a and name in b:
                yield (*place, name), a[name], b[name]
            else:
                first, second = ("present" if name in side else "missing" for side in (a, b))
                self.differences.append(Difference((*place, name), first, second))

    def _value(self, place: Place, x: Value, y: Value, *tolerances: Tolerance) -> None:
        """Compares two values.

        Each run answers for its own error, so the wider tolerance applies.
        """
        if _is_number(x) and _is_number(y):
            self.numbers += 1
            size, inexact = max(abs(x), abs(y)), float in (type(x), type(y))
            allowed = max((t.absolute + t.relative * size for t in tolerances), default=0.0)
            if abs(x - y) > allowed * inexact:
                self.differences.append(Difference(place, x, y, allowed if inexact else None))
        elif x != y or type(x) is not type(y):
            self.differences.append(Difference(place, x, y))


def compare(first: Results, second: Results) -> Comparison:
    """Timings, wording, notes and counterexamples are not compared.

    Where only one run had Coq, its verdicts are computed again without the formal checks.
    """
    comparison = Comparison(list(_circumstances(first, second)))
    comparison._runs(first, second)
    return comparison


def _without(claim: ClaimResult, not_run: Iterable[str], dropped: list[str]) -> ClaimResult:
    """The claim as it would stand if these formal checks had not run. One at fault stays."""
    ids = [check.id for check in claim.formal_checks if check.id in not_run]
    if not ids or claim != _judged(claim, claim.checks):
        return claim
    dropped += [f"{claim.id} / {id}" for id in ids]
    return _judged(claim, tuple(check for check in claim.checks if check.id not in ids))


def _judged(claim: ClaimResult, checks: tuple[CheckResult, ...]) -> ClaimResult:
    strength = claim.strength and verdict_as_stated(claim.parts, checks)
    changes = {"checks": checks, "verdict": verdict(claim.parts, checks), "strength": strength}
    return claim.model_copy(update=changes)


def _circumstances(first: Results, second: Results) -> Iterator[str]:
    papers = [
        run.subject.title if run.subject and run.own_claims else "" for run in (first, second)
    ]
    if papers[0] != papers[1]:
        yield "The runs check different papers."
    for name in ("seed", "effort", "engine"):
        if (a := getattr(first, name)) != (b := getattr(second, name)):
            yield f"The {name} differs: {a} and {b}."
    for name, run in ("first", first), ("second", second):
        if run.interrupted:
            yield f"The {name} run was interrupted."
        if run.coq and any(claim.formal_not_run for claim in run.claims):
            yield f"The {name} run did not check the formal proofs. {run.coq.message}"
    if len({run.coq.sources for run in (first, second) if run.coq and run.coq.sources}) > 1:
        yield "The runs checked different Coq sources."


def _by(name: Callable[[T], str], items: Iterable[T]) -> dict[str, T]:
    """The items by name. A name that comes again gets a number."""
    seen: Counter[str] = Counter()
    named = {}
    for item in items:
        seen[key := name(item)] += 1
        named[key if seen[key] == 1 else f"{key} ({seen[key]})"] = item
    return named


def _is_number(value: Value) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool)
