"""FILE.py:FUNCTION. This is the only place that runs a user's file, and only as it was typed."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cached_property
from itertools import islice
from typing import Any

from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    FunctionRaised,
    FunctionRefused,
    InputError,
    Undecided,
)
from graphcodes.codes.base.files import note_input


def code_named(code: str) -> "str | UserFamily":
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
            return made.replaced(name=self.__name__)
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
