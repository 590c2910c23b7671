"""Prove or refute that a code over graphs survives the failure of any rho nodes.

>>> import graphcodes
>>> result = graphcodes.verify("c3", 13)
>>> result.verdict, result.rank
('proved', 37)

The names in `__all__` and the command line are public. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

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
    "Shards",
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
    "from_base_code",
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
    "graphcodes._commands.audit": ("audit",),
    "graphcodes._results.audit": ("AuditResult",),
    "graphcodes._commands.check": ("check", "check_model"),
    "graphcodes._results.check": ("CheckResult",),
    "graphcodes._commands.coding": ("decode", "encode"),
    "graphcodes._results.coding": ("Codeword",),
    "graphcodes._commands.crosscheck": ("crosscheck",),
    "graphcodes._results.crosscheck": ("CrosscheckResult",),
    "graphcodes._commands.discover": ("discover",),
    "graphcodes._results.discover": ("DiscoverResult",),
    "graphcodes._commands.distance": ("distance",),
    "graphcodes._results.distance": ("DistanceResult",),
    "graphcodes._commands.export": ("export", "prove"),
    "graphcodes._results.export": ("ExportResult",),
    "graphcodes._commands.rank": ("rank",),
    "graphcodes._results.rank": ("RankResult",),
    "graphcodes._commands.regress": ("regress",),
    "graphcodes._results.regress": ("RegressResult",),
    "graphcodes._commands.report": ("report",),
    "graphcodes._results.report": ("Report",),
    "graphcodes._commands.search": ("search",),
    "graphcodes._results.search": ("SearchResult",),
    "graphcodes._commands.show": ("show",),
    "graphcodes._results.show": ("Picture",),
    "graphcodes._commands.verify": ("verify",),
    "graphcodes._results.verify": ("VerifyResult",),
    "graphcodes._commands.protect": ("Protected", "protect", "recover"),
    "graphcodes.codes.constructions.equations": ("from_equations",),
    "graphcodes._commands.theorems": ("theorems",),
    "graphcodes._results.theorems": ("TheoremsResult",),
    "graphcodes._commands.synthesize": ("synthesize",),
    "graphcodes._results.synthesize": ("SynthesisResult",),
    "graphcodes._commands.table": ("table",),
    "graphcodes._results.table": ("TableResult",),
    "graphcodes.codes.constructions.user_base": ("from_base_code",),
    "graphcodes._results.shards": ("Shards",),
    "graphcodes.proofs.best_known": ("TableRow",),
}

if TYPE_CHECKING:
    from graphcodes._commands.audit import audit
    from graphcodes._commands.check import check, check_model
    from graphcodes._commands.coding import decode, encode
    from graphcodes._commands.crosscheck import crosscheck
    from graphcodes._commands.discover import discover
    from graphcodes._commands.distance import distance
    from graphcodes._commands.export import export, prove
    from graphcodes._commands.protect import Protected, protect, recover
    from graphcodes._commands.rank import rank
    from graphcodes._commands.regress import regress
    from graphcodes._commands.report import report
    from graphcodes._commands.search import search
    from graphcodes._commands.show import show
    from graphcodes._commands.synthesize import synthesize
    from graphcodes._commands.table import table
    from graphcodes._commands.theorems import theorems
    from graphcodes._commands.verify import verify
    from graphcodes._results.audit import AuditResult
    from graphcodes._results.check import CheckResult
    from graphcodes._results.coding import Codeword
    from graphcodes._results.crosscheck import CrosscheckResult
    from graphcodes._results.discover import DiscoverResult
    from graphcodes._results.distance import DistanceResult
    from graphcodes._results.export import ExportResult
    from graphcodes._results.rank import RankResult
    from graphcodes._results.regress import RegressResult
    from graphcodes._results.report import Report
    from graphcodes._results.search import SearchResult
    from graphcodes._results.shards import Shards
    from graphcodes._results.show import Picture
    from graphcodes._results.synthesize import SynthesisResult
    from graphcodes._results.table import TableResult
    from graphcodes._results.theorems import TheoremsResult
    from graphcodes._results.verify import VerifyResult
    from graphcodes.checkers.searches.search_rows import SearchRow
    from graphcodes.checkers.witness import Witness
    from graphcodes.codes.code import Code
    from graphcodes.codes.coding.decoder import Decoder
    from graphcodes.codes.coding.encoder import Encoder
    from graphcodes.codes.coding.erasure import AmbiguousErasure, DecodeError, InconsistentWord
    from graphcodes.codes.constructions.equations import from_equations
    from graphcodes.codes.constructions.listed import from_checks
    from graphcodes.codes.constructions.user_base import from_base_code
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
