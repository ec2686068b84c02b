"""A user's own problem or method, put to the suite."""
