"""What `report` returns, and its wording."""

from dataclasses import dataclass, field
from html import escape

from graphcodes._results.result import Result, count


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
