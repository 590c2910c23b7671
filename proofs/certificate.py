"""Writing certificates. `proofs.standalone` checks them, and shares nothing with this."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from math import comb
from typing import Any

from graphcodes.checkers.engines.rank_engine import hidden_word
from graphcodes.checkers.running.progress import Progress
from graphcodes.checkers.symmetry.finding import Symmetry
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.gf2.peeling import FREE
from graphcodes.codes.algebra.rank import RowSpace, column_system
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.errors import InputError, InternalError
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.output import write_text
from graphcodes.codes.graphs.edges import Cover, Ints, edges_at, num_erased
from graphcodes.codes.limits import MAX_TEXT_BYTES
from graphcodes.proofs.standalone import MAX_FIELD_BITS, MAX_WORK, Confirmed

FORMAT = "graphcodes-certificate"

_PROBED_ENTRIES = 250_000  # in which to look for a refutation before refusing
_FEW_EDGES = 200_000  # erased edges in all orbits together

# For `refuted` the witness. For `proved` the checked symmetry, or None for every set on its own.
Evidence = Witness | Symmetry | None


def lists_orbits(code: Code, rho: int, symmetry: Symmetry) -> bool:
    """With little symmetry the orders would be long, and spare the checker nothing.

    The choice rests on the question alone, so that the same question gives the same bytes.
    """
    unknowns, group = num_erased(code.n, rho), symmetry.group
    if comb(code.n, rho) * unknowns**2 > MAX_WORK:
        return True
    listed = estimated_orbits(group, rho) * unknowns
    return listed < (_FEW_EDGES if group.order <= 8 else MAX_TEXT_BYTES // 16)


def require_room(code: Code, rho: int, symmetry: Symmetry, by_orbit: bool) -> None:
    """Refuse before the work, unless an early failure set refutes: a witness is always small."""
    definition = len(_json(code.definition()))
    _require_size(definition)
    if isinstance(code, FieldCode) and code.rho * code.n**3 > MAX_FIELD_BITS:
        raise InputError(f"a certificate of field:R needs R n^3 to be at most {MAX_FIELD_BITS:,}")
    unknowns, count = num_erased(code.n, rho), estimated_orbits(symmetry.group, rho)
    surely_fits = count * (60 + 16 * unknowns) < MAX_TEXT_BYTES - definition
    if not by_orbit or surely_fits or unknowns > code.num_checks:
        return
    sizes: list[int] = []
    probes = max(2, _PROBED_ENTRIES // (unknowns * code.width))
    for cover, size in islice(orbits(symmetry.group, rho), probes):
        if hidden_word(code, cover):
            return
        if len(sizes) < 2:
            sizes.append(len(_orbit_text(code, cover, size)))
    _require_size(definition + count * min(sizes))


def write_certificate(
    path: PathLike,
    code: Code,
    rho: int,
    space: RowSpace,
    evidence: Evidence,
    progress: Progress,
) -> None:
    write_text(path, _within_limit(_pieces(code, rho, space, evidence, progress)))


def _pieces(
    code: Code, rho: int, space: RowSpace, evidence: Evidence, progress: Progress
) -> Iterator[str]:
    definition = code.definition()
    # The first version is written wherever it will do, so that every release can check it.
    is_first = evidence is not None and definition.keys() <= {"checks", "slopes"}
    fields = {
        "format": FORMAT,
        "version": 1 if is_first else 2,
        "verdict": "refuted" if isinstance(evidence, Witness) else "proved",
        "n": code.n,
        "rho": rho,
        "rank": space.rank,
        "code": definition,
        "columns": {"edges": space.columns.tolist(), **_independence(code, space.columns)},
        "dependencies": space.dependencies(),
    }
    yield "{\n" + "".join(f'"{key}": {_json(value)},\n' for key, value in fields.items())
    if isinstance(evidence, Witness):
        yield f'"witness": {_json(evidence.to_json())}\n}}\n'
        return
    if evidence is None:
        yield '"orbits": "all"\n}\n'
        return
    yield f'"generators": {_json([g._asdict() for g in evidence.generators])},\n"orbits": ['
    covered = 0
    for cover, size in orbits(evidence.group, rho):
        yield ("," if covered else "") + "\n" + _orbit_text(code, cover, size)
        covered += size
        progress(f"certificate, n = {code.n}", covered, comb(code.n, rho))
    yield "\n]\n}\n"


def _orbit_text(code: Code, cover: Cover, size: int) -> str:
    return _json({"cover": cover, "size": size, **_independence(code, edges_at(code.n, cover))})


def _independence(code: Code, edges: Ints) -> dict[str, list[int]]:
    elimination = Elimination(column_system(code, edges))
    if elimination.nullity:
        raise InternalError("columns that an engine found independent are dependent")
    order = [pivot for _, pivot in elimination.steps if pivot != FREE]
    return {"free": edges[elimination.free].tolist(), "order": order}


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def _within_limit(pieces: Iterable[str]) -> Iterator[str]:
    size = 0
    for piece in pieces:
        _require_size(size := size + len(piece))
        yield piece


def _require_size(size: int) -> None:
    if size > MAX_TEXT_BYTES:
        raise InputError(f"the certificate would pass the limit of {MAX_TEXT_BYTES >> 20} MiB")


def is_about(confirmed: Confirmed, code: Code) -> bool:
    """Whether a confirmed statement is about the same checks, in the same order."""
    theirs, definition = confirmed.code, code.definition()
    if (theirs.n, theirs.checks) != (code.n, code.num_checks):
        return False
    if {*definition, *theirs.definition} == {"checks", "size", "columns"}:  # written out both ways
        return all(theirs.column(*pair) == code.column(*pair) for pair in theirs.edges())
    return bool(theirs.definition == definition)
