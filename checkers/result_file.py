"""Verdicts as the lines of a file of results. docs/formats/results.md has the format."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from graphcodes.checkers.task import QUESTION_KEYS, FailingOrbit, Key, Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.arguments import Arguments, Point, in_order
from graphcodes.codes.base.errors import MAX_CHECKS, MAX_NODES, InputError, one_of, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.json_data import record, require_version
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import Placed, topology_of
from graphcodes.codes.graphs.topology import Topology, checked_nodes, checked_pair
from graphcodes.codes.loading.journal import read_records
from graphcodes.codes.loading.sizes import parse_arguments

FORMAT = "graphcodes-search"
VERSIONS = 1, 2, 3, 4
_KEYS = (
    *("code", "fingerprint", "n", "rho", "verdict", "engine", "rank", "distance", "witness"),
    *("failing_orbits", "reason", "graph", "q", "modulus", "edges", "bound", "argument"),
    "arguments",
    *QUESTION_KEYS,
)


def no_code(name: str, point: Point, reason: str) -> Verdict:
    """For where the user's function raised an exception."""
    if isinstance(point, Arguments):
        return Verdict(code=name, arguments=point, reason=reason, raised=True)
    return Verdict(code=name, n=point, argument=point, reason=reason, raised=True)


def fingerprint_of(code: Code) -> str:
    """What stands before a comma is that of the code as it was loaded, whatever the question."""
    written = code.fingerprint()
    loaded = code.written_from.fingerprint() if code.written_from else written
    return loaded if loaded == written else f"{loaded}, written as {written}"


def as_row(verdict: Verdict) -> dict[str, Any]:
    head = {"format": FORMAT, "version": VERSIONS[-1]}
    if verdict.raised:
        known = record(
            verdict, ("n", "verdict", "code", "argument", "arguments", "reason", "raised")
        )
        return head | known | dict.fromkeys(("rho", "rank", "engine", "witness"))
    keys = [key for key in _KEYS if not key.startswith("argument") or getattr(verdict, key)]
    return head | record(verdict, keys) | {"class": verdict.n_class}


def parse_row(data: Any) -> Verdict:
    if not isinstance(data, dict):
        raise InputError("a result must be a JSON object")
    require_version(data, FORMAT, *VERSIONS)
    try:
        if data.get("raised"):
            point = _arguments(data) or whole_number("argument", data["argument"], 1, MAX_NODES)
            return no_code(str(data["code"]), point, str(data["reason"]))
        return _row(data)
    except KeyError as error:
        raise InputError(f"a result needs the key {error}") from None
    except TypeError:
        raise InputError("a witness, an orbit or a group has the wrong shape") from None


def _arguments(data: dict[str, Any]) -> Arguments | None:
    return None if data.get("arguments") is None else parse_arguments(data["arguments"])[0]


def _row(data: dict[str, Any]) -> Verdict:
    def optional(key: str, low: int, high: int | None = None) -> int | None:
        return None if data.get(key) is None else whole_number(key, data[key], low, high)

    n = whole_number("n", data["n"], 1, MAX_NODES)
    one_of("verdict", data["verdict"], ("proved", "refuted", "unknown"))
    field = finite_field(data.get("q", 2), data.get("modulus"))
    name, rho = data.get("graph", "undirected"), whole_number("rho", data["rho"], 0, n)
    graph = None if name == "listed" else topology_of(str(name), n)
    graph = Placed(data["place"]) if data.get("place") else graph
    edges = graph.num_edges if graph else whole_number("edges", data["edges"], 1)
    groups = tuple(checked_nodes("groups", g, edges, "column") for g in data.get("groups") or ())
    sizes = tuple(whole_number("local_checks", d, 1) for d in data.get("local_checks") or ())
    fingerprint = str(data.get("fingerprint", ""))
    if data.get("avoidable") and data.get("version", 1) < 4:  # which a search must not resume from
        fingerprint += ", without the smaller failures"
    is_any_nodes = not (data.get("failed") or data.get("plus") or data.get("avoidable"))
    found, orbits, named = data["witness"], data.get("failing_orbits"), data.get("failed")
    if named == []:
        raise InputError("failed names no set")
    if (found is None) == (data["verdict"] == "refuted"):
        raise InputError("a result has a witness exactly if it is refuted")
    if orbits is not None:
        orbits = tuple(
            FailingOrbit(
                checked_nodes("cover", orbit["cover"], n),
                whole_number("size", orbit["size"], 1),
                whole_number("dimension", orbit["dimension"], 1),
            )
            for orbit in orbits
        )
    return Verdict(
        code=str(data["code"]),
        fingerprint=fingerprint,
        n=n,
        rho=rho,
        verdict=data["verdict"],
        engine=str(data["engine"]),
        rank=None if data["rank"] is None else optional("rank", 0, MAX_CHECKS),
        distance=optional("distance", 1, n),
        witness=None if found is None else _witness(found, n, graph, field.q),
        failing_orbits=orbits,
        reason=None if data.get("reason") is None else str(data["reason"]),
        graph=graph.name if graph else "listed",
        _graph=graph,
        q=field.q,
        modulus=field.modulus,
        edges=edges,
        place=graph.places if graph else None,
        bound=graph.singleton_bound(rho) if graph and is_any_nodes else optional("bound", 0),
        argument=optional("argument", 1, MAX_NODES),
        arguments=_arguments(data),
        failed=None if named is None else tuple(checked_nodes("failed", s, n) for s in named),
        plus=optional("plus", 0) or 0,
        avoidable=bool(data.get("avoidable")),
        groups=groups or None,
        maximal=bool(data.get("maximal")),
        local_checks=sizes or None,
        h=optional("h", 1),
        sets=optional("sets", 1),
        unavoidable=optional("unavoidable", 0),
        failing=optional("failing", 0),
    )


