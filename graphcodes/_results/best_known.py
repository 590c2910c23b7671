"""The result of `table`, and its rows in each format of text."""

import json
import re
import textwrap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import zip_longest
from typing import Any

from graphcodes._results.result import OK, UNKNOWN, Result
from graphcodes._results.tables import (
    RHO,
    Cell,
    Cells,
    Math,
    N,
    csv_table,
    latex_table,
    markdown_table,
    text_table,
)
from graphcodes.codes.base.wording import count
from graphcodes.codes.loading.sizes import as_ranges
from graphcodes.proofs.best_known import ARGUMENT, CLAUSAL, COMPUTATION, PARTS, THEOREM, TableRow

Record = dict[str, Any]

_HEADINGS: dict[str, Cell] = {
    "n": N,
    "rho": RHO,
    "q": Math("q", "q"),
    "lower_evidence": "lower bound from",
    "evidence": "why it works",
}
_IN_WORDS = {
    "lower_evidence": {THEOREM: "Singleton bound", CLAUSAL: "checked SAT proof"},
    "evidence": {
        THEOREM: "proved in Coq",
        PARTS: "parts proved in Coq",
        COMPUTATION: "all failures tested",
        ARGUMENT: "proved on paper",
    },
}
_LATEX_CHARACTERS = 42  # for a code's name and its list of n together, on a page of `article`
_DAGGER = [Math("", r"^\dagger\mbox{One above the Singleton bound, by a checked SAT proof}")]


@dataclass(frozen=True, kw_only=True, repr=False)
class TableResult(Result):
    """A row for each n. `text` is the table in its `format`; it was also written to any `path`.

    With a `reason`, a limit ended the work. Later rows are missing, and no file is written.
    """

    rows: tuple[TableRow, ...]
    format: str
    path: str | None
    text: str
    reason: str | None = None

    @property
    def _status(self) -> int:
        return UNKNOWN if self.reason else OK

    def _headline(self) -> str:
        if self.reason:
            return f"the table is incomplete: {self.reason} after {count(len(self.rows), 'row')}"
        table = f"{count(len(self.rows), 'row')} as {self.format}"
        return f"wrote {table} to {self.path}" if self.path else table

    def __str__(self) -> str:
        if self.reason:
            return self.text + self._text()
        return self._text() if self.path else self.text.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def table_as(rows: Sequence[TableRow], kind: str, compact: bool, least_q: bool) -> str:
    """Programs get every key, and the evidence as one fixed word. People get plain words."""
    records = _by_code(rows) if compact else [vars(row) for row in rows]
    if kind == "json":
        return "".join(json.dumps(record) + "\n" for record in records)
    if not records:
        return ""
    if kind == "csv":
        return csv_table(list(records[0]), [list(record.values()) for record in records])
    keys = _keys_for_people(records[0], compact, least_q)
    if kind == "latex":
        return _latex(records, [key for key in keys if key != "lower_evidence"])
    body = [[_in_words(key, record) for key in keys] for record in records]
    return (markdown_table if kind == "markdown" else text_table)(_header(keys), body)


def _keys_for_people(record: Record, compact: bool, least_q: bool) -> list[str]:
    if not least_q:
        return [key for key in record if key not in ("graph", "q")]
    if compact:
        return ["rho", "q", "code", "evidence", "n"]
    return ["n", "rho", "q", "redundancy", "code", "evidence"]


def _by_code(rows: Sequence[TableRow]) -> list[Record]:
    sizes = defaultdict(list)
    for row in rows:
        gap = row.redundancy - row.lower
        kind = row.rho, row.q, gap, row.code, row.lower_evidence, row.evidence, row.graph
        sizes[kind].append(row.n)
    return [
        {"rho": rho, "gap": gap, "code": code, "lower_evidence": lower, "evidence": upper}
        | {"n": as_ranges(ns), "graph": graph, "q": q}
        for (rho, q, gap, code, lower, upper, graph), ns in sorted(sizes.items())
    ]


def _header(keys: list[str]) -> Cells:
    return [_HEADINGS.get(key, key) for key in keys]


def _in_words(key: str, record: Record) -> Cell:
    cell: Cell = _IN_WORDS[key][record[key]] if key in _IN_WORDS else record[key]
    return cell


def _latex(records: list[Record], keys: list[str]) -> str:
    """To fit the page, long names and lists go on in further rows, and a rare bound gets a note."""
    names = [re.split("(?<=/)|(?<=^triangles:)(?=loops)", record["code"]) for record in records]
    room = _LATEX_CHARACTERS - max(len(part) for parts in names for part in parts)
    body: list[Cells] = []
    for record, parts in zip(records, names, strict=True):
        lines: dict[str, Sequence[Cell]] = {key: [_in_words(key, record)] for key in keys}
        lines["code"] = parts
        if isinstance(record["n"], str):
            lines["n"] = textwrap.wrap(record["n"], room)
        if record["lower_evidence"] == CLAUSAL:
            key = "lower" if "lower" in keys else "gap"
            lines[key] = [Math("", rf"{record[key]}\rlap{{$^\dagger$}}")]
        body += zip_longest(*lines.values())
    groups: list[tuple[Cells, Sequence[Cells]]] = [((), body)]
    if any(record["lower_evidence"] == CLAUSAL for record in records):
        groups.append((_DAGGER, []))
    return latex_table(_header(keys), groups)
