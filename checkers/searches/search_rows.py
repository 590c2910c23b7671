"""One result of a search, and its line in a results file."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from graphcodes.checkers.engines.run import Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.arithmetic import classify
from graphcodes.codes.errors import InputError, one_of, whole_number
from graphcodes.codes.formats.code_json import require_version
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.journal import read_records
from graphcodes.codes.graphs.edges import Cover, checked_edge, checked_nodes
from graphcodes.codes.limits import MAX_CHECKS, MAX_NODES

FORMAT, VERSION = "graphcodes-search", 1

Key = tuple[str, str, int, int]


class FailingOrbit(NamedTuple):
    cover: Cover
    size: int  # failure sets in the orbit
    dimension: int  # of the codewords hidden on each


@dataclass(frozen=True)
class SearchRow:
    """The result at one n. `distance` is given where the verdict is `refuted`."""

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

    @property
    def key(self) -> Key:
        return self.code, self.fingerprint, self.n, self.rho

    @property
    def n_class(self) -> str:
        """`composite`, `primitive` or `non-primitive`."""
        return classify(self.n)

    def to_json(self) -> dict[str, Any]:
        data = {field.name: getattr(self, field.name) for field in fields(self)}
        data["witness"] = self.witness and self.witness.to_json()
        if self.failing_orbits is not None:
            data["failing_orbits"] = [
                {"cover": list(cover), "size": size, "dimension": dimension}
                for cover, size, dimension in self.failing_orbits
            ]
        return {"format": FORMAT, "version": VERSION, **data, "class": self.n_class}


def parse_row(data: Any) -> SearchRow:
    if not isinstance(data, dict):
        raise InputError("a result must be a JSON object")
    require_version(data, FORMAT, VERSION)
    try:
        n = whole_number("n", data["n"], 1, MAX_NODES)
        one_of("verdict", data["verdict"], ("proved", "refuted", "unknown"))
        found, orbits = data["witness"], data.get("failing_orbits")
        if (found is None) == (data["verdict"] == "refuted"):
            raise InputError("a result has a witness exactly if it is refuted")
        if found is not None:
            edges = tuple(checked_edge(pair, n) for pair in found["edges"])
            found = Witness(n, checked_nodes("cover", found["cover"], n), edges)
        if orbits is not None:
            orbits = tuple(
                FailingOrbit(
                    checked_nodes("cover", orbit["cover"], n),
                    whole_number("size", orbit["size"], 1),
                    whole_number("dimension", orbit["dimension"], 1),
                )
                for orbit in orbits
            )
        rank, distance, reason = data["rank"], data.get("distance"), data.get("reason")
        return SearchRow(
            code=str(data["code"]),
            fingerprint=str(data.get("fingerprint", "")),
            n=n,
            rho=whole_number("rho", data["rho"], 0, n),
            verdict=data["verdict"],
            engine=str(data["engine"]),
            rank=None if rank is None else whole_number("rank", rank, 0, MAX_CHECKS),
            distance=None if distance is None else whole_number("distance", distance, 1, n),
            witness=found,
            failing_orbits=orbits,
            reason=None if reason is None else str(reason),
        )
    except KeyError as error:
        raise InputError(f"a result needs the key {error}") from None
    except TypeError:
        raise InputError("a witness or an orbit has the wrong shape") from None


def latest(rows: Iterable[SearchRow]) -> dict[Key, SearchRow]:
    """The last row for each question, except that `unknown` never replaces a verdict."""
    best: dict[Key, SearchRow] = {}
    for row in rows:
        if row.verdict != "unknown" or best.get(row.key, row).verdict == "unknown":
            best[row.key] = row
    return best


def read_results(path: PathLike) -> list[SearchRow]:
    rows = latest(read_records(path, parse_row)[0])
    return sorted(rows.values(), key=lambda row: (row.code, row.n, row.rho))
