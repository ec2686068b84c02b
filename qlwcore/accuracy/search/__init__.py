"""From a tolerance to the modes, the steps and the method that reach it.

loop      run a pair, have it confirmed, go on or stop
settings  what a run is given, and what to try next
trials    how a run is made, what it costs, and whether it may be made
causes    why a tolerance was not reached
"""
