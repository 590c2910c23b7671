"""Deciding a code, choosing the cheapest proof for Coq, and writing the folder."""

import json
import shutil
from math import comb
from typing import NamedTuple

from graphcodes.checkers.decide import witness_against
from graphcodes.checkers.run import Run
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.task import Task
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.output import atomic_folder, write_draft
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures
from graphcodes.proofs.verdicts import cost, folder, hints, sources, terms

_QUICK_SECONDS = 3


class Written(NamedTuple):
    statement: sources.VerdictStatement
    witness: Witness | None
    seconds: float  # the estimate of Coq's time


def write_coq_folder(path: PathLike, code: Code, rho: int, run: Run) -> Written:
    """Raises `InputError`, with an estimate, if Coq would need too long or too much memory."""
    if code.num_checks * code.num_edges > cost.MAX_ENTRIES:
        most = min(code.num_checks, code.num_edges)
        raise cost.matrix_cost(code, most, 0).refusal(code, "just the rank")
    matrix = code.parity_check_matrix()
    rank_hints = hints.rank_hints(code.field, matrix)
    rank, rows = len(rank_hints.basis), [*matrix, *rank_hints.basis, *rank_hints.in_basis]
    total = cost.matrix_cost(code, rank, sum(min(terms.row_costs(row).values()) for row in rows))
    if not total.is_affordable:
        raise total.refusal(code, "just the rank")

    group, maps = run.symmetry_of(code).group, run.symmetry_of(code).node_maps
    plain = cost.walk_cost(code, rho, hints.enough_checks(code, rho, rank), comb(code.n, rho))
    few = estimated_orbits(group, rho)
    by_orbit = cost.walk_cost(code, rho, rank, few)
    by_orbit += cost.symmetry_cost(code, rho, rank, len(maps), few)
    symmetric = bool(maps) and by_orbit.seconds < plain.seconds
    if_proved = total + (by_orbit if symmetric else plain)

    # A refutation costs Coq little, however long a proof would take.
    task = Task(code, Failures(rho))
    is_tried = (
        if_proved.is_affordable or run.seconds(task) < _QUICK_SECONDS or run.fails_early(task)
    )
    witness = witness_against(code, rho, run) if is_tried else None
    if witness:
        proof = hints.refutation_hints(code, witness)
    elif not if_proved.is_affordable:
        raise if_proved.refusal(code, "a proof")
    elif symmetric:
        sets = [orbit.cover for orbit in orbits(group, rho)]
        proof = hints.symmetric_hints(code, matrix, rank_hints, maps, sets)
    else:
        proof = hints.plain_hints(code, matrix, rank_hints, rho, run)

    verdict = "refuted" if witness else "proved"
    statement = sources.VerdictStatement(code.graph, code.field, matrix, rho, verdict, rank)
    name = code.name if folder.built_in(statement, code.name) else None
    write_files(path, statement, rank_hints.terms() | proof, name)
    return Written(statement, witness, (total if witness else if_proved).seconds)


def write_files(
    path: PathLike,
    statement: sources.VerdictStatement,
    evidence: hints.Hints,
    name: str | None = None,
) -> None:
    index = {"format": folder.FORMAT, "version": folder.VERSION, "code": name}
    with atomic_folder(path, folder.INDEX) as draft:
        for file, shipped in folder.library(statement).items():
            shutil.copyfile(shipped, draft / file)
        write_draft(draft / sources.VERDICT, [sources.verdict_source(statement)])
        write_draft(
            draft / sources.EVIDENCE, [sources.evidence_source(statement.verdict, evidence)]
        )
        write_draft(draft / folder.PROJECT, [folder.project(statement)])
        write_draft(draft / folder.INDEX, [json.dumps(index), "\n"])
