"""Sections 4.1 and 4.3: single steps, and the change of the energy."""
