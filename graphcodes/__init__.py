"""Prove or refute that a code over graphs survives the failure of any rho nodes.

>>> import graphcodes
>>> result = graphcodes.verify("c3", 13)
>>> result.verdict, result.rank
('proved', 37)

The names in `__all__` and the command line are public. Everything else may change.
"""

import lazy_loader

__version__ = "0.2.0"

# The public names are those in __init__.pyi. Each is imported on first use, so that a command
# loads only what it needs.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
