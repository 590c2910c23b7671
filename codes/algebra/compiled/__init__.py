"""Kernels in machine code. numba compiles them once, in a child process; `loader` calls them."""
