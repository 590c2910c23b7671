"""Codes with few words and a distance near n, of the dual-BCH kind in arXiv:2406.13867.

The nodes are the elements of GF(n), for n a power of two. The edge {x, y} of the simple graph has
the label Tr(f(x + y)), where f runs over the polynomials with some odd exponents. So the code has
log2(n) dimensions for each exponent, and it is given by its generator.

    python examples/trace_codes.py
    graphcodes distance trace_codes.py:cubic 64 128 256
"""

from functools import partial

import numpy as np

import graphcodes

# A primitive polynomial for each size, with its coefficients as bits.
MODULI = {16: 0x13, 32: 0x25, 64: 0x43, 128: 0x83, 256: 0x11D, 512: 0x211, 1024: 0x409}


def powers_of_x(n):
    powers = [1]
    for _ in range(n - 2):
        doubled = powers[-1] << 1
        powers.append(doubled ^ MODULI[n] if doubled >= n else doubled)
    return np.array(powers)


def generator(n, exponents):
    """A row for each f = x^b z^e, with the edges in the order 1-0, 2-0, 2-1, 3-0, ..."""
    powers, bits = powers_of_x(n), n.bit_length() - 1
    conjugates = [powers[np.arange(n - 1) * 2**k % (n - 1)] for k in range(bits)]
    traces = np.bitwise_xor.reduce(conjugates)  # of each power
    x, y = np.tril_indices(n, -1)
    logarithms = np.argsort(powers)[(x ^ y) - 1]
    return np.array(
        [traces[(b + e * logarithms) % (n - 1)] for e in exponents for b in range(bits)], np.uint8
    )


def trace_code(n, exponents):
    """Multiplying all nodes by x, or squaring them, takes each word to a word."""
    rows, powers = generator(n, exponents), powers_of_x(n)
    code = graphcodes.from_matrix(rows, f"trace code {exponents}", generator=True, graph="simple")
    logarithms = np.argsort(powers)
    images = (logarithms + 1, 2 * logarithms)
    return code.with_symmetries([0, *powers[image % (n - 1)].tolist()] for image in images)


cubic = partial(trace_code, exponents=(3,))
quintic = partial(trace_code, exponents=(3, 5))

if __name__ == "__main__":
    for n, exponents in (64, (3, 5)), (128, (3,)), (128, (3, 5)), (256, (3,)), (256, (3, 5)):
        code = trace_code(n, exponents)
        print(f"n = {n}, exponents {exponents}: d = {graphcodes.distance(code).distance}")
