"""Section 5: the full discretisation."""
