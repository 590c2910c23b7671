"""For which sizes is PyECLib's locally repairable code as good as its layout allows?

Its backend isa_l_rs_lrc parts the data into groups of equal size. The parity blocks are first the
global ones, and then one for each group. No such code survives every loss of as many blocks as it
has parities. One that survives all losses which the layout allows is maximally recoverable.

    pip install pyeclib
    python examples/pyeclib_lrc.py
"""

from pyeclib.ec_iface import ECDriver

import graphcodes


def driver(data, groups, global_parities):
    return ECDriver(k=data, m=groups + global_parities, local_parity=groups, ec_type="isa_l_rs_lrc")


def verify(data, groups, global_parities):
    library = driver(data, groups, global_parities)

    def encode(blocks):  # a fragment is a header and then its block
        return [fragment[-1:] for fragment in library.encode(b"".join(blocks))[data:]]

    code = graphcodes.from_encoder(encode, data=data, parity=library.m, name="isa_l_rs_lrc")
    size, first_local = data // groups, data + global_parities
    columns = [[*range(g * size, (g + 1) * size), first_local + g] for g in range(groups)]
    return graphcodes.verify(code, avoidable=True, groups=columns)


if __name__ == "__main__":
    for sizes in (12, 2, 2), (12, 3, 2), (24, 2, 2), (10, 2, 3):
        print(verify(*sizes))
