"""What `search` returns, and its wording."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from math import comb

from graphcodes._results.result import CodeResult, Details, count, node_set, some
from graphcodes.checkers.searches.search_rows import SearchRow
from graphcodes.codes.constructions.slopes import Slope, parse_slopes
from graphcodes.codes.errors import InputError
from graphcodes.codes.sizes import as_ranges
from graphcodes.proofs.theorems import prediction


@dataclass(frozen=True)
class SearchResult(CodeResult):
    """A row for each n; `resumed` of them came from the results file.

    Where the paper has a `theorem` on this code and rho, `failures_inside` lists the refuted n
    that meet its hypotheses, and `successes_outside` the proved n that do not.
    """

    code: str
    rows: tuple[SearchRow, ...]
    resumed: int
    theorem: str | None
    failures_inside: tuple[int, ...]
    successes_outside: tuple[int, ...]
    alternative: str | None = None  # where a built-in code is refuted, one that works
    missing: dict[int, str] = field(default_factory=dict)  # the n that have no code, and why

    def _headline(self) -> str:
        verdicts = Counter(row.verdict for row in self.rows)
        totals = ", ".join(f"{verdicts[v]} {v}" for v in ("proved", "refuted", "unknown"))
        rho = max(row.rho for row in self.rows)
        text = f"{self.code} at {count(len(self.rows), 'value')} of n: {totals}, for rho = {rho}"
        return text + f"; no code at {len(self.missing)} more" * bool(self.missing)

    def _lines(self) -> Details:
        """The facts are those of the first code, so the graph is named without its size."""
        lines, kinds = super()._lines(), dict.fromkeys(kind_of(row) for row in self.rows)
        if len(self.rows) > 1:
            lines = [
                (label, ", ".join(kinds) if label == "graph" else text) for label, text in lines
            ]
        return lines

    def _missing(self) -> Details:
        if not self.missing:
            return []
        why = next(iter(self.missing.values()))
        return [("no code", f"at n = {as_ranges(self.missing)}"), ("", why)]

    def _details(self) -> Details:
        details, width = [], 15 if any(map(class_of, self.rows)) else 0
        for row in self.rows:
            details.append((f"n = {row.n}", f"{class_of(row):<{width}}{_outcome(row)}"))
            if row.failing_orbits:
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


def kind_of(row: SearchRow) -> str:
    """The kind of its graph, which is the same for all n of a family."""
    return row.graph.partition(":")[0]


def _slopes_named(name: str) -> tuple[Slope, ...] | None:
    try:
        return parse_slopes(name)
    except InputError:  # a result file may hold any name
        return None


def class_of(row: SearchRow) -> str:
    """The class of n, as far as it bears on the code. Only slope codes depend on it."""
    if (slopes := _slopes_named(row.code)) is None:
        return ""
    doubling = any(a > 1 and a.bit_count() == 1 for a, _ in slopes)
    return row.n_class if doubling or row.n_class == "composite" else "prime"


def _outcome(row: SearchRow) -> str:
    text = f"{row.verdict:<7}  rank {'?' if row.rank is None else row.rank}"
    if ":" in row.graph:
        text += f" on {row.graph}"
    if row.distance is not None:
        text += f", d = {row.distance}"
    if row.witness:
        text += f", witness on {node_set(row.witness.cover)}"
    if row.rank == row.edges:
        text += ", vacuously: the zero code"
    return text + (f" ({row.reason})" if row.reason else "")


def against_theorem(
    slopes: tuple[Slope, ...] | None, rows: Sequence[SearchRow]
) -> tuple[str | None, tuple[int, ...], tuple[int, ...]]:
    """The theorem, the failures inside its hypotheses, and the successes outside them."""
    theorem, inside, outside = None, [], []
    for row in rows:
        paper = prediction(slopes, row.n)
        if paper is None or row.rho != min(paper.rho, row.n):
            return None, (), ()
        theorem = paper.theorem
        if row.verdict == "refuted" and not paper.objection:
            inside.append(row.n)
        if row.verdict == "proved" and paper.objection:
            outside.append(row.n)
    return theorem, tuple(inside), tuple(outside)


def summary(
    rows: Sequence[SearchRow], theorem: str | None, inside: Sequence[int], outside: Sequence[int]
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
