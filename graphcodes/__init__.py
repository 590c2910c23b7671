"""Prove or refute that a code over graphs survives the failure of any rho nodes.

>>> import graphcodes
>>> result = graphcodes.verify("c3", 13)
>>> result.verdict, result.rank
('proved', 37)

The names in `__all__` and the command line are public. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

__all__ = [
    "AmbiguousErasure",
    "AuditResult",
    "CheckResult",
    "Code",
    "Codeword",
    "CrosscheckResult",
    "DecodeError",
    "Decoder",
    "DiscoverResult",
    "DistanceResult",
    "Encoder",
    "ExportResult",
    "Graph",
    "GraphCodesError",
    "GraphCodesWarning",
    "InconsistentWord",
    "InputError",
    "InternalError",
    "Picture",
    "Protected",
    "RankResult",
    "RegressResult",
    "Report",
    "SearchResult",
    "SearchRow",
    "SynthesisResult",
    "TableResult",
    "TableRow",
    "TheoremsResult",
    "Undecided",
    "VerifyResult",
    "Witness",
    "audit",
    "check",
    "check_model",
    "crosscheck",
    "decode",
    "discover",
    "distance",
    "encode",
    "export",
    "from_checks",
    "from_equations",
    "from_matrix",
    "load_code",
    "protect",
    "prove",
    "rank",
    "recover",
    "regress",
    "report",
    "search",
    "show",
    "synthesize",
    "table",
    "theorems",
    "verify",
]

_HOMES = {
    "graphcodes.checkers.searches.search_rows": ("SearchRow",),
    "graphcodes.checkers.witness": ("Witness",),
    "graphcodes.codes.code": ("Code",),
    "graphcodes.codes.coding.decoder": ("Decoder",),
    "graphcodes.codes.coding.encoder": ("Encoder",),
    "graphcodes.codes.coding.erasure": ("AmbiguousErasure", "DecodeError", "InconsistentWord"),
    "graphcodes.codes.errors": (
        "GraphCodesError",
        "GraphCodesWarning",
        "InputError",
        "InternalError",
        "Undecided",
    ),
    "graphcodes.codes.formats.load": ("load_code",),
    "graphcodes.codes.formats.matrix": ("from_matrix",),
    "graphcodes.codes.graphs.graph": ("Graph",),
    "graphcodes.codes.constructions.listed": ("from_checks",),
    "graphcodes._audit": ("AuditResult", "audit"),
    "graphcodes._check": ("CheckResult", "check", "check_model"),
    "graphcodes._coding": ("Codeword", "decode", "encode"),
    "graphcodes._crosscheck": ("CrosscheckResult", "crosscheck"),
    "graphcodes._discover": ("DiscoverResult", "discover"),
    "graphcodes._distance": ("DistanceResult", "distance"),
    "graphcodes._export": ("ExportResult", "export", "prove"),
    "graphcodes._rank": ("RankResult", "rank"),
    "graphcodes._regress": ("RegressResult", "regress"),
    "graphcodes._report": ("Report", "report"),
    "graphcodes._search": ("SearchResult", "search"),
    "graphcodes._show": ("Picture", "show"),
    "graphcodes._verify": ("VerifyResult", "verify"),
    "graphcodes._protect": ("Protected", "protect", "recover"),
    "graphcodes.codes.constructions.equations": ("from_equations",),
    "graphcodes._theorems": ("TheoremsResult", "theorems"),
    "graphcodes._synthesize": ("SynthesisResult", "synthesize"),
    "graphcodes._table": ("TableResult", "table"),
    "graphcodes.proofs.best_known": ("TableRow",),
}

if TYPE_CHECKING:
    from graphcodes._audit import AuditResult, audit
    from graphcodes._check import CheckResult, check, check_model
    from graphcodes._coding import Codeword, decode, encode
    from graphcodes._crosscheck import CrosscheckResult, crosscheck
    from graphcodes._discover import DiscoverResult, discover
    from graphcodes._distance import DistanceResult, distance
    from graphcodes._export import ExportResult, export, prove
    from graphcodes._protect import Protected, protect, recover
    from graphcodes._rank import RankResult, rank
    from graphcodes._regress import RegressResult, regress
    from graphcodes._report import Report, report
    from graphcodes._search import SearchResult, search
    from graphcodes._show import Picture, show
    from graphcodes._synthesize import SynthesisResult, synthesize
    from graphcodes._table import TableResult, table
    from graphcodes._theorems import TheoremsResult, theorems
    from graphcodes._verify import VerifyResult, verify
    from graphcodes.checkers.searches.search_rows import SearchRow
    from graphcodes.checkers.witness import Witness
    from graphcodes.codes.code import Code
    from graphcodes.codes.coding.decoder import Decoder
    from graphcodes.codes.coding.encoder import Encoder
    from graphcodes.codes.coding.erasure import AmbiguousErasure, DecodeError, InconsistentWord
    from graphcodes.codes.constructions.equations import from_equations
    from graphcodes.codes.constructions.listed import from_checks
    from graphcodes.codes.errors import (
        GraphCodesError,
        GraphCodesWarning,
        InputError,
        InternalError,
        Undecided,
    )
    from graphcodes.codes.formats.load import load_code
    from graphcodes.codes.formats.matrix import from_matrix
    from graphcodes.codes.graphs.graph import Graph
    from graphcodes.proofs.best_known import TableRow
else:

    def __getattr__(name):
        # Imported on first use, so that a command loads only what it needs.
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'graphcodes' has no attribute {name!r}")

    def __dir__():
        return __all__
