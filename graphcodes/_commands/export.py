"""`export` and `prove`: a matrix, a formula or a proof for other tools."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Unpack

from graphcodes._commands.command import command, take
from graphcodes._results.evidence import CoqResult, ExportResult
from graphcodes.checkers.coverage import working_alternative
from graphcodes.checkers.decide import witness_against
from graphcodes.checkers.engines import solver_files
from graphcodes.checkers.engines.formula import checked_question, question
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import in_time
from graphcodes.checkers.task import FailedSets, FailureSpec
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.clock import notice, report, time_limit
from graphcodes.codes.base.errors import InputError, one_of
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import CodeAndLimits
from graphcodes.codes.base.output import (
    format_of,
    require_new_folder,
    require_writable,
    staged,
    write_draft,
)
from graphcodes.codes.code.code import Code, checked_rho, require_data
from graphcodes.codes.code.provenance import name_for, provenance
from graphcodes.codes.loading.spec import CodeLike, CodeSpec
from graphcodes.codes.loading.writing import (
    MATRIX_FORMATS,
    options_to_read,
    too_large_to_read,
    write_code,
)
from graphcodes.proofs.clausal.derive import (
    Satisfiable,
    require_room_for_folder,
    solver_proof,
    write_folder,
    write_proof,
)
from graphcodes.proofs.clausal.folder_check import KINDS


@command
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
    failed: FailedSets = None,
    **options: Unpack[CodeAndLimits],
) -> ExportResult:
    """Write a formula for other solvers, or the parity-check matrix.

    The formats are dimacs, xcnf and smt2 for a formula, and npy, npz, csv, mtx, alist and json for
    the matrix. Without `format`, the suffix of `output` decides.

    A formula is unsatisfiable exactly if no nonzero codeword lies on the edges at the nodes of
    `cover`. Without a cover, it asks the same of all sets of `rho` nodes at once. One set in
    `failed` is a cover too.

    `proof` names a file for the refutation of a dimacs formula. For one cover and q = 2^m, the
    proof comes from Gaussian elimination: as LRAT if its name ends in .lrat, and otherwise as DRAT.
    In other cases, or with `solver`, it is a SAT solver's DRAT. A satisfiable formula gets none.
    Raises `Undecided` after `timeout` seconds.
    """
    spec, named = take(CodeSpec, options, source=code), FailureSpec(failed=failed).failed
    if named and (len(named) > 1 or cover is not None):
        raise InputError("a formula is about any rho nodes or about one set, not about several")
    cover = named[0] if named else cover
    kind = format_of(output, format, (*solver_files.FORMATS, *MATRIX_FORMATS), {"cnf": "dimacs"})
    if proof is not None and kind != "dimacs":
        raise InputError(f"a proof needs the format dimacs, not {kind}")
    if solver is not None and proof is None:
        raise InputError("a solver is only used to write a proof")
    if kind in MATRIX_FORMATS and (rho is not None or cover is not None):
        raise InputError(f"rho and cover are for formulas, not for the format {kind}")
    with time_limit(options.get("timeout")):
        built = load_in_time(spec, n)
        output, proof = name_for(output, built), proof and name_for(proof, built)
        require_writable(output, provenance(built).source, proof)
        require_writable(proof, provenance(built).source)
        report(f"export, n = {built.n}", 0, 1)
        result = ExportResult.of(built, format=kind, path=output)
        if kind in MATRIX_FORMATS:
            with staged(output) as [draft]:
                in_time(partial(write_code, draft, built, kind))
            if kind not in ("npy", "npz") and (warning := too_large_to_read(output)):
                notice(warning)
            return replace(result, options=options_to_read(built, kind) or None)
        require_data(built)
        rho, nodes = checked_question(built, rho, cover)
        result = replace(result, rho=rho, cover=nodes, proof=None if proof is None else str(proof))
        files = [output] if proof is None else [output, proof]
        with staged(*files) as drafts:
            return in_time(partial(_write_formula, drafts, built, result, solver))


def _write_formula(
    drafts: list[Path], code: Code, result: ExportResult, solver: str | None
) -> ExportResult:
    formula, _, cover = question(code, result.rho, result.cover)
    if result.proof is not None:
        kind = "lrat" if Path(result.proof).suffix.lower() == ".lrat" else "drat"
        try:
            if cover is not None and solver is None and (code.field.p == 2 or kind == "lrat"):
                write_proof(drafts[1], code, cover, kind)
            elif kind == "lrat":
                raise InputError("an LRAT proof needs a cover and no solver; a solver writes DRAT")
            else:
                write_draft(drafts[1], solver_proof(formula, solver))
            result = replace(result, proofs=1)
        except Satisfiable as error:
            result = replace(result, proof=None, reason=str(error))
    write_draft(drafts[0], solver_files.formula_lines(code, formula, cover, result.format))
    return result


@command
def prove(
    code: CodeLike,
    n: int | None = None,
    *,
    output: PathLike,
    format: str = "lrat",
    rho: int | None = None,
    symmetry: bool = True,
    **options: Unpack[CodeAndLimits],
) -> ExportResult:
    """Write a new folder with a proof that the code corrects rho failures.

    With the format lrat or drat, the folder has a CNF and a clausal proof for each orbit of failure
    sets, and the certificate that those orbits cover every set. This needs q = 2^m. If the code is
    refuted, nothing is written and the result has the witness.

    With the format coq, the folder proves the verdict and the rank as Coq theorems. It is written
    for every field, and for a refuted code too.

    Raises `Undecided` after `timeout` seconds.
    """
    spec, run = take(CodeSpec, options, source=code), take(Run, options, symmetry=symmetry)
    one_of("format", format, (*KINDS, "coq"))
    with time_limit(run.timeout):
        built = load_in_time(spec, n)
        require_data(built)
        rho = checked_rho(built, rho)
        output = name_for(output, built)
        require_new_folder(output)
        if format == "coq":
            return _prove_in_coq(built, rho, output, run)
        require_room_for_folder(built, rho, run)
        result = ExportResult.of(built, format=format, rho=rho)
        if witness := witness_against(built, rho, run):
            reason, other = _hiding(built, witness), working_alternative(built, rho)
            return replace(result, witness=witness, reason=reason, alternative=other)
        return replace(result, path=output, proofs=write_folder(output, built, rho, format, run))


def _prove_in_coq(code: Code, rho: int, output: str, run: Run) -> CoqResult:
    from graphcodes.proofs.verdicts.writing import write_coq_folder  # slow to import

    statement, witness, seconds = write_coq_folder(output, code, rho, run)
    return CoqResult.of(
        code,
        format="coq",
        path=output,
        rho=statement.rho,
        proofs=1,
        witness=witness,
        reason=_hiding(code, witness) if witness else None,
        verdict=statement.verdict,
        rank=statement.rank,
        seconds=round(seconds),
    )


def _hiding(code: Code, witness: Witness) -> str:
    return f"the {code.graph.nouns.node}s {list(witness.cover)} hide a codeword"
