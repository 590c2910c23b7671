"""The Theta(n^2) decoder for C2 from Section IV of arXiv:1812.00485.

A polynomial is the array of its coefficients. `S[h]` and `D[m]` are the sums of the surviving
edges in S_h and D_m; since each check sums to zero, they are also the sums of its erased edges.
Computing them is the only quadratic step. All labels are added with ^.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.slopes import slopes_in
from graphcodes.codes.fields.primes import is_prime
from graphcodes.codes.graphs.topology import Cover

NEEDS = "c2, an odd prime n and at most two failed nodes"
Polynomial = NDArray[Any]


def applies(code: Code, failures: int) -> bool:
    is_c2 = slopes_in(code) == ()
    return is_c2 and code.n > 2 and is_prime(code.n) and failures <= 2


def failed_rows(code: Code, syndrome: Bytes, nodes: Cover) -> list[Polynomial]:
    """Each node v is renamed to v - u, so that node 0 has failed. That moves D_m to D_{m - 2u}."""
    n, u = code.n, nodes[0]
    S, D = np.roll(syndrome[:n], -u, axis=0), np.roll(syndrome[n:], -2 * u, axis=0)
    rows = two_nodes(S, D, nodes[1] - u) if len(nodes) == 2 else (one_node(S, D),)
    return [np.roll(row, u, axis=0) for row in rows]


def one_node(S: Polynomial, D: Polynomial) -> Polynomial:
    """The row of node 0: S_h has lost only e_{0,h}, and D_0 only the loop."""
    row = S.copy()
    row[0] = D[0]
    return row


def two_nodes(S: Polynomial, D: Polynomial, i: int) -> tuple[Polynomial, Polynomial]:
    """The rows of the failed nodes 0 and i, loops included."""
    n = len(S)
    e_0_2i = algorithm_1(S, D, i)
    e_i_minus_i = algorithm_1(*mirror_image(S, D, i), i)

    # The loops, from D_0 and D_{2i} (proof of Theorem 3).
    e_0_0 = D[0] ^ e_i_minus_i
    e_i_i = D[2 * i % n] ^ e_0_2i

    # Claim 4: S1 = a_0 + a_i. Its coefficients at 0 and i are e_{0,i}, which D_i gives.
    S1 = S.copy()
    S1[0] = S1[i] = D[i]

    # Claim 5: S2 = a_0 + a_i x^i. At i, e_{0,i} cancels. At 0 and 2i stand e_{i,n-i} and
    # e_{0,2i}, where the paper prints the loops.
    S2 = D.copy()
    S2[i] = 0
    S2[0], S2[2 * i % n] = e_i_minus_i, e_0_2i

    # Claim 6: S1 + S2 = a_i (1 + x^i). Walk along 2i, 3i, ..., from the zero coefficient at i.
    walk = np.arange(2, n + 1) * i % n
    a_i = np.zeros_like(S)
    a_i[walk] = np.bitwise_xor.accumulate((S1 ^ S2)[walk], axis=0)
    a_0 = S1 ^ a_i

    a_0[0], a_i[i] = e_0_0, e_i_i
    return a_0, a_i


def algorithm_1(S: Polynomial, D: Polynomial, i: int) -> Any:
    """Algorithm 1: the edge e_{0,2i}. The loop over l = 3, 5, ..., n - 2 is one array."""
    n = len(S)
    e_0_i = D[i]
    ell = np.arange(3, n - 1, 2)
    d = S[ell * i % n]  # e_{0,li} + e_{i,li}
    f = D[(ell + 1) * i % n]  # e_{i,li} + e_{0,(l+1)i}
    return e_0_i ^ np.bitwise_xor.reduce(d ^ f, axis=0)


def mirror_image(S: Polynomial, D: Polynomial, i: int) -> tuple[Polynomial, Polynomial]:
    """The sums after renaming v to i - v, which swaps 0 with i and e_{0,2i} with e_{i,n-i}."""
    n = len(S)
    return S[(i - np.arange(n)) % n], D[(2 * i - np.arange(n)) % n]
