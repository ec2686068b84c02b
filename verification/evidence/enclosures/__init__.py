"""Rigorous ranges of a formula in ξ, on cells, at 0 and towards ∞."""
