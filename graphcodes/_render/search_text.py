"""The rows of a search in words, and set against the theorem of the paper."""

from collections import Counter
from collections.abc import Sequence

from graphcodes._render.result import Details
from graphcodes.checkers.searches.search_rows import SearchRow
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import node_set, some
from graphcodes.codes.constructions.slopes import Slope, parse_slopes
from graphcodes.codes.graphs.failures import Failures
from graphcodes.proofs.predictions import prediction


def graph_kind_of(row: SearchRow) -> str:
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


def question_text(row: SearchRow) -> str:
    return row.failures.text(row.topology)


def loss_text(row: SearchRow) -> str:
    """The failure set of its witness."""
    if not row.witness:
        return ""
    extra, graph = row.witness.extra, row.topology
    if not extra:
        return node_set(row.witness.cover)
    further = graph.edge_text(extra) if graph else f"the edges {node_set(extra)}"
    return f"{node_set(row.witness.cover)} and {further}"


def outcome_text(row: SearchRow) -> str:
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
    slopes: tuple[Slope, ...] | None, rows: Sequence[SearchRow]
) -> tuple[str | None, tuple[int, ...], tuple[int, ...]]:
    """The theorem, the failures inside its hypotheses, and the successes outside them."""
    theorem, inside, outside = None, [], []
    for row in rows:
        paper = prediction(slopes, row.n)
        if paper is None or row.failures != Failures(min(paper.rho, row.n)):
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
