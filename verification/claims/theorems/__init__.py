"""Section 3: the two error bounds and the examples."""
