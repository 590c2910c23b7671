"""What the public functions share: their common keywords, and the setting of one call."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import fields
from functools import wraps
from inspect import cleandoc
from typing import Any, ParamSpec, TypeVar, get_args, is_typeddict

from graphcodes.codes.base import options
from graphcodes.codes.base.arguments import with_arguments
from graphcodes.codes.base.clock import reporting
from graphcodes.codes.base.files import one_command

Parameters = ParamSpec("Parameters")
Value = TypeVar("Value")
_HINTS = {"parity_check": "; write generator=False", "no_loops": "; write loops=False"}


def command(function: Callable[Parameters, Value]) -> Callable[Parameters, Value]:
    """For a function with `**options`, whose annotation says which of those it takes."""
    [shared] = get_args(function.__annotations__["options"])
    known = {*function.__annotations__, *shared.__annotations__} - {"options", "return"}

    @wraps(function)
    def call(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Value:
        given = with_arguments(arguments[0] if arguments else keywords.get("code"), keywords, known)
        for name in given.keys() - known:
            raise TypeError(f"got an unexpected keyword argument {name!r}{_HINTS.get(name, '')}")
        progress: Any = keywords.get("progress")
        with one_command(), reporting(progress) if progress else nullcontext():
            return function(*arguments, **given)

    call.__doc__ = "\n\n".join(map(cleandoc, [function.__doc__ or "", *_docstrings(shared)]))
    return call


def _docstrings(shared: type) -> list[str]:
    """Those of all groups of options that are part of this one."""
    groups = (each for each in vars(options).values() if is_typeddict(each) and each.__doc__)
    return [g.__doc__ for g in groups if g.__annotations__.keys() <= shared.__annotations__.keys()]


def take(kind: type[Value], given: Mapping[str, Any], **more: Any) -> Value:
    """The dataclass, from those of the options given that are its fields."""
    names = {field.name for field in fields(kind)}  # type: ignore[arg-type]
    return kind(**{name: value for name, value in given.items() if name in names} | more)
