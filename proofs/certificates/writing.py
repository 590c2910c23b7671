"""Writing certificates. The standalone checkers confirm them, and share nothing with this.

From version 3 on, a certificate holds any code as its parity-check matrix. Its checker,
`proofs.standalone_matrix`, needs no hints, and does every elimination itself.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from math import comb
from typing import Any

import numpy as np

from graphcodes.checkers.engines.engine import Question, disjoint_groups
from graphcodes.checkers.engines.orbit_walk import hidden_word
from graphcodes.checkers.run import Run
from graphcodes.checkers.symmetry.affine import AffineGroup
from graphcodes.checkers.symmetry.finding import Generator, Symmetry
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.task import Task, Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.gf2 import Elimination
from graphcodes.codes.algebra.hidden_field import hidden_fields
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.algebra.reed_solomon import as_reed_solomon, recognised
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint, report
from graphcodes.codes.base.errors import MAX_TEXT_BYTES, InputError, InternalError
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.json_data import record
from graphcodes.codes.base.output import write_text
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.generator_code import GeneratorCode
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.kernels.sparse.peeling import FREE
from graphcodes.proofs import standalone_matrix as checker
from graphcodes.proofs.standalone import FORMAT, MAX_FIELD_BITS, MAX_WORK

_FEW_EDGES = 200_000  # erased edges in all orbits together
_LITTLE_WORK = 10**7  # digits in the matrices of all orbits together
_MAX_COVERS = 2_000_000
_MANY_DEPENDENCIES = 4096
_MANY_SETS = 10_000
_SHORT_SECONDS = 10  # a job that takes no longer is run, in case it ends in a refutation
_HINTED_FORMS = ({"checks"}, {"slopes"}, {"field"}, {"size", "columns"})

# For `refuted` the witness. For `proved` the checked symmetry, or None for every set on its own.
Evidence = Witness | Symmetry | None
Fields = dict[str, Any]  # of a certificate. An iterator is a list with one item on each line


def certifier(path: PathLike, task: Task, run: Run) -> Callable[[Verdict], None]:
    """What writes the certificate of the task's verdict. One that would not fit is refused now."""
    code, failures = task.code, task.failures
    sets = failures.rough_sets(code.graph)
    if run.symmetry and sets >= _MANY_SETS and (proof := _algebraic_proof(code, failures)):
        _require_room_for_matrix(code)
        return partial(_write_proof, path, code, proof)
    if not failures.is_plain:
        _require_room_for_matrix(code)
        layout = disjoint_groups(Question(code, failures, AffineGroup(code.n)))
        if layout and sets > _MANY_SETS and sum(layout.num_overloads) < checker.MAX_OVERLOADS:
            return partial(_write_counts, path, code, False)
        refusal = _refusal_of_every_set(code, failures)
    else:
        symmetry = run.symmetry_of(code)
        by_orbit = _lists_orbits(code, failures.rho, symmetry)
        refusal = _refusal_of_proof(code, failures.rho, symmetry, by_orbit)
    if refusal and (failures.count or run.seconds(task) > _SHORT_SECONDS):
        _require_early_failure(task, run, refusal)

    def write(verdict: Verdict) -> None:
        if refusal and not verdict.witness:
            raise _too_large(refusal)
        if not failures.is_plain:
            return _write_counts(path, code, True, verdict)
        evidence = verdict.witness or (symmetry if by_orbit else None)
        return write_certificate(path, code, failures.rho, evidence, run.symmetry_for(task).shift)

    return write


def _write_counts(path: PathLike, code: Code, has_counts: bool, verdict: Verdict) -> None:
    """Version 6, which holds any other question than any rho nodes, and the counts."""
    witness, counts = verdict.witness, None
    counted = next((run for run in verdict.runs if run.failing is not None), None)
    if has_counts and (witness is None or counted):
        failing, unavoidable = (counted.failing, counted.unavoidable) if counted else (0, 0)
        counts = {"sets": verdict.sets, "unavoidable": unavoidable, "failing": failing}
    word = witness and record(witness, ("cover", "extra", "columns", "labels"))
    evidence = {"question": verdict.failures.to_json(), "counts": counts, "witness": word}
    _write_with_matrix(path, code, verdict, 6, evidence)


