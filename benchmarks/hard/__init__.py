"""Hard problems for `tolerance`, drawn by seed: python -m benchmarks.hard FIRST COUNT."""
