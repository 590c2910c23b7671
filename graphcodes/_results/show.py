"""What `show` returns, and its wording."""

from base64 import b64encode
from dataclasses import dataclass, field
from html import escape
from typing import Any

from graphcodes._render.drawing import rendered
from graphcodes._results.result import CodeResult


@dataclass(frozen=True)
class Picture(CodeResult):
    """A matplotlib `figure`, which was also written to `path` if there is one."""

    code: str
    n: int
    path: str | None
    figure: Any = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        return {"code": self.code, "n": self.n, "path": self.path, "reading": self.reading}

    def _headline(self) -> str:
        picture = f"a picture of {self.code} at n = {self.n}"
        return f"wrote {picture} to {self.path}" if self.path else picture

    def _repr_html_(self) -> str:
        data = b64encode(rendered(self.figure, "png", dpi=90)).decode()
        return f'<img alt="{escape(self._headline())}" src="data:image/png;base64,{data}">'
