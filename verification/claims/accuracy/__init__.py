"""Sections 4.5 and 4.6: local errors and how they add up."""
