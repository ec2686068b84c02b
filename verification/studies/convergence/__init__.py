"""Do the theorems' assumptions appear to hold for a user's problem, and are their rates seen?"""

from verification.studies.convergence.study import Study, errors_over_k_and_tau, study

__all__ = ["Study", "errors_over_k_and_tau", "study"]
