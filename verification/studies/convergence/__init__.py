"""Do the theorems' assumptions appear to hold for a user's problem, and are their rates seen?"""

from verification.studies.convergence.study import Study, study

__all__ = ["Study", "study"]
