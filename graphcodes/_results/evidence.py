"""The results of `check`, `export`, `prove`, `crosscheck` and `show`."""

from base64 import b64encode
from dataclasses import dataclass
from html import escape
from typing import Any

from graphcodes._results.code_result import CodeResult, alternative_details, claim_text
from graphcodes._results.drawing import figure_bytes
from graphcodes._results.result import FAULT, OK, REFUTED, UNKNOWN, Details
from graphcodes.checkers.task import QUESTION_KEYS, Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.wording import count, duration, node_set, some
from graphcodes.codes.graphs.topology import Cover, nouns_of


@dataclass(frozen=True, kw_only=True, repr=False)
class CheckResult(CodeResult, Verdict):
    """If `valid`, the `statement` that was confirmed and its parts; otherwise the `reason`."""

    file: str
    valid: bool = False
    statement: str | None = None
    verdict: Any = None  # that which was confirmed
    expect: str | None = None  # that which was demanded
    _named: str | None = None  # the code that the user named, if the file holds its own

    _keys = (
        *("file", "valid", "statement", "n", "rho", "verdict", "rank", "witness", "reason"),
        *(*QUESTION_KEYS, "expect"),
    )

    @property
    def _ask_instead(self) -> str | None:
        if self.valid and self.verdict == "refuted" and not self.expect:
            return 'result.valid, or say what you expect: expect="proved" or "refuted"'
        return None

    @property
    def _status(self) -> int:
        return OK if self.valid else REFUTED

    def _headline(self) -> str:
        return (
            f"{'VALID' if self.valid else 'INVALID'} {self.file}: {self.statement or self.reason}"
        )

    def _details(self) -> Details:
        named = [("code", f"its checks are those of {self._named}")] if self._named else []
        return named + self._witness_lines(self.witness)


@dataclass(frozen=True, kw_only=True, repr=False)
class ExportResult(CodeResult):
    """`path` is what was written. `reason` says why a proof that was asked for does not exist.

    `options` name the graph and the field, if the format of a matrix has no place for them.
    """

    format: str
    path: str | None = None
    rho: int | None = None
    cover: Cover | None = None
    proof: str | None = None
    proofs: int = 0
    witness: Witness | None = None
    reason: str | None = None
    alternative: str | None = None
    options: str | None = None

    @property
    def _status(self) -> int:
        return REFUTED if self.reason else OK

    @property
    def _ask_instead(self) -> str | None:
        return None if self.proofs or self.reason else "the result of verify, or ask for a proof"

    def _headline(self) -> str:
        subject = self._subject
        if self.path is None:
            return f"REFUTED: {subject} has no proof, as {self.reason}"
        if self.format in ("lrat", "drat"):
            proofs = count(self.proofs, f"{self.format.upper()} proof")
            return f"wrote {proofs} for {subject} to {self.path}"
        return f"wrote {subject} as {self.format} to {self.path}"

    def _details(self) -> Details:
        if self.options:
            return [("to read it", f"give {self.options}, which the file does not say")]
        if self.path and (self.proof or self.reason):
            return [("proof", self.proof or f"none, as {self.reason}")]
        instead = alternative_details(self.alternative, self.n, self.rho or 0)
        return self._witness_lines(self.witness) + instead


@dataclass(frozen=True, kw_only=True, repr=False)
class CoqResult(ExportResult):
    """The folder `path` states this `verdict` and `rank`. Coq needs about `seconds` to check it."""

    verdict: str = "proved"
    rank: int = 0
    seconds: int = 0

    def _headline(self) -> str:
        claim = claim_text(self.rank, self.verdict, self.rho or 0, self._graph)
        return f"wrote a Coq proof to {self.path} that {self._subject} {claim}"

    def _details(self) -> Details:
        check = f"Coq will need about {duration(self.seconds)}"
        return [*self._witness_lines(self.witness), ("check", check)]


@dataclass(frozen=True, kw_only=True, repr=False)
class CrosscheckResult(CodeResult):
    """`sets` of the `total_sets` sets of at most rho nodes were tried against the solvers.

    `basis` is the number of basis words that met every set, in the exhaustive form, and
    `located` that of the corrupted words that were examined. If a limit ended the work early,
    `reason` names it and `agree` is false.
    """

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

    @property
    def _status(self) -> int:
        if self.mismatches:
            return FAULT
        return OK if self.agree else UNKNOWN

    @property
    def _ask_instead(self) -> str:
        return "result.agree, or call verify"

    def _headline(self) -> str:
        if self.mismatches:
            outcome = "DISAGREE"
        else:
            outcome = "AGREE" if self.agree else "UNKNOWN"
        why = f": {self.reason}" if self.reason else ""
        return f"{outcome}: decoders and solvers on {self._subject}{why}"

    def _details(self) -> Details:
        if self.rho is None or not self.decoders:
            return []
        tried = (
            "all" if self.sets == self.total_sets else f"a random sample of {self.sets:,} of the"
        )
        most = count(self.rho, nouns_of(self._graph).node)
        details = [
            ("decoders", ", ".join(self.decoders)),
            ("codewords", f"{self.words} different ones from SAT and SMT, seed {self.seed}"),
            ("failures", f"{tried} {self.total_sets:,} sets of at most {most}"),
            ("ambiguous", some([node_set(cover) for cover in self.ambiguous], 12) or "none"),
        ]
        if self.basis is not None:
            details.append(("exhaustive", f"a basis of {count(self.basis, 'word')} on every set"))
        if self.located is not None:
            words = count(self.located, "word")
            details.append(("located", f"{words} with corrupted {nouns_of(self._graph).node}s"))
        shown = self.mismatches[:10]
        details += [("mismatch", text) for text in shown]
        if len(self.mismatches) > len(shown):
            details.append(("", f"... ({len(self.mismatches):,} in all)"))
        return details


@dataclass(frozen=True, kw_only=True, repr=False)
class Picture(CodeResult):
    """A matplotlib `figure`, which was also written to `path` if there is one."""

    path: str | None
    figure: Any

    _keys = "code", "n", "path"

    @property
    def _ask_instead(self) -> str:
        return "the result of verify"

    def _headline(self) -> str:
        picture = f"a picture of {self._subject}"
        return f"wrote {picture} to {self.path}" if self.path else picture

    def _repr_html_(self) -> str:
        data = b64encode(figure_bytes(self.figure, "png", dpi=90)).decode()
        return f'<img alt="{escape(self._headline())}" src="data:image/png;base64,{data}">'