def _witness(data: Any, n: int, graph: Topology | None, q: int) -> Witness:
    cover = checked_nodes("cover", data["cover"], n)
    edges = tuple(checked_pair(pair, n) for pair in data["edges"])
    last = graph.num_edges - 1 if graph else None
    model = graph and graph.kind, q
    extra = tuple(whole_number("a further edge", e, 0, last) for e in data.get("extra", ()))
    if model == ("undirected", 2):
        return Witness(n, cover, tuple((max(pair), min(pair)) for pair in edges), extra=extra)
    columns = tuple(whole_number("a column", column, 0, last) for column in data["columns"])
    labels = tuple(whole_number("a label", label, 1, q - 1) for label in data["labels"])
    if not len(edges) == len(columns) == len(labels):
        raise InputError("a witness has one column and one label for each of its edges")
    return Witness(n, cover, edges, columns, labels, model == ("simple", 2), extra=extra)


def latest(rows: Iterable[Verdict]) -> dict[Key, Verdict]:
    """The last row for each task, except that `unknown` never replaces a verdict."""
    best: dict[Key, Verdict] = {}
    for row in (row for row in rows if not row.raised):
        if row.verdict != "unknown" or best.get(row.key, row).verdict == "unknown":
            best.pop(row.key, None)  # so that the order is that of the lines that count
            best[row.key] = row
    return best


def outdated(rows: Iterable[Verdict]) -> set[Key]:
    """The rows after which the same name was searched at the same n, but with other checks."""
    model = attrgetter("code", "_point", "q", "modulus", "place")
    old: set[Key] = set()
    last_loaded: dict[Any, str] = {}
    last_written: dict[Any, str] = {}
    for row in reversed(list(rows)):
        subject, loaded = (model(row), _graph_asked(row)), row.fingerprint.partition(",")[0]
        goes_by_zeros = row.avoidable and not row.groups  # so how the checks are written counts
        if last_loaded.setdefault(subject, loaded) != loaded:
            old.add(row.key)
            continue
        if last_written.setdefault((subject, goes_by_zeros), row.fingerprint) != row.fingerprint:
            old.add(row.key)
    return old


def _graph_asked(row: Verdict) -> str:
    """Where a function chooses the size, another size means that it was edited."""
    return row.graph.partition(":")[0] if row.argument or row.arguments else row.graph


def still_raised(rows: Iterable[Verdict]) -> list[Verdict]:
    """The exceptions after which no line gives a result at that argument."""
    last = {(row.code, row._point): row for row in rows}
    return [row for row in last.values() if row.raised]


def read_results(path: PathLike) -> tuple[list[Verdict], set[Key], list[Verdict]]:
    """The rows that count, which of them are `outdated`, and where a function raised."""
    lines = read_records(path, parse_row)[0]
    rows = latest(lines).values()
    ordered = sorted(rows, key=lambda row: (row.code, in_order(row._point), row.rho))
    gaps = {(row.code, row._point) for row in still_raised(lines) if row.arguments}
    old = outdated(rows) | {row.key for row in rows if (row.code, row._point) in gaps}
    return ordered, old, still_raised(lines)
