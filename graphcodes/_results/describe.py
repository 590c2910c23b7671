"""Lines of text that several results share."""

from collections.abc import Iterable

from graphcodes._results.result import Details, count, edge_text, node_set
from graphcodes.checkers.engines.run import EngineRun
from graphcodes.checkers.witness import Witness
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.names import working_code
from graphcodes.codes.graphs.edges import num_edges, num_erased
from graphcodes.proofs.theorems import Prediction


def rank_details(n: int, rho: int | None, rank: int | None, paper: Prediction | None) -> Details:
    if rank is None:
        return [("rank", "not reached")]
    text = str(rank)
    if paper and rank == paper.rank:
        text += f" = {paper.rank_formula}, the paper's formula"
    elif paper:
        text += f"; the paper's formula {paper.rank_formula} gives {paper.rank}"
    details = [("rank", text), ("dimension", f"{num_edges(n) - rank:,} of {num_edges(n):,} edges")]
    if rho is not None:
        bound = num_erased(n, rho)
        side = "above" if rank > bound else "below"
        gap = "meets" if rank == bound else f"is {count(abs(rank - bound), 'bit')} {side}"
        details.append(("Singleton", f"the rank {gap} the bound of {bound} for rho = {rho}"))
    return details


def hypothesis_details(n: int, paper: Prediction | None) -> Details:
    if paper is None:
        return []
    if paper.objection:
        return [("paper", f"outside the hypotheses of {paper.theorem}: {paper.objection}")]
    claim = f"which predicts d >= {paper.rho + 1}"
    return [("paper", f"n = {n} meets the hypotheses of {paper.theorem}, {claim}")]


def witness_details(witness: Witness | None) -> Details:
    if witness is None:
        return []
    size, cover = count(len(witness.edges), "edge"), node_set(witness.cover)
    text = f"a codeword with {size}, all at the nodes {cover}; checked against the definition"
    return [("witness", text), ("", edge_text(witness.edges))]


def engine_details(runs: Iterable[EngineRun], skipped: dict[str, str]) -> Details:
    lines = [f"{r.method}: {r.verdict}" + (f", {r.reason}" if r.reason else "") for r in runs]
    lines += [f"{engine}: not run, {why}" for engine, why in skipped.items()]
    return [("" if k else "engines", line) for k, line in enumerate(lines)]


def alternative_to(code: Code, rho: int) -> str | None:
    """For a built-in code that fails; a user's own is not ours to replace."""
    return None if code.default_rho is None else working_code(code.n, rho)


def alternative_details(name: str | None, n: int, rho: int) -> Details:
    if name is None:
        return []
    return [("instead", f"{name} corrects every failure of {count(rho, 'node')} at n = {n}")]