def _algebraic_proof(code: Code, failures: Failures) -> tuple[int, Fields] | None:
    """Version 5 or 7 with its evidence, if one proves this. Neither has to try any failure set."""
    question = failures.to_json()
    erased = code.graph.most_erased(failures.rho) + failures.plus
    found = None if erased > code.num_checks or failures.groups else as_reed_solomon(code)
    if found and erased <= found.rank:
        question = {key: question[key] for key in ("failed", "plus", "avoidable")}
        points, multipliers = found.points(), found.multipliers().tolist()
        return 5, {"question": question, "points": points, "multipliers": multipliers}
    if failures.is_plain and (fields := _fields_for(code, failures.rho)):
        return 7, {"question": question, "fields": fields}
    return None


def _fields_for(code: Code, rho: int) -> list[Fields]:
    """Reed-Solomon codes on symbols that together fix each disk's bits."""
    fields, bits = [], 0
    for component in hidden_fields(code):
        field = component.field
        if not (found := recognised(field, component.checks)) or found.rank < rho:
            return []
        own = {"modulus": field.modulus, "checks": found.rank, "points": found.points()}
        for images in component.symbols():
            images = field.multiply(images, found.multipliers()[:, None])
            fields.append(own | {"images": images.ravel().tolist()})
            bits += field.m
    return fields if bits == code.graph.degree else []


def _write_proof(path: PathLike, code: Code, proof: tuple[int, Fields], verdict: Verdict) -> None:
    if verdict.witness:
        raise InternalError("an engine refuted a generalized Reed-Solomon code")
    _write_with_matrix(path, code, verdict, *proof)


def _write_with_matrix(
    path: PathLike, code: Code, verdict: Verdict, version: int, evidence: Fields
) -> None:
    claim = _claim(code, verdict.rho, code.rank if verdict.rank is None else verdict.rank)
    _write(path, version, verdict.witness, claim | evidence | {"matrix": _rows(code)})


def _hinted_definition(code: Code, evidence: Evidence) -> dict[str, Any] | None:
    """The code as version 2 holds it. None if it, or its symmetry, needs version 3."""
    if not code.has_default_model:
        return None
    if code.num_checks > max(_MANY_DEPENDENCIES, 4 * code.num_edges):
        return None  # they would list a dependency for nearly every check
    if isinstance(evidence, Symmetry) and any(g.a is None for g in evidence.generators):
        return None
    definition = code.definition()
    return definition if set(definition) in _HINTED_FORMS else None


