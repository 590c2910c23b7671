"""Encoding and decoding, beside dense Gaussian elimination."""

from functools import partial

import numpy as np

import graphcodes
from benchmarks.measure import best_seconds, exponent, figure, in_turns, table

SIZES = (101, 419, 1019, 2029, 4003)


def _times(n):
    """The calls take turns, so that their ratios hold on a machine whose speed drifts."""
    calls, dense = {}, {}
    for name in ("c2", "c3", "field:3"):
        code = graphcodes.load_code(name, n)
        failed, encoder = [5, 17, 78][: code.default_rho], graphcodes.Encoder(code)
        message = np.random.default_rng(0).integers(2, size=encoder.dimension, dtype=np.uint8)
        word = encoder.encode(message)
        assert np.array_equal(graphcodes.decode(code, word, failed=failed), word)
        calls[f"{name} encode"] = partial(encoder.encode, message)
        calls[f"{name} decode"] = partial(graphcodes.decode, code, word, failed=failed)
        if name == "c3":
            calls["c3 general"] = partial(calls["c3 decode"], method="general")
            dense["c3 dense"] = _dense(code, failed)
    timers = (partial(best_seconds, call, 2) for call in calls.values())
    return dict(zip(calls, in_turns(*timers, rounds=7), strict=True)) | dense


def _dense(code, failed):
    """One dense elimination of the erased columns: the least that the naive decoder needs."""
    from bitgauss import BitMatrix

    edges = sorted({(max(w, v), min(w, v)) for w in failed for v in range(code.n)})
    matrix = BitMatrix.zeros(code.num_checks, len(edges))
    for column, edge in enumerate(edges):
        for check in code.column(*edge):
            matrix.set_bit(check, column, True)
    return best_seconds(matrix.rank, 3)


def coding():
    times = {n: _times(n) for n in SIZES}
    names = list(times[SIZES[0]])
    rows = [[n, *(figure(1e3 * times[n][name]) for name in names)] for n in SIZES]
    fits = (exponent(SIZES[2:], [times[n][name] for n in SIZES[2:]]) for name in names)
    rows.append([f"Exponent from {SIZES[2]}", *(f"{fit:.1f}" for fit in fits)])
    return table(["n", *names], rows)
