"""What is solved: the equation and its initial data."""
