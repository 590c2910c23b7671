"""What all results share: an exit status, and a form in JSON, in text and in HTML."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterable
from html import escape
from typing import Any

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.json_data import record
from graphcodes.codes.base.wording import printable

Details = list[tuple[str, str]]

OK, REFUTED, BAD_INPUT, UNKNOWN, FAULT = range(5)
VERDICT_STATUS = {"proved": OK, "refuted": REFUTED, "unknown": UNKNOWN}

_REPR_WIDTH = 160  # two lines of a terminal


def worst(statuses: Iterable[int]) -> int:
    return max(statuses, key=(OK, UNKNOWN, REFUTED, BAD_INPUT, FAULT).index, default=OK)


class Result(ABC):
    """A subclass that is a dataclass needs `repr=False`, or it prints all its fields."""

    @abstractmethod
    def _headline(self) -> str: ...

    @property
    def _status(self) -> int:
        """That with which the command exits."""
        return OK

    @property
    def ok(self) -> bool:
        """Whether the command would exit with status 0."""
        return self._status == OK

    @property
    def _ask_instead(self) -> str | None:
        """What to test, if `ok` could be mistaken for "the code is safe"."""
        return None

    def __bool__(self) -> bool:
        if self._ask_instead:
            raise InputError(
                f"this {type(self).__name__} has no truth value, since its ok does not say that "
                f"the code is safe. Test {self._ask_instead}"
            )
        return self.ok

    def __repr__(self) -> str:
        text = f"<{type(self).__name__} {printable(self._headline())}"
        return f"{text}>" if len(text) < _REPR_WIDTH else f"{text[: _REPR_WIDTH - 4]}...>"

    def to_json(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        return record(self)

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
