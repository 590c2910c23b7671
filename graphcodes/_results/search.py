"""The results of `search` and `report`: rows in words, and set against the paper's theorem."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from math import comb
from typing import Any

from graphcodes._results.code_result import CodeResult, counts_text
from graphcodes._results.result import OK, UNKNOWN, VERDICT_STATUS, Details, Result
from graphcodes.checkers.result_file import as_row
from graphcodes.checkers.task import Verdict
from graphcodes.codes.base.arguments import Point, point_text
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import count, node_set, some
from graphcodes.codes.constructions.slopes import Slope, parse_slopes
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.loading.sizes import as_ranges
from graphcodes.proofs.predictions import prediction_for


@dataclass(frozen=True, kw_only=True, repr=False)
class SearchRow(Result, Verdict):
    """The verdict at one n, with the fields of a `VerifyResult`. Like that, it is `ok` if proved.

    `distance` is given where the verdict is `refuted`, or on request.
    """

    @property
    def _status(self) -> int:
        return VERDICT_STATUS[self.verdict]

    def _headline(self) -> str:
        point = point_text(self.arguments or self.n)
        return f"{self.code} at {point}, rho = {self.rho}: {self.verdict}, rank {self.rank}"

    def to_json(self) -> dict[str, Any]:
        return as_row(self)


@dataclass(frozen=True, kw_only=True, repr=False)
class SearchResult(CodeResult):
    """A row for each n; `resumed` of them came from the results file.

    Where the paper has a `theorem` on this code and rho, `failures_inside` lists the refuted n
    that meet its hypotheses, and `successes_outside` the proved n that do not.

    `ok` says only that the search finished. For "all are proved", test the `ok` of each row.
    """

    rows: tuple[SearchRow, ...]
    resumed: int
    theorem: str | None
    failures_inside: tuple[int, ...]
    successes_outside: tuple[int, ...]
    alternative: str | None = None  # where a built-in code is refuted, one that works
    missing: dict[Point, str] = field(default_factory=dict)  # the n that have no code, and why

    _keys = (
        *("code", "rows", "resumed", "theorem", "failures_inside", "successes_outside"),
        *("alternative", "missing"),
    )

    @property
    def _status(self) -> int:
        return UNKNOWN if any(row.reason for row in self.rows) else OK

    @property
    def _ask_instead(self) -> str:
        return 'all(result.rows) for "each is proved", or result.ok for "it finished"'

    def _headline(self) -> str:
        verdicts = Counter(row.verdict for row in self.rows)
        totals = ", ".join(f"{verdicts[v]} {v}" for v in ("proved", "refuted", "unknown"))
        most = max(self.rows, key=lambda row: row.rho)
        question = f"rho = {most.rho}" if most.failures.is_any_nodes else question_text(most)
        variable = "its argument" if has_arguments(self.rows) else "n"
        if most.arguments:
            variable = ", ".join(most.arguments)
            question = shared_question(self.rows) or "the failures of each"
        values = f"{count(len(self.rows), 'value')} of {variable}"
        text = f"{self.code} at {values}: {totals}, for {question}"
        return f"{text}; no code at {len(self.missing)} more" if self.missing else text

    def _model_lines(self) -> Details:
        """They are those of one code, so the graph is named without its size."""
        kinds = ", ".join(dict.fromkeys(graph_kind_of(row) for row in self.rows))
        return [
            (label, kinds if label == "graph" and len(self.rows) > 1 else text)
            for label, text in super()._model_lines()
            if not label.startswith("argument")  # each row has its own
            and not (label in ("symbols", "labels") and self._has_many_fields)
        ]

    @property
    def _has_many_fields(self) -> bool:
        return len({(row.q, row.modulus) for row in self.rows}) > 1

    def _missing(self) -> Details:
        if not self.missing:
            return []
        why = next(iter(self.missing.values()))
        variable = "" if has_arguments(self.rows) or self.arguments else "n = "
        return [("no code", f"at {variable}{points_text(self.missing)}"), ("", why)]

    def _details(self) -> Details:
        details, width = [], 15 if any(map(class_of, self.rows)) else 0
        has_many_fields = self._has_many_fields
        has_own_questions = self.arguments and not shared_question(self.rows)
        shows_both = has_arguments(self.rows)
        for row in self.rows:
            label = f"{row._parameter}: n = {row.n}" if shows_both else f"n = {row.n}"
            outcome = f"{class_of(row):<{width}}{outcome_text(row)}"
            own = f", for {short_question(row)}" if has_own_questions else ""
            own += f", over GF({row.q})" if has_many_fields else ""
            details.append((str(row.arguments or label), outcome + own))
            if row.sets and (row.failing, row.unavoidable) != (None, None):
                details.append(("", f"  {counts_text(row.sets, row.failing, row.unavoidable)}"))
            elif row.failing_orbits:
                failing = sum(orbit.size for orbit in row.failing_orbits)
                details.append(("", f"  {failing:,} of {comb(row.n, row.rho):,} sets fail"))
            details += [
                ("", f"  {node_set(cover)}: {count(size, 'set')}, hidden dimension {dimension}")
                for cover, size, dimension in row.failing_orbits or ()
            ]
        details += self._missing()
        if self.alternative:
            details.append(("instead", f"{self.alternative} corrects these failures at every n"))
        if self.resumed:
            details.append(("resumed", f"{count(self.resumed, 'row')} came from the results file"))
        return details + summary(
            self.rows, self.theorem, self.failures_inside, self.successes_outside
        )


@dataclass(frozen=True, kw_only=True, repr=False)
class Report(Result):
    """`text` is the whole report; it was also written to `path`, if there is one."""

    format: str
    rows: int
    path: str | None
    text: str

    @property
    def _ask_instead(self) -> str:
        return "all(found.rows) of the search"

    def _headline(self) -> str:
        report = f"{count(self.rows, 'result')} as {self.format}"
        return f"wrote {report} to {self.path}" if self.path else report

    def __str__(self) -> str:
        return self._text() if self.path else self.text

    def _repr_html_(self) -> str:
        if self.format == "html":  # framed, so that its style stays its own
            return f'<iframe srcdoc="{escape(self.text)}" width="100%" height="600"></iframe>'
        return f"<pre>{escape(self.text)}</pre>"


def has_arguments(rows: Sequence[Verdict]) -> bool:
    """Whether the range was of another parameter than n."""
    return any(row.argument and not row.raised for row in rows)


def graph_kind_of(row: Verdict) -> str:
    """The kind of its graph, which is the same for all n of a family."""
    return row.graph.partition(":")[0]


def model_text(row: Verdict) -> str:
    """Such as "directed graph, GF(4)"."""
    graph = graph_kind_of(row) if ":" in row.graph else f"{row.graph} graph"
    graph = f"placed on the nodes {','.join(map(str, row.place))}" if row.place else graph
    text = f"{graph}, GF({row.q})"
    if row.modulus == finite_field(row.q).modulus:
        return text
    modulus = f"{row.modulus:#x}" if row.modulus and row.q % 2 == 0 else row.modulus
    return f"{text} modulo {modulus}"


def slopes_named(name: str) -> tuple[Slope, ...] | None:
    try:
        return parse_slopes(name)
    except InputError:  # a result file may hold any name
        return None


def class_of(row: Verdict) -> str:
    """The class of n, as far as it bears on the code. Only slope codes depend on it."""
    if (slopes := slopes_named(row.code)) is None:
        return ""
    doubling = any(a > 1 and a.bit_count() == 1 for a, _ in slopes)
    return row.n_class if doubling or row.n_class == "composite" else "prime"


def question_text(row: Verdict) -> str:
    return row.failures.text(row._graph)


def short_question(row: Verdict) -> str:
    """It leaves out the groups."""
    if row.failures.is_any_nodes:
        return f"rho = {row.rho}"
    text = replace(row.failures, groups=None).text(row._graph)
    return f"{text}, with local groups" if row.groups else text


def shared_question(rows: Sequence[Verdict]) -> str | None:
    """Such as "rho = r", for rows with the same names of arguments."""
    if len(questions := set(map(short_question, rows))) == 1:
        has_same_groups = rows[0].groups and len({row.groups for row in rows}) == 1
        return question_text(rows[0]) if has_same_groups else questions.pop()
    for name in rows[0].arguments or ():
        if all(short_question(row) == f"rho = {row._by_name[name]}" for row in rows):
            return f"rho = {name}"
    return None


def points_text(points: Collection[Point]) -> str:
    if numbers := [point for point in points if isinstance(point, int)]:
        return as_ranges(numbers)
    return some([f"({point})" for point in points], 10)


def loss_text(row: Verdict) -> str:
    """The failure set of its witness."""
    if not row.witness:
        return ""
    extra, graph = row.witness.extra, row._graph
    if not extra:
        return node_set(row.witness.cover)
    further = graph.edge_text(extra) if graph else f"the edges {node_set(extra)}"
    return f"{node_set(row.witness.cover)} and {further}"


def outcome_text(row: Verdict) -> str:
    text = f"{row.verdict:<7}  rank {'?' if row.rank is None else row.rank}"
    if ":" in row.graph:
        text += f" on {row.graph}"
    if row.distance is not None:
        text += f", d = {row.distance}"
    if row.witness:
        text += f", witness on {loss_text(row)}"
    if row.rank == row.edges:
        text += ", vacuously: the zero code"
    return text + (f" ({row.reason})" if row.reason else "")


def against_theorem(
    slopes: tuple[Slope, ...] | None, rows: Sequence[Verdict]
) -> tuple[str | None, tuple[int, ...], tuple[int, ...]]:
    """The theorem, the failures inside its hypotheses, and the successes outside them."""
    theorem, inside, outside = None, [], []
    for row in rows:
        paper = prediction_for(slopes, row.n)
        if paper is None or row.failures != Failures(min(paper.rho, row.n)):
            return None, (), ()
        theorem = paper.theorem
        if row.verdict == "refuted" and not paper.objection:
            inside.append(row.n)
        if row.verdict == "proved" and paper.objection:
            outside.append(row.n)
    return theorem, tuple(inside), tuple(outside)


def summary(
    rows: Sequence[Verdict], theorem: str | None, inside: Sequence[int], outside: Sequence[int]
) -> Details:
    details = []
    for n_class in sorted({class_of(row) for row in rows} - {""}):
        verdicts = Counter(row.verdict for row in rows if class_of(row) == n_class)
        details.append((n_class, ", ".join(f"{k} {v}" for v, k in sorted(verdicts.items()))))
    if theorem:
        zero = {row.n for row in rows if row.rank == row.edges}
        successes = [f"{n} (the zero code)" if n in zero else n for n in outside]
        details += [
            (theorem, f"refuted inside its hypotheses: {some(inside, 20) or 'no n'}"),
            ("", f"proved outside its hypotheses: {some(successes, 20) or 'no n'}"),
        ]
    return details
