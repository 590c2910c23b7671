"""This installation of graphcodes: where it is, and how to start it in another process."""

import sys
from pathlib import Path

_START = "import sys; sys.path[:] = sys.argv[1:]; "


def python_command(statement: str) -> list[str]:
    """A fresh interpreter that finds the modules that this one does, and runs the statement.

    It never imports the caller's main module, so scripts need no `__main__` guard.
    """
    root = Path(str(sys.modules["graphcodes"].__file__)).absolute().parent.parent
    return [sys.executable, "-P", "-c", _START + statement, *sys.path, str(root)]
