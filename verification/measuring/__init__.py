"""The one harness for any method: systems, runs, references, and errors over K and τ.

The claims, `qlw converge` and `qlw assess` all measure with it.
"""
