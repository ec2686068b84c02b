"""Section 4.4: the energy controls the norm."""
