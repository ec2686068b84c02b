"""Problem files, sample files and solution files."""
