"""One result of a search, and its line in a results file."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from graphcodes.checkers.engines.run import Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.errors import MAX_CHECKS, MAX_NODES, InputError, one_of, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.json_data import require_version
from graphcodes.codes.base.outcome import VERDICT_STATUS, Outcome
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.fields.primes import classify
from graphcodes.codes.formats.journal import read_records
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.graphs.topology import Cover, Topology, checked_nodes, checked_pair

FORMAT = "graphcodes-search"
VERSIONS = 1, 2, 3

Key = tuple[str, str, int, tuple[Any, ...]]


class FailingOrbit(NamedTuple):
    cover: Cover
    size: int  # failure sets in the orbit
    dimension: int  # of the codewords hidden on each


class Raised(NamedTuple):
    """An argument at which the user's function raised an exception, and so gave no code."""

    code: str
    argument: int
    reason: str

    def to_json(self) -> dict[str, Any]:
        """With the keys that every line has."""
        empty = dict.fromkeys(("rho", "rank", "engine", "witness"))
        known = {"n": self.argument, "verdict": "unknown", **self._asdict(), "raised": True}
        return {"format": FORMAT, "version": VERSIONS[-1], **known, **empty}


@dataclass(frozen=True, repr=False)
class SearchRow(Outcome):
    """The result at one n. `distance` is given where the verdict is `refuted`, or on request.

    `graph` is the name of the graph. `edges` and `bound`, its Singleton bound, follow from that
    unless the graph is listed. `argument` is that of the user's function, where it is not n. The
    fields from `failed` on are those of a `VerifyResult`, and like that it is `ok` if proved.
    """

    code: str
    fingerprint: str
    n: int
    rho: int
    verdict: Verdict
    engine: str
    rank: int | None = None
    distance: int | None = None
    witness: Witness | None = None
    failing_orbits: tuple[FailingOrbit, ...] | None = None
    reason: str | None = None
    graph: str = "undirected"
    q: int = 2
    modulus: int | None = None
    edges: int = 0
    bound: int | None = None
    argument: int | None = None
    failed: tuple[Cover, ...] | None = None
    plus: int = 0
    avoidable: bool = False
    sets: int | None = None
    unavoidable: int | None = None
    failing: int | None = None

    def __post_init__(self) -> None:
        if graph := self.topology:
            object.__setattr__(self, "edges", graph.num_edges)
            bound = graph.singleton_bound(self.rho) if self.failures.is_any_nodes else None
            object.__setattr__(self, "bound", bound)

    @property
    def _status(self) -> int:
        return VERDICT_STATUS[self.verdict]

    def _headline(self) -> str:
        return f"{self.code} at n = {self.n}, rho = {self.rho}: {self.verdict}, rank {self.rank}"

    @property
    def failures(self) -> Failures:
        """Internal."""
        return Failures(self.rho, self.failed, self.plus, self.avoidable)

    @property
    def topology(self) -> Topology | None:
        """Internal. A row does not hold the edges of a listed graph."""
        return None if self.graph == "listed" else topology_of(self.graph, self.n)

    @property
    def has_default_model(self) -> bool:
        """Internal. Whether the labels are bits on the undirected graph."""
        return (self.graph, self.q) == ("undirected", 2)

    @property
    def asked(self) -> int:
        """Internal. The number in the range that was searched."""
        return self.argument or self.n

    @property
    def key(self) -> Key:
        return self.code, self.fingerprint, self.asked, self.failures.key

    @property
    def n_class(self) -> str:
        """`composite`, `primitive` or `non-primitive`."""
        return classify(self.asked)

    def to_json(self) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        data["witness"] = self.witness and self.witness.to_json()
        if self.failing_orbits is not None:
            data["failing_orbits"] = [
                {"cover": list(cover), "size": size, "dimension": dimension}
                for cover, size, dimension in self.failing_orbits
            ]
        if self.argument is None:
            del data["argument"]
        data |= self.failures.to_json()
        return {"format": FORMAT, "version": VERSIONS[-1], **data, "class": self.n_class}


def parse_row(data: Any) -> SearchRow | Raised:
    if not isinstance(data, dict):
        raise InputError("a result must be a JSON object")
    require_version(data, FORMAT, *VERSIONS)
    try:
        if data.get("raised"):
            argument = whole_number("argument", data["argument"], 1, MAX_NODES)
            return Raised(str(data["code"]), argument, str(data["reason"]))
        return _row(data)
    except KeyError as error:
        raise InputError(f"a result needs the key {error}") from None
    except TypeError:
        raise InputError("a witness or an orbit has the wrong shape") from None


