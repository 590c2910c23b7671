"""What `crosscheck` returns, and its wording."""

from dataclasses import dataclass

from graphcodes._results.result import CodeResult, Details, count, node_set, some
from graphcodes.codes.graphs.edges import Cover


@dataclass(frozen=True)
class CrosscheckResult(CodeResult):
    """`sets` of the `total_sets` sets of at most rho nodes were tried against the solvers.

    `basis` is the number of basis words that met every set, in the exhaustive form, and
    `located` that of the corrupted words that were examined. If a limit ended the work early,
    `reason` names it and `agree` is false.
    """

    code: str
    n: int | None
    rho: int | None
    seed: int
    agree: bool
    decoders: tuple[str, ...]
    words: int
    sets: int
    total_sets: int
    basis: int | None
    ambiguous: tuple[Cover, ...]
    mismatches: tuple[str, ...]
    reason: str | None
    located: int | None = None

    def _headline(self) -> str:
        outcome = "AGREE" if self.agree else "DISAGREE" if self.mismatches else "UNKNOWN"
        where = "" if self.n is None else f" at n = {self.n}"
        return f"{outcome}: decoders and solvers on {self.code}{where}" + (
            f": {self.reason}" if self.reason else ""
        )

    def _details(self) -> Details:
        if self.rho is None or not self.decoders:
            return []
        tried = (
            "all" if self.sets == self.total_sets else f"a random sample of {self.sets:,} of the"
        )
        details = [
            ("decoders", ", ".join(self.decoders)),
            ("codewords", f"{self.words} different ones from SAT and SMT, seed {self.seed}"),
            ("failures", f"{tried} {self.total_sets:,} sets of at most {count(self.rho, 'node')}"),
            ("ambiguous", some([node_set(cover) for cover in self.ambiguous], 12) or "none"),
        ]
        if self.basis is not None:
            details.append(("exhaustive", f"a basis of {count(self.basis, 'word')} on every set"))
        if self.located is not None:
            details.append(("located", f"{count(self.located, 'word')} with corrupted nodes"))
        shown = self.mismatches[:10]
        details += [("mismatch", text) for text in shown]
        if len(self.mismatches) > len(shown):
            details.append(("", f"... ({len(self.mismatches):,} in all)"))
        return details
