"""`prove`: a folder of clausal proofs, or a theorem in Coq."""

from dataclasses import replace
from typing import Unpack

from graphcodes._commands.command import command, take
from graphcodes._results.evidence import CoqResult, ExportResult
from graphcodes.checkers.coverage import working_alternative
from graphcodes.checkers.decide import witness_against
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import one_of
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import CodeAndLimits
from graphcodes.codes.base.output import (
    require_new_folder,
)
from graphcodes.codes.code.code import Code, checked_rho, require_data
from graphcodes.codes.code.provenance import output_name
from graphcodes.codes.loading.spec import CodeLike, CodeSpec
from graphcodes.proofs.certificates.writing import require_room
from graphcodes.proofs.clausal.derive import require_provable
from graphcodes.proofs.clausal.folder import require_few_orbits, write_folder
from graphcodes.proofs.clausal.folder_check import KINDS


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
        output = output_name(output, built)
        require_new_folder(output)
        if format == "coq":
            return _prove_in_coq(built, rho, output, run)
        require_provable(built, built.graph.erased_range(rho)[0])
        require_few_orbits(run.symmetry_of(built), rho)
        require_room(built, rho, run.symmetry_of(built), by_orbit=True)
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
