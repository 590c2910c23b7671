"""This installation of graphcodes: what its source is, and how to start it in another process."""

import hashlib
import sys
from functools import cache
from importlib import import_module
from pathlib import Path

from graphcodes.codes.base.errors import InputError

_PACKAGE = Path(str(sys.modules["graphcodes"].__file__)).absolute().parent
_START = "import sys; sys.path[:] = sys.argv[1:]; "


def python_command(statement: str) -> list[str]:
    """A fresh interpreter that finds the modules that this one does, and runs the statement.

    It never imports the caller's main module, so scripts need no `__main__` guard.
    """
    return [sys.executable, "-P", "-c", _START + statement, *sys.path, str(_PACKAGE.parent)]


@cache
def source_digest() -> str:
    """Equal for two installations exactly if their Python source is, line ends aside."""
    files = {path.name: path for path in _PACKAGE.glob("*.py")}
    for name in ("_commands", "_results", "codes", "checkers", "proofs"):
        folder = Path(import_module(f"graphcodes.{name}").__path__[0])
        files |= {f"{name}/{p.relative_to(folder).as_posix()}": p for p in folder.rglob("*.py")}
    digest = hashlib.sha256()
    for name, path in sorted(files.items()):
        digest.update(f"{name}\0".encode() + path.read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()[:16]


def missing_extra(purpose: str, requirement: str) -> InputError:
    """The advice names the package, so that it holds with or without a checkout."""
    return InputError(
        f'{purpose}; install it with: {sys.executable} -m pip install "{requirement}"'
    )
