"""From a problem to its solution: the runs, their guards, and the saved states."""
