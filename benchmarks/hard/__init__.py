"""Hard problems, drawn by seed, that test error estimates: python -m benchmarks.hard --help."""
