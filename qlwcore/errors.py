"""What the library raises and warns about."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message gives the cause and the remedy."""


class QlwWarning(UserWarning):
    """The computation goes on, but its result may not be what the user expects."""


def nearest_name(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests the known name closest to `name`, or else lists them all."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    if close := get_close_matches(name.lower(), by_lower_case, n=1):
        return f"Did you mean {by_lower_case[close[0]]!r}?"
    return f"Choose from: {', '.join(by_lower_case.values())}."
