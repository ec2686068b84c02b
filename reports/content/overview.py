"""The tables about a run as a whole."""

from collections.abc import Iterable, Sequence

from reports.content import phrases
from verification.results import Outcome, Results, Table, Tolerance, Value

__all__ = ["NAMES", "catch", "overview", "tried_claims"]

NAMES = ("verdicts", "conjectures", "margins", "wrong-integrators", "misprints")


def overview(results: Results) -> dict[str, Table]:
    """The tables about the whole run, by the name of their files. Empty ones are left out."""
    tables = (
        _table(
            "verdicts",
            "The verdicts",
            ("claim", "in the paper", "title", "verdict", "evidence", "kind"),
            [
                (c.id, c.label, c.title, c.verdict, phrases.evidence(c), c.kind or "")
                for c in results.paper
            ],
        ),
        _table(
            "conjectures",
            "Our claims beyond the paper",
            ("claim", "name", "title", "verdict"),
            [(c.id, c.label, c.title, c.verdict) for c in results.conjectures],
        ),
        _table(
            "margins",
            "The comparisons that decided the outcomes",
            ("claim", "check", "role", "quantity", "observed", "required", "limit"),
            [
                (claim.id, check.id, check.role, m.quantity, m.observed, m.relation, m.limit)
                for claim in results.claims
                for check in claim.checks
                for m in check.margins
            ],
        ),
        _table(
            "wrong-integrators",
            "Which claims catch which wrong integrator",
            ("wrong integrator", "claim", "result"),
            [
                (wrong.id, claim, catch(wrong.outcomes.get(claim)))
                for wrong in results.wrong_integrators
                for claim in tried_claims(results)
            ],
        ),
        _table(
            "misprints",
            "Misprints",
            ("place", "printed", "meant"),
            [(m.place, m.printed, m.meant) for m in results.misprints],
        ),
    )
    return {table.id: table for table in tables if table.rows}


def tried_claims(results: Results) -> list[str]:
    """The claims that met at least one wrong integrator."""
    return list(dict.fromkeys(id for wrong in results.wrong_integrators for id in wrong.outcomes))


def catch(outcome: Outcome | None) -> str:
    """What a claim's outcome on a wrong integrator means."""
    words = {Outcome.FAILS: "caught", Outcome.HOLDS: "missed", Outcome.INCONCLUSIVE: "undecided"}
    return words[outcome] if outcome else "not tried"


def _table(id: str, title: str, columns: Sequence[str], rows: Iterable[Sequence[Value]]) -> Table:
    cells = tuple(map(tuple, rows))
    return Table(id=id, title=title, columns=tuple(columns), rows=cells, tolerance=Tolerance())
