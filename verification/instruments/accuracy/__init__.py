"""Runs, their references, and the rates of their errors."""
