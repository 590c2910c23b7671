"""`export` and `prove`: files for other tools."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from graphcodes._results.describe import alternative_to
from graphcodes._results.export import ExportResult
from graphcodes._results.result import about
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.engines import solver_files
from graphcodes.checkers.engines.formula import Formula, checked_question, question
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import in_time, job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.clock import time_limit
from graphcodes.codes.code import Code, checked_rho
from graphcodes.codes.errors import InputError, one_of, warn
from graphcodes.codes.formats.code_writers import MATRIX_FORMATS, options_to_read, write_code
from graphcodes.codes.formats.files import PathLike, format_of, too_large_to_read
from graphcodes.codes.formats.load import CodeLike, with_model, with_symmetries
from graphcodes.codes.formats.output import (
    require_new_folder,
    require_writable,
    staged,
    write_draft,
)
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.model import Modulus
from graphcodes.proofs.certificate import require_room
from graphcodes.proofs.clausal.derive import Satisfiable, require_provable
from graphcodes.proofs.clausal.folder import require_few_orbits, write_folder, write_proof_file
from graphcodes.proofs.clausal.folder_check import KINDS
from graphcodes.proofs.clausal.solver_proof import logging_solver, solver_proof


def export(
    code: CodeLike,
    n: int | None = None,
    *,
    output: PathLike,
    format: str | None = None,
    rho: int | None = None,
    cover: Iterable[int] | None = None,
    proof: PathLike | None = None,
    solver: str | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> ExportResult:
    """Write a formula for other solvers, or the parity-check matrix.

    The formats are dimacs, xcnf and smt2 for a formula, and npy, npz, csv, mtx, alist and json for
    the matrix. Without `format`, the suffix of `output` decides.

    A formula is unsatisfiable exactly if no nonzero codeword lies on the edges at the nodes of
    `cover`. Without a cover, it asks the same of all sets of `rho` nodes at once.

    `proof` names a file for the refutation of a dimacs formula. For one cover and q = 2^m, the
    proof comes from Gaussian elimination: as LRAT if its name ends in .lrat, and otherwise as DRAT.
    In other cases, or with `solver`, it is a SAT solver's DRAT. If the formula is satisfiable, an
    older file at `proof` is removed. Raises `Undecided` after `timeout` seconds.
    """
    code = with_model(code, graph, q, modulus)
    kind = format_of(output, format, (*solver_files.FORMATS, *MATRIX_FORMATS), {"cnf": "dimacs"})
    if proof is not None and kind != "dimacs":
        raise InputError(f"a proof needs the format dimacs, not {kind}")
    if solver is not None and proof is None:
        raise InputError("a solver is only used to write a proof")
    if kind in MATRIX_FORMATS and (rho is not None or cover is not None):
        raise InputError(f"rho and cover are for formulas, not for the format {kind}")
    with time_limit(timeout):
        built = load_in_time(code, n)
        _warn_of_pattern(output)
        require_writable(output, built.source, proof)
        require_writable(proof, built.source)
        progress(f"export, n = {built.n}", 0, 1)
        result = ExportResult(built.name, built.n, kind, os.fspath(output), **about(built))
        if kind in MATRIX_FORMATS:
            with staged(output) as [draft]:
                in_time(partial(write_code, draft, built, kind))
            if kind not in ("npy", "npz") and (notice := too_large_to_read(output)):
                progress(notice, 0, 0)
            return replace(result, options=options_to_read(built, kind) or None)
        rho, nodes = checked_question(built, rho, cover)
        result = replace(result, rho=rho, cover=nodes, proof=None if proof is None else str(proof))
        with staged(output, *([] if proof is None else [proof])) as drafts:
            return in_time(partial(_write_formula, drafts, built, result, solver))


def _warn_of_pattern(output: PathLike) -> None:
    if "{n}" in os.fspath(output):
        warn(f"{{n}} stays as it is in the name {os.fspath(output)}; write the number in its place")


def _write_formula(
    drafts: list[Path], code: Code, asked: ExportResult, solver: str | None
) -> ExportResult:
    formula, _, cover = question(code, asked.rho, asked.cover)
    if asked.proof is not None:
        kind = "lrat" if Path(asked.proof).suffix.lower() == ".lrat" else "drat"
        try:
            _write_proof(drafts[1], kind, code, formula, cover, solver)
            asked = replace(asked, proofs=1)
        except Satisfiable as error:
            drafts[1].unlink(missing_ok=True)
            asked = replace(asked, proof=None, reason=str(error))
    write_draft(drafts[0], solver_files.formula_lines(code, formula, cover, asked.format))
    return asked


def _write_proof(
    draft: Path, kind: str, code: Code, formula: Formula, cover: Cover | None, solver: str | None
) -> None:
    if cover is not None and solver is None and (code.field.p == 2 or kind == "lrat"):
        write_proof_file(draft, code, cover, kind)
    elif kind == "lrat":
        raise InputError("an LRAT proof needs a cover and no solver; a solver writes DRAT")
    else:
        write_draft(draft, solver_proof(formula, logging_solver(solver)))


def prove(
    code: CodeLike,
    n: int | None = None,
    *,
    output: PathLike,
    format: str = "lrat",
    rho: int | None = None,
    symmetry: bool = True,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    symmetries: Iterable[Any] | None = None,
) -> ExportResult:
    """Write a new folder with a proof that the code corrects rho failures.

    With the format lrat or drat, the folder has a CNF and a clausal proof for each orbit of failure
    sets, and the certificate that those orbits cover every set. This needs q = 2^m. If the code is
    refuted, nothing is written and the result has the witness.

    With the format coq, the folder proves the verdict and the rank as Coq theorems. It is written
    for every field, and for a refuted code too.

    `symmetries` names permutations of the nodes, as for `verify`, so that fewer proofs are needed.
    Raises `Undecided` after `timeout` seconds.
    """
    code = with_symmetries(with_model(code, graph, q, modulus), symmetries)
    one_of("format", format, (*KINDS, "coq"))
    resources = Resources(job_count(jobs), None, progress)
    with time_limit(timeout):
        built = load_in_time(code, n)
        rho = checked_rho(built, rho)
        _warn_of_pattern(output)
        require_new_folder(output)
        if format == "coq":
            from graphcodes._commands.coq_verdict import prove_in_coq

            return prove_in_coq(built, rho, output, symmetry, resources)
        require_provable(built, built.graph.erased_range(rho)[0])
        result = ExportResult(built.name, built.n, format, None, rho, **about(built))
        decider = Decider(built, None, symmetry, resources)
        require_few_orbits(decider.symmetry, rho)
        require_room(built, rho, decider.symmetry, by_orbit=True)
        if witness := decider.settle(rho):
            reason = f"the nodes {list(witness.cover)} hide a codeword"
            return replace(
                result, witness=witness, reason=reason, alternative=alternative_to(built, rho)
            )
        proofs = write_folder(output, built, rho, decider.symmetry, format, resources)
    return replace(result, path=os.fspath(output), proofs=proofs)
