"""The errors that every layer shares, and the sizes past which input is refused at once."""

import operator
import reprlib
import sys
import warnings

MAX_NODES = 20_000
MAX_CHECKS = 65_535  # check numbers, and one more for "no check", fit 16 bits
MAX_ORDER = 65_536  # of a field
MAX_SLOPES = 30
MAX_FIELD_RHO = 256
MAX_LISTED_NODES = 4096  # a listed code keeps one offset per edge
MAX_LISTED_EDGES = 1 << 24
MAX_LISTED_ENTRIES = 50_000_000
MAX_TABLE_ENTRIES = 1 << 28  # erased edges times the most checks that hold one edge
MAX_ERASED_EDGES = 100_000
MAX_TEXT_BYTES = 128 << 20
MAX_ARRAY_BYTES = 2 << 30
MAX_AUDIT_NODES = 200
MAX_WITNESS_NODES = 2000  # in a picture


class GraphCodesError(Exception):
    """Base of every error that graphcodes raises on purpose."""


class InputError(GraphCodesError, ValueError):
    """An argument or a file breaks a rule or passes a limit. The message names the cause."""


class NoCode(InputError):
    """A family has no code at this n. A search goes on with the others."""


class FunctionRaised(InputError):
    """A user's function raised an exception at this n. A file of results keeps that."""


class FunctionRefused(FunctionRaised, NoCode):
    """The exception is of a kind that says that there is no code."""


class InternalError(GraphCodesError):
    """Two independent computations disagree. No verdict from this run can be trusted."""


class UnsafeCode(GraphCodesError):
    """Data was to be protected by a code that does not correct the failures."""


class Undecided(GraphCodesError):
    """The work stopped before it had an answer: a time limit, a dead worker, a solver's unknown."""


class GraphCodesWarning(UserWarning):
    """Something worth knowing, beside a result that stands."""


def warn(message: str) -> None:
    """At the line of the user's program that led to it."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("graphcodes."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, GraphCodesWarning, stacklevel=level)


def brief(value: object) -> str:
    """A user's value, short and on one line, for an error message."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    return reprlib.repr(value)


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    """Return `value` as an int if it is an integer from `low` to `high`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be an integer, not {brief(value)}")
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be an integer, not {brief(value)}") from None
    if number < low or (high is not None and number > high):
        rule = f"at least {low}" if high is None else f"from {low} to {high}"
        raise InputError(f"{name} must be {rule}, not {brief(number)}")
    return number


def one_of(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {brief(value)}")


def reason_for(error: Undecided | MemoryError) -> str:
    """Why the answer is unknown."""
    return "out of memory" if isinstance(error, MemoryError) else str(error)


def require_erasable(edges: int) -> None:
    whole_number("the number of erased edges", edges, 0, MAX_ERASED_EDGES)


def require_entries(count: int) -> None:
    whole_number("the number of ones in a parity-check matrix", count, 0, MAX_LISTED_ENTRIES)
