"""The numbers that decided a check."""

import math

from reports.content.numbers import short
from verification.results import CheckResult, Margin, Outcome, Value

__all__ = ["comparison", "deciding", "is_met", "reasons_to_fail"]

_SHOWN = 4


def deciding(check: CheckResult) -> tuple[list[Margin], dict[str, Value]]:
    """The few margins and values to show first.

    They are the broken ones of a check that fails, and the tightest ones of any other.
    """
    if len(check.margins) + len(check.values) <= _SHOWN + 2:
        return list(check.margins), check.values
    margins = sorted(check.margins, key=_room)
    if check.outcome is Outcome.FAILS:
        margins = [margin for margin in margins if not is_met(margin)]
    denied = [name for name, value in check.values.items() if value is False]
    names = denied if margins or denied else list(check.values)
    return margins[:_SHOWN], {name: check.values[name] for name in names[:_SHOWN]}


def reasons_to_fail(check: CheckResult) -> tuple[list[Margin], dict[str, Value]]:
    """Why a check failed: the three margins that are broken most, and the denied statements."""
    margins, values = deciding(check)
    broken = sorted((margin for margin in margins if not is_met(margin)), key=_room)
    return broken[:3], {name: value for name, value in values.items() if value is False}


def comparison(margin: Margin) -> str:
    """A margin as text, like "0.98, not ≤ 0.1", with the digits needed to see the outcome."""
    observed, limit = margin.observed, margin.limit
    if observed is None:
        return f"not finite; required {margin.relation} {short(limit)}"
    digits = next((d for d in range(4, 18) if short(observed, d) != short(limit, d)), 4)
    denial = "" if is_met(margin) else ", not"
    return f"{short(observed, digits)}{denial} {margin.relation} {short(limit, digits)}"


def is_met(margin: Margin) -> bool:
    return _room(margin) >= 0


def _room(margin: Margin) -> float:
    """The distance to the limit relative to the sizes compared; negative beyond the limit."""
    if margin.observed is None:
        return -math.inf
    distance = (margin.limit - margin.observed) * (1 if margin.relation == "≤" else -1)
    return distance / (max(abs(margin.observed), abs(margin.limit)) or 1)
