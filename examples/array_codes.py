"""EVENODD and RDP, two RAID-6 codes that need only XOR, as codes on `disks`.

Both survive any two failed disks exactly if their parameter p is an odd prime:

    graphcodes search examples/array_codes.py:evenodd 5..15 --rho 2
    graphcodes verify examples/array_codes.py:rdp 10 --rho 2      # p = 9, with a witness

n is the number of disks, and each disk holds p - 1 bits. Bit s of disk v is the edge (v, v, s).
"""

import graphcodes


def evenodd(n):
    """Blaum, Brady, Bruck and Menon (1995): p data disks, then row and diagonal parity."""
    p = n - 2
    rows = [[(v, v, s) for v in range(p + 1)] for s in range(p - 1)]
    # Each diagonal's parity is adjusted by that of the one diagonal whose parity is not stored.
    diagonals = [[*diagonal(p, d), *diagonal(p, p - 1), (p + 1, p + 1, d)] for d in range(p - 1)]
    return on_disks(n, p, rows + diagonals)


def rdp(n):
    """Corbett and others (2004): p - 1 data disks and row parity, whose diagonals cover both."""
    p = n - 1
    rows = [[(v, v, s) for v in range(p)] for s in range(p - 1)]
    diagonals = [[*diagonal(p, d), (p, p, d)] for d in range(p - 1)]
    return on_disks(n, p, rows + diagonals)


def diagonal(p, d):
    """The bits of the first p disks with v + s = d modulo p."""
    return [(v, v, s) for v in range(p) for s in range(p - 1) if (v + s) % p == d]


def on_disks(n, p, checks):
    if p < 3:
        raise ValueError("p must be at least 3")
    return graphcodes.from_checks(n, checks, graph=f"disks:{n}x{p - 1}")


if __name__ == "__main__":
    for family, extra in ((evenodd, 2), (rdp, 1)):
        for p in range(3, 14):
            result = graphcodes.verify(family, p + extra, rho=2)
            disks = f", disks {result.witness.cover}" if result.witness else ""
            print(f"{family.__name__} at p = {p}: {result.verdict}{disks}")
