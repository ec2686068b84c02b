"""From a tolerance to the modes, the steps and the method that reach it.

search    the loop: run a pair, judge it, go on or stop
trials    how a run is made, what it costs, and whether it may be made
settings  what a run is given, and what to try next
estimate  the error of a run, from a coarser one and from what both would miss
content   how much of a state lies beyond each mode
features  the finest detail of a and g in x and t
"""
