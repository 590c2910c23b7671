"""Checking a folder of clausal proofs. Like `proofs.standalone`, it uses no engine's code."""

import os
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

from graphcodes.proofs import standalone, standalone_matrix
from graphcodes.proofs.certificates.confirming import CheckedCode, Confirmed, confirm
from graphcodes.proofs.clausal.replay import (
    integers,
    proof_lines,
    replay_drat,
    replay_lrat,
    require_solver_text,
    text_lines,
    what_it_is,
)
from graphcodes.proofs.standalone import Invalid, Unreadable, integer, record, require

FORMAT, VERSION = "graphcodes-proofs", 1
INDEX, CERTIFICATE = "folder.json", "certificate.json"
KINDS = ("lrat", "drat")

Replay = Callable[[Path, Path], None]  # raises `Invalid` unless the proof refutes the CNF
Shared = tuple[Path, CheckedCode, str, Replay | None]  # folder, code, kind, outside checker


def stem(cover: list[int] | tuple[int, ...]) -> str:
    return "-".join(["cover", *map(str, cover)])


def check_index(folder: Path) -> tuple[Confirmed, str]:
    """The certificate shows that its covers stand for all failure sets. Also the proofs' kind."""
    if not (folder / INDEX).exists() and not (folder / CERTIFICATE).exists():
        raise Unreadable(f"this is no folder of proofs: it has neither {INDEX} nor {CERTIFICATE}")
    name, version, kind = record(_load(folder / INDEX), INDEX, "format", "version", "proofs")
    require(name == FORMAT and kind in KINDS, f"{INDEX} does not describe a folder of proofs")
    if integer(version, "the folder's version", 1, 10**6) > VERSION:
        raise Unreadable(f"a folder of version {version} needs a later release of graphcodes")
    confirmed = confirm(_load(folder / CERTIFICATE))
    require(confirmed.verdict == "proved", "the certificate's verdict is not proved")
    require(confirmed.covers, "the certificate lists no covers")
    return confirmed, kind


def check_cover(shared: Shared, cover: list[int]) -> None:
    """The cover's CNF is the right one, and its proof refutes it."""
    folder, code, kind, checker = shared
    cnf, proof = (folder / f"{stem(cover)}.{suffix}" for suffix in ("cnf", kind))
    if not proof.exists() and (others := sorted(folder.glob(f"{stem(cover)}.*rat*"))):
        raise Unreadable(
            f"{others[0].name} is not read; the folder says that {proof.name} is the proof"
        )
    for path in (cnf, proof):
        require(path.is_file(), f"{path.name} is missing")
        require_solver_text(path)
    variables, formula = expected_formula(code, cover)
    current = cnf
    try:
        rows = (words for words in map(bytes.split, text_lines(cnf)) if words and words[0] != b"c")
        header = f"p cnf {variables} {len(formula)}".encode().split()
        same = next(rows, None) == header
        same = same and all(integers(next(rows, [])) == [*clause, 0] for clause in formula)
        require(same and next(rows, None) is None, "this is not the formula of its cover")
        current = proof
        if checker is None:
            replay = replay_lrat if kind == "lrat" else replay_drat
            replay(formula, proof_lines(proof, kind))
        else:
            checker(cnf, proof)
    except Unreadable:
        raise
    except Invalid as problem:
        raise Invalid(f"{current.name}: {problem}") from None


def bit_columns(code: CheckedCode, cover: list[int]) -> list[set[int]]:
    """For each bit of each erased label, lowest first, the sums of bits that hold it.

    Over GF(2^m), check c is m sums: its bit t is the sum number c m + t. Bit b of a label stands
    for x^b, so it is in that sum if the edge's entry in check c, times x^b, has bit t.
    """
    if not isinstance(code, standalone_matrix.Code):
        return [code.column(*pair) for pair in code.edges_at(cover)]
    field, m = code.field, code.field.m
    require(field.p == 2, f"there are no clausal proofs over {field.name}")
    return [
        {
            check * m + t
            for check, entry in code.columns[edge].items()
            for t in range(m)
            if field.multiples(entry)[b] >> t & 1
        }
        for edge in code.edges_at(cover)
        for b in range(m)
    ]


def expected_formula(code: CheckedCode, cover: list[int]) -> tuple[int, list[list[int]]]:
    """The CNF that docs/formats/proof-folders.md specifies, and its number of variables."""
    bits = bit_columns(code, cover)
    sums: dict[int, list[int]] = {}
    for variable, column in enumerate(bits, start=1):
        for number in column:
            sums.setdefault(number, []).append(variable)
    variables, pieces = len(bits), []
    for _, members in sorted(sums.items()):
        while len(members) > 4:
            variables += 1
            pieces.append([*members[:3], variables])
            members = [variables, *members[3:]]
        pieces.append(members)
    clauses = [
        [sign * variable for sign, variable in zip(signs, piece, strict=True)]
        for piece in pieces
        for signs in product((1, -1), repeat=len(piece))
        if signs.count(-1) % 2
    ]
    return variables, [*clauses, list(range(1, len(bits) + 1))]


def _load(path: Path) -> Any:
    require(path.is_file(), f"{path.name} is missing")
    try:
        return standalone.load(os.fspath(path))
    except Unreadable as problem:
        if path.stat().st_size > standalone.MAX_BYTES:
            raise Unreadable(f"{path.name}: {problem}") from None
        raise Unreadable(f"{path.name} is not JSON: {what_it_is(path.read_bytes())}") from None
