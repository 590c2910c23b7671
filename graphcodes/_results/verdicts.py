"""The results of `verify`, `distance` and `rank`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from graphcodes._results.code_result import (
    CodeResult,
    alternative_details,
    counts_text,
    failing_text,
)
from graphcodes._results.result import OK, UNKNOWN, VERDICT_STATUS, Details
from graphcodes.checkers.coverage import Coverage
from graphcodes.checkers.task import QUESTION_KEYS, EngineRun, Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.rank import RowSpace
from graphcodes.codes.base.errors import MAX_AUDIT_NODES, MAX_WITNESS_NODES
from graphcodes.codes.base.wording import as_ranges, count, plural, some
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.fields.primes import is_prime, least_factor, order_of_two
from graphcodes.codes.graphs.graph import Graph
from graphcodes.proofs.predictions import Prediction, prediction

_FOLLOWS = "this verdict also follows from {}, proved in Coq; see graphcodes theorems"


@dataclass(frozen=True, kw_only=True, repr=False)
class VerifyResult(CodeResult, Verdict):
    """A `verdict`, which is proved, refuted with a `witness`, or unknown with a `reason`.

    `covered` failure sets, in `orbits` orbits, were shown correctable. `rank` is None only if time
    ran out before it was known, and `n` if that was before the code was read. `theorem` is the
    theorem for all n that covers the question. Where a built-in code is refuted, `alternative`
    names one that works.

    `failed`, `plus`, `avoidable` and `groups` repeat the question, which is about so many `sets`,
    and is `maximal` if it is maximal recoverability. Of the sets, `unavoidable` are unavoidable and
    `failing` others fail; each is None unless they were counted. The groups have so many
    `local_checks`, and the code `h` more.
    """

    paper: Prediction | None = None
    certificate: str | None = None
    theorem: Coverage | None = None
    alternative: str | None = None

    _keys = (
        *("code", "n", "rho", "verdict", "rank", "engine", "witness", "excess", "vacuous"),
        *("covered", "orbits", "group_order", "runs", "skipped", "paper", "certificate", "reason"),
        *("theorem", "alternative", "rejected_symmetries", *QUESTION_KEYS),
    )

    @property
    def vacuous(self) -> bool:
        return self.dimension == 0

    @property
    def covered(self) -> int:
        return self.runs[0].covered if self.runs else 0

    @property
    def orbits(self) -> int | None:
        return self.runs[0].orbits if self.runs else None

    @property
    def group_order(self) -> int | None:
        return self.runs[0].group_order if self.runs else None

    @property
    def _status(self) -> int:
        return VERDICT_STATUS[self.verdict]

    def _headline(self) -> str:
        if self._graph is None:
            return f"UNKNOWN: {self.code}: {self.reason}"
        subject, failures = self._subject, self.failures
        question = replace(failures, groups=None).text(self._graph)  # which have their own line
        if self.verdict == "unknown":
            return f"UNKNOWN: whether {subject} corrects {question}: {self.reason}"
        is_proved = self.verdict == "proved"
        claim = f"{subject} {'corrects' if is_proved else 'does not correct'} {question}"
        if self.maximal:
            claim = f"{subject} is {'' if is_proved else 'not '}maximally recoverable: it "
            claim += f"{'corrects' if is_proved else 'does not correct'} {question}"
        elif self.unavoidable is not None:
            claim += f"; {counts_text(self.sets or 0, None, self.unavoidable)}"
        if self.avoidable and not self.groups:
            claim += ", going by the zeros of its checks as they are written"
        if not failures.is_any_nodes:
            return f"{self.verdict.upper()}: {claim}"
        if not is_proved:
            return f"REFUTED: {claim}, so d <= {self.rho}"
        if self.vacuous:
            return f"PROVED, vacuously: {subject} is the zero code, which has no distance"
        return f"PROVED: {claim}, so d >= {self.rho + 1}"

    def _details(self) -> Details:
        if self._graph is None:
            return []
        rho = self.rho if self.failures.is_any_nodes else None
        details = _rank_lines(self, rho, self.rank, self.excess, self.paper)
        if self.groups and self.local_checks:
            pairs = zip(self.groups, self.local_checks, strict=True)
            groups = [f"{as_ranges(group)} with {count(d, 'local check')}" for group, d in pairs]
            beyond = f"h = {self.h}, the rank less that of the local checks"
            details += [("groups", some(groups, 8, "; ")), ("global", beyond)]
        if self.paper and self.verdict == "refuted":
            details.insert(0, ("why", _why_refuted(self.paper, self.n)))
        else:
            details += _hypothesis_lines(self.n, self.paper)
        if self.theorem:
            details.append(("theorem", _FOLLOWS.format(self.theorem.name)))
        if self.verdict != "refuted":
            details.append(("covered", self._covered()))
        elif self.reason:
            details.append(("counted", f"not to the end: {self.reason}"))
        failing = next((run.failing for run in self.runs if run.failing is not None), None)
        if self.sets and failing is not None and (self.failing is not None or not self.maximal):
            # Where some are unavoidable, the first line has said of how many.
            text = counts_text if self.unavoidable is None or self.maximal else failing_text
            details.append(("counted", text(self.sets, failing, self.unavoidable)))
        details += [("symmetry", why) for why in self.rejected_symmetries]
        details += _engine_lines(self.runs, self.skipped)
        details += self._witness_lines(self.witness)
        if self.paper and self.verdict == "refuted":
            details += _pointers(self.n, self.rho, self.paper)
        details += alternative_details(self.alternative, self.n, self.rho)
        if self.certificate:
            details.append(("certificate", self.certificate))
        return details

    def _covered(self) -> str:
        if self.maximal:
            return "all avoidable sets"
        if self.sets is not None and self.sets < 10**24:
            whole = f"{self.sets:,}"
        else:
            whole = f"C({self.n}, {self.rho})" if self.failures.is_any_nodes else "all"
        part = whole if self.covered == self.sets else f"{self.covered:,}"
        text = f"{part} of {whole} {plural('failure set', self.sets or 0)}"
        if self.orbits is None or not self.runs[0].lists_sets:
            return text
        if self.group_order == 1:
            return f"{text}, one by one"
        by = f"{self.orbits:,} of them and" if self.plus else f"{count(self.orbits, 'orbit')} of"
        return f"{text}, by {by} a checked group of {self.group_order:,} symmetries"


@dataclass(frozen=True, kw_only=True, repr=False)
class DistanceResult(CodeResult):
    """`distance` is None for the zero code, and also if a limit was hit.

    In the second case `known` is false, `reason` names the limit and d lies from `at_least` to
    `at_most`, the weight of the `witness`. `n` is None if the code was not read in time.
    `weights` counts the codewords of each weight if the enumerate engine ran.
    """

    distance: int | None = None
    witness: Witness | None = None
    known: bool = False
    at_least: int | None = 1
    engine: str = "rank"
    weights: dict[int, int] | None = None
    runs: tuple[EngineRun, ...] = ()
    skipped: dict[str, str] = field(default_factory=dict)
    paper: Prediction | None = None
    reason: str | None = None
    at_most: int | None = None

    @property
    def _status(self) -> int:
        return OK if self.known else UNKNOWN

    @property
    def _ask_instead(self) -> str:
        return 'result.distance, or result.ok for "it is known"'

    def _headline(self) -> str:
        subject = self._subject
        if self._graph is None:
            return f"UNKNOWN: the distance of {self.code}: {self.reason}"
        if not self.known:
            upper = "" if self.at_most is None else f" and d <= {self.at_most}"
            return f"UNKNOWN: {subject} has d >= {self.at_least}{upper}: {self.reason}"
        if self.distance is None:
            return f"{subject} is the zero code, which has no minimum distance"
        return f"{subject} has minimum distance d = {self.distance}"

    def _details(self) -> Details:
        details = _hypothesis_lines(self.n or 0, self.paper)
        if self.known:
            ways = (", ".join(filter(None, (run.method, _by(run)))) for run in self.runs)
            details += [("engines", "; ".join(ways))]
            details += [("", text) for _, text in _engine_lines((), self.skipped)]
        if self.weights:
            counts = (f"{words:,} of weight {weight}" for weight, words in self.weights.items())
            details.append(("codewords", "; ".join(counts)))
        return details + self._witness_lines(self.witness)


@dataclass(frozen=True, kw_only=True, repr=False)
class RankResult(CodeResult):
    """`excess` is the rank less the Singleton bound for `rho`, if there is a rho."""

    rank: int
    dimension: int
    checks: int
    rho: int | None
    excess: int | None
    _code: Code = field(compare=False)
    _space: RowSpace = field(compare=False)

    def dependencies(self) -> list[list[int]] | list[dict[int, int]]:
        """A basis of the sets of checks, by number, that sum to zero.

        Over a larger field than GF(2), each is a dict that gives the checks their coefficients.
        """
        return self._space.dependencies() if self.q == 2 else self._space.relations()

    def basis(self) -> Iterator[Graph]:
        """A basis of the code: `dimension` words, made one at a time."""
        from graphcodes.codes.coding.encoder import Encoder  # slow to import

        return Encoder(self._code).basis()

    @property
    def _ask_instead(self) -> str:
        return "result.rank, or call verify"

    def _headline(self) -> str:
        return f"{self._subject}: {self.checks} checks of rank {self.rank}"

    def _details(self) -> Details:
        return _rank_lines(self, self.rho, self.rank, self.excess, prediction(self._code))


def _rank_lines(
    result: CodeResult,
    rho: int | None,
    rank: int | None,
    excess: int | None,
    paper: Prediction | None,
) -> Details:
    if rank is None or (graph := result._graph) is None:
        return [("rank", "not reached")]
    text = str(rank)
    if paper and rank == paper.rank:
        text += f" = {paper.rank_formula}, the paper's formula"
    elif paper:
        text += f"; the paper's formula {paper.rank_formula} gives {paper.rank}"
    edges, unit = graph.num_edges, finite_field(result.q).unit
    details = [
        ("rank", text),
        ("dimension", f"{edges - rank:,} of {count(edges, graph.nouns.edge)}"),
    ]
    if rho is not None and excess is None:
        low, high = graph.erased_range(rho)
        details.append(("Singleton", f"the bound for rho = {rho} lies from {low} to {high}"))
    elif excess is not None:
        side = "above" if excess > 0 else "below"
        gap = f"is {count(abs(excess), unit)} {side}" if excess else "meets"
        bound = f"the bound of {rank - excess} for rho = {rho}"
        details.append(("Singleton", f"the rank {gap} {bound}"))
    return details


def _hypothesis_lines(n: int, paper: Prediction | None) -> Details:
    if paper is None:
        return []
    if paper.objection:
        return [("paper", f"outside the hypotheses of {paper.theorem}: {paper.objection}")]
    claim = f"which predicts d >= {paper.rho + 1}"
    return [("paper", f"n = {n} meets the hypotheses of {paper.theorem}, {claim}")]


def _pointers(n: int, rho: int, paper: Prediction) -> Details:
    """For a refuted C2 or C3: the commands that show more, where they take this n."""
    name = f"c{paper.rho}"
    options = "" if rho == paper.rho else f" --rho {rho}"
    details = []
    if n <= MAX_WITNESS_NODES:
        details.append(("picture", f"graphcodes show {name} {n}{options} --witness -o witness.png"))
    if paper.objection and n <= MAX_AUDIT_NODES:
        details.append(("proof", f"graphcodes audit {n} finds the first step that breaks"))
    return details


def _by(run: EngineRun) -> str:
    return f"by {run.way}" if run.way else ""


def _engine_lines(runs: Iterable[EngineRun], skipped: dict[str, str]) -> Details:
    lines = [", ".join(filter(None, (f"{r.method}: {r.verdict}", _by(r), r.reason))) for r in runs]
    lines += [f"{engine}: not run, {why}" for engine, why in skipped.items()]
    return [("" if k else "engines", line) for k, line in enumerate(lines)]


def _why_refuted(paper: Prediction, n: int) -> str:
    """In one plain sentence. Inside the hypotheses, it can only be that rho was too large."""
    if paper.objection is None:
        return f"the code is made for {paper.rho} failures, and {paper.theorem} promises no more"
    if not is_prime(n):
        factors = f"{least_factor(n)} * {n // least_factor(n)}"
        return f"{paper.theorem} needs n to be prime, but {n} = {factors}"
    if paper.rho == 2:
        return f"{paper.theorem} needs an odd prime, though the paper prints n >= 2"
    if n < 5:
        return f"{paper.theorem} needs n to be at least 5"
    return (
        f"{paper.theorem} needs the powers of 2 to run through all {n - 1} nonzero numbers "
        f"modulo {n}, but they reach only {order_of_two(n)}"
    )
