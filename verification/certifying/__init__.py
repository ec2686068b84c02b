"""Looks for a certificate, in floats. Whatever it proposes, only the checker concludes."""
