"""The error of a run, from another run and from the equation. It knows nothing of the search.

estimator  puts the parts together, in one of the `measures`
unseen     features of a and g between the nodes and stages, in `cells` or `sampled`
missed     features of the initial data between the points at which they were read
residual   the force beyond the modes, or behind the filters
growth     by how much these, the data beyond the modes and round-off grow
"""
