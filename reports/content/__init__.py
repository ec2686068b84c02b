"""What is said about a run: the headline, the tables and the exhibits."""
