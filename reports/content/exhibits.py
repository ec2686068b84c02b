"""The tables of a run, each with its place in the report and the name of its files."""

import re
from collections import Counter
from dataclasses import dataclass

from verification.results import CheckResult, ClaimResult, Results, Table

__all__ = ["Exhibit", "exhibits", "slug"]


@dataclass(frozen=True)
class Exhibit:
    claim: ClaimResult
    check: CheckResult
    table: Table
    name: str
    """CLAIM--CHECK--TABLE, unique in the run and safe as a file name."""
    group: tuple[str, str, str, int]
    """The same for a check's table and the corresponding tables of its controls."""


def exhibits(results: Results) -> list[Exhibit]:
    found = []
    taken: set[str] = set()
    for claim in results.claims:
        for check in claim.checks:
            seen: Counter[str] = Counter()
            for table in check.tables:
                seen[table.id] += 1
                name = stem = "--".join(map(slug, (claim.id, check.id, table.id)))
                number = 1
                while name in taken:
                    name = f"{stem}-{(number := number + 1)}"
                taken.add(name)
                group = (claim.id, check.varies or check.id, table.id, seen[table.id])
                found.append(Exhibit(claim, check, table, name, group))
    return found


def slug(text: str) -> str:
    """Safe in a file name on every system, and in a link."""
    return re.sub(r"[^a-z0-9]+", "-", text.lower()).strip("-")[:60] or "x"