def _lists_orbits(code: Code, rho: int, symmetry: Symmetry) -> bool:
    """With little symmetry, a list of the orbits would be long and spare the checker nothing.

    The choice rests on the question alone, so that the same question gives the same bytes.
    """
    unknowns, group = code.graph.most_erased(rho), symmetry.group
    work = comb(code.n, rho) * unknowns**2
    if _hinted_definition(code, symmetry) is None:
        # Version 2 can do without the symmetry, and holds a code whose matrix would not fit.
        is_large = code.num_checks * code.num_edges > MAX_TEXT_BYTES // 4
        if is_large and _hinted_definition(code, None) is not None:
            return False
        return _prefers_orbits(code, rho, symmetry)
    if work > MAX_WORK:
        return True
    listed = estimated_orbits(group, rho) * unknowns
    return listed < (_FEW_EDGES if group.order <= 8 else MAX_TEXT_BYTES // 16)


def require_room(code: Code, rho: int, run: Run) -> None:
    """For a proof by orbits, unless an early failure set refutes."""
    if refusal := _refusal_of_proof(code, rho, run.symmetry_of(code), by_orbit=True):
        _require_early_failure(Task(code, Failures(rho)), run, refusal)


def _require_early_failure(task: Task, run: Run, refusal: str) -> None:
    if not run.fails_early(task):
        raise _too_large(refusal)


def _refusal_of_proof(code: Code, rho: int, symmetry: Symmetry, by_orbit: bool) -> str | None:
    """A witness is always small. If there is no room even for the code, this raises."""
    definition = _hinted_definition(code, symmetry if by_orbit else None)
    if definition is None:
        _require_room_for_matrix(code)
        if by_orbit:
            return _refusal_of_orbits(code, rho, symmetry)
        return _refusal_of_every_set(code, Failures(rho))
    _require_size(size := len(_json(definition)))
    if definition.get("field", 0) * code.n**3 > MAX_FIELD_BITS:
        raise InputError(f"a certificate of field:R needs R n^3 to be at most {MAX_FIELD_BITS:,}")
    unknowns, count = code.graph.most_erased(rho), estimated_orbits(symmetry.group, rho)
    if not by_orbit and comb(code.n, rho) * unknowns**2 > MAX_WORK:
        return _refusal_of_every_set(code, Failures(rho))
    if by_orbit and size + count * (60 + 16 * unknowns) > MAX_TEXT_BYTES:
        first = list(islice(orbits(symmetry.group, rho), 2))
        if any(hidden_word(code, cover) for cover, _ in first):
            return None
        each = min(len(_json(_hinted_orbit(code, *orbit))) for orbit in first)
        if size + count * each > MAX_TEXT_BYTES:
            return f"it would pass the limit of {MAX_TEXT_BYTES >> 20} MiB"
    return None


def write_certificate(
    path: PathLike, code: Code, rho: int, evidence: Evidence, shift: Ints | None = None
) -> None:
    """Version 2 or 3, for any rho nodes. `shift` is as for `row_space`."""
    space = row_space(code, shift)
    if (definition := _hinted_definition(code, evidence)) is None:
        fields = _claim(code, rho, space.rank) | {"matrix": _rows(code)}
        return _write(path, 3, evidence, fields | _matrix_evidence(code, rho, evidence))
    fields = {
        "n": code.n,
        "rho": rho,
        "rank": space.rank,
        "code": definition,
        "columns": {"edges": space.columns.tolist(), **_independence(code, space.columns)},
        "dependencies": space.dependencies(),
    }
    return _write(path, 2, evidence, fields | _hinted_evidence(code, rho, evidence))


def _hinted_evidence(code: Code, rho: int, evidence: Evidence) -> Fields:
    if isinstance(evidence, Witness):
        return {"witness": record(evidence, ("cover", "edges"))}
    if evidence is None:
        return {"orbits": "all"}
    generators = [{"a": g.a, "b": g.b, "images": _images(code, g)} for g in evidence.generators]
    listed = (_hinted_orbit(code, *orbit) for orbit in _orbits(code, rho, evidence))
    return {"generators": generators, "orbits": listed}


def _images(code: Code, symmetry: Generator) -> list[list[int]] | None:
    return code.check_images(symmetry.edges) if isinstance(code, GeneratorCode) else symmetry.images


def _hinted_orbit(code: Code, cover: Cover, size: int) -> Fields:
    return {"cover": cover, "size": size, **_independence(code, code.graph.edges_at(cover))}


def _independence(code: Code, edges: Ints) -> dict[str, list[int]]:
    elimination = Elimination(column_system(code, edges))
    if elimination.nullity:
        raise InternalError("columns that an engine found independent are dependent")
    order = [pivot for _, pivot in elimination.steps if pivot != FREE]
    return {"free": edges[elimination.free].tolist(), "order": order}


def _matrix_evidence(code: Code, rho: int, evidence: Evidence) -> Fields:
    if isinstance(evidence, Witness):
        return {"witness": record(evidence, ("cover", "columns", "labels"))}
    if evidence is None:
        return {"generators": [], "orbits": "all"}
    generators = (record(g, ("nodes", "edges", "scalars")) for g in evidence.generators)
    covers = (cover for cover, _ in _orbits(code, rho, evidence))
    return {"generators": generators, "orbits": covers}


def _orbits(code: Code, rho: int, symmetry: Symmetry) -> Iterator[tuple[Cover, int]]:
    covered, sets = 0, comb(code.n, rho)
    for cover, size in orbits(symmetry.group, rho):
        yield cover, size
        covered += size
        report(f"certificate, n = {code.n}", covered, sets)


def _write(path: PathLike, version: int, evidence: Evidence, fields: Fields) -> None:
    verdict = "refuted" if isinstance(evidence, Witness) else "proved"

    def pieces() -> Iterator[str]:
        yield f'{{\n"format": "{FORMAT}"'
        for key, value in {"version": version, "verdict": verdict, **fields}.items():
            yield f',\n"{key}": '
            yield from _listed(value) if isinstance(value, Iterator) else [_json(value)]
        yield "\n}\n"

    write_text(path, _within_limit(pieces()))


def _listed(items: Iterable[Any]) -> Iterator[str]:
    """A JSON list with one item on each line."""
    yield "["
    for number, item in enumerate(items):
        checkpoint()
        yield f",\n{_json(item)}" if number else f"\n{_json(item)}"
    yield "\n]"


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def _within_limit(pieces: Iterable[str]) -> Iterator[str]:
    size = 0
    for piece in pieces:
        size += len(piece)
        _require_size(size)
        yield piece


def _require_size(size: int) -> None:
    if size > MAX_TEXT_BYTES:
        raise InputError(f"the certificate would pass the limit of {MAX_TEXT_BYTES >> 20} MiB")


def _too_large(refusal: str) -> InputError:
    return InputError(f"the question is too large for a certificate: {refusal}")


def _claim(code: Code, rho: int, rank: int) -> Fields:
    model = {"graph": code.graph.to_json(), "q": code.q, "modulus": code.field.modulus}
    return {"n": code.n, **model, "rho": rho, "rank": rank}


def _rows(code: Code) -> Iterator[Any]:
    """A row with few entries lists only those."""
    for row in code.parity_check_matrix():
        columns = np.flatnonzero(row)
        if 4 * len(columns) + 16 > len(row):
            yield row.tolist()
        else:
            yield {"columns": columns.tolist(), "entries": row[columns].tolist()}


def _prefers_orbits(code: Code, rho: int, symmetry: Symmetry) -> bool:
    """Whether one elimination for each orbit is quicker to check than a shared one for all sets."""
    if _refusal_of_orbits(code, rho, symmetry):
        return False
    erased, group = code.graph.most_erased(rho), symmetry.group
    is_sparse = erased * code.width < code.num_checks  # one set touches only some of the checks
    if rho < 2 or is_sparse or _refusal_of_every_set(code, Failures(rho)):
        return True
    work = estimated_orbits(group, rho) * erased * code.num_checks * code.field.m**2
    # Sharing the work saves a factor of about 4 rho^2, which the group must make up for.
    return group.order > (1 if work < _LITTLE_WORK else 4 * rho**2)


def _require_room_for_matrix(code: Code) -> None:
    holds = "it holds the matrix, which"
    if code.num_edges > checker.MAX_EDGES:
        raise _too_large(f"{holds} can have at most {checker.MAX_EDGES:,} columns")
    field = checker.Field(code.q, code.field.modulus)
    most = checker.MAX_MATRIX_BITS // (field.m * field.width)
    if code.num_checks * code.num_edges > most:
        raise _too_large(f"{holds} over {code.field.name} can have at most {most:,} entries")
    _require_size(sum(map(len, _listed(_rows(code)))))


def _refusal_of_orbits(code: Code, rho: int, symmetry: Symmetry) -> str | None:
    sets = comb(code.n, rho)
    if sets * len(symmetry.generators) > checker.MAX_SETS:
        return f"its checker takes failure sets times generators up to {checker.MAX_SETS:,}"
    if min(sets, symmetry.group.order) > checker.MAX_ORBIT:
        return f"its checker takes orbits of up to {checker.MAX_ORBIT:,} failure sets"
    if estimated_orbits(symmetry.group, rho) > _MAX_COVERS:
        return f"it lists at most {_MAX_COVERS:,} orbits"
    return None


def _refusal_of_every_set(code: Code, failures: Failures) -> str | None:
    rho, plus = failures.rho, failures.plus
    sets = failures.num_covers(code.n) * comb(code.num_edges, plus)
    erased = min(code.num_edges, rho * code.graph.degree + plus)
    too_much = sets > checker.MAX_SETS or sets * (code.field.m * erased) ** 2 > checker.MAX_WORK
    if too_much or rho + plus > checker.MAX_DEPTH:
        which = f"C({code.n}, {rho})" if failures.is_any_nodes else "these"
        return f"eliminating all {which} failure sets is past its checker's limit"
    return None
