"""A command's parameters, read from the annotations of its function."""

import inspect
from collections.abc import Callable, Iterator
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

import click


class Argument:
    """A `help` that is slow to make may be a function."""

    def __init__(self, *, metavar: str, help: str | Callable[[], str]) -> None:
        self.metavar, self._help = metavar, help

    @property
    def help(self) -> str:
        return self._help() if callable(self._help) else self._help


class Option:
    """Without names, the flag is the parameter's own name. A `listed` one adds up if repeated."""

    def __init__(
        self,
        *names: str,
        help: str,
        metavar: str | None = None,
        callback: Callable[[Any], Any] = lambda value: value,
        listed: bool = False,
    ) -> None:
        self.names, self.help, self.metavar, self.listed = names, help, metavar, listed
        self.callback = _joined if listed else callback


def _joined(parts: Any) -> str | None:
    return ",".join(parts) if parts else None


def declared(function: Callable[..., Any]) -> Iterator[tuple[inspect.Parameter, Any, Any]]:
    """Each parameter, its type without `| None`, and its `Argument` or `Option`."""
    for parameter in inspect.signature(function).parameters.values():
        kind, declaration = get_args(parameter.annotation)
        if get_origin(kind) is UnionType:
            [kind] = (each for each in get_args(kind) if each is not NoneType)
        yield parameter, kind, declaration


def click_parameter(parameter: inspect.Parameter, kind: Any, declaration: Any) -> click.Parameter:
    name, required = parameter.name, parameter.default is parameter.empty
    default = {} if required else {"default": parameter.default}
    many = get_origin(kind) is list
    if isinstance(declaration, Argument):
        metavar = f"{declaration.metavar}..." if many else declaration.metavar
        return click.Argument(
            [name],
            type=str if many else kind,
            nargs=-1 if many else 1,
            required=required,
            metavar=metavar if required else f"[{metavar}]",
        )
    return click.Option(
        [*(declaration.names or ["--" + name.replace("_", "-")]), name],
        **({"is_flag": True} if kind is bool else {"type": str if many else kind}),
        **default,
        required=required,
        multiple=many or declaration.listed,
        metavar=declaration.metavar,
        help=declaration.help,
        show_default=kind is not bool,
        callback=lambda _context, _parameter, value: declaration.callback(value),
    )
