"""What each command prints and writes: a module for each."""
