"""The energy, its operator, and the growth of an error in one step."""
