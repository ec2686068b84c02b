"""From a tolerance to the modes, the steps and the method that reach it.

search        the loop: run a pair, have it confirmed, go on or stop
confirmation  the error of a run, from a coarser one and from the equation
settings      what a run is given, and what to try next
trials        how a run is made, what it costs, and whether it may be made
causes        why a tolerance was not reached
content       how much of a state lies beyond each mode
"""
