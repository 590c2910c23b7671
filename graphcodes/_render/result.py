"""What all results share: JSON for programs, text for people, HTML for notebooks."""

import textwrap
from collections.abc import Sequence
from dataclasses import InitVar, dataclass, field, fields, is_dataclass
from html import escape
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from graphcodes.codes.base.outcome import Outcome
from graphcodes.codes.base.wording import printable, some

if TYPE_CHECKING:
    from graphcodes.codes.code.code import Code
    from graphcodes.codes.fields.finite_field import FiniteField
    from graphcodes.codes.graphs.topology import Topology

Details = list[tuple[str, str]]


class Result(Outcome):
    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return public_fields(self)

    def _details(self) -> Details:
        return []

    def _lines(self) -> Details:
        return self._details()

    def _text(self, width: int | None = None) -> str:
        """With a `width`, long lines are wrapped under their label."""
        details = self._lines()
        indent = 4 + max((len(label) for label, _ in details), default=0)
        lines = _wrap(self._headline(), "", "  ", width)
        for label, text in details:
            lines += _wrap(text, f"  {label}".ljust(indent), " " * indent, width)
        return "\n".join(lines)

    def __str__(self) -> str:
        return self._text()

    def _repr_html_(self) -> str:
        # Monospaced, since some results line up columns with spaces.
        style = "font-family:monospace;white-space:pre-wrap;padding:0 1em 0 0;vertical-align:top"
        left = f'style="text-align:left;{style}"'
        rows = "".join(
            f"<tr><th {left}>{escape(label)}</th><td {left}>{escape(text)}</td></tr>"
            for label, text in self._lines()
        )
        headline = f"<p><b>{escape(self._headline())}</b></p>"
        return f"{headline}<table>{rows}</table>" if rows else headline


@dataclass(frozen=True, eq=False, repr=False)
class CodeResult(Result):
    """A result about a code. If that came from a file, `reading` says how the file was read.

    `graph` is the name of its graph, and its labels lie in GF(`q`) with this `modulus`. Those are
    None if no code was read. `unused` quotes the text of the file that had no part in the reading.
    """

    reading: str | None = field(default=None, kw_only=True)
    _about: InitVar["Facts | None"] = field(default=None, kw_only=True)

    def __post_init__(self, _about: "Facts | None") -> None:
        # No field, so that `dataclasses.asdict` gives plain data.
        object.__setattr__(self, "_about", _about)

    @property
    def _facts(self) -> "Facts | None":
        return cast("Facts | None", vars(self).get("_about"))

    @property
    def _graph(self) -> "Topology | None":
        return self._facts.graph if self._facts else None

    def _subject(self, code: str, n: int | None) -> str:
        """Such as "c3 at n = 7", or "raid.csv on 4 data and 2 parity disks"."""
        return f"{code} {self._facts.size if self._facts and self._facts.size else f'at n = {n}'}"

    @property
    def graph(self) -> Any:
        return self._facts and self._facts.graph.name

    @property
    def q(self) -> int | None:
        return self._facts.field.q if self._facts else None

    @property
    def modulus(self) -> int | None:
        return self._facts.field.modulus if self._facts else None

    @property
    def unused(self) -> tuple[str, ...]:
        return self._facts.unused if self._facts else ()

    @property
    def argument(self) -> int | None:
        """That of the function which gave the code, where it is not the number of nodes."""
        return self._facts.argument if self._facts else None

    def to_json(self) -> dict[str, Any]:
        data = super().to_json()
        data["reading"] = data.pop("reading")  # last, after the answer
        data |= {"unused": list(self.unused), "argument": self.argument}
        graph = self._facts and self._facts.graph.name  # a subclass may have a word as `graph`
        return data | {"graph": graph, "q": self.q, "modulus": self.modulus}

    def _lines(self) -> Details:
        reading = [("read as", self.reading)] if self.reading else []
        if self.unused:
            reading.append(("not used", quoted(self.unused)))
        return reading + (self._facts.lines if self._facts else []) + self._details()


class Facts(NamedTuple):
    """What a result keeps of its code."""

    graph: "Topology"
    field: "FiniteField"
    lines: Details
    unused: tuple[str, ...] = ()
    argument: int | None = None
    size: str = ""


def quoted(texts: Sequence[str]) -> str:
    return some([repr(text) for text in texts], 12)


def about(code: "Code", rank: int | None = None) -> dict[str, Any]:
    """The keywords for a `CodeResult`. With the `rank`, disks are told as data and parity."""
    graph, lines = code.graph, []
    if code.argument is not None:
        lines.append(("argument", f"{code.argument}, for which the function gives n = {code.n}"))
    # A reading names the graph and the field, and a built-in code of the usual kind needs neither.
    if not code.reading and (code.origin == "user" or not code.has_default_model):
        labels = code.field.labels + (f"; {code.remark}" if code.remark else "")
        if graph.kind == "disks":  # which the first line counts
            lines.append(("symbols", labels))
        else:
            lines += [("graph", graph.description), ("labels", labels)]
    size = graph.size_text(rank, code.split)
    facts = Facts(graph, code.field, lines, code.unused, code.argument, size)
    return {"reading": code.reading, "_about": facts}


def _wrap(text: str, first: str, rest: str, width: int | None) -> list[str]:
    text = printable(text)
    if width is None or len(first + text) <= width:
        return [(first + text).rstrip()]
    if len(rest) > width // 2:  # too narrow for two columns
        return [first.rstrip(), *_wrap(text, "    ", "    ", max(width, 20))]
    return textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_on_hyphens=False,
        break_long_words=False,
    )


def public_fields(value: Any) -> dict[str, Any]:
    names = [each.name for each in fields(value) if not each.name.startswith("_")]
    return {name: _plain(getattr(value, name)) for name in names}


def _plain(value: Any) -> Any:
    if hasattr(value, "to_json"):
        return value.to_json()
    if hasattr(value, "tolist"):
        return value.tolist()
    if is_dataclass(value):
        return public_fields(value)
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
