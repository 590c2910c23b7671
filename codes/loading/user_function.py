"""FILE.py:FUNCTION. Only the command line and `run_python` have a user's file run, from here."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cached_property
from itertools import islice
from typing import Any

from graphcodes.codes.base.arguments import Arguments, point_text
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    FunctionRaised,
    FunctionRefused,
    InputError,
    Undecided,
)
from graphcodes.codes.base.files import note_input


def is_function(code: str) -> bool:
    return code.rpartition(":")[0].lower().endswith(".py") and not os.path.exists(code)


def code_named(code: str) -> "str | UserFamily":
    if not is_function(code):
        return code
    path, _, function = code.rpartition(":")
    if not os.path.isfile(path):
        raise InputError(f"cannot read {path}: there is no such file")
    return UserFamily(path, function)


class UserFamily:
    """A function from a user's file. What it prints goes to standard error."""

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

    @cached_property
    def __wrapped__(self) -> Any:
        """The function itself, which has the signature."""
        with self._reported(self.__name__, InputError):
            if not callable(function := self._names.get(self._function)):
                raise InputError(f"the file defines no function {self._function!r}")
        return function

    def __call__(self, /, *n: int, **arguments: int) -> Any:
        from graphcodes.codes.code.code import Code

        function, point = self.__wrapped__, point_text(n[0] if n else Arguments(arguments))
        with self._reported(f"{self.__name__} at {point}", FunctionRefused):
            made = _completed(function(*n, **arguments))
        if isinstance(made, Code) and made.name == "custom":
            return made.replaced(name=self.__name__)
        return made

    @contextmanager
    def _reported(self, subject: str, on_refusal: type[InputError]) -> Iterator[None]:
        """A ValueError is how a function says that it has no code at this n."""
        try:
            with redirect_stdout(sys.stderr):
                yield
        except (Undecided, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            refuses = type(error) in (ValueError, NotImplementedError, AssertionError)
            kind = on_refusal if refuses else FunctionRaised
            raise kind(f"{subject}: {self._explained(error)}") from None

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