def _row(data: dict[str, Any]) -> SearchRow:
    def optional(key: str, low: int, high: int | None = None) -> int | None:
        return None if data.get(key) is None else whole_number(key, data[key], low, high)

    n = whole_number("n", data["n"], 1, MAX_NODES)
    one_of("verdict", data["verdict"], ("proved", "refuted", "unknown"))
    field = finite_field(data.get("q", 2), data.get("modulus"))
    graph = data.get("graph", "undirected")
    graph = graph if graph == "listed" else topology_of(str(graph), n).name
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
    return SearchRow(
        code=str(data["code"]),
        fingerprint=str(data.get("fingerprint", "")),
        n=n,
        rho=whole_number("rho", data["rho"], 0, n),
        verdict=data["verdict"],
        engine=str(data["engine"]),
        rank=None if data["rank"] is None else optional("rank", 0, MAX_CHECKS),
        distance=optional("distance", 1, n),
        witness=None if found is None else _witness(found, n, graph, field.q),
        failing_orbits=orbits,
        reason=None if data.get("reason") is None else str(data["reason"]),
        graph=graph,
        q=field.q,
        modulus=field.modulus,
        edges=whole_number("edges", data["edges"], 1) if graph == "listed" else 0,
        bound=optional("bound", 0),
        argument=optional("argument", 1, MAX_NODES),
        failed=None if named is None else tuple(checked_nodes("failed", s, n) for s in named),
        plus=optional("plus", 0) or 0,
        avoidable=bool(data.get("avoidable")),
        sets=optional("sets", 1),
        unavoidable=optional("unavoidable", 0),
        failing=optional("failing", 0),
    )


def _witness(data: Any, n: int, graph: str, q: int) -> Witness:
    cover = checked_nodes("cover", data["cover"], n)
    edges = tuple(checked_pair(pair, n) for pair in data["edges"])
    last = None if graph == "listed" else topology_of(graph, n).num_edges - 1
    extra = tuple(whole_number("a further edge", e, 0, last) for e in data.get("extra", ()))
    if (graph, q) == ("undirected", 2):
        return Witness(n, cover, tuple((max(pair), min(pair)) for pair in edges), extra=extra)
    columns = tuple(whole_number("a column", column, 0, last) for column in data["columns"])
    labels = tuple(whole_number("a label", label, 1, q - 1) for label in data["labels"])
    if not len(edges) == len(columns) == len(labels):
        raise InputError("a witness has one column and one label for each of its edges")
    return Witness(n, cover, edges, columns, labels, (graph, q) == ("simple", 2), extra=extra)


def latest(rows: Iterable[SearchRow | Raised]) -> dict[Key, SearchRow]:
    """The last row for each question, except that `unknown` never replaces a verdict."""
    best: dict[Key, SearchRow] = {}
    for row in rows:
        if isinstance(row, Raised):
            continue
        if row.verdict != "unknown" or best.get(row.key, row).verdict == "unknown":
            best.pop(row.key, None)  # so that the order is that of the lines that count
            best[row.key] = row
    return best


def outdated(rows: Iterable[SearchRow]) -> set[Key]:
    """The rows after which the same name was searched at the same n, but with other checks."""
    # For avoidable failures, the checks of a generator are written in another way.
    subjects = {r.key: (r.code, r.asked, r.graph, r.q, r.modulus, r.avoidable) for r in rows}
    last = {subject: fingerprint for (_, fingerprint, _, _), subject in subjects.items()}
    return {key for key, subject in subjects.items() if key[1] != last[subject]}


def still_raised(lines: Iterable[SearchRow | Raised]) -> list[Raised]:
    """The exceptions after which no line gives a result at that argument."""
    last: dict[tuple[str, int], SearchRow | Raised] = {}
    for line in lines:
        last[line.code, line.argument if isinstance(line, Raised) else line.asked] = line
    return [line for line in last.values() if isinstance(line, Raised)]


def read_results(path: PathLike) -> tuple[list[SearchRow], set[Key], list[Raised]]:
    """The rows that count, which of them are `outdated`, and where a function raised."""
    lines = read_records(path, parse_row)[0]
    rows = latest(lines).values()
    ordered = sorted(rows, key=lambda row: (row.code, row.asked, row.rho))
    return ordered, outdated(rows), still_raised(lines)
