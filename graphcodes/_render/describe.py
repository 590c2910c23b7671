"""Lines of text that several results share."""

from collections.abc import Iterable

from graphcodes._render.result import Details, Facts
from graphcodes.checkers.engines.run import EngineRun
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.errors import MAX_AUDIT_NODES, MAX_WITNESS_NODES
from graphcodes.codes.base.wording import count, edge_text
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.names import working_code
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.topology import Topology, nouns_of
from graphcodes.proofs.predictions import Prediction


def rank_details(
    facts: Facts | None,
    rho: int | None,
    rank: int | None,
    excess: int | None,
    paper: Prediction | None,
) -> Details:
    if rank is None or facts is None:
        return [("rank", "not reached")]
    text = str(rank)
    if paper and rank == paper.rank:
        text += f" = {paper.rank_formula}, the paper's formula"
    elif paper:
        text += f"; the paper's formula {paper.rank_formula} gives {paper.rank}"
    edges, unit = facts.graph.num_edges, facts.field.unit
    details = [
        ("rank", text),
        ("dimension", f"{edges - rank:,} of {count(edges, facts.graph.nouns.edge)}"),
    ]
    if rho is not None and excess is None:
        low, high = facts.graph.erased_range(rho)
        details.append(("Singleton", f"the bound for rho = {rho} lies from {low} to {high}"))
    elif excess is not None:
        side = "above" if excess > 0 else "below"
        gap = f"is {count(abs(excess), unit)} {side}" if excess else "meets"
        bound = f"the bound of {rank - excess} for rho = {rho}"
        details.append(("Singleton", f"the rank {gap} {bound}"))
    return details


def hypothesis_details(n: int, paper: Prediction | None) -> Details:
    if paper is None:
        return []
    if paper.objection:
        return [("paper", f"outside the hypotheses of {paper.theorem}: {paper.objection}")]
    claim = f"which predicts d >= {paper.rho + 1}"
    return [("paper", f"n = {n} meets the hypotheses of {paper.theorem}, {claim}")]


def pointers(n: int, rho: int, paper: Prediction) -> Details:
    """For a refuted C2 or C3: the commands that show more, where they take this n."""
    name = f"c{paper.rho}"
    options = "" if rho == paper.rho else f" --rho {rho}"
    details = []
    if n <= MAX_WITNESS_NODES:
        details.append(("picture", f"graphcodes show {name} {n}{options} --witness -o witness.png"))
    if paper.objection and n <= MAX_AUDIT_NODES:
        details.append(("proof", f"graphcodes audit {n} finds the first step that breaks"))
    return details


def witness_details(witness: Witness | None, facts: Facts | None) -> Details:
    if witness is None:
        return []
    graph, q = (facts.graph, facts.field.q) if facts else (None, 2)
    nouns = nouns_of(graph)
    places = [f"{nouns.at} {nouns.nodes(witness.cover)}"] if witness.cover else []
    further = []
    if witness.extra and graph:
        places.append(f"on {count(len(witness.extra), f'further {nouns.edge}')}")
        further = [("further", graph.edge_text(witness.extra))]
    text = f"a codeword with {count(len(witness.edges), nouns.edge)}, all {' or '.join(places)}"
    word = word_text(witness, graph, q)
    return [("witness", f"{text}; checked against the definition"), ("", word), *further]


def word_text(witness: Witness, graph: Topology | None, q: int, most: int = 40) -> str:
    """Such as 3-1, or 3-1=7 with a label of a larger field. A row may lack its listed graph."""
    labels = witness.labels if q > 2 else ()
    if graph is None:
        return edge_text(witness.edges, labels, most)
    return graph.edge_text(witness.columns, labels, most)


def counts_text(sets: int, failing: int | None, unavoidable: int | None) -> str:
    """
    >>> counts_text(1820, 33, 252)
    'of 1,820 sets, 252 are unavoidable and 33 more fail, so it survives 84.34%'
    """
    parts = []
    if unavoidable is not None:
        parts.append(f"{unavoidable:,} {'is' if unavoidable == 1 else 'are'} unavoidable")
    if failing is not None:
        parts.append(failing_text(sets, failing, unavoidable))
    return f"of {count(sets, 'set')}, {' and '.join(parts)}"


def failing_text(sets: int, failing: int, unavoidable: int | None) -> str:
    """The share is rounded down, so that 100% means all."""
    share = 10_000 * (sets - failing - (unavoidable or 0)) // sets
    more = "" if unavoidable is None else "more "
    verb = "fails" if failing == 1 else "fail"
    return f"{failing:,} {more}{verb}, so it survives {share / 100:g}%"


def by(run: EngineRun) -> str:
    return f"by {run.way}" if run.way else ""


def engine_details(runs: Iterable[EngineRun], skipped: dict[str, str]) -> Details:
    lines = [", ".join(filter(None, (f"{r.method}: {r.verdict}", by(r), r.reason))) for r in runs]
    lines += [f"{engine}: not run, {why}" for engine, why in skipped.items()]
    return [("" if k else "engines", line) for k, line in enumerate(lines)]


def alternative_to(code: Code, rho: int) -> str | None:
    """For a built-in code that fails; a user's own is not ours to replace."""
    if code.origin == "user" or not code.has_default_model:
        return None
    return working_code(code.n, rho)


def alternative_details(name: str | None, n: int, rho: int) -> Details:
    if name is None:
        return []
    return [("instead", f"{name} corrects every failure of {count(rho, 'node')} at n = {n}")]


def claim_text(rank: int, verdict: str, rho: int, graph: Topology | None) -> str:
    corrects = "corrects" if verdict == "proved" else "does not correct"
    return f"has rank {rank} and {corrects} {Failures(rho).text(graph)}"
