"""What `table` returns."""

from dataclasses import dataclass, field
from html import escape

from graphcodes._results.result import Result, count
from graphcodes.proofs.best_known import TableRow


@dataclass(frozen=True)
class TableResult(Result):
    """A row for each n. `text` is the table in its `format`; it was also written to any `path`.

    With a `reason`, a limit ended the work. Later rows are missing, and no file is written.
    """

    rows: tuple[TableRow, ...]
    format: str
    path: str | None
    text: str = field(repr=False)
    reason: str | None = None

    def _headline(self) -> str:
        if self.reason:
            return f"the table is incomplete: {self.reason} after {count(len(self.rows), 'row')}"
        return f"wrote {count(len(self.rows), 'row')} as {self.format} to {self.path}"

    def __str__(self) -> str:
        if self.reason:
            return self.text + self._text()
        return self._text() if self.path else self.text.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"
