"""Section 1: the estimates in Sobolev spaces that every proof uses."""
