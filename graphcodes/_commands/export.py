"""`export`: a formula or a matrix for other tools."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Unpack

from graphcodes._render.describe import alternative_details, witness_details
from graphcodes._render.result import CodeResult, Details, about
from graphcodes.checkers.engines import solver_files
from graphcodes.checkers.engines.formula import Formula, checked_question, question
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import in_time
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, one_command
from graphcodes.codes.base.outcome import OK, REFUTED
from graphcodes.codes.base.output import (
    require_writable,
    staged,
    write_draft,
)
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code, require_data
from graphcodes.codes.formats.code_writers import MATRIX_FORMATS, options_to_read, write_code
from graphcodes.codes.formats.text_files import format_of, too_large_to_read
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.loading.asking import FailedSets, asked
from graphcodes.codes.loading.load import CodeLike, with_model
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions
from graphcodes.proofs.clausal.derive import Satisfiable, logging_solver, solver_proof
from graphcodes.proofs.clausal.folder import write_proof_file
from graphcodes.proofs.clausal.folder_check import KINDS


@dataclass(frozen=True, repr=False)
class ExportResult(CodeResult):
    """`path` is what was written. `reason` says why a proof that was asked for does not exist.

    `options` name the graph and the field, if the format of a matrix has no place for them.
    """

    code: str
    n: int
    format: str
    path: str | None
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
        subject = self._subject(self.code, self.n)
        if self.path is None:
            return f"REFUTED: {subject} has no proof, as {self.reason}"
        if self.format in KINDS:
            proofs = count(self.proofs, f"{self.format.upper()} proof")
            return f"wrote {proofs} for {subject} to {self.path}"
        return f"wrote {subject} as {self.format} to {self.path}"

    def _details(self) -> Details:
        if self.options:
            return [("to read it", f"give {self.options}, which the file does not say")]
        if self.path and (self.proof or self.reason):
            return [("proof", self.proof or f"none, as {self.reason}")]
        instead = alternative_details(self.alternative, self.n, self.rho or 0)
        return witness_details(self.witness, self._facts) + instead


@one_command()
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
    failed: FailedSets = None,
    plus: int = 0,
    avoidable: bool = False,
    count: bool = False,
    **matrix_options: Unpack[MatrixOptions],
) -> ExportResult:
    """Write a formula for other solvers, or the parity-check matrix.

    The formats are dimacs, xcnf and smt2 for a formula, and npy, npz, csv, mtx, alist and json for
    the matrix. Without `format`, the suffix of `output` decides.

    A formula is unsatisfiable exactly if no nonzero codeword lies on the edges at the nodes of
    `cover`. Without a cover, it asks the same of all sets of `rho` nodes at once. One set in
    `failed` is a cover too; the other questions of `verify` are refused.

    `proof` names a file for the refutation of a dimacs formula. For one cover and q = 2^m, the
    proof comes from Gaussian elimination: as LRAT if its name ends in .lrat, and otherwise as DRAT.
    In other cases, or with `solver`, it is a SAT solver's DRAT. A satisfiable formula gets none.
    Raises `Undecided` after `timeout` seconds.
    """
    code = with_model(code, graph, q, modulus, matrix_options)
    failures = asked(failed, plus, avoidable, count)
    if failures.failed and len(failures.failed) == 1 and cover is None:
        cover, failures = failures.failed[0], replace(failures, failed=None)
    failures.require_any_nodes("a formula, unless it is for one set of nodes,")
    kind = format_of(output, format, (*solver_files.FORMATS, *MATRIX_FORMATS), {"cnf": "dimacs"})
    if proof is not None and kind != "dimacs":
        raise InputError(f"a proof needs the format dimacs, not {kind}")
    if solver is not None and proof is None:
        raise InputError("a solver is only used to write a proof")
    if kind in MATRIX_FORMATS and (rho is not None or cover is not None):
        raise InputError(f"rho and cover are for formulas, not for the format {kind}")
    with time_limit(timeout):
        built = load_in_time(code, n)
        output, proof = filled_in(output, built), proof and filled_in(proof, built)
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
        require_data(built)
        rho, nodes = checked_question(built, rho, cover)
        result = replace(result, rho=rho, cover=nodes, proof=None if proof is None else str(proof))
        files = [output] if proof is None else [output, proof]
        with staged(*files) as drafts:
            return in_time(partial(_write_formula, drafts, built, result, solver))


def filled_in(name: PathLike, code: Code) -> str:
    return os.fspath(name).replace("{n}", str(code.argument or code.n))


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
