"""Problem files, files of initial data and solution files."""
