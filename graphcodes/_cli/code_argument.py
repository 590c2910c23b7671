"""The argument CODE, with the options that say what it is: its graph, its field, its matrix.

This is the only place that runs a user's file, and only for FILE.py:FUNCTION as it was typed.
"""

import inspect
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cached_property, wraps
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any

from graphcodes._cli import options as o
from graphcodes._cli.parameters import Option
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    FunctionRaised,
    FunctionRefused,
    InputError,
    Undecided,
)
from graphcodes.codes.base.files import note_input

if TYPE_CHECKING:
    from graphcodes.codes.loading.load import CodeLike

Command = Callable[..., int]


def _model_options(graph: o.Graph = None, q: o.Order = None, modulus: o.Modulus = None) -> None:
    """Only the signature is used."""


def _symmetry_options(symmetries: o.Symmetries = None) -> None:
    """Only the signature is used."""


def _matrix_options(
    generator: Annotated[
        bool | None,
        Option(
            "--generator/--parity-check", help="Whether a matrix's rows are codewords or checks."
        ),
    ] = None,
    edge_order: Annotated[
        str | None,
        Option(metavar="NAME", help="Of its columns: lower (0-0 1-0 1-1) or upper (0-0 0-1 0-2)."),
    ] = None,
    no_loops: Annotated[
        bool, Option("--no-loops", help="It has no columns for loops; they are fixed at zero.")
    ] = False,
    transpose: Annotated[bool, Option("--transpose", help="Its rows are the edges.")] = False,
    entries: Annotated[
        str | None,
        Option(metavar="NAME", help="How it writes elements: decimal, hex or powers (of x)."),
    ] = None,
) -> None:
    """Only the signature is used."""


def reads_code(command: Command) -> Command:
    """Give a command those options, and a `code` that the library can load."""
    own, symmetry, model, matrix = (
        inspect.signature(function).parameters
        for function in (command, _symmetry_options, _model_options, _matrix_options)
    )
    uses_orbits = command.__name__ in ("verify", "distance", "search", "prove")

    @wraps(command)
    def wrapped(code: str | None, **options: Any) -> int:
        from graphcodes.codes.loading.load import with_choices, with_model, with_symmetries
        from graphcodes.codes.loading.reading_choices import Reading

        generator, order, no_loops, transpose, entries = (options.pop(name) for name in matrix)
        choices = Reading(generator, order, False if no_loops else None, transpose, entries)
        graph, q, modulus = (options.pop(name) for name in model)
        if code is None:
            if choices != Reading() or (graph, q, modulus) != (None, None, None):
                raise InputError("the options that say what a code is need --code")
            return command(code=None, **options)
        request = with_model(with_choices(_resolved(code), choices), graph, q, modulus)
        if named := options.pop("symmetries", None):
            if options.get("no_symmetry"):
                raise InputError("--symmetry and --no-symmetry contradict each other")
            request = with_symmetries(request, [each for text in named for each in _maps(text)])
        return command(code=request, **options)

    parameters = list(own.values())
    if uses_orbits:
        parameters += symmetry.values()
    parameters += [*model.values(), *matrix.values()]
    wrapped.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return wrapped


def _maps(text: str) -> list[Any]:
    """What one --symmetry names: a permutation, or a file of them."""
    if not re.search("[^][()0-9,\\s]", text):
        return [text]
    from graphcodes.codes.formats.symmetry_file import read_symmetries

    return read_symmetries(text)


def _resolved(code: str) -> "CodeLike":
    path, _, function = code.rpartition(":")
    if not path.lower().endswith(".py") or os.path.exists(code):
        return code
    if not os.path.isfile(path):
        raise InputError(f"cannot read {path}: there is no such file")
    return UserFamily(path, function)


class UserFamily:
    """A function of n from a user's file. What it prints goes to standard error."""

    def __init__(self, path: str, function: str) -> None:
        self.__name__, self.source = f"{path}:{function}", os.path.abspath(path)
        self._function = function

    @cached_property
    def _names(self) -> dict[str, Any]:
        from importlib.machinery import SourceFileLoader
        from types import ModuleType

        note_input(self.source)
        before = set(sys.modules)
        sys.path.append(os.path.dirname(self.source))  # for the modules beside it
        module = sys.modules["graphcodes_user_file"] = ModuleType("graphcodes_user_file")
        module.__file__ = self.source
        loader = SourceFileLoader(module.__name__, self.source)
        exec(loader.source_to_code(loader.get_data(self.source), self.source), vars(module))
        for imported in sys.modules.keys() - before:
            note_input(getattr(sys.modules[imported], "__file__", None) or self.source)
        return vars(module)

    def __call__(self, n: int) -> Any:
        from graphcodes.codes.code.code import Code

        with redirect_stdout(sys.stderr):
            with self._reported(n, InputError):
                if not callable(function := self._names.get(self._function)):
                    raise InputError(f"the file defines no function {self._function!r}")
            with self._reported(n, FunctionRefused):
                made = _completed(function(n))
        if isinstance(made, Code) and made.name == "custom":
            made.name = self.__name__
        return made

    @contextmanager
    def _reported(self, n: int, on_refusal: type[InputError]) -> Iterator[None]:
        """A ValueError is how a function says that it has no code at this n."""
        try:
            yield
        except (Undecided, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            refuses = type(error) in (ValueError, NotImplementedError, AssertionError)
            kind = on_refusal if refuses else FunctionRaised
            raise kind(f"{self.__name__} at n = {n}: {self._explained(error)}") from None

    def _explained(self, error: BaseException) -> str:
        from traceback import extract_tb

        lines = [f.lineno for f in extract_tb(error.__traceback__) if f.filename == self.source]
        what = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return f"line {lines[-1]}: {what}" if lines else what


def _completed(made: Any) -> Any:
    """Run the user's generators now, so that their faults are reported with their line."""
    if not isinstance(made, Iterator | list):
        return made
    checks = islice(made, MAX_CHECKS + 1)
    return [list(check) if isinstance(check, Iterator) else check for check in checks]
