"""How a piece of work came out: the exit statuses, and the `ok` that stands for them in Python."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import printable

OK, REFUTED, BAD_INPUT, UNKNOWN, FAULT = range(5)
VERDICT_STATUS = {"proved": OK, "refuted": REFUTED, "unknown": UNKNOWN}

_REPR_WIDTH = 160  # two lines of a terminal


def worst(statuses: Iterable[int]) -> int:
    return max(statuses, key=(OK, UNKNOWN, REFUTED, BAD_INPUT, FAULT).index, default=OK)


class Outcome(ABC):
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
