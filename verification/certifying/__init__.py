"""Looks for a certificate, in floats. A fault here can lose a proof, but cannot make a false one.

Only the checker in `verification.evidence.certificate` concludes; its docstring explains the words
slab, piece and part. The search goes through these modules:

1. `stating` writes the user's problem as exact text.
2. `flow` computes an approximate solution v, slab by slab.
3. `forecast` estimates the bound that the checker would find for v. A `plan` is v with that
   forecast, and `planner` refines it until the forecast is good enough.
4. `sampling` chooses the checker's grids, and `search` hands it the pieces.
5. If the proof stops early, `obstacles` suggests why, and `family` may cut the ranges.
"""
