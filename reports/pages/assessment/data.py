"""assessment.json."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from reports.pages.assessment.words import reason
from verification.evidence.observation import plain
from verification.studies.assess.cost import PricedRun
from verification.studies.assess.results import Assessment, OnProblem
from verification.studies.assess.roughness import Roughness

_FORMAT = 1


def as_json(*methods: Assessment) -> dict[str, Any]:
    if methods[1:]:
        return {"methods": {each.method: as_json(each) for each in methods}}
    (found,) = methods
    rough = found.roughness.orders.values() if isinstance(found.roughness, Roughness) else None
    return {
        "order": found.order,
        "defect": found.defect and {"order": found.defect.order, "below": found.defect.below},
        "uniform_in_K": found.uniform_in_K,
        "step_limit": found.step_limit and asdict(found.step_limit),
        "growth": found.growth and asdict(found.growth),
        "claims": found.claims,
        "converges": found.converges,
        "meets_order": found.meets_order,
        "local_order": found.local_order,
        "symmetric": found.symmetric,
        "asymmetry": plain(found.asymmetry),
        "exact_for_kappa_0": found.exact_for_kappa_0,
        "orders_for_rough_data": rough and dict(zip(("H5", "H4", "H3"), rough, strict=True)),
        "is_papers_method": found.is_papers_method,
        "checks": _checks(found),
        "cost": found.cost and _cost(found.cost),
        "problems": {each.name: _problem(each) for each in found.problems},
        "format": _FORMAT,
    }


def _checks(found: Assessment) -> dict[str, Any] | None:
    if found.checked is None:
        return None
    return {
        claim.id: {
            check.id: {
                "outcome": check.outcome,
                "took_steps": check.took_steps,
                "reason": reason(check, found),
            }
            for check in claim.checks
        }
        for claim in found.checked
    }


def _cost(runs: dict[str, list[PricedRun]]) -> Sequence[dict[str, Any]]:
    return [
        {
            "problem": name,
            "modes": run.modes,
            "steps": run.steps,
            "error": plain(run.error),
            "calls": run.cost.calls,
            "operator_calls": run.cost.operator_calls,
            "cpu_seconds": run.cost.seconds,
            "compiled": run.cost.is_compiled,
        }
        for name, of_problem in runs.items()
        for run in of_problem
    ]


def _problem(each: OnProblem) -> dict[str, Any]:
    errors, stability = each.global_errors, each.stability
    return {
        "order": errors and errors.order,
        "local_order": each.local_errors and each.local_errors.order,
        "modes": each.modes,
        "step_sizes": errors and errors.ladder.step_sizes,
        "errors": errors and list(map(plain, errors.ladder.errors)),
        "gaps": errors and {str(K): plain(gap) for K, gap in errors.gaps.items()},
        "uniform_in_K": each.uniform_in_K,
        "step_limit": stability and stability.law and asdict(stability.law),
        "largest_stable_steps": stability and {str(K): t for K, t in stability.limits.items()},
    }
