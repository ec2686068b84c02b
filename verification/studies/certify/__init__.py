"""Proves that a user's solution exists, and encloses the error of their run."""

from verification.studies.certify.certificate import Certificate, Theorem
from verification.studies.certify.study import certify

__all__ = ["Certificate", "Theorem", "certify"]
