"""`report`: search results as a page or a table."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace

from graphcodes._results.grids import with_grids
from graphcodes._results.page import html_page
from graphcodes._results.search import Report, SearchResult
from graphcodes._results.search_tables import (
    as_csv,
    as_latex,
    as_markdown,
    with_gaps,
    with_shared_distances,
)
from graphcodes.checkers.result_file import read_results
from graphcodes.checkers.task import Verdict
from graphcodes.codes.base.errors import InputError, brief, warn
from graphcodes.codes.base.files import PathLike, one_command
from graphcodes.codes.base.output import format_of, name_with_suffix, require_writable, write_text
from graphcodes.codes.base.wording import count

_RENDERERS = {"html": html_page, "csv": as_csv, "markdown": as_markdown, "latex": as_latex}
_OLD = "(earlier version)"
_ALIASES = {"htm": "html", "md": "markdown", "tex": "latex"}


@one_command()
def report(
    results: PathLike | SearchResult | Iterable[SearchResult],
    *,
    output: PathLike | None = None,
    format: str | None = None,
    name: str | Mapping[str, str] | None = None,
) -> Report:
    """Render what `search` returned, several such results, or its file, as a page or a table.

    The format is html, csv, markdown or latex. It follows from the name of `output`;
    with neither, it is markdown. `name` is what the report calls the code; for several codes, give
    a dict from each CODE to its name. A family with several arguments gets a grid of its verdicts.
    """
    kind = format_of(name_with_suffix(output, "table.md"), format, tuple(_RENDERERS), _ALIASES)
    if isinstance(results, str | os.PathLike):
        rows, old, raised = read_results(results)
        require_writable(output, results)
    else:
        searches = list(results) if isinstance(results, Iterable) else [results]
        if not all(isinstance(search, SearchResult) for search in searches):
            raise InputError(f"results must be a file or come from search, not {brief(results)}")
        rows, old, raised = [row for search in searches for row in search.rows], set(), []
    if not rows:
        raise InputError(f"{results} holds no results")
    titles = _titles(rows, name)
    if old:
        cause = "the code was edited since, or read in another way"
        warn(f"{count(len(old), 'row')} of {results}: {cause}, so marked {_OLD}")
        titles |= {f"{code} {_OLD}": f"{title} {_OLD}" for code, title in titles.items()}
        rows = [replace(row, code=f"{row.code} {_OLD}") if row.key in old else row for row in rows]
    others, grids = with_grids(with_shared_distances(rows), raised)
    text = _RENDERERS[kind](with_gaps(others, raised), grids, titles)
    if output is not None:
        write_text(output, [text])
    path = None if output is None else os.fspath(output)
    return Report(format=kind, rows=len(rows), path=path, text=text)


def _titles(rows: list[Verdict], name: str | Mapping[str, str] | None) -> dict[str, str]:
    titles = {row.code: row.code for row in rows}
    codes = brief(list(titles))
    if isinstance(name, str) and len(titles) > 1:
        raise InputError(f"the results are of the codes {codes}, so name each: --name CODE=NAME")
    given = dict.fromkeys(titles, name) if isinstance(name, str) else name or {}
    if strangers := given.keys() - titles.keys():
        raise InputError(f"the results are of the codes {codes}, not of {brief(min(strangers))}")
    return titles | {code: str(title) for code, title in given.items()}
