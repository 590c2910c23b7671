"""Encoding and decoding, beside dense Gaussian elimination and a bare pass over the matrix."""

from functools import partial

import numpy as np

import graphcodes
from benchmarks.measure import best_seconds, exponent, figure, in_turns, seconds_of, table

SIZES = (101, 419, 1019, 2029, 4003, 10037)


def _times(name, n):
    code = graphcodes.load_code(name, n)
    failed, encoder = [5, 17, 78][: code.default_rho], graphcodes.Encoder(code)
    message = np.random.default_rng(0).integers(2, size=encoder.dimension, dtype=np.uint8)
    word, plan = encoder.encode(message), graphcodes.Decoder(code, failed)
    assert np.array_equal(graphcodes.decode(code, word, failed=failed), word)
    found = {
        f"{name} encode": best_seconds(lambda: encoder.encode(message), 3),
        f"{name} decode": best_seconds(lambda: graphcodes.decode(code, word, failed=failed)),
        f"{name} dense": _dense(code, failed),
    }
    if name == "c3":
        found["c3 decode, plan kept"] = best_seconds(lambda: plan.decode(word))
    return found


def _dense(code, failed):
    """One dense elimination of the erased columns: the least that the naive decoder needs."""
    from bitgauss import BitMatrix

    edges = sorted({(max(w, v), min(w, v)) for w in failed for v in range(code.n)})
    matrix = BitMatrix.zeros(code.num_checks, len(edges))
    for column, edge in enumerate(edges):
        for check in code.column(*edge):
            matrix.set_bit(check, column, True)
    return best_seconds(matrix.rank, 1)


def coding():
    times = {n: _times("c2", n) | _times("c3", n) for n in SIZES}
    names = list(times[SIZES[0]])
    rows = [[n, *(figure(1e3 * times[n][name]) for name in names)] for n in SIZES]
    for label, sizes in ("Exponent, all n", SIZES), ("Exponent from 1019", SIZES[2:]):
        fits = (exponent(sizes, [times[n][name] for n in sizes]) for name in names)
        rows.append([label, *(f"{fit:.1f}" for fit in fits)])

    word, ratios = graphcodes.encode("c2", 4003, seed=0).matrix, []
    decoding = partial(seconds_of, lambda: graphcodes.decode("c2", word, failed=[5, 17]))
    for axis in (0, 1, None):
        # Repeated, so that the reduction finds the matrix in the cache, as the decoder does.
        reducing = partial(best_seconds, partial(np.bitwise_xor.reduce, word, axis=axis), 3)
        decode, bare = in_turns(decoding, reducing, rounds=101)
        met = "yes" if decode <= 10 * bare else "**no**"
        ratios.append([f"`axis={axis}`", figure(1e3 * bare), figure(decode / bare), met])
    header = ["XOR reduction at n = 4003", "ms", "C2 decode over it", "Within 10"]
    return table(["n", *names], rows) + "\n" + table(header, ratios)
