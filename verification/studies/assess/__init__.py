"""A user's own method, put to the measurements and the claims that ours is put to."""

from verification.studies.assess.assessment import Assessment, assess, assess_with, examples
from verification.studies.assess.own_step import OwnStep, StepError, load

__all__ = ["Assessment", "OwnStep", "StepError", "assess", "assess_with", "examples", "load"]
