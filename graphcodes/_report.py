"""`report`: search results as a page or a table."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from graphcodes._page import html_page
from graphcodes._result import Result, count
from graphcodes._search import SearchResult
from graphcodes._search_tables import as_csv, as_latex, as_markdown
from graphcodes.checkers.searches.search_rows import read_results
from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.formats.files import PathLike, format_of
from graphcodes.codes.formats.output import require_writable, write_text
from graphcodes.codes.formats.streams import is_stream

_RENDERERS = {"html": html_page, "csv": as_csv, "markdown": as_markdown, "latex": as_latex}
_ALIASES = {"htm": "html", "md": "markdown", "tex": "latex"}


@dataclass(frozen=True)
class Report(Result):
    """`text` is the whole report; it was also written to `path`, if there is one."""

    format: str
    rows: int
    path: str | None
    text: str = field(repr=False)

    def _headline(self) -> str:
        return f"wrote {count(self.rows, 'result')} as {self.format} to {self.path}"

    def __str__(self) -> str:
        return self._text() if self.path else self.text

    def _repr_html_(self) -> str:
        if self.format == "html":  # framed, so that its style stays its own
            return f'<iframe srcdoc="{escape(self.text)}" width="100%" height="600"></iframe>'
        return f"<pre>{escape(self.text)}</pre>"


def report(
    results: PathLike | SearchResult | Iterable[SearchResult],
    *,
    output: PathLike | None = None,
    format: str | None = None,
) -> Report:
    """Render what `search` returned, several such results, or its file, as a page or a table.

    The format is html, csv, markdown or latex. It follows from the name of `output`;
    with neither, it is markdown.
    """
    kind = format_of(
        "table.md" if not output or (is_stream(output) and not Path(output).suffix) else output,
        format,
        tuple(_RENDERERS),
        _ALIASES,
    )
    if isinstance(results, str | os.PathLike):
        rows = read_results(results)
        require_writable(output, results)
    else:
        searches = list(results) if isinstance(results, Iterable) else [results]
        if not all(isinstance(search, SearchResult) for search in searches):
            raise InputError(f"results must be a file or come from search, not {brief(results)}")
        rows = [row for search in searches for row in search.rows]
    if not rows:
        raise InputError(f"{results} holds no results")
    text = _RENDERERS[kind](rows)
    if output is not None:
        write_text(output, [text])
    return Report(kind, len(rows), None if output is None else os.fspath(output), text)
