"""How often a correct file is stopped with a question, though its default reading is meant."""

from collections import Counter
from itertools import product
from pathlib import Path

import galois
import numpy as np
import reedsolo
import zfec

import graphcodes
from benchmarks.measure import SCRATCH, table

GF = galois.GF(256)
SIZES = [*product((2, 3, 4, 5, 6, 8, 10, 12, 17, 20), (1, 2, 3, 4, 6))]


def _cauchy(xs, ys):
    return (GF(list(xs))[:, None] + GF(list(ys))) ** -1


def _probed(encode, k):
    """The parity rows of a library that encodes k bytes."""
    return np.array([list(encode(bytes(unit))) for unit in np.eye(k, dtype=np.uint8)]).T


def _zfec(k, m):
    encode = zfec.Encoder(k, k + m).encode
    return _probed(lambda data: b"".join(encode([bytes([x]) for x in data])[k:]), k)


def _backblaze(k, m):
    vandermonde = GF(np.arange(k + m))[:, None] ** np.arange(k)
    return (vandermonde @ np.linalg.inv(vandermonde[:k]))[k:]


PARITY_ROWS = {
    "zfec": _zfec,
    "reedsolo": lambda k, m: _probed(lambda data: reedsolo.RSCodec(m).encode(data)[k:], k),
    "ISA-L, Cauchy": lambda k, m: _cauchy(range(k, k + m), range(k)),
    "ISA-L, powers of 2; RAID 6": lambda k, m: GF(2) ** np.outer(range(m), range(k)),
    "Jerasure, Cauchy": lambda k, m: _cauchy(range(m), range(m, m + k)),
    "cm256": lambda k, m: _cauchy(range(k, k + m), range(k)) * (GF(k) + GF(np.arange(k))),
    "Backblaze": _backblaze,
}


def _is_asked(ask, *arguments, **options):
    try:
        ask(*arguments, **options)
    except graphcodes.AmbiguousReading:
        return True
    return False


def _of_library(parity_rows):
    """As parity rows, as checks, as a generator, and as its transpose."""
    file = Path(SCRATCH.name, "library.csv")
    for k, m in SIZES:
        rows = np.array(parity_rows(k, m))
        generator = np.vstack([np.eye(k), rows])
        for matrix in rows, np.hstack([rows, np.eye(m)]), generator, generator.T:
            np.savetxt(file, matrix, "%d", ",")
            asked = _is_asked(graphcodes.verify, file, graph=f"disks:{k}+{m}", q=256)
            yield k >= 4 and m >= 3, asked


def _of_paper():
    """Without any option but rho."""
    for name, n, suffix in product(("c2", "c3"), range(4, 24), ("csv", "alist")):
        graphcodes.export(name, n, output=(file := Path(SCRATCH.name, f"paper.{suffix}")))
        for rho in 1, 2, 3, 4:
            if rho <= n:
                yield n >= 7, _is_asked(graphcodes.verify, file, rho=rho)
        yield n >= 7, _is_asked(graphcodes.distance, file)


def questions():
    sources = {name: _of_library(rows) for name, rows in PARITY_ROWS.items()}
    rows = []
    for name, cases in (sources | {"C2 and C3": _of_paper()}).items():
        counts = Counter(cases)
        cells = (
            f"{counts[x, True]} of {counts[x, True] + counts[x, False]}" for x in (True, False)
        )
        rows.append([name, *cells])
    return table(["Matrices", "Questions on the larger ones", "On the smaller ones"], rows)
