"""What the results about a code share: the lines on the code, and on a witness."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from graphcodes._results.result import Details, Result
from graphcodes.checkers.subject import Subject
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.json_data import public_fields, record
from graphcodes.codes.base.wording import count, edge_text, some
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.topology import Topology, nouns_of

_LAST_KEYS = "reading", "unused", "argument", "arguments", "graph", "q", "modulus"


@dataclass(frozen=True, kw_only=True, repr=False)
class CodeResult(Result, Subject):
    _rank: int | None = field(default=None, compare=False)  # tells data disks from parity disks
    _keys: ClassVar[tuple[str, ...]] = ()  # of its JSON, if those are not just its own fields

    def to_json(self) -> dict[str, Any]:
        own = [key for key in public_fields(self) if key not in Subject.__dataclass_fields__]
        return record(self, [*(self._keys or ("code", "n", *own)), *_LAST_KEYS])

    @property
    def _subject(self) -> str:
        """Such as "c3 at n = 7", or "raid.csv on 4 data and 2 parity disks"."""
        if self._graph is None:
            return self.code
        return (
            f"{self.code} {self._graph.size_text(getattr(self, 'rank', self._rank), self._split)}"
        )

    @property
    def _unused_text(self) -> str:
        return some([repr(text) for text in self.unused], 12)

    def _lines(self) -> Details:
        lines = [("read as", self.reading)] if self.reading else []
        if self.unused:
            lines.append(("not used", self._unused_text))
        return lines + self._model_lines() + self._details()

    def _model_lines(self) -> Details:
        """A reading names the graph and the field, and a usual built-in code needs neither."""
        lines = [("arguments", str(self.arguments))] if self.arguments else []
        if self.argument is not None:
            lines.append(
                ("argument", f"{self.argument}, for which the function gives n = {self.n}")
            )
        if self.place and self._graph:
            lines.append(("placed", self._graph.description))
        is_plain = self._has_default_model and not self._is_own
        if self.reading or is_plain or not (self.code and self._graph):
            return lines
        labels = finite_field(self.q, self.modulus).labels
        labels += f"; {self._remark}" if self._remark else ""
        if self._graph.kind == "disks" or self.place:  # which the first line counts
            return [*lines, ("symbols", labels)]
        return [*lines, ("graph", self._graph.description), ("labels", labels)]

    def _witness_lines(self, witness: Witness | None) -> Details:
        if witness is None:
            return []
        graph, nouns = self._graph, nouns_of(self._graph)
        places = [f"{nouns.at} {nouns.nodes(witness.cover)}"] if witness.cover else []
        further = []
        if witness.extra and graph:
            places.append(f"on {count(len(witness.extra), f'further {nouns.edge}')}")
            further = [("further", graph.edge_text(witness.extra))]
        text = f"a codeword with {count(len(witness.edges), nouns.edge)}, all {' or '.join(places)}"
        word = word_text(witness, graph, self.q)
        return [("witness", f"{text}; checked against the definition"), ("", word), *further]


def word_text(witness: Witness, graph: Topology | None, q: int, most: int = 40) -> str:
    """Such as 3-1, or 3-1=7 with a label of a larger field. A row may lack its listed graph."""
    labels = witness.labels if q > 2 else ()
    if graph is None:
        return edge_text(witness.edges, labels, most)
    return graph.edge_text(witness.columns, labels, most)


def counts_text(sets: int, failing: int | None, unavoidable: int | None) -> str:
    """
    >>> counts_text(1820, 33, 252)
    'of 1,820 sets, 252 are unavoidable and 33 more fail, so it survives 84.34%'
    """
    parts = []
    if unavoidable is not None:
        parts.append(f"{unavoidable:,} {'is' if unavoidable == 1 else 'are'} unavoidable")
    if failing is not None:
        parts.append(failing_text(sets, failing, unavoidable))
    return f"of {count(sets, 'set')}, {' and '.join(parts)}"


def failing_text(sets: int, failing: int, unavoidable: int | None) -> str:
    """The share is rounded down, so that 100% means all."""
    share = 10_000 * (sets - failing - (unavoidable or 0)) // sets
    more = "" if unavoidable is None else "more "
    verb = "fails" if failing == 1 else "fail"
    return f"{failing:,} {more}{verb}, so it survives {share / 100:g}%"


def alternative_details(name: str | None, n: int, rho: int) -> Details:
    if name is None:
        return []
    return [("instead", f"{name} corrects every failure of {count(rho, 'node')} at n = {n}")]


def claim_text(rank: int, verdict: str, rho: int, graph: Topology | None) -> str:
    corrects = "corrects" if verdict == "proved" else "does not correct"
    return f"has rank {rank} and {corrects} {Failures(rho).text(graph)}"
