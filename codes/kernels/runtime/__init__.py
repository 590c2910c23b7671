"""numba compiles a kernel once, in a child process; `loader` calls it."""
