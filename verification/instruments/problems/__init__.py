"""The equations and data on which claims are measured."""
