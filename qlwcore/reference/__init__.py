"""Solutions to measure the scheme against: mpmath at any precision, and SciPy's DOP853."""
