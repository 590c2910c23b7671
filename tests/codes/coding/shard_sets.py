"""Small sets of shards, and ways to damage them."""

import io
import os
import shutil

import numpy as np
from xxhash import xxh3_128_hexdigest

import graphcodes
from graphcodes.codes.coding.shards import header
from tests import oracle

BLOCK, EDGES = 512, oracle.all_edges(7)
DATA = np.random.default_rng(0).bytes(15 * BLOCK * 9 + 100)  # c2 at n = 7 has dimension 15
EDITED = bytes([DATA[0] ^ 1]) + DATA[1:]
DIGEST = xxh3_128_hexdigest(DATA)


def encoded(path, data=DATA, code="c2", n=7, rho=None):
    graphcodes.encode(code, n, data=data, shards=path, rho=rho)
    return path


def files(path):
    return {file.name: file.read_bytes() for file in path.iterdir() if file.is_file()}


def restore(path, digest=None):
    result = graphcodes.decode(path, data_out=(out := io.BytesIO()), digest=digest)
    return out.getvalue(), {(fault.file[:-6], fault.problem) for fault in result.faults}


def lose(path, nodes):
    for file in sorted(path.glob("*.shard")):
        if set(map(int, file.stem.split("-")[:2])) & set(nodes):
            file.unlink()


def record(path, stripe):
    with open(path, "rb") as file:
        start = header.read_header(file).contents.offset(stripe)
    return slice(start, start + BLOCK + 8)


def change(path, place, new=None):
    content = bytearray(path.read_bytes())
    content[place] = content[place] ^ 1 if new is None else new
    path.write_bytes(content)


def mess_up(folder):
    other = encoded(folder.parent / "other", EDITED)
    recoded = encoded(folder.parent / "recoded", code="field:2")
    (folder / "0-0.shard").unlink()
    os.truncate(folder / "1-0.shard", 1000)
    os.truncate(folder / "1-1.shard", 0)
    change(folder / "2-0.shard", 3000)
    change(folder / "2-1.shard", 30)
    (folder / "2-2.shard").write_bytes((folder / "2-2.shard").read_bytes() + b"!")
    (folder / "3-0.shard").rename(folder / "elsewhere.shard")
    for old, new in (("3-1", "swap"), ("3-2", "3-1"), ("swap", "3-2")):
        (folder / f"{old}.shard").rename(folder / f"{new}.shard")
    shutil.copy(other / "4-0.shard", folder)
    shutil.copy(recoded / "4-1.shard", folder)
    shutil.copy(folder / "6-6.shard", folder / "twin.shard")
    (folder / "notes.txt").write_text("no shard")
    problems = {
        "missing": "0-0",
        "cut": "1-0 1-1",
        "corrupted": "2-0 2-1 2-2",
        "renamed": "elsewhere 3-1 3-2",
        "foreign": "4-0 4-1",
        "copy": "twin",
    }
    return {(name, problem) for problem, names in problems.items() for name in names.split()}
