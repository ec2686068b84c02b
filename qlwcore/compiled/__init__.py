"""The scheme's time loop as machine code. Importing any module but `rows` loads Numba.

The kernel is a small machine, whose instructions work on rows of numbers. Python writes a program
for it: the step of one splitting and force on one grid. So one kernel serves every equation,
method and dimension, and is compiled once and kept on disk.

    scheme         the Python face: fills the tables and runs the program
    step           writes the program of a step, from
      sweeps       passes from the modes to the nodes and back, with `layout` and `last_axis`
      fft          transforms of any length
      terms        formulas at the nodes
    program, rows  instructions, phases and memory
    running, loop  threads, and the time loop that they run
    instructions   what the machine can do, with `butterflies` and `pairs`
    lanes, jit     arithmetic on eight numbers at once, and the compiler's cache
"""
