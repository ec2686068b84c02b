"""What index.html and report.md are made of."""

from collections import Counter
from dataclasses import dataclass

from reports.content.definitions import Glossary
from reports.content.exhibits import Exhibit, exhibits, slug
from reports.content.headline import KINDS, Headline, headline
from reports.content.overview import overview
from reports.content.phrases import standing
from reports.figures.charts import Chart
from reports.figures.gallery import Gallery, gallery
from verification.results import CheckResult, ClaimResult, Results, Role, Table, Verdict

__all__ = ["Contents", "contents", "groups"]

_HEADINGS = {
    "error": "Errors",
    "discrepancy": "Discrepancies",
    "clarification": "Clarifications",
    None: "Corrections",
}


@dataclass(frozen=True)
class Family:
    """A check, the controls and witnesses that run its code, and what they show."""

    check: CheckResult
    controls: list[CheckResult]
    charts: list[Chart]
    exhibits: list[Exhibit]

    @property
    def is_beside(self) -> bool:
        """Whether it is a Coq proof of a fact that the claim uses, and not of the claim."""
        return bool(self.check.formal) and self.check.role is Role.SUPPORT


@dataclass(frozen=True)
class Contents:
    results: Results
    headline: Headline
    overview: dict[str, Table]
    exhibits: list[Exhibit]
    gallery: Gallery
    glossary: Glossary

    @property
    def claims(self) -> dict[str, ClaimResult]:
        return {claim.id: claim for claim in self.results.claims}

    @property
    def findings(self) -> dict[str, list[ClaimResult]]:
        """The claims with a correction, under a heading for each kind that occurs."""
        stated = [claim for claim in self.results.claims if claim.correction]
        return {
            _HEADINGS[kind]: found
            for kind in KINDS
            if (found := [claim for claim in stated if claim.kind == kind])
        }

    @property
    def filters(self) -> dict[str, tuple[str, int]]:
        """The name and the size of each group of the paper's claims that has a member."""
        names = {slug(tally.name): tally.name for tally in self.headline.tallies}
        names |= {"measured": "only measured", "coq": "with Coq"}
        sizes = Counter(group for claim in self.results.paper for group in groups(claim))
        return {group: (name, sizes[group]) for group, name in names.items() if sizes[group]}

    @property
    def tables(self) -> dict[str, Table]:
        """All tables, by the name of their files."""
        return self.overview | {exhibit.name: exhibit.table for exhibit in self.exhibits}

    def is_drawn(self, exhibit: Exhibit) -> bool:
        return any(exhibit is source for chart in self.gallery.charts for source in chart.sources)

    def needs_table(self, exhibit: Exhibit) -> bool:
        """Whether to print a table: not if a figure shows it, or the claim has shown it before."""
        numbers = exhibit.claim.id, exhibit.table.rows
        first = next(e for e in self.exhibits if (e.claim.id, e.table.rows) == numbers)
        return first is exhibit and not self.is_drawn(exhibit)

    def witnesses(self, claim: ClaimResult) -> list[CheckResult]:
        return [check for check in claim.checks if check.role is Role.WITNESS]

    def families(self, claim: ClaimResult) -> list[Family]:
        originals = {check.id for check in claim.checks if not check.varies}
        families = []
        for check in claim.checks:
            if check.varies not in originals:
                controls = [control for control in claim.checks if control.varies == check.id]
                ids = {member.id for member in (check, *controls)}
                own = [e for e in self.exhibits if e.claim is claim and e.check.id in ids]
                charts = [c for c in self.gallery.others if any(e.name == c.name for e in own)]
                families.append(Family(check, controls, charts, own))
        return sorted(families, key=lambda family: family.is_beside)


def groups(claim: ClaimResult) -> list[str]:
    """The groups by which the page filters its list. A corrected form may be only measured too."""
    found = [slug(standing(claim))]
    if (claim.strength or claim.verdict) is Verdict.SUPPORTED:
        found.append("measured")
    if claim.formal_proofs:
        found.append("coq")
    return found


def contents(results: Results) -> Contents:
    found = exhibits(results)
    return Contents(
        results,
        headline(results),
        overview(results),
        found,
        gallery(found, of_our_paper=not results.own_claims),
        Glossary(results),
    )
