"""Steps on vectors of 512 bits, which the kernels of several jobs share."""
