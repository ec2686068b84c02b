"""The objects of the paper that several claims share: energies, operators, local errors."""
