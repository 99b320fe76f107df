"""The compiled part of the solver, which works on several samples in each vector instruction.

A kernel is Python that runs once, on stand-ins for its numbers, and so writes out LLVM instructions. `each` and `when`
are its loops and branches; Python's own are unrolled. That compiles ten times faster than numba, which the everyday
commands then need not import.
"""
