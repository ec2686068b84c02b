"""Appendix A: semiclassical calculus."""
