"""How wrong a run is; and, apart from that, the search for a tolerance.

check         the verdict on a run with given steps
search        from a tolerance to the modes, the steps and the method that reach it
confirmation  the one estimator: a run's error, from another run and from the equation
data          the initial data, and what of them lies beyond a run's modes
resolution    whether a run has lost its resolution
measures      the two sizes of an error: in H² × H¹, and `u_error`
trial, path   a run that is watched, and the states that it passes
content       how much of a state lies beyond each mode
"""
