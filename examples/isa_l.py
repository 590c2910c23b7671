"""For which sizes is the matrix of ISA-L's `gf_gen_rs_matrix` safe?

With k data shards and m shards in all, parity shard i is the sum of (2^i)^j times data shard j, in
GF(256). Unlike a true Reed-Solomon code, that does not survive every loss of m - k shards.

    python examples/isa_l.py          # the limits
    python examples/isa_l.py 6 11     # one size, with shards whose loss is fatal
"""

import sys

import graphcodes


def isa_l(k, m):
    """Each shard is a disk that holds one symbol. A check is a parity shard plus its sum."""
    powers = [1]
    for _ in range(254):
        doubled = powers[-1] << 1
        powers.append(doubled ^ 0x11D if doubled > 255 else doubled)
    checks = [
        [powers[i * j % 255] for j in range(k)] + [int(i == t) for t in range(m - k)]
        for i in range(m - k)
    ]
    return graphcodes.from_matrix(checks, f"ISA-L ({k}, {m})", graph=f"disks:{m}x1", q=256)


def verify(k, m):
    return graphcodes.verify(isa_l(k, m), rho=m - k)


def most_data_shards(parity):
    """A code that fails still fails with one more data shard, so the first failure is the limit."""
    sizes = range(1, 256 - parity)
    return next((k - 1 for k in sizes if verify(k, k + parity).verdict != "proved"), None)


if __name__ == "__main__":
    if sys.argv[1:]:
        print(verify(*map(int, sys.argv[1:])))
    else:
        largest = verify(252, 255).verdict
        print(f"3 parity shards: {largest} with 252 data shards, and so with fewer")
        for parity in (4, 5, 6, 21, 22):
            k = most_data_shards(parity)
            print(f"{parity} parity shards: safe up to k = {k}, m = {k + parity}")
