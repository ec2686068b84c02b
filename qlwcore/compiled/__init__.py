"""The scheme's time loop as machine code. All modules but `translation` load Numba.

One kernel serves every equation, filter and K, so it is compiled once and kept on disk.

    scheme       the Python face: fills the tables and calls the kernel
    loop, force  the kernel: the steps, and the nonlinearity in them
    collocation  the nonlinearity on one set of nodes
    box, slabs   two and three dimensions, with `box_kernels` between SciPy's transforms
    pairs        two real functions in one complex transform
    translation  a formula as instructions for `machine`, which runs them on the grid
    plans        a transform's factors and tables, for `fft` and its `butterflies`
    rows, lanes  memory, and arithmetic on eight numbers at once
    jit          the compiler's options and its cache
"""
