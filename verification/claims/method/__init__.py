"""Section 2: the method and its filters."""
