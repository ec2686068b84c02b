"""Periodic functions: grids, transforms, norms and states."""
