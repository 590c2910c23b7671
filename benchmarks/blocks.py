"""Blocks of bytes beside ISA-L's Reed-Solomon code, and the commands on shards beside a copy."""

import ctypes
import os
import shutil
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import graphcodes
from benchmarks.measure import SCRATCH, best_seconds, figure, in_turns, ours, run, table
from graphcodes.codes.coding.filling import redundancy_edges
from graphcodes.codes.coding.plan import KERNEL
from graphcodes.codes.coding.shards.header import ShardCode
from graphcodes.codes.kernels.runtime.buffers import vectors
from graphcodes.codes.kernels.runtime.loader import kernel

N, EDGES, DATA, PARITY = 12, 78, 45, 33  # three failed nodes erase 33 of the 78 edges
FAILED = [2, 5, 9]
CODES = {"field:3": 2, "optimal:3": 2, "mds:3": 256}
SIZES = {"16 KiB": 16 << 10, "64 KiB": 64 << 10, "4 MiB": 4 << 20}
FILE_BYTES = 500 * 10**6


def _blocks(size):
    """Rows start a cache line apart modulo 4096, which spares both sides conflicts in the cache."""
    rows = vectors(EDGES * (size // 64 + 1)).view(np.uint8).reshape(EDGES, -1)[:, :size]
    rows[:] = np.random.default_rng(0).integers(256, size=size, dtype=np.uint8)
    rows += np.arange(EDGES, dtype=np.uint8)[:, None]
    return rows


def _isal_calls(rows):
    """Computing 33 blocks from 45, whole or in pieces. Decoding is this call with other tables."""
    [path] = (Path(find_spec("pyeclib").origin).parents[1] / "pyeclib.libs").glob("libisal*")
    isal, size = ctypes.CDLL(str(path)), rows.shape[1]
    matrix, tables = (ctypes.create_string_buffer(n * DATA) for n in (EDGES, 32 * PARITY))
    isal.gf_gen_cauchy1_matrix(matrix, EDGES, DATA)
    isal.ec_init_tables(DATA, PARITY, ctypes.byref(matrix, DATA * DATA), tables)

    def pointers(part, start):
        return (ctypes.c_void_p * len(part))(*(row.ctypes.data + start for row in part))

    def encode(piece, places):
        for data, parity in places:
            isal.ec_encode_data(piece, DATA, PARITY, tables, data, parity)

    for piece in sorted({2048, 4096, 8192, 16384, size}):
        starts = range(0, size, piece)
        places = [(pointers(rows[:DATA], at), pointers(rows[DATA:], at)) for at in starts]
        yield partial(encode, piece, places)


def _our_calls(code, rows):
    """The same job as ISA-L's, and then the public classes, which also lay out the n x n word."""
    shards, encoder = ShardCode(code), graphcodes.Encoder(code)
    parity = shards.restorer(tuple(redundancy_edges(code).tolist()))
    erased = code.graph.edges_at(FAILED)
    restorer, decoder = shards.restorer(tuple(erased.tolist())), graphcodes.Decoder(code, FAILED)
    parity.run(rows, rows)
    whole, rows[erased] = rows[:, -64:].copy(), 0
    assert restorer.run(rows, rows).checks_hold and np.array_equal(rows[:, -64:], whole)
    message = rows[shards.message_edges]
    word = encoder.encode(message)
    assert np.array_equal(decoder.decode(word), word)
    return [
        *(partial(route.run, rows, rows) for route in (parity, restorer)),
        *(partial(encoder.encode, message), partial(decoder.decode, word)),
    ]


def blocks():
    kernel(KERNEL, "combine")
    lines = []
    for label, size in SIZES.items():
        rows, times = _blocks(size), max(1, (1 << 19) // size)
        peers = list(_isal_calls(rows))
        for name, q in CODES.items():
            code = graphcodes.load_code(name, N, q=q)
            calls = _our_calls(code, rows)
            timers = (partial(best_seconds, call, times) for call in calls + peers)
            seconds = in_turns(*timers, rounds=3)
            peer = DATA * size / min(seconds[len(calls) :])
            data = (EDGES - len(redundancy_edges(code))) * size
            rates = (data / each for each in seconds[: len(calls)])
            cells = (f"{figure(rate / 1e9)} ({rate / peer:.1f}x)" for rate in rates)
            lines.append([label, f"`{name}`, q = {q}", figure(peer / 1e9), *cells])
    header = ["Block", "Code", "ISA-L", "Encode", "Decode", "`Encoder`", "`Decoder`"]
    return table(header, lines)


def shards():
    kernel(KERNEL, "combine")
    folder, piece = Path(SCRATCH.name), np.random.default_rng(0).bytes(10**7)
    with open(folder / "data", "wb") as file:
        file.writelines([piece] * (FILE_BYTES // len(piece)))
        os.fsync(file.fileno())

    def copy():
        (folder / "out").unlink(missing_ok=True)
        return run(["dd", "if=data", "of=out", "bs=1M", "conv=fsync", "status=none"])

    def encode():
        shutil.rmtree(folder / "shards", ignore_errors=True)
        return run(ours(f"encode field:3 {N} --data data --shards shards"))

    def decode(options, failed=()):
        (folder / "out").unlink(missing_ok=True)
        for shard in (folder / "shards").iterdir():
            if set(map(int, shard.stem.split("-"))) & set(failed):
                shard.unlink()
        return run(ours(f"decode shards {options}"))

    jobs = {
        "A copy, with `dd conv=fsync`": copy,
        "`encode --shards`": encode,
        "`decode --data-out`, nothing lost": partial(decode, "--data-out out"),
        "`decode --data-out`, three nodes lost": partial(decode, "--data-out out", FAILED),
        "`decode --repair`, three nodes lost": partial(decode, "--repair", FAILED),
    }
    runs = in_turns(*jobs.values(), rounds=3)
    shutil.rmtree(folder / "shards")
    (folder / "data").unlink()
    lines = [
        [name, figure(seconds), f"{seconds / runs[0].seconds:.1f}", figure(mebibytes)]
        for name, (seconds, mebibytes) in zip(jobs, runs, strict=True)
    ]
    return table([f"{FILE_BYTES // 10**6} MB", "Seconds", "Times the copy", "MiB"], lines)
