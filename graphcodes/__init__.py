"""Prove or refute that a code over graphs survives the failure of any rho nodes.

>>> import graphcodes
>>> result = graphcodes.verify("c3", 13)
>>> result.ok, result.verdict, result.rank
(True, 'proved', 37)

Most users need only these ten. `help(graphcodes.verify)` has the details of one.

    verify        prove or refute that a code corrects some failures
    search        do that at each n of a range
    check         confirm a certificate or a proof, without any engine
    regress       compute the claims of a manifest again, as in CI
    distance      find the minimum distance
    load_code     a code from a built-in name, a file or a function of n
    from_matrix   a code from a parity-check or generator matrix
    from_checks   a code from lists of edges
    from_encoder  the code that a storage library's encoder implements
    InputError    what bad input raises

Print a result to read it. Its `ok` says whether the command would exit with status 0.

The names in `__all__` and the command line are public. Everything else may change.
"""

import re
from importlib import import_module
from pkgutil import get_data

__version__ = "0.3.0"

# The public names are those in __init__.pyi. lazy-loader reads such a stub too, but not in a zip.
_STUB = get_data(__name__, "__init__.pyi").decode()
_HOMES = {name: module for module, name in re.findall(r"^from (\S+) import (\w+)", _STUB, re.M)}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    """A name is imported on first use, so that a command loads only what it needs."""
    if name not in _HOMES:
        raise AttributeError(f"module 'graphcodes' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
