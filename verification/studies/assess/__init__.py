"""A user's own method, put to the measurements and the claims that ours is put to."""

from verification.studies.assess.assessment import Study, assess, assess_with, examples, load_all
from verification.studies.assess.own_step import OwnStep, StepError, load
from verification.studies.assess.results import Assessment

__all__ = [
    "Assessment",
    "OwnStep",
    "StepError",
    "Study",
    "assess",
    "assess_with",
    "examples",
    "load",
    "load_all",
]
