"""A construction of your own: a code of symmetric matrices in the rank metric, for odd n.

A word that rho nodes cover has rank at most 2 rho as a matrix. So a code whose nonzero words have
rank over 2 rho corrects rho failures. This one has the parameters that arXiv:1812.00485 quotes for
K.-U. Schmidt's codes: redundancy rho * n.

With a basis z_0, ..., z_(n-1) of GF(2^n), a word e is the map x -> sum over t of a_t x^(2^t), where
a_t is the sum of e_kl z_k z_l^(2^t) over all ordered pairs. As e is symmetric, a_(n-t) vanishes
with a_t. Setting the rho values of a_t below t = n/2 to zero leaves the terms from -s to s, for
s = (n - 1)/2 - rho. Such a map has a kernel of dimension at most 2s, and so rank over 2 rho.

    graphcodes search symmetric_rank_metric.py:three_failures 7 9 11 13 --rho 3
"""

from functools import partial
from itertools import count

import graphcodes


def remainder(a, modulus):
    """Polynomials over GF(2) are integers here. An array from the package galois would do too."""
    while a.bit_length() >= modulus.bit_length():
        a ^= modulus << (a.bit_length() - modulus.bit_length())
    return a


def times(a, b, modulus):
    total = 0
    for k in range(a.bit_length()):
        total ^= (a >> k & 1) * (b << k)
    return remainder(total, modulus)


def irreducible(degree):
    """By trial division, which is quick enough up to degree 31 or so."""
    divisors = range(2, 2 << degree // 2)
    return next(f for f in count(1 << degree) if all(remainder(f, d) for d in divisors))


def rank_metric_code(n, rho):
    if n % 2 == 0 or n <= 2 * rho:
        raise ValueError(f"n must be odd and over {2 * rho}, not {n}")
    modulus = irreducible(n)
    z = [[1 << k for k in range(n)]]  # z[t][k] is z_k to the power 2^t
    for _ in range(n // 2):
        z.append([times(point, point, modulus) for point in z[-1]])

    def coefficients(i, j):
        """What the edge {i, j} adds to each a_t that must be zero."""
        if i == j:
            return [times(z[0][i], powers[i], modulus) for powers in z[-rho:]]
        return [
            times(z[0][i], powers[j], modulus) ^ times(z[0][j], powers[i], modulus)
            for powers in z[-rho:]
        ]

    return graphcodes.from_equations(n, coefficients, bits=n)


two_failures = partial(rank_metric_code, rho=2)
three_failures = partial(rank_metric_code, rho=3)
