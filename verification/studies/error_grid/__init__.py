"""The experiment of the paper's figures, for any problem and method: the error over K and τ."""

from verification.studies.error_grid.grid import ErrorGrid, error_grid
from verification.studies.error_grid.methods import PapersMethod
from verification.studies.error_grid.references import NoReference
from verification.studies.error_grid.system import System

__all__ = ["ErrorGrid", "NoReference", "PapersMethod", "System", "error_grid"]
