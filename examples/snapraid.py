"""SnapRAID's matrix: six parity disks for up to 251 data disks, over GF(256).

Its first two rows are those of RAID-6. Row j + 1 has 1 / (2^-i + 2^j) for disk i, scaled to start
with 1. There are 3.8e11 ways to lose six disks, but the matrix is recognised as that of a
generalized Reed-Solomon code. With --no-symmetry, every loss is tested instead.

    graphcodes verify snapraid.py:snapraid 251 --rho 6
"""

import graphcodes


def parity_rows(data, parity=6):
    powers = [1]
    for _ in range(254):
        doubled = powers[-1] << 1
        powers.append(doubled ^ 0x11D if doubled > 255 else doubled)

    def entry(j, i):
        return powers[(powers.index(1 ^ powers[j]) - powers.index(powers[-i] ^ powers[j])) % 255]

    further = [[entry(j, i) for i in range(data)] for j in range(1, parity - 1)]
    return [[1] * data, powers[:data], *further]


def snapraid(data):
    return graphcodes.from_matrix(parity_rows(data), "SnapRAID", graph=f"disks:{data}+6", q=256)
